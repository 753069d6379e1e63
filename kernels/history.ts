// Carries the tangential springs of the pairs in range across a rebuild. In transit a contact is known by
// its two ids and its image, none of which a rebuild or a change of domain alters, though the two may swap places.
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
  const shift = anchorOf(first, axis) - anchorOf(second, axis) - loadReal(blockLane + OFFSET + VECTOR * axis);
  return 2 * abs(shift) < period ? 0 : <i32>nearest(shift / period);
}

export function packHistory(
  scene: usize, blocks: usize, bonds: usize, blockCount: usize, identities: usize, motions: usize, contacts: usize,
): void {
  for (let index: usize = 0; index < blockCount; index++) {
    const block = blocks + index * BLOCK_BYTES, bonded: u32 = load<u8>(bonds + index);
    for (let lane: usize = 0; lane < LANES; lane++) {
      if (!((bonded >> lane) & 1)) continue;
      const first = identities + ((firstOf(block, lane) - motions) / MOTION_BYTES) * IDENTITY_BYTES;
      const second = identities + ((secondOf(block, lane) - motions) / MOTION_BYTES) * IDENTITY_BYTES;
      const at = block + REAL * lane;
      const image = packImage(
        imageAlong(scene, first, second, at, 0), imageAlong(scene, first, second, at, 1), imageAlong(scene, first, second, at, 2),
      );
      store<i32>(contacts, load<i32>(first, ID), FIRST_ID);
      store<i32>(contacts, load<i32>(second, ID), SECOND_ID);
      store<u32>(contacts, image, IMAGE);
      for (let axis: usize = 0; axis < 3; axis++) store<f64>(contacts + 8 * axis, loadReal(at + SPRING + VECTOR * axis), SHEAR);
      contacts += HISTORY_BYTES;
    }
  }
}

function isContact(contact: usize, firstId: i32, secondId: i32, image: u32): bool {
  const otherIds = (load<i32>(contact, FIRST_ID) ^ firstId) | (load<i32>(contact, SECOND_ID) ^ secondId);
  return (otherIds | (load<u32>(contact, IMAGE) ^ image)) === 0;
}

/** Where the search for a pair starts in an open-addressed table of contact addresses, whichever way round it stands. */
function homeOf(table: usize, size: usize, firstId: u32, secondId: u32): usize {
  const hash: u32 = (firstId * secondId * 0x85ebca6b + firstId + secondId) * 0x9e3779b1;
  return table + 4 * <usize>((<u64>hash * size) >> 32);
}

function nextPlace(table: usize, size: usize, place: usize): usize {
  return place + 4 === table + 4 * size ? table : place + 4;
}

/** The table must start at zero, and have more places than there are contacts. */
export function indexHistory(table: usize, size: usize, contacts: usize, count: usize): void {
  for (; count > 0; count--, contacts += HISTORY_BYTES) {
    let place = homeOf(table, size, load<u32>(contacts, FIRST_ID), load<u32>(contacts, SECOND_ID));
    while (load<u32>(place) !== 0) place = nextPlace(table, size, place);
    store<u32>(place, contacts);
  }
}

/**
 * The address of a pair's history, or 0. The order of pairs changes little between rebuilds, so the record after
 * the last one found is tried first. For that, every run of contacts must be followed by a zero id.
 */
export function findHistory(table: usize, size: usize, last: usize, firstId: i32, secondId: i32, image: u32): usize {
  if (last !== 0 && isContact(last + HISTORY_BYTES, firstId, secondId, image)) return last + HISTORY_BYTES;
  let place = homeOf(table, size, firstId, secondId);
  let contact: usize = load<u32>(place);
  while (contact !== 0) {
    if (isContact(contact, firstId, secondId, image) || isContact(contact, secondId, firstId, oppositeImage(image))) break;
    place = nextPlace(table, size, place);
    contact = load<u32>(place);
  }
  return contact;
}

/** Sets a new pair's spring from its history, if it has one. */
export function restoreSpring(contact: usize, firstId: i32, blockLane: usize): void {
  const sign: f64 = contact !== 0 && load<i32>(contact, FIRST_ID) !== firstId ? -1 : 1;
  for (let axis: usize = 0; axis < 3; axis++) {
    storeReal(blockLane + SPRING + VECTOR * axis, contact === 0 ? 0 : sign * load<f64>(contact + 8 * axis, SHEAR));
  }
}
