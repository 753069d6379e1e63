// From particles to lanes: the first pass of the pair loop, and the choice of blocks that go through it.
//
// A vector quantity of a block's pairs is first read as four rows, a to d. With floats each row is one pair's x y z.
// With doubles a and b are the two pairs' x y, and c and d start with their z.
import {
  BATCH_BLOCKS, BLOCK, blockOf, BOND_BYTE, ENTRY_BYTES, INVERSE_SQUARE, LENGTH, OPENING, SPAN, STRETCH, SURFACE_VELOCITY,
} from './batch';
import { BLOCK_BYTES, firstOf, LEVER, OFFSET, RANGE, secondOf } from './blocks';
import { add, div, dot, highHalves, laneBits, less, lowHalves, minor, mul, root, splat, sub, X, Y, Z, zipHigh, zipLow } from './lanes';
import { D_XY, D_XYZ, DZ_VZ, S_XY, S_XYZ, S_Z, V_XY, V_XYZ } from './motion';

function xOf(a: v128, b: v128, c: v128, d: v128): v128 { return MIXED ? lowHalves(zipLow(a, b), zipLow(c, d)) : lowHalves(a, b); }
function yOf(a: v128, b: v128, c: v128, d: v128): v128 { return MIXED ? highHalves(zipLow(a, b), zipLow(c, d)) : highHalves(a, b); }
function zOf(a: v128, b: v128, c: v128, d: v128): v128 { return MIXED ? lowHalves(zipHigh(a, b), zipHigh(c, d)) : lowHalves(c, d); }

function firstOfRow(block: usize, row: usize): usize { return firstOf(block, MIXED ? row : row & 1); }
function secondOfRow(block: usize, row: usize): usize { return secondOf(block, MIXED ? row : row & 1); }

// One row each of xi − xj since the last rebuild, vi − vj and si + sj. `late` marks rows c and d.
function movedApart(i: usize, j: usize, late: bool): v128 {
  if (late && !MIXED) return sub(v128.load(i, DZ_VZ), v128.load(j, DZ_VZ));
  return sub(v128.load(i, MIXED ? D_XYZ : D_XY), v128.load(j, MIXED ? D_XYZ : D_XY));
}

function parting(i: usize, j: usize): v128 {
  return sub(v128.load(i, MIXED ? V_XYZ : V_XY), v128.load(j, MIXED ? V_XYZ : V_XY));
}

function turning(i: usize, j: usize, late: bool): v128 {
  if (late && !MIXED) return add(v128.load(i, S_Z), v128.load(j, S_Z));
  return add(v128.load(i, MIXED ? S_XYZ : S_XY), v128.load(j, MIXED ? S_XYZ : S_XY));
}

/** One component of q. */
function spanOf(offset: v128, moved: v128, lever: v128, stretchAt: usize, scaled: bool): v128 {
  const span = mul(add(offset, moved), lever);
  return scaled ? mul(span, v128.load(stretchAt)) : span;
}

/** Fills each entry up to OPENING. Without `spins` the surface velocity is left out. The flags should be constants. */
export function gather(batch: usize, end: usize, scaled: bool, spins: bool, lammps: bool): void {
  for (let entry = batch; entry < end; entry += ENTRY_BYTES) {
    const block = blockOf(entry);
    const ia = firstOfRow(block, 0), ja = secondOfRow(block, 0), ib = firstOfRow(block, 1), jb = secondOfRow(block, 1);
    const ic = MIXED ? firstOfRow(block, 2) : ia, jc = MIXED ? secondOfRow(block, 2) : ja;
    const id = MIXED ? firstOfRow(block, 3) : ib, jd = MIXED ? secondOfRow(block, 3) : jb;

    // Each store makes the compiler finish the arithmetic before it, which keeps the values within the registers.
    const a = movedApart(ia, ja, false), b = movedApart(ib, jb, false), c = movedApart(ic, jc, true), d = movedApart(id, jd, true);
    const lever = v128.load(block, LEVER);
    const x = spanOf(v128.load(block, OFFSET + X), xOf(a, b, c, d), lever, batch + STRETCH + X, scaled);
    v128.store(entry, x, SPAN + X);
    const y = spanOf(v128.load(block, OFFSET + Y), yOf(a, b, c, d), lever, batch + STRETCH + Y, scaled);
    v128.store(entry, y, SPAN + Y);
    const z = spanOf(v128.load(block, OFFSET + Z), zOf(a, b, c, d), lever, batch + STRETCH + Z, scaled);
    v128.store(entry, z, SPAN + Z);
    const square = dot(x, y, z, x, y, z), inverseSquare = div(splat(1), square), length = root(square);
    v128.store(entry, inverseSquare, INVERSE_SQUARE);
    v128.store(entry, length, LENGTH);

    const va = parting(ia, ja), vb = parting(ib, jb), vc = MIXED ? parting(ic, jc) : c, vd = MIXED ? parting(id, jd) : d;
    const vx = xOf(va, vb, vc, vd), vy = yOf(va, vb, vc, vd), vz = MIXED ? zOf(va, vb, vc, vd) : highHalves(c, d);
    v128.store(entry, dot(vx, vy, vz, x, y, z), OPENING);
    if (!spins) continue;

    const sa = turning(ia, ja, false), sb = turning(ib, jb, false), sc = turning(ic, jc, true), sd = turning(id, jd, true);
    let sx = xOf(sa, sb, sc, sd), sy = yOf(sa, sb, sc, sd), sz = zOf(sa, sb, sc, sd);
    if (lammps) {
      const shortening = mul(length, inverseSquare);
      sx = mul(sx, shortening);
      sy = mul(sy, shortening);
      sz = mul(sz, shortening);
    }
    v128.store(entry, sub(vx, minor(sy, z, sz, y)), SURFACE_VELOCITY + X);
    v128.store(entry, sub(vy, minor(sz, x, sx, z)), SURFACE_VELOCITY + Y);
    v128.store(entry, sub(vz, minor(sx, y, sy, x)), SURFACE_VELOCITY + Z);
  }
}

/** Covers the rounding of the test on squares, so that it passes every pair that the law finds in range. */
const WAKING_MARGIN: f64 = 1.00001;

function mayTouch(block: usize, batch: usize, scaled: bool): u32 {
  const a = movedApart(firstOfRow(block, 0), secondOfRow(block, 0), false);
  const b = movedApart(firstOfRow(block, 1), secondOfRow(block, 1), false);
  const c = movedApart(firstOfRow(block, 2), secondOfRow(block, 2), true);
  const d = movedApart(firstOfRow(block, 3), secondOfRow(block, 3), true);
  const lever = v128.load(block, LEVER);
  const x = spanOf(v128.load(block, OFFSET + X), xOf(a, b, c, d), lever, batch + STRETCH + X, scaled);
  const y = spanOf(v128.load(block, OFFSET + Y), yOf(a, b, c, d), lever, batch + STRETCH + Y, scaled);
  const z = spanOf(v128.load(block, OFFSET + Z), zOf(a, b, c, d), lever, batch + STRETCH + Z, scaled);
  const cutoff = add(v128.load(block, RANGE), splat(WAKING_MARGIN));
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
export function openBatch(batch: usize, blocks: usize, bonds: usize, from: usize, to: usize, parked: bool, scaled: bool): usize {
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
