import type { Frame } from '../../src/engine/types.js';
import { imageOf } from '../../src/model/particles.js';
import type { Hdf5File } from './hdf5.js';
import { blockRows, COLUMN_NAMES, type ColumnName, COLUMNS, columnShape, columnType, NEWTONS_PER_FORCE_UNIT } from './layout.js';
import type { TrajectoryOptions } from './types.js';

const ARRAYS = { '<d': Float64Array, '<f': Float32Array, '<i': Int32Array, '<h': Int16Array, '<b': Int8Array };
type Values = Float64Array | Float32Array | Int32Array | Int16Array | Int8Array;

/** Rows of a frame in their stored form. Pieces of any size are gathered here, so that each chunk is written once and whole. */
export class Block {
  readonly capacity: number;
  rows = 0;
  private readonly values = {} as Record<ColumnName, Values>;
  private readonly forceScale: number;

  constructor(options: TrajectoryOptions) {
    this.capacity = blockRows(options.particleCount);
    this.forceScale = options.units === 'physical' ? NEWTONS_PER_FORCE_UNIT : 1;
    for (const name of COLUMN_NAMES) {
      this.values[name] = new ARRAYS[columnType(name, options) as keyof typeof ARRAYS](this.capacity * COLUMNS[name].width);
    }
  }

  /** Takes as many of the piece's rows, from `first` on, as there is room for, and returns how many. */
  take(piece: Frame, first: number): number {
    const { particles, box } = piece;
    const count = Math.min(particles.count - first, this.capacity - this.rows);
    const copy = (name: ColumnName, source: Float64Array | Int32Array | Uint8Array): void => {
      const { width } = COLUMNS[name];
      this.values[name].set(source.subarray(width * first, width * (first + count)), width * this.rows);
    };
    copy('velocities', particles.velocity);
    copy('Angular Velocity', particles.angularVelocity);
    copy('Stress Tensor', piece.stress);
    copy('radius', particles.radius);
    copy('mass', particles.mass);
    copy('id', particles.id);
    copy('atom_types', particles.body);
    copy('body', particles.body);
    copy('role', particles.role);
    copy('material', particles.material);

    const { coordinates, image, forces } = this.values;
    const shift = 3 * (this.rows - first);
    for (let axis = 0; axis < 3; axis++) {
      for (let at = 3 * first + axis; at < 3 * (first + count); at += 3) {
        const boxes = imageOf(box, axis, particles.position[at]);
        image[at + shift] = boxes;
        coordinates[at + shift] = particles.position[at] - boxes * box.size[axis];
        forces[at + shift] = piece.force[at] * this.forceScale;
      }
    }
    this.rows += count;
    return count;
  }

  /** Writes the rows held as those from `first` on, and empties the block. Clusters left unwritten read as 0. */
  writeTo(file: Hdf5File, frame: number, first: number, cluster?: Int32Array): void {
    if (cluster) this.values.Cluster.set(cluster.subarray(first, first + this.rows));
    for (const name of COLUMN_NAMES) {
      if (name === 'Cluster' && !cluster) continue;
      const count = columnShape(name, 1, this.rows);
      const values = this.values[name].subarray(0, this.rows * COLUMNS[name].width);
      file.write(name, [frame, first, 0].slice(0, count.length), count, values);
    }
    this.rows = 0;
  }
}
