// A scenario's schema sees to a shape's keys. A program's plan has not been through it, and plain JavaScript has no types.
import { InputError } from '../../errors.js';
import type { Shape } from './shapes.js';
import { refusal } from './site.js';

type Keys<Kind> = (keyof Extract<Shape, { kind: Kind }>)[];

const KEYS: { [Kind in Shape['kind']]: { needed: Keys<Kind>; optional: Keys<Kind> } } = {
  junction: { needed: ['diameter'], optional: ['height', 'carving', 'position', 'material'] },
  gap: { needed: ['height'], optional: ['carving'] },
  rough: { needed: ['rmsHeight'], optional: ['side', 'hurst', 'minWavelength', 'maxWavelength'] },
  height_map: { needed: ['map'], optional: ['side', 'scale'] },
  asperity: { needed: ['radius'], optional: ['side', 'height', 'overlap', 'position'] },
  grains: { needed: ['diameter'], optional: ['coverage', 'material'] },
  body: { needed: ['side', 'material'], optional: [] },
  coating: { needed: ['thickness', 'material'], optional: ['side'] },
};

const CHOICES: Record<string, unknown[]> = {
  kind: Object.keys(KEYS),
  side: ['lower', 'upper', 'both'],
  carving: ['clear_gap', 'centres'],
};

export function checkShapeKeys(shapes: readonly Shape[]): void {
  if (!Array.isArray(shapes)) throw new InputError('geometry must be a list of shapes. Put a single one in [ ].');
  for (const shape of shapes as Shape[]) {
    const given: Record<string, unknown> = { ...shape };
    for (const [key, choices] of Object.entries(CHOICES)) {
      if (choices.includes(given[key]) || (given[key] === undefined && key !== 'kind')) continue;
      throw refusal({ shapes }, shape, key, `must be one of ${choices.join(', ')}, not ${given[key]}.`);
    }
    const { needed, optional } = KEYS[shape.kind];
    const known: string[] = ['kind', ...needed, ...optional];
    const unknown = Object.keys(given).find((key) => given[key] !== undefined && !known.includes(key));
    if (unknown) throw refusal({ shapes }, shape, unknown, `is not a key of this shape, which takes ${known.join(', ')}.`);
    const missing = needed.find((key) => given[key] === undefined);
    if (missing) throw refusal({ shapes }, shape, missing, 'is missing.');
  }
}
