// The pair loop runs as a few short passes over a batch of blocks, which hand their results on in
// entries that stay in the first-level cache. One long pass would be a single chain of dependent
// instructions, too long for the processor to overlap with the next block's.
import { VECTOR } from './lanes';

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

export function blockOf(entry: usize): usize { return load<u32>(entry, BLOCK); }
