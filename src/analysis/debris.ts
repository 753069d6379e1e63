// Tells the two bodies, the third body and its wear particles apart. A rolling particle is bonded to both surfaces, so
// present contacts say nothing. What counts is what each bond did over a window of sliding:
//
//   upper body      bonds unchanged, moves with the upper wall     ══════════════ →
//   wear particle   bonds kept their length and turned together         (↻)  ·∴·    the rest of the third body:
//   lower body      bonds unchanged, moves with the lower wall     ══════════════   bonds came and went
import { Role, type Specimen, type Vector3 } from '../model/particles.js';
import { RotationFit } from './best-rotation.js';
import { misfit, traceBonds, type Bonds } from './bonds.js';

/** Where a particle belongs. The first two are the numbers of those bodies. */
export const Part = { third: 0, lower: 1, upper: 2 } as const;

/** A bond follows a rotation, or none, if its end is within 0.3 lengths of where that would put it. */
const FOLLOWS = 0.3 ** 2;
/** Matter of a body falls behind its wall by less than this share of the sliding. A rolling particle does by a half. */
const BODY_LAG = 1 / 3;
/** A wear particle moves by at least this share of the sliding against each wall. A bent asperity does not. */
const DEBRIS_LAG = 1 / 5;
/** Fewer particles than this can stay together by chance in a sheared layer. */
export const SMALLEST_WEAR_PARTICLE = 8;

export interface Lump {
  rows: number[];
  /** A triple for each row, from one common point, with the lump made whole across periodic faces. */
  offsets: number[];
  /** It meets its own image along z: a roller. */
  spansWidth: boolean;
}

export interface Partition {
  part: Uint8Array;
  lumps: Lump[];
  /** The body whose wall each particle keeps up with, whether or not it has come to rest on it; or `third`. */
  heading: Uint8Array;
}

/** The motion over the window. */
export interface Window {
  earlier: Float64Array;
  lowerShift: Vector3;
  upperShift: Vector3;
}

const NO_ROTATION = Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1);

/** How far each particle moved along x, from 0 with the lower wall to 1 with the upper. */
function sharesOfSliding({ particles }: Specimen, { earlier, lowerShift, upperShift }: Window): Float64Array {
  const share = new Float64Array(particles.count);
  for (let row = 0; row < particles.count; row++) {
    share[row] = (particles.position[3 * row] - earlier[3 * row] - lowerShift[0]) / (upperShift[0] - lowerShift[0]);
  }
  return share;
}

function keepsUp(part: number, share: number): boolean {
  return part === Part.lower ? share < BODY_LAG : share > 1 - BODY_LAG;
}

/** Each body grows from its wall along unchanged bonds. */
function findBodies({ particles }: Specimen, bonds: Bonds, share: Float64Array): Uint8Array {
  const { start, other, lasting } = bonds;
  const unchanged = new Uint8Array(other.length);
  for (let bond = 0; bond < other.length; bond++) unchanged[bond] = misfit(bonds, bond, NO_ROTATION) < FOLLOWS ? 1 : 0;
  // Bonds along the axis of a rolling particle are unchanged too, so most of a particle's bonds must agree.
  const isStill = (row: number): boolean => {
    let balance = 0;
    for (let bond = start[row]; bond < start[row + 1]; bond++) balance += 2 * unchanged[bond] - lasting[bond];
    return balance >= 0;
  };
  const part = new Uint8Array(particles.count);
  const queue: number[] = [];
  for (let row = 0; row < particles.count; row++) {
    if (particles.role[row] === Role.lowerWall) part[row] = Part.lower;
    if (particles.role[row] === Role.upperWall) part[row] = Part.upper;
    if (part[row] !== Part.third) queue.push(row);
  }
  for (const row of queue) {
    for (let bond = start[row]; bond < start[row + 1]; bond++) {
      const next = other[bond];
      if (part[next] !== Part.third || !unchanged[bond] || !keepsUp(part[row], share[next]) || !isStill(next)) continue;
      part[next] = part[row];
      queue.push(next);
    }
  }
  return part;
}

