// In a large domain the pair list streams through the cache and pushes the particles out of it. The pair loop would
// then wait for memory at each particle in turn. A loop that does nothing but read them waits for many at once.
import { BLOCK_BYTES, firstOf, secondOf } from './blocks';
import { LANES } from './lanes';
import { CACHE_LINE, MOTION_BYTES } from './layout';

/** Writes the address either way, and keeps it by moving on: a branch here would be hard to predict. */
function listOnce(list: usize, motion: usize, motions: usize, marks: usize, mark: u32): usize {
  const marked = marks + 4 * ((motion - motions) / MOTION_BYTES);
  const isNew = load<u32>(marked) !== mark;
  store<u32>(marked, mark);
  store<u32>(list, motion);
  return list + 4 * <usize>isNew;
}

/**
 * Lists the records that a stretch of blocks uses, and returns the list's end. `marks` has a word for each record,
 * none of which is `mark` yet. The list needs room for both partners of every pair.
 */
export function listPartners(blocks: usize, from: usize, to: usize, motions: usize, marks: usize, mark: u32, list: usize): usize {
  for (let block = blocks + from * BLOCK_BYTES; from < to; from++, block += BLOCK_BYTES) {
    for (let lane: usize = 0; lane < LANES; lane++) {
      list = listOnce(list, firstOf(block, lane), motions, marks, mark);
      list = listOnce(list, secondOf(block, lane), motions, marks, mark);
    }
  }
  return list;
}

/** WebAssembly has no prefetch. The result means nothing, but keeps the compiler from dropping the reads. */
export function warm(list: usize, end: usize): u32 {
  let bits: u32 = 0;
  for (; list < end; list += 4) bits |= load<u32>(load<u32>(list)) | load<u32>(load<u32>(list), CACHE_LINE);
  return bits;
}
