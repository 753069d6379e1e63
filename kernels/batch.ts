// The pair loop runs as two passes over a batch of blocks; the first hands its results on in entries that stay in
// the first-level cache. In a single pass, the square root and the division would hold up everything after them.
import { splat, VECTOR } from './lanes';
import { SCALE, SLIP_STRAIN, TANGENTIAL_RATIO, TIME_STEP } from './layout';

export const BLOCK: usize = 0;
export const BOND_BYTE: usize = 4;

// From the first pass. law.ts has the symbols.
/** q */
export const SPAN: usize = VECTOR;
/** w */
export const SURFACE_VELOCITY: usize = SPAN + 3 * VECTOR;
/** |q| */
export const LENGTH: usize = SURFACE_VELOCITY + 3 * VECTOR;
/** 1 / |q|² */
export const INVERSE_SQUARE: usize = LENGTH + VECTOR;
/** vn |q| */
export const OPENING: usize = INVERSE_SQUARE + VECTOR;

/** What slip or breaking took off kT u. The second pass writes it only for blocks where they may have. */
export const RELEASED: usize = OPENING + VECTOR;
/** kT u before the step, on steps whose losses are tallied. */
export const OLD_SPRING: usize = RELEASED + 3 * VECTOR;

// From a dry run of the second pass.
/** kT u after the step. */
export const NEW_SPRING: usize = OLD_SPRING + 3 * VECTOR;
/** On the second particle. */
export const FORCE: usize = NEW_SPRING + 3 * VECTOR;
export const ENTRY_BYTES: usize = FORCE + 3 * VECTOR;

export const BATCH_BLOCKS: usize = 16;

/** After the entries: room to take vectors apart lane by lane. */
export const SPILL: usize = BATCH_BLOCKS * ENTRY_BYTES;

// Then the law's constants, as vectors. V8 moves arithmetic into the loop that uses it, but leaves loads where they are.
/** (kT / kN) Δt */
export const SPRING_RATE: usize = SPILL + 20 * VECTOR;
/** cT / cN */
export const DRAG_RATIO: usize = SPRING_RATE + VECTOR;
/** Fm / (kN d) */
export const LIMIT_RATIO: usize = DRAG_RATIO + VECTOR;
/** The box's stretch along each axis. */
export const STRETCH: usize = LIMIT_RATIO + VECTOR;

export function prepareBatch(batch: usize, scene: usize, law: usize): void {
  const ratio = load<f64>(law, TANGENTIAL_RATIO);
  v128.store(batch, splat(ratio * load<f64>(scene, TIME_STEP)), SPRING_RATE);
  v128.store(batch, splat(sqrt(ratio)), DRAG_RATIO);
  // Fm = AT σT = kT d σT / E
  v128.store(batch, splat(ratio * load<f64>(law, SLIP_STRAIN)), LIMIT_RATIO);
  for (let axis: usize = 0; axis < 3; axis++) v128.store(batch + VECTOR * axis, splat(load<f64>(scene + 8 * axis, SCALE)), STRETCH);
}

export function blockOf(entry: usize): usize { return load<u32>(entry, BLOCK); }

export function storeTriple(at: usize, x: v128, y: v128, z: v128): void {
  v128.store(at, x);
  v128.store(at, y, VECTOR);
  v128.store(at, z, 2 * VECTOR);
}
