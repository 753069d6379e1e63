// Each particle's neighbours now, and where those same neighbours were at an earlier time.
import type { Specimen } from '../model/particles.js';
import { findNeighbours } from './neighbours.js';

/** Neighbours are nearer than this many typical diameters, surface to surface. */
const NEIGHBOUR_GAP = 0.3;
/** A bond has lasted if its length changed by less than this share. Elastic strains stay below it, and a slip by one particle does not. */
const LASTING_STRAIN = 0.25;

/** Every pair appears twice, once from each end. The bonds of a row run from `start[row]` up to `start[row + 1]`. */
export interface Bonds {
  start: Int32Array;
  other: Int32Array;
  /** From the particle to its neighbour: x, y, z triples. */
  now: Float64Array;
  before: Float64Array;
  lasting: Uint8Array;
}

/** Positions are not wrapped, so a difference of displacements carries a bond back in time across any periodic face. */
export function traceBonds(specimen: Specimen, earlier: Float64Array, typicalDiameter: number): Bonds {
  const { count, position } = specimen.particles;
  const pairs = findNeighbours(specimen, typicalDiameter, NEIGHBOUR_GAP * typicalDiameter);
  const start = new Int32Array(count + 1);
  for (let pair = 0; pair < pairs.count; pair++) {
    start[pairs.first[pair]]++;
    start[pairs.second[pair]]++;
  }
  for (let row = 1; row <= count; row++) start[row] += start[row - 1];
  const other = new Int32Array(2 * pairs.count);
  const now = new Float64Array(6 * pairs.count);
  const before = new Float64Array(6 * pairs.count);
  const lasting = new Uint8Array(2 * pairs.count);
  for (let pair = 0; pair < pairs.count; pair++) {
    const first = pairs.first[pair];
    const second = pairs.second[pair];
    const forward = --start[first];
    const backward = --start[second];
    other[forward] = second;
    other[backward] = first;
    let squareNow = 0;
    let squareBefore = 0;
    for (let axis = 0; axis < 3; axis++) {
      const present = pairs.separation[3 * pair + axis];
      const a = 3 * first + axis;
      const b = 3 * second + axis;
      const past = present - (position[b] - earlier[b]) + (position[a] - earlier[a]);
      now[3 * forward + axis] = present;
      now[3 * backward + axis] = -present;
      before[3 * forward + axis] = past;
      before[3 * backward + axis] = -past;
      squareNow += present * present;
      squareBefore += past * past;
    }
    const strain = Math.abs(Math.sqrt(squareBefore / squareNow) - 1);
    lasting[forward] = lasting[backward] = strain < LASTING_STRAIN ? 1 : 0;
  }
  return { start, other, now, before, lasting };
}

/** How far a bond is from its earlier self turned by the matrix at `offset`: a square, as a share of the bond's. */
export function misfit({ now, before }: Bonds, bond: number, rotations: Float64Array, offset = 0): number {
  let error = 0;
  let length = 0;
  for (let axis = 0; axis < 3; axis++) {
    const line = offset + 3 * axis;
    const turned =
      rotations[line] * before[3 * bond] + rotations[line + 1] * before[3 * bond + 1] + rotations[line + 2] * before[3 * bond + 2];
    const present = now[3 * bond + axis];
    error += (turned - present) * (turned - present);
    length += present * present;
  }
  return error / length;
}
