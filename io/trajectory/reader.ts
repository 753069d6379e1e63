import type { Frame } from '../../src/engine/types.js';
import type { Observable, TrajectoryUnits } from './types.js';

export interface StoredFrame extends Frame {
  cluster: Int32Array;
}

/** Gives frames back as the engine made them: unwrapped, in internal units. */
export declare class TrajectoryReader {
  /** `path` is the file or its run's folder. Throws InputError if it is missing, damaged or not ours. */
  static open(path: string): Promise<TrajectoryReader>;
  readonly path: string;
  readonly title: string;
  readonly units: TrajectoryUnits;
  readonly frameCount: number;
  readonly particleCount: number;
  readonly steps: number[];
  readonly times: number[];
  readonly observables: Observable[];
  /** One value a frame. */
  observable(name: string): Float64Array;
  /** A negative index counts from the end. `rows` picks the particles from `start` up to `end`, every `stride`th. */
  frame(index: number, rows?: { start?: number; end?: number; stride?: number }): StoredFrame;
  framePieces(index: number): Generator<StoredFrame>;
  close(): void;
}
