// Arithmetic on one value for each of LANES pairs. The build compiles the kernels twice:
// with MIXED these are four floats, otherwise two doubles.

export const LANES: usize = MIXED ? 4 : 2;
export const ALL_LANES: u32 = MIXED ? 0b1111 : 0b11;
export const REAL: usize = MIXED ? 4 : 8;
export const VECTOR: usize = 16;

// Offsets within a quantity that is stored as three vectors of lanes.
export const X: usize = 0;
export const Y: usize = VECTOR;
export const Z: usize = 2 * VECTOR;

export function add(a: v128, b: v128): v128 { return MIXED ? f32x4.add(a, b) : f64x2.add(a, b); }
export function sub(a: v128, b: v128): v128 { return MIXED ? f32x4.sub(a, b) : f64x2.sub(a, b); }
export function mul(a: v128, b: v128): v128 { return MIXED ? f32x4.mul(a, b) : f64x2.mul(a, b); }
export function div(a: v128, b: v128): v128 { return MIXED ? f32x4.div(a, b) : f64x2.div(a, b); }
export function root(a: v128): v128 { return MIXED ? f32x4.sqrt(a) : f64x2.sqrt(a); }
export function magnitude(a: v128): v128 { return MIXED ? f32x4.abs(a) : f64x2.abs(a); }
export function less(a: v128, b: v128): v128 { return MIXED ? f32x4.lt(a, b) : f64x2.lt(a, b); }

/** One instruction, unlike min. Where b is NaN the result is a. */
export function lesser(a: v128, b: v128): v128 { return MIXED ? f32x4.pmin(a, b) : f64x2.pmin(a, b); }

/** Zero in the lanes where the mask is not set, whatever they held. */
export function where(mask: v128, a: v128): v128 { return v128.and(mask, a); }
export function laneBits(mask: v128): u32 { return MIXED ? i32x4.bitmask(mask) : i64x2.bitmask(mask); }
export function splat(value: f64): v128 { return MIXED ? f32x4.splat(<f32>value) : f64x2.splat(value); }

export function dot(ax: v128, ay: v128, az: v128, bx: v128, by: v128, bz: v128): v128 {
  return add(add(mul(ax, bx), mul(ay, by)), mul(az, bz));
}

/** a d − b c: one component of a cross product. */
export function minor(a: v128, d: v128, b: v128, c: v128): v128 { return sub(mul(a, d), mul(b, c)); }

// The built-in min and max of doubles branch, and on random data the branch is often mispredicted.
export function lesserOf(a: f64, b: f64): f64 { return f64x2.extract_lane(f64x2.pmin(f64x2.splat(a), f64x2.splat(b)), 0); }
export function greaterOf(a: f64, b: f64): f64 { return f64x2.extract_lane(f64x2.pmax(f64x2.splat(a), f64x2.splat(b)), 0); }

export function loadReal(at: usize): f64 { return MIXED ? <f64>load<f32>(at) : load<f64>(at); }

export function storeReal(at: usize, value: f64): void {
  if (MIXED) store<f32>(at, <f32>value);
  else store<f64>(at, value);
}

// The shuffles that turn records into lanes and back. Each is one instruction.
export function lowHalves(a: v128, b: v128): v128 { return v128.shuffle<f64>(a, b, 0, 2); }
export function highHalves(a: v128, b: v128): v128 { return v128.shuffle<f64>(a, b, 1, 3); }
export function zipLow(a: v128, b: v128): v128 { return v128.shuffle<f32>(a, b, 0, 4, 1, 5); }
export function zipHigh(a: v128, b: v128): v128 { return v128.shuffle<f32>(a, b, 2, 6, 3, 7); }
