// Builds a domain's slots and pair list from parcels. The result depends on the anchors alone, so building again
// from a checkpoint, or under another partition, gives every particle the same pairs in the same order.
import * as layout from '../../../kernels/layout.js';
import { Parcel } from '../parcel.js';
import type { Context } from './context.js';
import { planBorders, type Borders } from './halo.js';
import { planStretches, type Stretch } from './stretches.js';

/** Blocks `from` up to `to`, under one law, and all parked or all awake. */
export interface Segment {
  law: number;
  from: number;
  to: number;
  parked: boolean;
  pairs: number;
}

export interface Lists {
  identities: number;
  motions: number;
  /** Where each group of motion records starts: the owned by role, the ghosts by role, and then their end. */
  groups: number[];
  ownedCount: number;
  slotCount: number;
  blocks: number;
  bonds: number;
  blockCount: number;
  segments: Segment[];
  /** The segments as a step runs through them. */
  stretches: Stretch[];
  borders: Borders;
  /** Ids of two particles with the same centre. */
  coincident: number[];
}

/** Places a contact in the table of histories. */
const TABLE_ROOM = 2;

/** Where the ghosts' motion records start. */
export function ghostsOf(lists: Lists): number {
  return lists.groups[layout.ROLES];
}

function indexHistories({ kernels, arena }: Context, parcels: readonly Parcel[]): { table: number; size: number } {
  const size = Math.ceil(TABLE_ROOM * parcels.reduce((count, parcel) => count + parcel.contactCount, 1));
  const table = arena.zero(arena.takeHigh(4 * size), 4 * size);
  for (const parcel of parcels) kernels.indexHistory(table, size, parcel.contactsAt, parcel.contactCount);
  return { table, size };
}

/** Ranks the particles and writes their pairs at the arena's high end. Leaves scratch at the low end. */
function search(
  context: Context,
  parcels: readonly Parcel[],
  count: number,
): { ranked: number; found: number; foundTop: number } {
  const { kernels, arena, scene, exchange, header } = context;
  const ranked = arena.takeLow(count * layout.RANKED_BYTES);
  const foundTop = arena.high;
  if (count === 0) return { ranked, found: foundTop, foundTop };
  let next = ranked;
  for (const parcel of parcels) {
    kernels.rankParticles(scene.at, parcel.recordsAt, parcel.particleCount, next);
    next += parcel.particleCount * layout.RANKED_BYTES;
  }
  const tree = arena.takeLow(kernels.treeBytes(count));
  kernels.sortRanked(ranked, count, tree);
  const { size, periodic } = header.progress.anchoredBox;
  kernels.buildTree(
    scene.at,
    ranked,
    count,
    tree,
    size.reduce((extent, length, axis) => extent + (periodic[axis] ? length : 0), 0),
  );
  const scratch = arena.takeLow(kernels.searchBytes(count));
  const found = kernels.findPairs(scene.at, ranked, count, tree, exchange.domain, scratch, foundTop, arena.low) >>> 0;
  if (found === 0) throw arena.exhausted();
  arena.takeHigh(foundTop - found);
  return { ranked, found, foundTop };
}

/** Without `keepHistory`, every spring starts slack. */
export function buildLists(context: Context, parcels: readonly Parcel[], keepHistory: boolean): Lists {
  const { kernels, arena, scene, exchange, header } = context;
  const count = parcels.reduce((sum, parcel) => sum + parcel.particleCount, 0);
  const identities = arena.takeLow(count * layout.IDENTITY_BYTES);
  // One spare record, for the pairs that pad a block.
  const motions = arena.takeLow((count + 1) * layout.MOTION_BYTES);
  const table = (length: number): Uint32Array => arena.words(arena.takeLow(4 * length), length).fill(0);
  const groupEnds = table(2 * layout.ROLES);
  const cursors = table(2 * scene.kinds);

  const beforeSearch = arena.low;
  const { ranked, found, foundTop } = search(context, parcels, count);
  kernels.assignSlots(
    scene.at,
    ranked,
    count,
    exchange.domain,
    found,
    foundTop,
    identities,
    motions,
    groupEnds.byteOffset,
    cursors.byteOffset,
  );
  arena.low = beforeSearch;

  const lanes = kernels.lanes();
  const segments: Segment[] = [];
  let blockCount = 0;
  cursors.forEach((pairs, segment) => {
    const from = blockCount;
    cursors[segment] = from * lanes;
    blockCount += Math.ceil(pairs / lanes);
    if (pairs > 0) segments.push({ law: scene.lawAt(segment >> 1), from, to: blockCount, parked: segment % 2 === 1, pairs });
  });
  const blocks = arena.takeLow(blockCount * kernels.blockBytes());
  const bonds = arena.zero(arena.takeLow(blockCount), blockCount);
  const hasSprings = header.controls.forces === 'full';
  const history = keepHistory && hasSprings ? indexHistories(context, parcels) : { table: 0, size: 0 };
  const coincidentPair =
    kernels.fillBlocks(
      scene.at,
      found,
      foundTop,
      cursors.byteOffset,
      identities,
      motions,
      blocks,
      bonds,
      history.table,
      history.size,
      hasSprings,
    ) >>> 0;
  const slotCount = groupEnds[2 * layout.ROLES - 1];
  const spare = arena.zero(motions + slotCount * layout.MOTION_BYTES, layout.MOTION_BYTES);
  for (const { from, pairs } of segments) kernels.padSegment(blocks, from * lanes + pairs, spare);

  const idOf = (slot: number): number => arena.words(identities + slot * layout.IDENTITY_BYTES + layout.ID, 1)[0];
  return {
    identities,
    motions,
    groups: [0, ...groupEnds].map((slot) => motions + slot * layout.MOTION_BYTES),
    ownedCount: groupEnds[layout.ROLES - 1],
    slotCount,
    blocks,
    bonds,
    blockCount,
    segments,
    stretches: planStretches(context, { segments, blocks, motions, slotCount }),
    borders: planBorders(
      arena.words(found, (foundTop - found) / 4),
      arena.words(identities, (slotCount * layout.IDENTITY_BYTES) / 4),
      groupEnds,
    ),
    coincident: coincidentPair === 0 ? [] : Array.from(arena.words(coincidentPair, 2), idOf),
  };
}

export interface Packing {
  withHistory: boolean;
  /** Anchor the particles where they now stand. */
  reanchor?: boolean;
  /** What their slack is then measured against. */
  meanStraying?: number;
}

/** The owned particles, as the only thing at the arena's high end. */
export function packParcel({ kernels, arena, scene }: Context, lists: Lists, packing: Packing): Parcel {
  const { withHistory, reanchor = false, meanStraying = Infinity } = packing;
  arena.clearHigh();
  const contactCount = withHistory ? kernels.countBonds(lists.bonds, lists.blockCount) : 0;
  const parcel = Parcel.seal(
    arena.buffer,
    arena.takeHigh(Parcel.sealedBytes(lists.ownedCount, contactCount)),
    lists.ownedCount,
    contactCount,
  );
  kernels.packParticles(scene.at, lists.identities, lists.motions, lists.ownedCount, parcel.recordsAt, reanchor, meanStraying);
  if (contactCount > 0) {
    kernels.packHistory(
      scene.at,
      lists.blocks,
      lists.bonds,
      lists.blockCount,
      lists.identities,
      lists.motions,
      parcel.contactsAt,
    );
  }
  return parcel;
}
