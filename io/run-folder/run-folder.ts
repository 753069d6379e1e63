import type { Ranks } from '../../src/engine/ranks.js';
import type { Frame } from '../../src/engine/types.js';
import type { Checkpoint, LoadedCheckpoint } from '../checkpoint/types.js';
import type { FrameExtras, Observable, TrajectoryOptions } from '../trajectory/types.js';

/** How much has been written. Keep it in a checkpoint's state, and hand it to `openOutputs` on resuming. */
export interface OutputCounts {
  frames: number;
  rows: number;
}

export interface OutputOptions {
  trajectory: TrajectoryOptions;
  /** Of observables.csv, whose header reads `name [unit]`. */
  columns: readonly Observable[];
}

/** A run's folder, locked until `close`. Under MPI every rank makes every call, and a failure is thrown on all. */
export declare class RunFolder {
  /** Refuses a folder that holds a run, unless `overwrite` is set. */
  static create(path: string, options?: { overwrite?: boolean; ranks?: Ranks }): RunFolder;
  /** An existing run, to resume it. */
  static open(path: string, options?: { ranks?: Ranks }): RunFolder;
  readonly path: string;
  readonly counts: OutputCounts;
  /** Atomic. The file counts as the run's from then on. */
  writeFile(name: string, content: string | Uint8Array): void;
  writeScenario(toml: string): void;
  writeSummary(summary: object): void;
  /** Starts the trajectory and the table afresh or, given `keep`, recovers them and cuts them back. Removes summary.json. */
  openOutputs(options: OutputOptions, keep?: OutputCounts): Promise<void>;
  appendFrame(pieces: Frame | AsyncIterable<Frame>, extras?: FrameExtras): Promise<void>;
  appendRow(values: Readonly<Record<string, number>>): void;
  /** Syncs the outputs first, so that all they hold now outlasts any crash. */
  saveCheckpoint(checkpoint: Checkpoint): void;
  /** The newest sound one; undefined if the run was stopped before its first. */
  loadCheckpoint<State>(): LoadedCheckpoint<State> | undefined;
  /** Call it before anything else reads or changes the trajectory. The lock stays. */
  closeOutputs(): void;
  /** Never throws, and waits for no other rank: safe in a `finally`. */
  close(): void;
}
