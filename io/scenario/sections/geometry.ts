import { z } from 'zod';
import { quantity } from '../fields.js';

export const geometrySection = z.discriminatedUnion('kind', [
  z.strictObject({
    kind: z.literal('junction').describe('Two slabs joined by a cylinder along y.'),
    diameter: quantity('length').positive().describe('Diameter D of the cylinder.'),
  }),
]);
