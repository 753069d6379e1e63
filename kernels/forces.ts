// The pair loop of a step, over one segment of the list: blocks `from` up to `to`, all under one law.
import { BATCH_BLOCKS, blockOf, ENTRY_BYTES, prepareBatch, SPAN } from './batch';
import { countedLanes, DASHPOT, LEVER } from './blocks';
import { gather, openBatch } from './gather';
import { div, mul, where, X, Y, Z } from './lanes';
import { applyLaw, inRange, tension } from './law';
import { ENERGY_GRID, LAMMPS_CONVENTION, NORMAL_VIRIAL } from './layout';
import { prepareTally, tallyLosses } from './losses';
import { scatter } from './scatter';
import { addBothTo, addLanesOnGrid } from './sums';

/** The common case has a function to itself, where no flag is left to branch on. @outOfLine */
function runPaperBatch(batch: usize, end: usize, ghosts: usize, totals: usize): void {
  gather(batch, end, false, true, false);
  applyLaw(batch, end, ghosts, totals, false, false);
}

/** @outOfLine */
export function runAnyBatch(batch: usize, end: usize, ghosts: usize, totals: usize, lammps: bool, dry: bool): void {
  gather(batch, end, dry, true, lammps);
  applyLaw(batch, end, ghosts, totals, lammps, dry);
}

export function addFullForces(
  scene: usize, law: usize, blocks: usize, bonds: usize, from: usize, to: usize, parked: bool,
  batch: usize, ghosts: usize, totals: usize, tally: bool,
): void {
  const lammps = load<f64>(scene, LAMMPS_CONVENTION) !== 0;
  prepareBatch(batch, scene, law);
  for (; from < to; from += BATCH_BLOCKS) {
    const end = openBatch(batch, blocks, bonds, from, to, parked, false);
    if (tally) prepareTally(batch, end);
    if (lammps) runAnyBatch(batch, end, ghosts, totals, true, false);
    else runPaperBatch(batch, end, ghosts, totals);
    if (tally) tallyLosses(batch, end, scene, law, ghosts, totals);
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
    gather(batch, end, true, false, false);
    for (let entry = batch; entry < end; entry += ENTRY_BYTES) {
      const block = blockOf(entry);
      const x = v128.load(entry, SPAN + X), y = v128.load(entry, SPAN + Y), z = v128.load(entry, SPAN + Z);
      const pull = where(inRange(entry, block), tension(entry, block, v128.load(block, DASHPOT)));
      const work = where(countedLanes(block, ghosts), div(pull, v128.load(block, LEVER)));
      scatter(block, mul(pull, x), mul(pull, y), mul(pull, z), none, none, none, false);
      xx = addLanesOnGrid(xx, mul(work, mul(x, x)), grid);
      yy = addLanesOnGrid(yy, mul(work, mul(y, y)), grid);
      zz = addLanesOnGrid(zz, mul(work, mul(z, z)), grid);
    }
  }
  addBothTo(totals + NORMAL_VIRIAL, xx);
  addBothTo(totals + NORMAL_VIRIAL + 8, yy);
  addBothTo(totals + NORMAL_VIRIAL + 16, zz);
}
