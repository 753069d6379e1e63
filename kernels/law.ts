// The pair law: the second pass of the pair loop. docs/model.md states it with n, g and vt. Here it is written with
//
//   q = (xi − xj) / d          so that |q| is the paper's lever factor λ, and g / d = |q| − 1 is a strain
//   w = vi − vj − (si + sj) × q         vt and the normal velocity together
//
// which takes fewer operations, and keeps the square root out of the tangential chain:
//
//   FN = min(kN g, slope (δf − g))                    in range while g < δf
//   kT u += kT w Δt, less its part along q
//   T = kT u + β cT vt                                held to F' = Fm min(1, (δf − g) / δf)
//   force on j = kT u + cT w + (FN + (cN − cT) vn) n
//   torque over r, on both = q × (kT u + cT w)
//
// The lammps convention has β = 1, not 0, and n in place of q in both cross products.
import {
  blockOf, BOND_BYTE, DRAG_RATIO, ENTRY_BYTES, FORCE, INVERSE_SQUARE, LENGTH, LIMIT_RATIO, NEW_SPRING, OPENING, RELEASED, SPAN,
  SPRING_RATE, storeTriple, SURFACE_VELOCITY,
} from './batch';
import { countedLanes, DASHPOT, LEVER, RANGE, SOFTENING, SPRING, STIFFNESS, storeSpring } from './blocks';
import { add, ALL_LANES, div, dot, laneBits, less, lesser, magnitude, minor, mul, root, splat, sub, where, X, Y, Z } from './lanes';
import { BONDS_BROKEN, BONDS_FORMED } from './layout';
import { scatter } from './scatter';
import { addTo } from './sums';

/** g / d */
export function strainOf(entry: usize): v128 { return sub(v128.load(entry, LENGTH), splat(1)); }
export function inRange(entry: usize, block: usize): v128 { return less(strainOf(entry), v128.load(block, RANGE)); }

/** vn / |q| */
function openingOf(entry: usize): v128 { return mul(v128.load(entry, OPENING), v128.load(entry, INVERSE_SQUARE)); }

/** (FN + damping vn) / |q|, for pairs in range. */
export function tension(entry: usize, block: usize, damping: v128): v128 {
  const length = v128.load(entry, LENGTH), inverseSquare = v128.load(entry, INVERSE_SQUARE), strain = sub(length, splat(1));
  const elastic = mul(v128.load(block, STIFFNESS), strain);
  const force = lesser(elastic, mul(v128.load(block, SOFTENING), sub(v128.load(block, RANGE), strain)));
  return mul(add(mul(force, length), mul(damping, v128.load(entry, OPENING))), inverseSquare);
}

function countBondChanges(byte: usize, now: u32, block: usize, ghosts: usize, totals: usize): void {
  const before: u32 = load<u8>(byte);
  if (now === before) return;
  store<u8>(byte, now);
  const counted = laneBits(countedLanes(block, ghosts));
  addTo(totals + BONDS_FORMED, <f64>popcnt(now & ~before & counted));
  addTo(totals + BONDS_BROKEN, <f64>popcnt(before & ~now & counted));
}

