import type { Frame } from '../../src/engine/types.js';
import type { FrameExtras, TrajectoryOptions } from './types.js';

export declare class TrajectoryWriter {
  static create(path: string, options: TrajectoryOptions): Promise<TrajectoryWriter>;
  readonly frameCount: number;
  append(pieces: Frame | Iterable<Frame> | AsyncIterable<Frame>, extras?: FrameExtras): Promise<void>;
  close(): void;
}
