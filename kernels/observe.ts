// A dry run of the pair loop: the forces that the next step will apply, with virials and energies, changing no state.
import { BATCH_BLOCKS, blockOf, ENTRY_BYTES, FORCE, NEW_SPRING, prepareBatch, SPAN, SPILL, storeTriple } from './batch';
import { firstOf, isCountedHere, LEVER, RANGE, secondOf, SOFTENING, STIFFNESS, tangentialCompliance } from './blocks';
import { runAnyBatch } from './forces';
import { openBatch } from './gather';
import { add, div, dot, laneBits, LANES, less, lesser, loadReal, mul, REAL, splat, sub, VECTOR, X, Y, Z } from './lanes';
import { inRange, strainOf } from './law';
import {
  ELASTIC_STRAIN, ID, IDENTITY_BYTES, LAMMPS_CONVENTION, LISTED_BYTES, LISTED_FORCE, LISTED_IDS, LISTED_SEPARATION, LISTED_SLIP,
  MOTION_BYTES, OBSERVED_BOND_ENERGY, OBSERVED_BYTES, OBSERVED_CONTACTS, OBSERVED_ELASTIC_ENERGY, OBSERVED_FORCE, OBSERVED_VIRIAL,
} from './layout';

/** The spill holds a vector for each double of an observed record, in the same order; then u and the separation. */
function spilled(spill: usize, field: usize): usize { return spill + (field / 8) * VECTOR; }
const SPILLED_SLIP: usize = OBSERVED_BYTES;
const SPILLED_SEPARATION: usize = SPILLED_SLIP + 24;

function measureBlock(entry: usize, spill: usize, law: usize): void {
  const block = blockOf(entry), half = splat(0.5), quarter = splat(0.25);
  const touching = div(splat(1), v128.load(block, LEVER));
  const x = mul(v128.load(entry, SPAN + X), touching);
  const y = mul(v128.load(entry, SPAN + Y), touching);
  const z = mul(v128.load(entry, SPAN + Z), touching);
  const fx = v128.load(entry, FORCE + X), fy = v128.load(entry, FORCE + Y), fz = v128.load(entry, FORCE + Z);
  storeTriple(spilled(spill, SPILLED_SEPARATION), x, y, z);
  storeTriple(spilled(spill, OBSERVED_FORCE), fx, fy, fz);
  storeTriple(spilled(spill, OBSERVED_VIRIAL), mul(half, mul(x, fx)), mul(half, mul(y, fy)), mul(half, mul(z, fz)));
  storeTriple(
    spilled(spill, OBSERVED_VIRIAL + 24),
    mul(quarter, add(mul(x, fy), mul(y, fx))), mul(quarter, add(mul(x, fz), mul(z, fx))), mul(quarter, add(mul(y, fz), mul(z, fy))),
  );

  const sx = v128.load(entry, NEW_SPRING + X), sy = v128.load(entry, NEW_SPRING + Y), sz = v128.load(entry, NEW_SPRING + Z);
  const compliance = tangentialCompliance(block, law), ux = mul(sx, compliance), uy = mul(sy, compliance), uz = mul(sz, compliance);
  storeTriple(spilled(spill, SPILLED_SLIP), ux, uy, uz);

  // Twice the areas under the curve of force against strain: up to the range, and up to the present strain.
  const stiffness = v128.load(block, STIFFNESS), range = v128.load(block, RANGE), strain = strainOf(entry);
  const separation = mul(mul(stiffness, lesser(range, splat(load<f64>(law, ELASTIC_STRAIN)))), range);
  const left = sub(range, strain), elastic = mul(stiffness, strain), softened = mul(v128.load(block, SOFTENING), left);
  const stretch = v128.bitselect(sub(separation, mul(softened, left)), mul(elastic, strain), less(softened, elastic));
  v128.store(spilled(spill, OBSERVED_ELASTIC_ENERGY), mul(quarter, add(mul(stretch, touching), dot(sx, sy, sz, ux, uy, uz))));
  v128.store(spilled(spill, OBSERVED_BOND_ENERGY), mul(quarter, mul(separation, touching)));
  v128.store(spilled(spill, OBSERVED_CONTACTS), splat(1));
}

