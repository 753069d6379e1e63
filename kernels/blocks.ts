// The pair list is a run of blocks, each holding LANES pairs field by field, so that one load fills a vector.
// Beside it lies one byte a block, with a bit for each lane that was in range at the last step.
import { div, LANES, less, mul, splat, VECTOR, where, X, Y, Z } from './lanes';
import { TANGENTIAL_RATIO } from './layout';

// Addresses of the two motion records.
const FIRST: usize = 0;
const SECOND: usize = 4 * LANES;

/** First minus second at the last rebuild, periodic shift included: the loop knows no images. */
export const OFFSET: usize = 8 * LANES;
/** kT u. Storing the force spares a division by kT, which may be zero. */
export const SPRING: usize = OFFSET + 3 * VECTOR;
/** 1 / d. The next three are per unit of the strain g / d. */
export const LEVER: usize = SPRING + 3 * VECTOR;
/** δf / d */
export const RANGE: usize = LEVER + VECTOR;
/** kN d */
export const STIFFNESS: usize = RANGE + VECTOR;
/** kN d δe / (δf − δe), or infinite where the force drops at once. */
export const SOFTENING: usize = STIFFNESS + VECTOR;
/** cN */
export const DASHPOT: usize = SOFTENING + VECTOR;
export const BLOCK_BYTES: usize = DASHPOT + VECTOR;

// With a constant lane these compile to one instruction, which a computed address would not.
export function firstOf(block: usize, lane: usize): usize {
  if (lane < 2) return lane === 0 ? load<u32>(block, FIRST) : load<u32>(block, FIRST + 4);
  return lane === 2 ? load<u32>(block, FIRST + 8) : load<u32>(block, FIRST + 12);
}

export function secondOf(block: usize, lane: usize): usize {
  if (lane < 2) return lane === 0 ? load<u32>(block, SECOND) : load<u32>(block, SECOND + 4);
  return lane === 2 ? load<u32>(block, SECOND + 8) : load<u32>(block, SECOND + 12);
}

export function setPartners(block: usize, lane: usize, first: usize, second: usize): void {
  store<u32>(block + 4 * lane, first, FIRST);
  store<u32>(block + 4 * lane, second, SECOND);
}

export function storeSpring(block: usize, x: v128, y: v128, z: v128): void {
  v128.store(block, x, SPRING + X);
  v128.store(block, y, SPRING + Y);
  v128.store(block, z, SPRING + Z);
}

/** A pair across a border is counted by the owner of its first particle. Owned records lie below `ghosts`. */
export function isCountedHere(block: usize, lane: usize, ghosts: usize): bool {
  return firstOf(block, lane) < ghosts;
}

export function countedLanes(block: usize, ghosts: usize): v128 {
  const counted = i32x4.lt_u(v128.load(block, FIRST), i32x4.splat(ghosts));
  return MIXED ? counted : i64x2.extend_low_i32x4_s(counted);
}

/** 1 / kT, or 0 where there is no spring. */
export function tangentialCompliance(block: usize, law: usize): v128 {
  const stiffness = mul(mul(v128.load(block, STIFFNESS), v128.load(block, LEVER)), splat(load<f64>(law, TANGENTIAL_RATIO)));
  return where(less(splat(0), stiffness), div(splat(1), stiffness));
}

export function lanes(): usize { return LANES; }
export function blockBytes(): usize { return BLOCK_BYTES; }