/** Fits a rotation to the lasting bonds of each particle of the third body. It is rigid if most of its bonds follow. */
function findRigid(bonds: Bonds, part: Uint8Array): { rigid: Uint8Array; rotations: Float64Array } {
  const { start, other, lasting, before, now } = bonds;
  const rigid = new Uint8Array(part.length);
  const rotations = new Float64Array(9 * part.length);
  const fit = new RotationFit();
  for (let row = 0; row < part.length; row++) {
    if (part[row] !== Part.third) continue;
    fit.clear();
    let loose = 0;
    for (let bond = start[row]; bond < start[row + 1]; bond++) {
      if (part[other[bond]] !== Part.third) continue;
      loose++;
      if (lasting[bond]) fit.add(before, now, 3 * bond);
    }
    fit.writeMatrix(rotations, 9 * row);
    let following = 0;
    for (let bond = start[row]; bond < start[row + 1]; bond++) {
      if (part[other[bond]] === Part.third && misfit(bonds, bond, rotations, 9 * row) < FOLLOWS) following++;
    }
    rigid[row] = following >= 3 && 2 * following > loose ? 1 : 0;
  }
  return { rigid, rotations };
}

/** Rigid particles that turn together are a lump's core; the neighbours that they carry along are its rim. */
function findLumps({ box }: Specimen, bonds: Bonds, part: Uint8Array, share: Float64Array): Lump[] {
  const { start, other, now } = bonds;
  const { rigid, rotations } = findRigid(bonds, part);
  const follows = (bond: number, row: number): boolean => misfit(bonds, bond, rotations, 9 * row) < FOLLOWS;
  const owner = new Int32Array(part.length).fill(-1);
  const slot = new Int32Array(part.length);
  const lumps: Lump[] = [];
  for (let seed = 0; seed < part.length; seed++) {
    if (!rigid[seed] || owner[seed] >= 0) continue;
    const lump: Lump = { rows: [seed], offsets: [0, 0, 0], spansWidth: false };
    const { rows, offsets } = lump;
    owner[seed] = seed;
    let spansLength = false;
    let totalShare = 0;
    for (const row of rows) {
      totalShare += share[row];
      if (!rigid[row]) continue;
      for (let bond = start[row]; bond < start[row + 1]; bond++) {
        const next = other[bond];
        if (part[next] !== Part.third || !follows(bond, row) || (rigid[next] && !follows(bond, next))) continue;
        const reached = (axis: number): number => offsets[3 * slot[row] + axis] + now[3 * bond + axis];
        if (owner[next] === seed) {
          spansLength ||= Math.abs(reached(0) - offsets[3 * slot[next]]) > box.size[0] / 2;
          lump.spansWidth ||= Math.abs(reached(2) - offsets[3 * slot[next] + 2]) > box.size[2] / 2;
        } else if (owner[next] < 0) {
          owner[next] = seed;
          slot[next] = rows.push(next) - 1;
          offsets.push(reached(0), reached(1), reached(2));
        }
      }
    }
    // One that meets its own image along the sliding is a layer, not a particle.
    const lag = Math.min(totalShare / rows.length, 1 - totalShare / rows.length);
    if (rows.length >= SMALLEST_WEAR_PARTICLE && !spansLength && lag >= DEBRIS_LAG) lumps.push(lump);
  }
  return lumps;
}

/** Matter that was only bent or jostled, and stayed where it was on a body, is still that body's. */
function returnJostled(bonds: Bonds, part: Uint8Array, share: Float64Array, lumps: Lump[]): void {
  const inLump = new Uint8Array(part.length);
  for (const lump of lumps) for (const row of lump.rows) inLump[row] = 1;
  const queue: number[] = [];
  for (let row = 0; row < part.length; row++) if (part[row] !== Part.third) queue.push(row);
  for (const row of queue) {
    for (let bond = bonds.start[row]; bond < bonds.start[row + 1]; bond++) {
      const next = bonds.other[bond];
      if (part[next] !== Part.third || inLump[next]) continue;
      if ((part[row] === Part.lower ? share[next] : 1 - share[next]) >= DEBRIS_LAG / 2) continue;
      part[next] = part[row];
      queue.push(next);
    }
  }
}

export function findDebris(specimen: Specimen, window: Window, typicalDiameter: number): Partition {
  const bonds = traceBonds(specimen, window.earlier, typicalDiameter);
  const share = sharesOfSliding(specimen, window);
  const part = findBodies(specimen, bonds, share);
  const lumps = findLumps(specimen, bonds, part, share);
  returnJostled(bonds, part, share, lumps);
  const heading = part.map((_, row) => {
    if (keepsUp(Part.lower, share[row])) return Part.lower;
    return keepsUp(Part.upper, share[row]) ? Part.upper : Part.third;
  });
  return { part, lumps, heading };
}
