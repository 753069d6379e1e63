// The pair law, on the entries of a batch. It works with R rather than n = R / |R|, which keeps the
// square root out of the tangential chain.
//
//   g = |R| − d                          in range while g < δf
//   FN = min(kN g, slope (δf − g))
//   vt = v − vn n − λ (si + sj) × n      λ = |R| / d, β = 0 (paper), or λ = 1, β = 1 (lammps)
//   kT u += kT vt Δt, less its part along n
//   T = kT u + β cT vt                   held to F' = Fm min(1, (δf − g) / δf)
//   Ft = −kT u − cT vt                   force on i: −(FN + cN vn) n + Ft
import {
  blockOf, DISTANCE, DRAG, DRAG_RATIO, ENTRY_BYTES, HOLD, INVERSE_SQUARE, LEVER, LIMIT_RATIO, OPENING, RATE, SEPARATION, SLIDING,
  SPRING_RATE, TENSION, TRIAL, TURN,
} from './batch';
import { DASHPOT, RANGE, SOFTENING, SPRING, STIFFNESS, TOUCHING } from './blocks';
import { add, div, dot, less, lesser, minor, mul, root, splat, sub, where, X, Y, Z } from './lanes';

export function gapOf(entry: usize, block: usize): v128 {
  return sub(v128.load(entry, DISTANCE), v128.load(block, TOUCHING));
}

export function inRange(entry: usize, block: usize): v128 {
  return less(gapOf(entry, block), v128.load(block, RANGE));
}

/** vn / |R|, while RATE still holds the relative velocity. */
export function openingRate(entry: usize, x: v128, y: v128, z: v128): v128 {
  const along = dot(v128.load(entry, RATE + X), v128.load(entry, RATE + Y), v128.load(entry, RATE + Z), x, y, z);
  return mul(along, v128.load(entry, INVERSE_SQUARE));
}

/** (FN + cN vn) / |R|, for pairs in range. */
export function tension(entry: usize, block: usize, gap: v128, opening: v128): v128 {
  const elastic = mul(v128.load(block, STIFFNESS), gap);
  const softened = mul(v128.load(block, SOFTENING), sub(v128.load(block, RANGE), gap));
  const inverse = mul(v128.load(entry, DISTANCE), v128.load(entry, INVERSE_SQUARE));
  return add(mul(lesser(elastic, softened), inverse), mul(v128.load(block, DASHPOT), opening));
}

/** Fills OPENING, LEVER, SLIDING and the spring's part of TRIAL. */
export function slide(batch: usize, end: usize, lammps: bool): void {
  for (let entry = batch; entry < end; entry += ENTRY_BYTES) {
    const block = blockOf(entry);
    const x = v128.load(entry, SEPARATION + X), y = v128.load(entry, SEPARATION + Y), z = v128.load(entry, SEPARATION + Z);
    const lever = div(splat(1), lammps ? v128.load(entry, DISTANCE) : v128.load(block, TOUCHING));
    v128.store(entry, lever, LEVER);
    const opening = openingRate(entry, x, y, z);
    v128.store(entry, opening, OPENING);

    const sx = v128.load(entry, TURN + X), sy = v128.load(entry, TURN + Y), sz = v128.load(entry, TURN + Z);
    const vx = sub(sub(v128.load(entry, RATE + X), mul(lever, minor(sy, z, sz, y))), mul(opening, x));
    v128.store(entry, vx, SLIDING + X);
    const vy = sub(sub(v128.load(entry, RATE + Y), mul(lever, minor(sz, x, sx, z))), mul(opening, y));
    v128.store(entry, vy, SLIDING + Y);
    const vz = sub(sub(v128.load(entry, RATE + Z), mul(lever, minor(sx, y, sy, x))), mul(opening, z));
    v128.store(entry, vz, SLIDING + Z);

    // vt has no part along n, so the old spring alone is projected, and need not wait for vt.
    const ux = v128.load(block, SPRING + X), uy = v128.load(block, SPRING + Y), uz = v128.load(block, SPRING + Z);
    const along = mul(dot(ux, uy, uz, x, y, z), v128.load(entry, INVERSE_SQUARE));
    const loading = mul(v128.load(block, STIFFNESS), v128.load(batch, SPRING_RATE));
    v128.store(entry, add(sub(ux, mul(along, x)), mul(loading, vx)), TRIAL + X);
    v128.store(entry, add(sub(uy, mul(along, y)), mul(loading, vy)), TRIAL + Y);
    v128.store(entry, add(sub(uz, mul(along, z)), mul(loading, vz)), TRIAL + Z);
  }
}

function completeTrial(entry: usize, axis: usize, drag: v128, lammps: bool): v128 {
  if (!lammps) return v128.load(entry + axis, TRIAL);
  const trial = add(v128.load(entry + axis, TRIAL), mul(drag, v128.load(entry + axis, SLIDING)));
  v128.store(entry + axis, trial, TRIAL);
  return trial;
}

/** Fills TENSION, DRAG and HOLD, all zero out of range. No branch: whether a lane slips is hard to predict. */
export function limit(batch: usize, end: usize, lammps: bool): void {
  for (let entry = batch; entry < end; entry += ENTRY_BYTES) {
    const block = blockOf(entry);
    const gap = gapOf(entry, block), range = v128.load(block, RANGE);
    const active = less(gap, range);
    v128.store(entry, where(active, tension(entry, block, gap, v128.load(entry, OPENING))), TENSION);
    const drag = where(active, mul(v128.load(block, DASHPOT), v128.load(batch, DRAG_RATIO)));
    v128.store(entry, drag, DRAG);

    const x = completeTrial(entry, X, drag, lammps);
    const y = completeTrial(entry, Y, drag, lammps);
    const z = completeTrial(entry, Z, drag, lammps);
    const strength = mul(mul(v128.load(block, STIFFNESS), v128.load(block, TOUCHING)), v128.load(batch, LIMIT_RATIO));
    const allowed = div(mul(strength, lesser(range, sub(range, gap))), mul(range, root(dot(x, y, z, x, y, z))));
    // With kT = 0 that is 0 / 0, which `lesser` passes over.
    v128.store(entry, where(active, lesser(splat(1), allowed)), HOLD);
  }
}

/** kT u after this step. `axis` is X, Y or Z. */
export function springForce(entry: usize, axis: usize, hold: v128, drag: v128, lammps: bool): v128 {
  const held = mul(v128.load(entry + axis, TRIAL), hold);
  return lammps ? sub(held, mul(drag, v128.load(entry + axis, SLIDING))) : held;
}

/** −Ft = kT u + cT vt */
export function resistance(entry: usize, axis: usize, spring: v128, drag: v128): v128 {
  return add(spring, mul(drag, v128.load(entry + axis, SLIDING)));
}
