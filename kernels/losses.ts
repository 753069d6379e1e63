// The energy that the pairs of a batch dissipate in this step.
import { blockOf, DISTANCE, DRAG, ENTRY_BYTES, HOLD, OPENING, SLIDING, SPILL } from './batch';
import { DASHPOT, isCountedHere, SPRING, STIFFNESS } from './blocks';
import { add, div, dot, LANES, less, loadReal, mul, REAL, splat, sub, VECTOR, where, X, Y, Z } from './lanes';
import { inRange, springForce } from './law';
import { DASHPOT_LOSS, ENERGY_GRID, SLIP_LOSS, TANGENTIAL_RATIO, TIME_STEP } from './layout';
import { addExactly } from './sums';

/** Along one axis: twice the mean spring force over the step, times the force that slip released. */
function slipWork(entry: usize, block: usize, axis: usize, lammps: bool): v128 {
  const drag = v128.load(entry, DRAG);
  const after = springForce(entry, axis, v128.load(entry, HOLD), drag, lammps);
  const stuck = springForce(entry, axis, splat(1), drag, lammps);
  return mul(add(v128.load(block + axis, SPRING), after), sub(stuck, after));
}

/** @outOfLine */
export function tallyLosses(batch: usize, end: usize, scene: usize, law: usize, ghosts: usize, totals: usize, lammps: bool): void {
  const grid = load<f64>(scene, ENERGY_GRID);
  const timeStep = splat(load<f64>(scene, TIME_STEP));
  const twiceRatio = splat(2 * load<f64>(law, TANGENTIAL_RATIO));
  const dashpots = batch + SPILL, slips = dashpots + VECTOR;
  for (let entry = batch; entry < end; entry += ENTRY_BYTES) {
    const block = blockOf(entry);
    const vn = mul(v128.load(entry, OPENING), v128.load(entry, DISTANCE));
    const vx = v128.load(entry, SLIDING + X), vy = v128.load(entry, SLIDING + Y), vz = v128.load(entry, SLIDING + Z);
    const normalPower = where(inRange(entry, block), mul(v128.load(block, DASHPOT), mul(vn, vn)));
    v128.store(dashpots, mul(add(normalPower, mul(v128.load(entry, DRAG), dot(vx, vy, vz, vx, vy, vz))), timeStep));

    const work = add(add(slipWork(entry, block, X, lammps), slipWork(entry, block, Y, lammps)), slipWork(entry, block, Z, lammps));
    const twiceStiffness = mul(v128.load(block, STIFFNESS), twiceRatio);
    v128.store(slips, where(less(splat(0), twiceStiffness), div(work, twiceStiffness)));

    for (let lane: usize = 0; lane < LANES; lane++) {
      if (!isCountedHere(block, lane, ghosts)) continue;
      addExactly(totals + DASHPOT_LOSS, loadReal(dashpots + REAL * lane), grid);
      addExactly(totals + SLIP_LOSS, loadReal(slips + REAL * lane), grid);
    }
  }
}
