// Fills the blocks of the pair list, working out each pair's constants once.
import { BLOCK_BYTES, DASHPOT, firstOf, LEVER, OFFSET, RANGE, secondOf, setPartners, SOFTENING, STIFFNESS } from './blocks';
import { findHistory, restoreSpring } from './history';
import { greaterOf, LANES, lesserOf, REAL, storeReal, VECTOR } from './lanes';
import {
  DASHPOT_FACTOR, ELASTIC_STRAIN, FOUND_BYTES, FOUND_FIRST, FOUND_SECOND, FOUND_TAGS, ID, IDENTITY_BYTES, MASS, MOTION_BYTES, RADIUS,
  STIFFNESS_FACTOR,
} from './layout';
import { lawOf, offsetAlong, rangeOf } from './scene';
import { addTo } from './sums';

/** Returns the distance between centres within which the pair is in range. */
function storeConstants(at: usize, law: usize, first: usize, second: usize): f64 {
  const firstRadius = load<f64>(first, RADIUS), secondRadius = load<f64>(second, RADIUS);
  const firstMass = load<f64>(first, MASS), secondMass = load<f64>(second, MASS);
  const touching = firstRadius + secondRadius, radius = lesserOf(firstRadius, secondRadius);
  const lever = 1 / touching, stiffness = load<f64>(law, STIFFNESS_FACTOR) * radius * radius;
  const range = rangeOf(law, touching) * lever, elasticStrain = load<f64>(law, ELASTIC_STRAIN);
  const reducedMass = (firstMass * secondMass) / (firstMass + secondMass);
  storeReal(at + LEVER, lever);
  storeReal(at + RANGE, range);
  storeReal(at + STIFFNESS, stiffness);
  // Dividing by zero gives the infinite slope; with no adhesion at all, the NaN is passed over by the law.
  storeReal(at + SOFTENING, (stiffness * elasticStrain) / greaterOf(0, range - elasticStrain));
  storeReal(at + DASHPOT, load<f64>(law, DASHPOT_FACTOR) * sqrt(stiffness * lever * reducedMass));
  return touching * (1 + range);
}

/**
 * Places the found pairs, which lie downward from `foundTop`. `cursors` holds each segment's next place, in pairs.
 * With no history table, springs start at zero, and with `bondInRange` the pairs in range count as bonded already.
 * Returns the address of a found pair whose centres coincide, or 0.
 */
export function fillBlocks(
  scene: usize, found: usize, foundTop: usize, cursors: usize, identities: usize, motions: usize,
  blocks: usize, bonds: usize, table: usize, tableSize: usize, bondInRange: bool,
): usize {
  let coincident: usize = 0;
  let lastHistory: usize = 0;
  for (let pair = foundTop - FOUND_BYTES; pair >= found; pair -= FOUND_BYTES) {
    const firstSlot: usize = load<u32>(pair, FOUND_FIRST), secondSlot: usize = load<u32>(pair, FOUND_SECOND);
    const tags = load<u32>(pair, FOUND_TAGS), image = tags & 0xffffff, segment = tags >> 24;
    const place: usize = load<u32>(cursors + 4 * segment);
    store<u32>(cursors + 4 * segment, place + 1);
    const block = blocks + (place / LANES) * BLOCK_BYTES, lane = place % LANES, at = block + REAL * lane;
    const first = identities + firstSlot * IDENTITY_BYTES, second = identities + secondSlot * IDENTITY_BYTES;
    setPartners(block, lane, motions + firstSlot * MOTION_BYTES, motions + secondSlot * MOTION_BYTES);

    let square: f64 = 0;
    for (let axis: usize = 0; axis < 3; axis++) {
      const offset = offsetAlong(scene, first, second, image, axis);
      storeReal(at + OFFSET + VECTOR * axis, offset);
      square += offset * offset;
    }
    if (square === 0) coincident = pair;
    const cutoff = storeConstants(at, lawOf(scene, segment >> 1), first, second);

    const history = table === 0 ? 0 : findHistory(table, tableSize, lastHistory, load<i32>(first, ID), load<i32>(second, ID), image);
    restoreSpring(history, load<i32>(first, ID), at);
    if (history !== 0) lastHistory = history;
    const bonded = table === 0 ? bondInRange && square < cutoff * cutoff : history !== 0;
    store<u8>(bonds + place / LANES, <u32>load<u8>(bonds + place / LANES) | (<u32>bonded << lane));
  }
  return coincident;
}

/** Fills the rest of a segment's last block with pairs of a spare record that are never in range. */
export function padSegment(blocks: usize, place: usize, spare: usize): void {
  for (; place % LANES !== 0; place++) {
    const block = blocks + (place / LANES) * BLOCK_BYTES, lane = place % LANES, at = block + REAL * lane;
    setPartners(block, lane, spare, spare);
    for (let field = OFFSET; field < BLOCK_BYTES; field += VECTOR) storeReal(at + field, 0);
    storeReal(at + OFFSET, 100);
    storeReal(at + LEVER, 1);
  }
}

/** Shares the cost of each pair among its owned particles: a border pair is paid in full on both sides. */
export function weighPairs(blocks: usize, from: usize, to: usize, cost: f64, motions: usize, ghosts: usize, weights: usize): void {
  for (let block = blocks + from * BLOCK_BYTES; from < to; from++, block += BLOCK_BYTES) {
    for (let lane: usize = 0; lane < LANES; lane++) {
      const first = firstOf(block, lane), second = secondOf(block, lane);
      const share = first < ghosts && second < ghosts ? cost / 2 : cost;
      if (first < ghosts) addTo(weights + 8 * ((first - motions) / MOTION_BYTES), share);
      if (second < ghosts) addTo(weights + 8 * ((second - motions) / MOTION_BYTES), share);
    }
  }
}
