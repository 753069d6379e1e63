// A dry run of the pair loop: the forces that the next step will apply, with virials and energies, changing no state.
import { BATCH_BLOCKS, blockOf, DRAG, ENTRY_BYTES, HOLD, prepareBatch, SEPARATION, SPILL, TENSION } from './batch';
import { firstOf, isCountedHere, RANGE, secondOf, SOFTENING, STIFFNESS, TOUCHING } from './blocks';
import { gather, openBatch } from './gather';
import { add, div, dot, laneBits, LANES, less, lesser, loadReal, mul, REAL, splat, sub, VECTOR, where, X, Y, Z } from './lanes';
import { gapOf, inRange, limit, resistance, slide, springForce } from './law';
import {
  ELASTIC_STRAIN, ID, IDENTITY_BYTES, LAMMPS_CONVENTION, LISTED_BYTES, LISTED_FORCE, LISTED_IDS, LISTED_SEPARATION, LISTED_SLIP,
  MOTION_BYTES, OBSERVED_BOND_ENERGY, OBSERVED_BYTES, OBSERVED_CONTACTS, OBSERVED_ELASTIC_ENERGY, OBSERVED_FORCE, OBSERVED_VIRIAL,
  TANGENTIAL_RATIO,
} from './layout';
import { addTo } from './sums';

/** The spill holds a vector for each double of an observed record, in the same order; then the three of u. */
function spilled(spill: usize, field: usize): usize { return spill + (field / 8) * VECTOR; }
const SPILLED_SLIP: usize = OBSERVED_BYTES;

/** @outOfLine */
function measureBlock(entry: usize, spill: usize, law: usize, lammps: bool): void {
  const block = blockOf(entry);
  const half = splat(0.5), quarter = splat(0.25);
  const hold = v128.load(entry, HOLD), drag = v128.load(entry, DRAG), pull = v128.load(entry, TENSION);
  const sx = springForce(entry, X, hold, drag, lammps);
  const sy = springForce(entry, Y, hold, drag, lammps);
  const sz = springForce(entry, Z, hold, drag, lammps);
  const x = v128.load(entry, SEPARATION + X), y = v128.load(entry, SEPARATION + Y), z = v128.load(entry, SEPARATION + Z);
  // The force on the second particle.
  const fx = add(resistance(entry, X, sx, drag), mul(pull, x));
  const fy = add(resistance(entry, Y, sy, drag), mul(pull, y));
  const fz = add(resistance(entry, Z, sz, drag), mul(pull, z));
  const force = spilled(spill, OBSERVED_FORCE), virial = spilled(spill, OBSERVED_VIRIAL);
  v128.store(force, fx, X);
  v128.store(force, fy, Y);
  v128.store(force, fz, Z);
  v128.store(virial, mul(half, mul(x, fx)));
  v128.store(virial, mul(half, mul(y, fy)), VECTOR);
  v128.store(virial, mul(half, mul(z, fz)), 2 * VECTOR);
  v128.store(virial, mul(quarter, add(mul(x, fy), mul(y, fx))), 3 * VECTOR);
  v128.store(virial, mul(quarter, add(mul(x, fz), mul(z, fx))), 4 * VECTOR);
  v128.store(virial, mul(quarter, add(mul(y, fz), mul(z, fy))), 5 * VECTOR);

  const stiffness = v128.load(block, STIFFNESS), range = v128.load(block, RANGE), gap = gapOf(entry, block);
  const tangentialStiffness = mul(stiffness, splat(load<f64>(law, TANGENTIAL_RATIO)));
  const compliance = where(less(splat(0), tangentialStiffness), div(splat(1), tangentialStiffness));
  const ux = mul(sx, compliance), uy = mul(sy, compliance), uz = mul(sz, compliance);
  v128.store(spilled(spill, SPILLED_SLIP), ux, X);
  v128.store(spilled(spill, SPILLED_SLIP), uy, Y);
  v128.store(spilled(spill, SPILLED_SLIP), uz, Z);

  // Twice the areas under the force curve: up to δf, and up to the present gap.
  const peakGap = lesser(range, mul(v128.load(block, TOUCHING), splat(load<f64>(law, ELASTIC_STRAIN))));
  const separation = mul(mul(stiffness, peakGap), range);
  const left = sub(range, gap), elastic = mul(stiffness, gap), softened = mul(v128.load(block, SOFTENING), left);
  const stretch = v128.bitselect(sub(separation, mul(softened, left)), mul(elastic, gap), less(softened, elastic));
  v128.store(spilled(spill, OBSERVED_ELASTIC_ENERGY), mul(quarter, add(stretch, dot(sx, sy, sz, ux, uy, uz))));
  v128.store(spilled(spill, OBSERVED_BOND_ENERGY), mul(quarter, separation));
  v128.store(spilled(spill, OBSERVED_CONTACTS), splat(1));
}

function addToPartners(spillLane: usize, first: usize, second: usize): void {
  for (let field: usize = 0; field < <usize>OBSERVED_BYTES; field += 8) {
    const value = loadReal(spilled(spillLane, field));
    addTo(first + field, field < <usize>OBSERVED_VIRIAL ? -value : value);
    addTo(second + field, value);
  }
}

/** @outOfLine */
function listContact(row: usize, entryLane: usize, spillLane: usize, firstId: i32, secondId: i32): void {
  const sign: f64 = firstId <= secondId ? 1 : -1;
  store<f64>(row, <f64>min(firstId, secondId), LISTED_IDS);
  store<f64>(row, <f64>max(firstId, secondId), LISTED_IDS + 8);
  for (let axis: usize = 0; axis < 3; axis++) {
    store<f64>(row + 8 * axis, sign * loadReal(entryLane + SEPARATION + VECTOR * axis), LISTED_SEPARATION);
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
    gather(batch, end, true, true);
    slide(batch, end, lammps);
    limit(batch, end, lammps);
    for (let entry = batch; entry < end; entry += ENTRY_BYTES) {
      const block = blockOf(entry);
      const active = laneBits(inRange(entry, block));
      measureBlock(entry, spill, law, lammps);
      for (let lane: usize = 0; lane < LANES; lane++) {
        if (!((active >> lane) & 1)) continue;
        const first = (firstOf(block, lane) - motions) / MOTION_BYTES, second = (secondOf(block, lane) - motions) / MOTION_BYTES;
        addToPartners(spill + REAL * lane, observed + first * OBSERVED_BYTES, observed + second * OBSERVED_BYTES);
        if (rows === 0 || !isCountedHere(block, lane, ghosts)) continue;
        const firstId = load<i32>(identities + first * IDENTITY_BYTES, ID);
        const secondId = load<i32>(identities + second * IDENTITY_BYTES, ID);
        listContact(rows, entry + REAL * lane, spill + REAL * lane, firstId, secondId);
        rows += LISTED_BYTES;
      }
    }
  }
  return rows;
}