/** Stores the springs and adds the loads to the particles. A `dry` run changes neither, and fills the rest of each entry instead. */
export function applyLaw(batch: usize, end: usize, ghosts: usize, totals: usize, lammps: bool, dry: bool): void {
  for (let entry = batch; entry < end; entry += ENTRY_BYTES) {
    const block = blockOf(entry), bondByte: usize = load<u32>(entry, BOND_BYTE);
    const x = v128.load(entry, SPAN + X), y = v128.load(entry, SPAN + Y), z = v128.load(entry, SPAN + Z);

    const stiffness = v128.load(block, STIFFNESS);
    const loading = mul(mul(stiffness, v128.load(block, LEVER)), v128.load(batch, SPRING_RATE));
    let ux = add(v128.load(block, SPRING + X), mul(loading, v128.load(entry, SURFACE_VELOCITY + X)));
    let uy = add(v128.load(block, SPRING + Y), mul(loading, v128.load(entry, SURFACE_VELOCITY + Y)));
    let uz = add(v128.load(block, SPRING + Z), mul(loading, v128.load(entry, SURFACE_VELOCITY + Z)));
    const along = mul(dot(ux, uy, uz, x, y, z), v128.load(entry, INVERSE_SQUARE));
    ux = sub(ux, mul(along, x));
    uy = sub(uy, mul(along, y));
    uz = sub(uz, mul(along, z));
    if (!dry) storeSpring(block, ux, uy, uz);

    const dashpot = v128.load(block, DASHPOT);
    let drag = mul(dashpot, v128.load(batch, DRAG_RATIO));
    let pull = tension(entry, block, sub(dashpot, drag));
    const tx = lammps ? add(ux, mul(drag, slidingOf(entry, X))) : ux;
    const ty = lammps ? add(uy, mul(drag, slidingOf(entry, Y))) : uy;
    const tz = lammps ? add(uz, mul(drag, slidingOf(entry, Z))) : uz;
    // F' and |T|², times δf / d and its square, which spares a division. F' turns negative out of range.
    const range = v128.load(block, RANGE), strain = strainOf(entry);
    const limit = mul(mul(stiffness, v128.load(batch, LIMIT_RATIO)), lesser(range, sub(range, strain)));
    const trial = mul(dot(tx, ty, tz, tx, ty, tz), mul(range, range));
    const holds = less(trial, mul(limit, magnitude(limit)));

    // Most blocks are all bonded and stuck, and stay so. In the others, lanes that hold come through with the same bits.
    if ((laneBits(holds) & load<u8>(bondByte)) !== ALL_LANES) {
      const active = less(strain, range);
      // With kT = 0 the ratio is 0 / 0, which `lesser` passes over.
      const released = v128.andnot(sub(splat(1), lesser(splat(1), div(limit, root(trial)))), holds);
      const stuckX = ux, stuckY = uy, stuckZ = uz;
      ux = where(active, sub(ux, mul(released, tx)));
      uy = where(active, sub(uy, mul(released, ty)));
      uz = where(active, sub(uz, mul(released, tz)));
      drag = where(active, drag);
      pull = where(active, pull);
      if (!dry) {
        storeTriple(entry + RELEASED, sub(stuckX, ux), sub(stuckY, uy), sub(stuckZ, uz));
        storeSpring(block, ux, uy, uz);
        countBondChanges(bondByte, laneBits(active), block, ghosts, totals);
      }
    }

    const fx = add(ux, mul(drag, v128.load(entry, SURFACE_VELOCITY + X)));
    const fy = add(uy, mul(drag, v128.load(entry, SURFACE_VELOCITY + Y)));
    const fz = add(uz, mul(drag, v128.load(entry, SURFACE_VELOCITY + Z)));
    const forceX = add(fx, mul(pull, x)), forceY = add(fy, mul(pull, y)), forceZ = add(fz, mul(pull, z));
    if (dry) {
      storeTriple(entry + NEW_SPRING, ux, uy, uz);
      storeTriple(entry + FORCE, forceX, forceY, forceZ);
      continue;
    }
    const torqueX = leverage(entry, minor(y, fz, z, fy), lammps);
    const torqueY = leverage(entry, minor(z, fx, x, fz), lammps);
    const torqueZ = leverage(entry, minor(x, fy, y, fx), lammps);
    scatter(block, forceX, forceY, forceZ, torqueX, torqueY, torqueZ, true);
  }
}

/** One component of vt. `axis` is X, Y or Z. */
function slidingOf(entry: usize, axis: usize): v128 {
  return sub(v128.load(entry + axis, SURFACE_VELOCITY), mul(openingOf(entry), v128.load(entry + axis, SPAN)));
}

function leverage(entry: usize, torque: v128, lammps: bool): v128 {
  return lammps ? div(torque, v128.load(entry, LENGTH)) : torque;
}
