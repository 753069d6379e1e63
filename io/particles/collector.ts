import type { Ranks } from '../../src/engine/ranks.js';
import { concatenateParticles, createParticles, selectParticles } from '../../src/model/particles.js';
import type { Box, Particles, Vector3 } from '../../src/model/particles.js';
import { LineError } from './lines.js';

const BLOCK = 4096;

export interface Row {
  id: number;
  type: number;
  position: Vector3;
  /** In box lengths. */
  image?: Vector3;
  velocity?: Vector3;
  angularVelocity?: Vector3;
  radius: number;
  /** 0 where the file has none. */
  mass: number;
  material?: number;
  role?: number;
}

/** What every reader gives: a file's contents in its own units. */
export interface FileContents {
  /** Periodic as the file has it or, if it does not say, as the scenario does. */
  box: Box;
  particles: Particles;
  statedUnits?: string;
  /** The velocities came from a `momenta` column, which is ASE's way. */
  hasMomenta?: boolean;
}

export interface Request {
  periodic?: Box['periodic'];
  ranks: Pick<Ranks, 'rank' | 'size'>;
}

/** Keeps one rank's share of the rows. Shares go by id, so that a repeated id meets its twin. */
export class Collector {
  /** Of all rows, kept or not. */
  count = 0;
  readonly lowest: Vector3 = [Infinity, Infinity, Infinity];
  readonly highest: Vector3 = [-Infinity, -Infinity, -Infinity];
  private kept = 0;
  private readonly blocks: Particles[] = [];

  constructor(
    private readonly box: Box,
    private readonly ranks: Request['ranks'],
  ) {}

  owns(id: number): boolean {
    return id % this.ranks.size === this.ranks.rank;
  }

  add(row: Row): void {
    this.count++;
    for (let axis = 0; axis < 3; axis++) {
      this.lowest[axis] = Math.min(this.lowest[axis], row.position[axis] - row.radius);
      this.highest[axis] = Math.max(this.highest[axis], row.position[axis] + row.radius);
    }
    if (!this.owns(row.id)) return;
    const index = this.kept++ % BLOCK;
    if (index === 0) this.blocks.push(createParticles(BLOCK));
    const block = this.blocks.at(-1)!;
    for (let axis = 0; axis < 3; axis++) {
      // As in LAMMPS, an image flag on an open axis counts for nothing.
      const shift = row.image && this.box.periodic[axis] ? row.image[axis] * this.box.size[axis] : 0;
      block.position[3 * index + axis] = row.position[axis] + shift;
    }
    if (row.velocity) block.velocity.set(row.velocity, 3 * index);
    if (row.angularVelocity) block.angularVelocity.set(row.angularVelocity, 3 * index);
    block.id[index] = row.id;
    block.body[index] = row.type;
    block.radius[index] = row.radius;
    block.mass[index] = row.mass;
    block.material[index] = row.material ?? 0;
    block.role[index] = row.role ?? 0;
  }

  /** In id order. */
  finish(): Particles {
    const all = concatenateParticles(this.blocks.splice(0));
    const order = new Uint32Array(this.kept).map((_, row) => row).sort((a, b) => all.id[a] - all.id[b]);
    const sorted = selectParticles(all, order);
    const repeated = sorted.id.find((id, row) => id === sorted.id[row - 1]);
    if (repeated !== undefined) throw new LineError(`the id ${repeated} was given to two of the particles. Each needs its own.`);
    return sorted;
  }
}

export function refuseTilt(tilts: number[]): void {
  if (tilts.every((tilt) => tilt === 0)) return;
  throw new LineError('the box is tilted (triclinic). Only boxes with right angles, along x, y and z, can be simulated.');
}

export function periodicOf(stated: Box['periodic'] | undefined, request: Request): Box['periodic'] {
  const periodic = stated ?? request.periodic;
  if (periodic) return [...periodic];
  throw new LineError(
    'the file does not say which axes are periodic. Add a line such as periodic = [true, false, true] to [specimen].',
  );
}

export function boxOf(bounds: [number, number][], periodic: Box['periodic']): Box {
  bounds.forEach(([low, high], axis) => {
    if (high <= low)
      throw new LineError(`the box runs from ${low} to ${high} along ${'xyz'[axis]}. Its upper bound must be the greater.`);
  });
  return { origin: bounds.map(([low]) => low) as Vector3, size: bounds.map(([low, high]) => high - low) as Vector3, periodic };
}

/** Row of `id` in a sorted column, or −1. */
export function rowOfId(ids: Int32Array, id: number): number {
  let [low, high] = [0, ids.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (ids[middle] < id) low = middle + 1;
    else high = middle;
  }
  return ids[low] === id ? low : -1;
}
