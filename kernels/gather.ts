// From particles to lanes: the first pass of the pair loop, and the choice of blocks that go through it.
import { BATCH_BLOCKS, BLOCK, blockOf, BOND_BYTE, DISTANCE, ENTRY_BYTES, INVERSE_SQUARE, RATE, SEPARATION, STRETCH, TURN } from './batch';
import { BLOCK_BYTES, firstOf, OFFSET, RANGE, secondOf, TOUCHING } from './blocks';
import { add, div, dot, highHalves, laneBits, less, lowHalves, mul, root, splat, sub, X, Y, Z, zipHigh, zipLow } from './lanes';
import { D_XY, D_XYZ, DZ_VZ, S_XY, S_XYZ, S_Z, V_XY, V_XYZ } from './motion';

function laneDifference(block: usize, lane: usize, field: usize): v128 {
  return sub(v128.load(firstOf(block, lane) + field), v128.load(secondOf(block, lane) + field));
}

/** Turns four x y z records of floats into three vectors of lanes. */
function storeTransposed(at: usize, a: v128, b: v128, c: v128, d: v128): void {
  const ab = zipLow(a, b);
  const cd = zipLow(c, d);
  v128.store(at, lowHalves(ab, cd), X);
  v128.store(at, highHalves(ab, cd), Y);
  v128.store(at, lowHalves(zipHigh(a, b), zipHigh(c, d)), Z);
}

function stretched(batch: usize, axis: usize, length: v128, scaled: bool): v128 {
  return scaled ? mul(length, v128.load(batch + axis, STRETCH)) : length;
}

function storeSeparation(entry: usize, block: usize, dx: v128, dy: v128, dz: v128, batch: usize, scaled: bool): void {
  const x = stretched(batch, X, add(v128.load(block, OFFSET + X), dx), scaled);
  const y = stretched(batch, Y, add(v128.load(block, OFFSET + Y), dy), scaled);
  const z = stretched(batch, Z, add(v128.load(block, OFFSET + Z), dz), scaled);
  v128.store(entry, x, SEPARATION + X);
  v128.store(entry, y, SEPARATION + Y);
  v128.store(entry, z, SEPARATION + Z);
  const square = dot(x, y, z, x, y, z);
  v128.store(entry, root(square), DISTANCE);
  v128.store(entry, div(splat(1), square), INVERSE_SQUARE);
}

function gatherDoubles(entry: usize, block: usize, batch: usize, scaled: bool, spins: bool): void {
  const i0 = firstOf(block, 0), j0 = secondOf(block, 0);
  const i1 = firstOf(block, 1), j1 = secondOf(block, 1);
  const d0 = sub(v128.load(i0, D_XY), v128.load(j0, D_XY));
  const d1 = sub(v128.load(i1, D_XY), v128.load(j1, D_XY));
  const z0 = sub(v128.load(i0, DZ_VZ), v128.load(j0, DZ_VZ));
  const z1 = sub(v128.load(i1, DZ_VZ), v128.load(j1, DZ_VZ));
  storeSeparation(entry, block, lowHalves(d0, d1), highHalves(d0, d1), lowHalves(z0, z1), batch, scaled);
  v128.store(entry, highHalves(z0, z1), RATE + Z);
  const v0 = sub(v128.load(i0, V_XY), v128.load(j0, V_XY));
  const v1 = sub(v128.load(i1, V_XY), v128.load(j1, V_XY));
  v128.store(entry, lowHalves(v0, v1), RATE + X);
  v128.store(entry, highHalves(v0, v1), RATE + Y);
  if (!spins) return;
  const s0 = add(v128.load(i0, S_XY), v128.load(j0, S_XY));
  const s1 = add(v128.load(i1, S_XY), v128.load(j1, S_XY));
  v128.store(entry, lowHalves(s0, s1), TURN + X);
  v128.store(entry, highHalves(s0, s1), TURN + Y);
  const sz0 = add(v128.load(i0, S_Z), v128.load(j0, S_Z));
  const sz1 = add(v128.load(i1, S_Z), v128.load(j1, S_Z));
  v128.store(entry, lowHalves(sz0, sz1), TURN + Z);
}

