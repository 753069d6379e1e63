import { isOnSide, shapesOf, type Carving, type Shape } from './shapes.js';
import { refusal, type Site } from './site.js';

/** A distance between the mean planes, and the key that set it. */
export interface FixedGap {
  height: number;
  carving: Carving;
  shape: Shape;
  key: string;
}

/** The gap that the shapes ask for, if any does. Those that state one must agree. */
export function fixedGapOf(site: Site): FixedGap | undefined {
  const stated: Omit<FixedGap, 'carving'>[] = [];
  const implied: Omit<FixedGap, 'carving'>[] = [];
  for (const shape of site.shapes) {
    if (shape.kind === 'gap' || shape.kind === 'junction') {
      if (shape.height !== undefined) stated.push({ height: shape.height, shape, key: 'height' });
      else if (shape.kind === 'junction') implied.push({ height: shape.diameter / 2, shape, key: 'diameter' });
    } else if (shape.kind === 'asperity') {
      const { radius, height = radius, overlap } = shape;
      const paired = isOnSide(shape, 'lower') && isOnSide(shape, 'upper');
      if (overlap === undefined) {
        if (paired) implied.push({ height: 1.5 * height, shape, key: shape.height === undefined ? 'radius' : 'height' });
      } else if (!paired) {
        throw refusal(site, shape, 'overlap', 'only a pair of asperities has one. Remove it, or set side = "both".');
      } else if (overlap > height) {
        throw refusal(
          site,
          shape,
          'overlap',
          `the tips would enter the other body. Make it at most the height, ${site.show(height)}.`,
        );
      } else stated.push({ height: 2 * height - overlap, shape, key: 'overlap' });
    }
  }
  const other = stated.find(({ height }) => Math.abs(height - stated[0].height) > 1e-9 * height);
  if (other) {
    const problem =
      `this makes a gap of ${site.show(other.height)}, ` +
      `and an earlier shape one of ${site.show(stated[0].height)}. Give it once.`;
    throw refusal(site, other.shape, other.key, problem);
  }
  const gap = stated[0] ?? implied.sort((a, b) => b.height - a.height)[0];
  if (!gap) return undefined;

  const carvers = [...shapesOf(site.shapes, 'junction'), ...shapesOf(site.shapes, 'gap')];
  const chosen = carvers.filter((shape) => shape.carving !== undefined);
  const dissenter = chosen.find((shape) => shape.carving !== chosen[0].carving);
  if (dissenter)
    throw refusal(site, dissenter, 'carving', `another shape has "${chosen[0].carving}". The gap is carved in one way.`);
  return { ...gap, carving: chosen[0]?.carving ?? (carvers.length > 0 ? 'clear_gap' : 'centres') };
}
