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

/** Adds every lane to a running pair of doubles, on the coarse grid alone. */
export function addLanesOnGrid(sum: v128, terms: v128, grid: v128): v128 {
  if (!MIXED) return f64x2.add(sum, onGrid(terms, grid));
  const low = onGrid(f64x2.promote_low_f32x4(terms), grid);
  const high = onGrid(f64x2.promote_low_f32x4(v128.shuffle<f64>(terms, terms, 1, 1)), grid);
  return f64x2.add(sum, f64x2.add(low, high));
}

export function addTo(at: usize, term: f64): void {
  store<f64>(at, load<f64>(at) + term);
}

export function addBothTo(at: usize, terms: v128): void {
  addTo(at, f64x2.extract_lane(terms, 0) + f64x2.extract_lane(terms, 1));
}
