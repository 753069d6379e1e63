// From lanes back to particles. Lanes are added one after the other, so each particle receives its
// pairs in list order however the list is cut into blocks or shared between domains.
import { firstOf, secondOf } from './blocks';
import { add, highHalves, lowHalves, sub, zipHigh, zipLow } from './lanes';
import { F_XY, F_XYZ, FZ_TZ, T_XY, T_XYZ } from './motion';

function applyFloats(block: usize, lane: usize, pull: v128, torque: v128, turns: bool): void {
  const first = firstOf(block, lane), second = secondOf(block, lane);
  v128.store(first, sub(v128.load(first, F_XYZ), pull), F_XYZ);
  if (turns) v128.store(first, add(v128.load(first, T_XYZ), torque), T_XYZ);
  v128.store(second, add(v128.load(second, F_XYZ), pull), F_XYZ);
  if (turns) v128.store(second, add(v128.load(second, T_XYZ), torque), T_XYZ);
}

function applyDoubles(block: usize, lane: usize, pull: v128, zFirst: v128, zSecond: v128, torque: v128, turns: bool): void {
  const first = firstOf(block, lane), second = secondOf(block, lane);
  v128.store(first, sub(v128.load(first, F_XY), pull), F_XY);
  v128.store(first, add(v128.load(first, FZ_TZ), zFirst), FZ_TZ);
  if (turns) v128.store(first, add(v128.load(first, T_XY), torque), T_XY);
  v128.store(second, add(v128.load(second, F_XY), pull), F_XY);
  v128.store(second, add(v128.load(second, FZ_TZ), zSecond), FZ_TZ);
  if (turns) v128.store(second, add(v128.load(second, T_XY), torque), T_XY);
}

/** (x, y, z) is the force on the second particle; the torque term goes to both. `turns` must be a constant. */
export function scatter(block: usize, x: v128, y: v128, z: v128, tx: v128, ty: v128, tz: v128, turns: bool): void {
  if (MIXED) {
    const xyLow = zipLow(x, y), zLow = zipLow(z, z), txyLow = zipLow(tx, ty), tzLow = zipLow(tz, tz);
    applyFloats(block, 0, lowHalves(xyLow, zLow), lowHalves(txyLow, tzLow), turns);
    applyFloats(block, 1, highHalves(xyLow, zLow), highHalves(txyLow, tzLow), turns);
    const xyHigh = zipHigh(x, y), zHigh = zipHigh(z, z), txyHigh = zipHigh(tx, ty), tzHigh = zipHigh(tz, tz);
    applyFloats(block, 2, lowHalves(xyHigh, zHigh), lowHalves(txyHigh, tzHigh), turns);
    applyFloats(block, 3, highHalves(xyHigh, zHigh), highHalves(txyHigh, tzHigh), turns);
  } else {
    const opposite = sub(i64x2.splat(0), z);
    applyDoubles(block, 0, lowHalves(x, y), lowHalves(opposite, tz), lowHalves(z, tz), lowHalves(tx, ty), turns);
    applyDoubles(block, 1, highHalves(x, y), highHalves(opposite, tz), highHalves(z, tz), highHalves(tx, ty), turns);
  }
}
