import type { Frame } from '../../src/engine/types.js';
import { InputError } from '../../src/errors.js';
import { writing } from '../run-folder/disk.js';
import { Block } from './block.js';
import { GuardedFile } from './guarded-file.js';
import { Hdf5File } from './hdf5.js';
import { openTrajectory, reading } from './inspect.js';
import { createLayout, EDGES, growingDatasets, storedObservables } from './layout.js';
import type { FrameExtras, TrajectoryOptions } from './types.js';

export type FramePieces = Frame | Iterable<Frame> | AsyncIterable<Frame>;

/** A frame is added whole or not at all. A failure closes the writer, and leaves the file at its last whole frame. */
export class TrajectoryWriter {
  private readonly block: Block;
  private readonly datasets: Map<string, number[]>;
  private isOpen = true;

  private constructor(
    private readonly file: Hdf5File,
    private readonly options: TrajectoryOptions,
    private readonly steps: number[],
  ) {
    this.block = new Block(options);
    this.datasets = growingDatasets(options);
  }

  /** Replaces any file at `path`. */
  static async create(path: string, options: TrajectoryOptions): Promise<TrajectoryWriter> {
    if (!(options.particleCount > 0)) throw new InputError('A trajectory needs at least one particle.');
    const bytes = writing(path, () => GuardedFile.create(path));
    const writer = new TrajectoryWriter(await Hdf5File.open(bytes, 'w'), options, []);
    writer.transact(() => createLayout(writer.file.root, options));
    return writer;
  }

  /** Recovers the file as of its last sync, and cuts it back to `frames`. It keeps the options that it was made with. */
  static async resume(path: string, frames: number, beforeCutting?: () => void): Promise<TrajectoryWriter> {
    const { file, options, steps } = await openTrajectory(path, 'a', () => writing(path, () => GuardedFile.edit(path, 'synced')));
    if (steps.length < frames) {
      file.abandon(false);
      throw new InputError(`${path} holds ${steps.length} frames, but the checkpoint needs ${frames}. Put the run's own file back.`);
    }
    const writer = new TrajectoryWriter(file, options, steps.slice(0, frames));
    writer.transact(() => {
      beforeCutting?.();
      if (steps.length > frames) reading(path, 'its index of frames', () => writer.resize(frames));
    });
    return writer;
  }

  get frameCount(): number {
    return this.steps.length;
  }

  /** Pieces must follow each other in id order, and together hold every particle. */
  async append(pieces: FramePieces, extras: FrameExtras = {}): Promise<void> {
    if (!this.isOpen) throw new Error('The trajectory is closed.');
    const { block, file, frameCount } = this;
    const { particleCount } = this.options;
    const mismatch = (what: string): Error => new Error(`${what} must have the trajectory's ${particleCount} particles.`);
    try {
      if (extras.cluster && extras.cluster.length !== particleCount) throw mismatch('The clusters');
      let taken = 0;
      let begun = false;
      for await (const piece of 'particles' in pieces ? [pieces] : pieces) {
        if (!begun) this.beginFrame(piece, extras);
        begun = true;
        if (taken + piece.particles.count > particleCount) throw mismatch('A frame');
        for (let row = 0; row < piece.particles.count; ) {
          const count = block.take(piece, row);
          row += count;
          taken += count;
          const isFull = block.rows === block.capacity || taken === particleCount;
          if (isFull) block.writeTo(file, frameCount, taken - block.rows, extras.cluster);
        }
      }
      if (taken < particleCount) throw mismatch('A frame');
      file.commit();
    } catch (error) {
      this.steps.length = frameCount;
      this.abandon();
      throw error;
    }
  }

  /** The frames written so far will outlast any crash. */
  sync(): void {
    if (this.isOpen) this.file.sync();
  }

  close(): void {
    this.isOpen = false;
    this.file.close();
  }

  /** Closes without syncing, and never throws. Without `tidy` the disk is not touched. */
  abandon(tidy = true): void {
    this.isOpen = false;
    this.file.abandon(tidy);
  }

  private transact(change: () => void): void {
    try {
      change();
      this.file.commit();
      this.file.sync();
    } catch (error) {
      this.abandon();
      throw error;
    }
  }

  private resize(frames: number): void {
    for (const [name, shape] of this.datasets) this.file.resize(name, [frames, ...shape]);
  }

  private beginFrame({ step, time, box }: Frame, extras: FrameExtras): void {
    const frame = this.frameCount;
    if (step <= this.steps[frame - 1]) throw new Error(`A frame of step ${step} cannot follow step ${this.steps[frame - 1]}.`);
    this.steps.push(step);
    this.resize(frame + 1);
    const put = (name: string, ...values: number[]): void => {
      const shape = this.datasets.get(name) as number[];
      this.file.write(name, [frame, ...shape.map(() => 0)], [1, ...shape], Float64Array.from(values));
    };
    this.file.write('step', [frame], [1], BigInt64Array.of(BigInt(step)));
    put('time', time);
    put('cell_origin', ...box.origin);
    // AMBER marks an open axis by a length of 0. The edges keep its nominal extent.
    put('cell_lengths', ...box.size.map((length, axis) => (box.periodic[axis] ? length : 0)));
    put('cell_angles', 90, 90, 90);
    put(EDGES, box.size[0], 0, 0, 0, box.size[1], 0, 0, 0, box.size[2]);
    for (const { name } of storedObservables(this.options)) put(name, extras.observables?.[name] ?? 0);
  }
}