/** Adds two neighbouring fields to both partners; `signs` applies to the first partner. */
function addFields(spillLane: usize, first: usize, second: usize, field: usize, signs: v128): void {
  const values = f64x2(loadReal(spilled(spillLane, field)), loadReal(spilled(spillLane, field + 8)));
  v128.store(first + field, f64x2.add(v128.load(first + field), f64x2.mul(values, signs)));
  v128.store(second + field, f64x2.add(v128.load(second + field), values));
}

/** The force comes first in a record, and is the one thing that the partners get with opposite signs. */
function addToPartners(spillLane: usize, first: usize, second: usize): void {
  addFields(spillLane, first, second, 0, f64x2(-1, -1));
  addFields(spillLane, first, second, 16, f64x2(-1, 1));
  for (let field: usize = 32; field < <usize>OBSERVED_BYTES; field += 16) addFields(spillLane, first, second, field, f64x2(1, 1));
}

/** @outOfLine */
function listContact(row: usize, spillLane: usize, firstId: i32, secondId: i32): void {
  const sign: f64 = firstId <= secondId ? 1 : -1;
  store<f64>(row, <f64>min(firstId, secondId), LISTED_IDS);
  store<f64>(row, <f64>max(firstId, secondId), LISTED_IDS + 8);
  for (let axis: usize = 0; axis < 3; axis++) {
    store<f64>(row + 8 * axis, sign * loadReal(spilled(spillLane, SPILLED_SEPARATION) + VECTOR * axis), LISTED_SEPARATION);
    store<f64>(row + 8 * axis, -sign * loadReal(spilled(spillLane, OBSERVED_FORCE) + VECTOR * axis), LISTED_FORCE);
    store<f64>(row + 8 * axis, sign * loadReal(spilled(spillLane, SPILLED_SLIP) + VECTOR * axis), LISTED_SLIP);
  }
}

/** Adds a segment to the observed records. Unless `rows` is 0, lists its contacts there too, and returns their end. */
export function observePairs(
  scene: usize, law: usize, blocks: usize, bonds: usize, from: usize, to: usize, parked: bool,
  batch: usize, ghosts: usize, motions: usize, identities: usize, observed: usize, rows: usize,
): usize {
  const lammps = load<f64>(scene, LAMMPS_CONVENTION) !== 0;
  const spill = batch + SPILL;
  prepareBatch(batch, scene, law);
  for (; from < to; from += BATCH_BLOCKS) {
    const end = openBatch(batch, blocks, bonds, from, to, parked, true);
    runAnyBatch(batch, end, ghosts, 0, lammps, true);
    for (let entry = batch; entry < end; entry += ENTRY_BYTES) {
      const block = blockOf(entry);
      const active = laneBits(inRange(entry, block));
      measureBlock(entry, spill, law);
      for (let lane: usize = 0; lane < LANES; lane++) {
        if (!((active >> lane) & 1)) continue;
        const first = (firstOf(block, lane) - motions) / MOTION_BYTES, second = (secondOf(block, lane) - motions) / MOTION_BYTES;
        addToPartners(spill + REAL * lane, observed + first * OBSERVED_BYTES, observed + second * OBSERVED_BYTES);
        if (rows === 0 || !isCountedHere(block, lane, ghosts)) continue;
        const firstId = load<i32>(identities + first * IDENTITY_BYTES, ID);
        const secondId = load<i32>(identities + second * IDENTITY_BYTES, ID);
        listContact(rows, spill + REAL * lane, firstId, secondId);
        rows += LISTED_BYTES;
      }
    }
  }
  return rows;
}
