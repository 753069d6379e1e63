// Carries the tangential springs of the pairs in range across a rebuild. In transit a contact is known by
// its two ids, lower first, and its image, none of which a rebuild or a change of domain alters.
import { BLOCK_BYTES, firstOf, OFFSET, secondOf, SPRING } from './blocks';
import { LANES, loadReal, REAL, storeReal, VECTOR } from './lanes';
import { FIRST_ID, HISTORY_BYTES, ID, IDENTITY_BYTES, IMAGE, MOTION_BYTES, SECOND_ID, SHEAR } from './layout';
import { anchorOf, oppositeImage, packImage, periodOf } from './scene';

export function countBonds(bonds: usize, blockCount: usize): usize {
  let count: usize = 0;
  for (let index: usize = 0; index < blockCount; index++) count += popcnt<u32>(load<u8>(bonds + index));
  return count;
}

function imageAlong(scene: usize, first: usize, second: usize, blockLane: usize, axis: usize): i32 {
  const period = periodOf(scene, axis);
  if (period === 0) return 0;
  return <i32>nearest((anchorOf(first, axis) - anchorOf(second, axis) - loadReal(blockLane + OFFSET + VECTOR * axis)) / period);
}

/** −1 where the ids stand the other way round in transit, which turns the spring. */
function orientation(swapped: bool): f64 { return <f64>(1 - 2 * <i32>swapped); }

export function packHistory(
  scene: usize, blocks: usize, bonds: usize, blockCount: usize, identities: usize, motions: usize, contacts: usize,
): void {
  for (let index: usize = 0; index < blockCount; index++) {
    const block = blocks + index * BLOCK_BYTES, bonded: u32 = load<u8>(bonds + index);
    for (let lane: usize = 0; lane < LANES; lane++) {
      if (!((bonded >> lane) & 1)) continue;
      const first = identities + ((firstOf(block, lane) - motions) / MOTION_BYTES) * IDENTITY_BYTES;
      const second = identities + ((secondOf(block, lane) - motions) / MOTION_BYTES) * IDENTITY_BYTES;
      const at = block + REAL * lane, firstId = load<i32>(first, ID), secondId = load<i32>(second, ID);
      const image = packImage(
        imageAlong(scene, first, second, at, 0), imageAlong(scene, first, second, at, 1), imageAlong(scene, first, second, at, 2),
      );
      const swapped = firstId > secondId;
      store<i32>(contacts, min(firstId, secondId), FIRST_ID);
      store<i32>(contacts, max(firstId, secondId), SECOND_ID);
      store<u32>(contacts, select<u32>(oppositeImage(image), image, swapped), IMAGE);
      for (let axis: usize = 0; axis < 3; axis++) {
        store<f64>(contacts + 8 * axis, orientation(swapped) * loadReal(at + SPRING + VECTOR * axis), SHEAR);
      }
      contacts += HISTORY_BYTES;
    }
  }
}

/** Where a contact is in an open-addressed table of contact addresses, or the empty place where it would go. */
function placeOf(table: usize, size: usize, low: i32, high: i32, image: u32): usize {
  const hash: u32 = (<u32>low * 0x9e3779b1 + <u32>high) * 0x85ebca6b + image * 0xc2b2ae35;
  const end = table + 4 * size;
  let place = table + 4 * <usize>((<u64>hash * size) >> 32);
  while (true) {
    const contact: usize = load<u32>(place);
    if (contact === 0) break;
    if (load<i32>(contact, FIRST_ID) === low && load<i32>(contact, SECOND_ID) === high && load<u32>(contact, IMAGE) === image) break;
    place += 4;
    if (place === end) place = table;
  }
  return place;
}

/** The table must start at zero, and have more places than there are contacts. */
export function indexHistory(table: usize, size: usize, contacts: usize, count: usize): void {
  for (; count > 0; count--, contacts += HISTORY_BYTES) {
    const place = placeOf(table, size, load<i32>(contacts, FIRST_ID), load<i32>(contacts, SECOND_ID), load<u32>(contacts, IMAGE));
    store<u32>(place, contacts);
  }
}

/** Sets a new pair's spring from its history, and returns whether it had one. */
export function restoreSpring(table: usize, size: usize, firstId: i32, secondId: i32, image: u32, blockLane: usize): bool {
  const swapped = firstId > secondId, low = min(firstId, secondId), high = max(firstId, secondId);
  const contact: usize = load<u32>(placeOf(table, size, low, high, select<u32>(oppositeImage(image), image, swapped)));
  for (let axis: usize = 0; axis < 3; axis++) {
    storeReal(blockLane + SPRING + VECTOR * axis, contact === 0 ? 0 : orientation(swapped) * load<f64>(contact + 8 * axis, SHEAR));
  }
  return contact !== 0;
}
