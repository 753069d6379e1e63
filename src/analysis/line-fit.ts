/** The least-squares slope of y against x; NaN if x does not vary. */
export function fitSlope(x: readonly number[], y: readonly number[]): number {
  const mean = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;
  const [meanX, meanY] = [mean(x), mean(y)];
  return mean(x.map((value, index) => (value - meanX) * (y[index] - meanY))) / mean(x.map((value) => (value - meanX) ** 2));
}
