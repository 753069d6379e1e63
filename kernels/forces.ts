// The pair loop of a step, over one segment of the list: blocks `from` up to `to`, all under one law.
//
//   open batch → gather → slide → limit → (tally losses) → apply
import { BATCH_BLOCKS, blockOf, BOND_BYTE, DRAG, ENTRY_BYTES, HOLD, LEVER, prepareBatch, SEPARATION, TENSION } from './batch';
import { countedLanes, RANGE, SPRING } from './blocks';
import { gather, openBatch } from './gather';
import { add, laneBits, less, minor, mul, where, X, Y, Z } from './lanes';
import { gapOf, inRange, limit, openingRate, resistance, slide, springForce, tension } from './law';
import { BONDS_BROKEN, BONDS_FORMED, ENERGY_GRID, LAMMPS_CONVENTION, NORMAL_VIRIAL } from './layout';
import { tallyLosses } from './losses';
import { scatter } from './scatter';
import { addBothTo, addLanesOnGrid, addTo } from './sums';

function trackBonds(entry: usize, block: usize, ghosts: usize, totals: usize): void {
  const byte: usize = load<u32>(entry, BOND_BYTE);
  const before: u32 = load<u8>(byte);
  const now = laneBits(inRange(entry, block));
  if (now === before) return;
  store<u8>(byte, now);
  const counted = laneBits(countedLanes(block, ghosts));
  addTo(totals + BONDS_FORMED, <f64>popcnt(now & ~before & counted));
  addTo(totals + BONDS_BROKEN, <f64>popcnt(before & ~now & counted));
}

function commitSpring(entry: usize, block: usize, axis: usize, hold: v128, drag: v128, lammps: bool): v128 {
  const spring = springForce(entry, axis, hold, drag, lammps);
  v128.store(block + axis, spring, SPRING);
  return resistance(entry, axis, spring, drag);
}

function apply(batch: usize, end: usize, ghosts: usize, totals: usize, lammps: bool): void {
  for (let entry = batch; entry < end; entry += ENTRY_BYTES) {
    const block = blockOf(entry);
    const hold = v128.load(entry, HOLD), drag = v128.load(entry, DRAG);
    const fx = commitSpring(entry, block, X, hold, drag, lammps);
    const fy = commitSpring(entry, block, Y, hold, drag, lammps);
    const fz = commitSpring(entry, block, Z, hold, drag, lammps);
    const x = v128.load(entry, SEPARATION + X), y = v128.load(entry, SEPARATION + Y), z = v128.load(entry, SEPARATION + Z);
    const pull = v128.load(entry, TENSION), lever = v128.load(entry, LEVER);
    scatter(
      block,
      add(fx, mul(pull, x)), add(fy, mul(pull, y)), add(fz, mul(pull, z)),
      mul(lever, minor(y, fz, z, fy)), mul(lever, minor(z, fx, x, fz)), mul(lever, minor(x, fy, y, fx)),
      true,
    );
    trackBonds(entry, block, ghosts, totals);
  }
}

function runBatch(batch: usize, end: usize, scene: usize, law: usize, ghosts: usize, totals: usize, tally: bool, lammps: bool): void {
  gather(batch, end, false, true);
  slide(batch, end, lammps);
  limit(batch, end, lammps);
  if (tally) tallyLosses(batch, end, scene, law, ghosts, totals, lammps);
  apply(batch, end, ghosts, totals, lammps);
}

/** A function for each convention: side by side, the compiler folds the two into one with branches in its loops. @outOfLine */
function runPaperBatch(batch: usize, end: usize, scene: usize, law: usize, ghosts: usize, totals: usize, tally: bool): void {
  runBatch(batch, end, scene, law, ghosts, totals, tally, false);
}

/** @outOfLine */
function runLammpsBatch(batch: usize, end: usize, scene: usize, law: usize, ghosts: usize, totals: usize, tally: bool): void {
  runBatch(batch, end, scene, law, ghosts, totals, tally, true);
}

export function addFullForces(
  scene: usize, law: usize, blocks: usize, bonds: usize, from: usize, to: usize, parked: bool,
  batch: usize, ghosts: usize, totals: usize, tally: bool,
): void {
  prepareBatch(batch, scene, law);
  for (; from < to; from += BATCH_BLOCKS) {
    const end = openBatch(batch, blocks, bonds, from, to, parked, false);
    if (load<f64>(scene, LAMMPS_CONVENTION) === 0) runPaperBatch(batch, end, scene, law, ghosts, totals, tally);
    else runLammpsBatch(batch, end, scene, law, ghosts, totals, tally);
  }
}

/** The normal force alone, for relaxing a specimen, with the diagonal of the virial that its box follows. */
export function addNormalForces(
  scene: usize, law: usize, blocks: usize, bonds: usize, from: usize, to: usize, parked: bool,
  batch: usize, ghosts: usize, totals: usize,
): void {
  const grid = f64x2.splat(load<f64>(scene, ENERGY_GRID));
  const none = i64x2.splat(0);
  prepareBatch(batch, scene, law);
  let xx = none, yy = none, zz = none;
  for (; from < to; from += BATCH_BLOCKS) {
    const end = openBatch(batch, blocks, bonds, from, to, parked, true);
    gather(batch, end, true, false);
    for (let entry = batch; entry < end; entry += ENTRY_BYTES) {
      const block = blockOf(entry);
      const x = v128.load(entry, SEPARATION + X), y = v128.load(entry, SEPARATION + Y), z = v128.load(entry, SEPARATION + Z);
      const gap = gapOf(entry, block);
      const pull = where(less(gap, v128.load(block, RANGE)), tension(entry, block, gap, openingRate(entry, x, y, z)));
      const fx = mul(pull, x), fy = mul(pull, y), fz = mul(pull, z);
      const counted = countedLanes(block, ghosts);
      xx = addLanesOnGrid(xx, where(counted, mul(fx, x)), grid);
      yy = addLanesOnGrid(yy, where(counted, mul(fy, y)), grid);
      zz = addLanesOnGrid(zz, where(counted, mul(fz, z)), grid);
      scatter(block, fx, fy, fz, none, none, none, false);
    }
  }
  addBothTo(totals + NORMAL_VIRIAL, xx);
  addBothTo(totals + NORMAL_VIRIAL + 8, yy);
  addBothTo(totals + NORMAL_VIRIAL + 16, zz);
}