function gatherFloats(entry: usize, block: usize, batch: usize, scaled: bool, spins: bool): void {
  const i0 = firstOf(block, 0), j0 = secondOf(block, 0), i1 = firstOf(block, 1), j1 = secondOf(block, 1);
  const i2 = firstOf(block, 2), j2 = secondOf(block, 2), i3 = firstOf(block, 3), j3 = secondOf(block, 3);
  const a = sub(v128.load(i0, D_XYZ), v128.load(j0, D_XYZ));
  const b = sub(v128.load(i1, D_XYZ), v128.load(j1, D_XYZ));
  const c = sub(v128.load(i2, D_XYZ), v128.load(j2, D_XYZ));
  const d = sub(v128.load(i3, D_XYZ), v128.load(j3, D_XYZ));
  const ab = zipLow(a, b), cd = zipLow(c, d);
  storeSeparation(entry, block, lowHalves(ab, cd), highHalves(ab, cd), lowHalves(zipHigh(a, b), zipHigh(c, d)), batch, scaled);
  storeTransposed(
    entry + RATE,
    sub(v128.load(i0, V_XYZ), v128.load(j0, V_XYZ)),
    sub(v128.load(i1, V_XYZ), v128.load(j1, V_XYZ)),
    sub(v128.load(i2, V_XYZ), v128.load(j2, V_XYZ)),
    sub(v128.load(i3, V_XYZ), v128.load(j3, V_XYZ)),
  );
  if (!spins) return;
  storeTransposed(
    entry + TURN,
    add(v128.load(i0, S_XYZ), v128.load(j0, S_XYZ)),
    add(v128.load(i1, S_XYZ), v128.load(j1, S_XYZ)),
    add(v128.load(i2, S_XYZ), v128.load(j2, S_XYZ)),
    add(v128.load(i3, S_XYZ), v128.load(j3, S_XYZ)),
  );
}

/** `scaled` and `spins` must be constants, so that the branches on them compile away. */
export function gather(batch: usize, end: usize, scaled: bool, spins: bool): void {
  for (let entry = batch; entry < end; entry += ENTRY_BYTES) {
    if (MIXED) gatherFloats(entry, blockOf(entry), batch, scaled, spins);
    else gatherDoubles(entry, blockOf(entry), batch, scaled, spins);
  }
}

/** Covers the rounding of the test on squares, so that it passes every pair that the law finds in range. */
const WAKING_MARGIN: f64 = 1.00001;

function mayTouch(block: usize, batch: usize, scaled: bool): u32 {
  const a = laneDifference(block, 0, MIXED ? D_XYZ : D_XY), b = laneDifference(block, 1, MIXED ? D_XYZ : D_XY);
  const c = MIXED ? laneDifference(block, 2, D_XYZ) : laneDifference(block, 0, DZ_VZ);
  const d = MIXED ? laneDifference(block, 3, D_XYZ) : laneDifference(block, 1, DZ_VZ);
  const front = MIXED ? zipLow(a, b) : a, back = MIXED ? zipLow(c, d) : b;
  const dz = MIXED ? lowHalves(zipHigh(a, b), zipHigh(c, d)) : lowHalves(c, d);
  const x = stretched(batch, X, add(v128.load(block, OFFSET + X), lowHalves(front, back)), scaled);
  const y = stretched(batch, Y, add(v128.load(block, OFFSET + Y), highHalves(front, back)), scaled);
  const z = stretched(batch, Z, add(v128.load(block, OFFSET + Z), dz), scaled);
  const cutoff = mul(add(v128.load(block, TOUCHING), v128.load(block, RANGE)), splat(WAKING_MARGIN));
  return laneBits(less(dot(x, y, z, x, y, z), mul(cutoff, cutoff)));
}

function admit(entry: usize, block: usize, bond: usize): usize {
  store<u32>(entry, block, BLOCK);
  store<u32>(entry, bond, BOND_BYTE);
  return entry + ENTRY_BYTES;
}

/**
 * Starts a batch with blocks from `from` up to `to`, at most BATCH_BLOCKS of them, and returns its end.
 * Of a parked segment, whose pairs were out of range at the last rebuild, only blocks with a pair that is
 * or just was in range go in. The others would add exact zeros, so skipping them changes no bit.
 */
export function openBatch(
  batch: usize, blocks: usize, bonds: usize, from: usize, to: usize, parked: bool, scaled: bool,
): usize {
  let entry = batch;
  let block = blocks + from * BLOCK_BYTES;
  const last = bonds + min(to, from + BATCH_BLOCKS);
  if (parked) {
    for (let bond = bonds + from; bond < last; bond++, block += BLOCK_BYTES) {
      if ((mayTouch(block, batch, scaled) | load<u8>(bond)) !== 0) entry = admit(entry, block, bond);
    }
  } else {
    for (let bond = bonds + from; bond < last; bond++, block += BLOCK_BYTES) entry = admit(entry, block, bond);
  }
  return entry;
}
