// Cuts a large domain's pair list into stretches, each with the particles to fetch before it (kernels/warming.ts).
import type { Context } from './context.js';
import type { Lists, Segment } from './lists.js';

/** Fewer particles stay in the cache. */
const FEWEST_SLOTS = 10_000;
/** With their particles, about a megabyte: one core's share of a server's cache. */
const STRETCH_PAIRS = 8192;

export interface Stretch extends Omit<Segment, 'pairs'> {
  partners: number;
  partnersEnd: number;
}

export function planStretches(
  { kernels, arena }: Context,
  { segments, blocks, motions, slotCount }: Pick<Lists, 'segments' | 'blocks' | 'motions' | 'slotCount'>,
): Stretch[] {
  if (slotCount < FEWEST_SLOTS)
    return segments.map(({ law, from, to, parked }) => ({ law, from, to, parked, partners: 0, partnersEnd: 0 }));
  const stride = STRETCH_PAIRS / kernels.lanes();
  const markBytes = 4 * (slotCount + 1);
  const marks = arena.zero(arena.takeHigh(markBytes), markBytes);
  const stretches: Stretch[] = [];
  for (const { law, parked, ...segment } of segments) {
    for (let from = segment.from; from < segment.to; from += stride) {
      const to = Math.min(from + stride, segment.to);
      const partners = arena.takeLow(2 * 4 * STRETCH_PAIRS);
      const partnersEnd = kernels.listPartners(blocks, from, to, motions, marks, stretches.length + 1, partners) >>> 0;
      arena.low = partners;
      arena.takeLow(partnersEnd - partners);
      stretches.push({ law, from, to, parked, partners, partnersEnd });
    }
  }
  return stretches;
}
