// The energy that the pairs of a recorded batch dissipated in this step.
import { blockOf, DRAG_RATIO, ENTRY_BYTES, LENGTH, NEW_SPRING, OLD_SPRING, STUCK_SPRING } from './batch';
import { countedLanes, DASHPOT, tangentialCompliance } from './blocks';
import { add, dot, mul, splat, sub, where, X, Y, Z } from './lanes';
import { inRange, openingOf, slidingOf } from './law';
import { DASHPOT_LOSS, ENERGY_GRID, SLIP_LOSS, TIME_STEP } from './layout';
import { addBothTo, addLanesOnGrid, addLaneRests } from './sums';

/** Along one axis: twice the mean spring force over the step, times the force that slip released. */
function slipWork(entry: usize, axis: usize): v128 {
  const after = v128.load(entry + axis, NEW_SPRING);
  return mul(add(v128.load(entry + axis, OLD_SPRING), after), sub(v128.load(entry + axis, STUCK_SPRING), after));
}

/** @outOfLine */
export function tallyLosses(batch: usize, end: usize, scene: usize, law: usize, ghosts: usize, totals: usize): void {
  const grid = f64x2.splat(load<f64>(scene, ENERGY_GRID)), timeStep = splat(load<f64>(scene, TIME_STEP));
  const none = i64x2.splat(0);
  let dashpots = none, dashpotRests = none, slips = none, slipRests = none;
  for (let entry = batch; entry < end; entry += ENTRY_BYTES) {
    const block = blockOf(entry), counted = countedLanes(block, ghosts);
    const vn = mul(openingOf(entry), v128.load(entry, LENGTH));
    const vx = slidingOf(entry, X), vy = slidingOf(entry, Y), vz = slidingOf(entry, Z);
    const speeds = add(mul(vn, vn), mul(v128.load(batch, DRAG_RATIO), dot(vx, vy, vz, vx, vy, vz)));
    const viscous = where(where(counted, inRange(entry, block)), mul(mul(v128.load(block, DASHPOT), speeds), timeStep));
    dashpots = addLanesOnGrid(dashpots, viscous, grid);
    dashpotRests = addLaneRests(dashpotRests, viscous, grid);

    const work = add(add(slipWork(entry, X), slipWork(entry, Y)), slipWork(entry, Z));
    const slipped = where(counted, mul(mul(work, splat(0.5)), tangentialCompliance(block, law)));
    slips = addLanesOnGrid(slips, slipped, grid);
    slipRests = addLaneRests(slipRests, slipped, grid);
  }
  addBothTo(totals + DASHPOT_LOSS, dashpots);
  addBothTo(totals + DASHPOT_LOSS + 8, dashpotRests);
  addBothTo(totals + SLIP_LOSS, slips);
  addBothTo(totals + SLIP_LOSS + 8, slipRests);
}
