// A particle's motion record: all that a pair reads of it, and the load that pairs add to it.
//
//   double   dx dy | dz vz | vx vy | sx sy | sz mobility | fx fy | fz tz | tx ty
//   mixed    dx dy dz · | vx vy vz · | sx sy sz · | fx fy fz · | tx ty tz · | dx dy dz as doubles, mobility
//
// d is the displacement since the last rebuild, v the velocity, s the spin r ω, f the force, t the torque over r,
// and mobility Δt / m. Spin and torque are scaled by r so that a pair has one torque term for both partners.
// Pairs see only small displacements, so floats lose nothing to the size of the box or the length of the slide.
import { loadReal, storeReal } from './lanes';

export const D_XY: usize = 0;
export const DZ_VZ: usize = 16;
export const V_XY: usize = 32;
export const S_XY: usize = 48;
export const S_Z: usize = 64;
export const F_XY: usize = 80;
export const FZ_TZ: usize = 96;
export const T_XY: usize = 112;

export const D_XYZ: usize = 0;
export const V_XYZ: usize = 16;
export const S_XYZ: usize = 32;
export const F_XYZ: usize = 48;
export const T_XYZ: usize = 64;
export const EXACT_D: usize = 80;

export const MOBILITY: usize = MIXED ? 104 : 72;

/** The leading part, which another domain needs each step. */
export const SHARED_BYTES: usize = MIXED ? 48 : 80;

export function velocityAt(motion: usize, axis: usize): usize {
  return motion + (MIXED ? V_XYZ + 4 * axis : axis === 2 ? DZ_VZ + 8 : V_XY + 8 * axis);
}

export function spinAt(motion: usize, axis: usize): usize {
  return motion + (MIXED ? S_XYZ + 4 * axis : S_XY + 8 * axis);
}

export function forceAt(motion: usize, axis: usize): usize {
  return motion + (MIXED ? F_XYZ + 4 * axis : F_XY + 8 * axis);
}

export function displacementOf(motion: usize, axis: usize): f64 {
  return load<f64>(motion + 8 * axis, MIXED ? EXACT_D : D_XY);
}

export function setDisplacement(motion: usize, axis: usize, value: f64): void {
  store<f64>(motion + 8 * axis, value, MIXED ? EXACT_D : D_XY);
  if (MIXED) store<f32>(motion + 4 * axis, <f32>value, D_XYZ);
}

/** Displacement and velocity. */
export function copyTranslation(to: usize, from: usize): void {
  v128.store(to, v128.load(from, MIXED ? D_XYZ : D_XY), MIXED ? D_XYZ : D_XY);
  v128.store(to, v128.load(from, MIXED ? V_XYZ : V_XY), MIXED ? V_XYZ : V_XY);
  v128.store(to, v128.load(from, MIXED ? EXACT_D : DZ_VZ), MIXED ? EXACT_D : DZ_VZ);
  if (MIXED) store<f64>(to, load<f64>(from, EXACT_D + 16), EXACT_D + 16);
}

export function addForce(motion: usize, axis: usize, force: f64): void {
  storeReal(forceAt(motion, axis), loadReal(forceAt(motion, axis)) + force);
}

export function clearLoad(motion: usize): void {
  const zero = i64x2.splat(0);
  v128.store(motion, zero, MIXED ? F_XYZ : F_XY);
  v128.store(motion, zero, MIXED ? T_XYZ : T_XY);
  if (!MIXED) v128.store(motion, zero, FZ_TZ);
}
