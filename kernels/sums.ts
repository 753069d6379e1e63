// Sums whose bits do not depend on the order of their terms; ExactSum in the engine explains them.
// `grid` is the constant whose adding and subtracting rounds a term onto the coarse grid.

const FINE_RATIO: f64 = 1.0 / <f64>(1 << 25);

export function addExactly(sum: usize, term: f64, grid: f64): void {
  const fine = grid * FINE_RATIO;
  const high = term + grid - grid;
  store<f64>(sum, load<f64>(sum) + high);
  store<f64>(sum, load<f64>(sum, 8) + (term - high + fine - fine), 8);
}

export function onGrid(terms: v128, grid: v128): v128 {
  return f64x2.sub(f64x2.add(terms, grid), grid);
}

export function lowFloats(terms: v128): v128 { return f64x2.promote_low_f32x4(terms); }
export function highFloats(terms: v128): v128 { return f64x2.promote_low_f32x4(v128.shuffle<f64>(terms, terms, 1, 1)); }

export function restOf(terms: v128, grid: v128): v128 {
  return onGrid(f64x2.sub(terms, onGrid(terms, grid)), f64x2.mul(grid, f64x2.splat(FINE_RATIO)));
}

/** Adds every lane's part on the coarse grid to a running pair of doubles. */
export function addLanesOnGrid(sum: v128, terms: v128, grid: v128): v128 {
  return f64x2.add(sum, MIXED ? f64x2.add(onGrid(lowFloats(terms), grid), onGrid(highFloats(terms), grid)) : onGrid(terms, grid));
}

/** The same for what that leaves, on the fine grid. */
export function addLaneRests(sum: v128, terms: v128, grid: v128): v128 {
  return f64x2.add(sum, MIXED ? f64x2.add(restOf(lowFloats(terms), grid), restOf(highFloats(terms), grid)) : restOf(terms, grid));
}

/** Returns the word as it was. */
export function increment(at: usize, by: u32): u32 {
  const before = load<u32>(at);
  store<u32>(at, before + by);
  return before;
}

export function addTo(at: usize, term: f64): void {
  store<f64>(at, load<f64>(at) + term);
}

export function addBothTo(at: usize, terms: v128): void {
  addTo(at, f64x2.extract_lane(terms, 0) + f64x2.extract_lane(terms, 1));
}

/** Adds running pairs on the coarse and the fine grid to an exact sum. */
export function addPartsTo(sum: usize, onGrids: v128, rests: v128): void {
  addBothTo(sum, onGrids);
  addBothTo(sum + 8, rests);
}

export function addLanesExactly(sum: usize, terms: v128, grid: v128): void {
  const none = i64x2.splat(0);
  addPartsTo(sum, addLanesOnGrid(none, terms, grid), addLaneRests(none, terms, grid));
}
