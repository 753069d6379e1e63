// The energy that the pairs of a batch dissipated in this step.
import { blockOf, DRAG_RATIO, ENTRY_BYTES, INVERSE_SQUARE, OLD_SPRING, OPENING, RELEASED, storeTriple, SURFACE_VELOCITY } from './batch';
import { countedLanes, DASHPOT, SPRING, tangentialCompliance } from './blocks';
import { add, dot, mul, splat, sub, where, X, Y, Z } from './lanes';
import { inRange } from './law';
import { DASHPOT_LOSS, ENERGY_GRID, SLIP_LOSS, TIME_STEP } from './layout';
import { addLanesExactly, addLanesOnGrid, addLaneRests, addPartsTo } from './sums';

/** Before the pair loop, on a step that is tallied. */
export function prepareTally(batch: usize, end: usize): void {
  for (let entry = batch; entry < end; entry += ENTRY_BYTES) {
    const block = blockOf(entry);
    storeTriple(entry + OLD_SPRING, v128.load(block, SPRING + X), v128.load(block, SPRING + Y), v128.load(block, SPRING + Z));
    storeTriple(entry + RELEASED, splat(0), splat(0), splat(0));
  }
}

/** cN vn² + cT vt², with vt² = w² − vn² */
function dashpotPower(entry: usize, block: usize, dragRatio: v128): v128 {
  const opening = v128.load(entry, OPENING), normal = mul(mul(opening, opening), v128.load(entry, INVERSE_SQUARE));
  const x = v128.load(entry, SURFACE_VELOCITY + X), y = v128.load(entry, SURFACE_VELOCITY + Y), z = v128.load(entry, SURFACE_VELOCITY + Z);
  return mul(v128.load(block, DASHPOT), add(normal, mul(dragRatio, sub(dot(x, y, z, x, y, z), normal))));
}

/** Along one axis: twice the mean spring force over the step, times the force that slip released. */
function slipWork(entry: usize, block: usize, axis: usize): v128 {
  return mul(add(v128.load(entry + axis, OLD_SPRING), v128.load(block + axis, SPRING)), v128.load(entry + axis, RELEASED));
}

function hasSlipped(entry: usize): bool {
  return v128.any_true(v128.or(v128.or(v128.load(entry, RELEASED + X), v128.load(entry, RELEASED + Y)), v128.load(entry, RELEASED + Z)));
}

/** @outOfLine */
export function tallyLosses(batch: usize, end: usize, scene: usize, law: usize, ghosts: usize, totals: usize): void {
  const grid = f64x2.splat(load<f64>(scene, ENERGY_GRID)), timeStep = splat(load<f64>(scene, TIME_STEP));
  const dragRatio = v128.load(batch, DRAG_RATIO);
  let dashpots = splat(0), dashpotRests = splat(0);
  for (let entry = batch; entry < end; entry += ENTRY_BYTES) {
    const block = blockOf(entry), counted = countedLanes(block, ghosts);
    const viscous = where(where(counted, inRange(entry, block)), mul(dashpotPower(entry, block, dragRatio), timeStep));
    dashpots = addLanesOnGrid(dashpots, viscous, grid);
    dashpotRests = addLaneRests(dashpotRests, viscous, grid);

    if (!hasSlipped(entry)) continue;
    const work = add(add(slipWork(entry, block, X), slipWork(entry, block, Y)), slipWork(entry, block, Z));
    addLanesExactly(totals + SLIP_LOSS, where(counted, mul(mul(work, splat(0.5)), tangentialCompliance(block, law))), grid);
  }
  addPartsTo(totals + DASHPOT_LOSS, dashpots, dashpotRests);
}
