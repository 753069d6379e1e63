// The pair loop runs as a few short passes over a batch of blocks, which hand their results on in
// entries that stay in the first-level cache. One long pass would be a single chain of dependent
// instructions, too long for the processor to overlap with the next block's.
import { splat, VECTOR } from './lanes';
import { SCALE, SLIP_STRAIN, TANGENTIAL_RATIO, TIME_STEP } from './layout';

export const BLOCK: usize = 0;
export const BOND_BYTE: usize = 4;

/** R = xi − xj */
export const SEPARATION: usize = VECTOR;
/** vi − vj; later the sliding velocity vt. */
export const RATE: usize = SEPARATION + 3 * VECTOR;
/** si + sj; later the trial tangential force T. */
export const TURN: usize = RATE + 3 * VECTOR;
export const SLIDING: usize = RATE;
export const TRIAL: usize = TURN;

/** 1 / |R|² */
export const INVERSE_SQUARE: usize = TURN + 3 * VECTOR;
/** |R| */
export const DISTANCE: usize = INVERSE_SQUARE + VECTOR;
/** λ / |R| */
export const LEVER: usize = DISTANCE + VECTOR;
/** vn / |R| */
export const OPENING: usize = LEVER + VECTOR;
/** (FN + cN vn) / |R| */
export const TENSION: usize = OPENING + VECTOR;
/** cT, or 0 out of range. */
export const DRAG: usize = TENSION + VECTOR;
/** min(1, F' / |T|), or 0 out of range. */
export const HOLD: usize = DRAG + VECTOR;
export const ENTRY_BYTES: usize = HOLD + VECTOR;

export const BATCH_BLOCKS: usize = 24;

/** After the entries: room to take vectors apart lane by lane. */
export const SPILL: usize = BATCH_BLOCKS * ENTRY_BYTES;

// Then the law's constants, as vectors. The compiler would otherwise work them out again in every turn of a loop.
const CONSTANTS: usize = SPILL + 16 * VECTOR;
/** (kT / kN) Δt */
export const SPRING_RATE: usize = CONSTANTS;
/** cT / cN */
export const DRAG_RATIO: usize = SPRING_RATE + VECTOR;
/** Fm / (kN d) */
export const LIMIT_RATIO: usize = DRAG_RATIO + VECTOR;
export const STRETCH: usize = LIMIT_RATIO + VECTOR;
export const ONE: usize = STRETCH + 3 * VECTOR;

export function prepareBatch(batch: usize, scene: usize, law: usize): void {
  const ratio = load<f64>(law, TANGENTIAL_RATIO);
  v128.store(batch, splat(ratio * load<f64>(scene, TIME_STEP)), SPRING_RATE);
  v128.store(batch, splat(sqrt(ratio)), DRAG_RATIO);
  // Fm = AT σT = kT d σT / E
  v128.store(batch, splat(ratio * load<f64>(law, SLIP_STRAIN)), LIMIT_RATIO);
  for (let axis: usize = 0; axis < 3; axis++) v128.store(batch + VECTOR * axis, splat(load<f64>(scene + 8 * axis, SCALE)), STRETCH);
  v128.store(batch, splat(1), ONE);
}

export function blockOf(entry: usize): usize { return load<u32>(entry, BLOCK); }
