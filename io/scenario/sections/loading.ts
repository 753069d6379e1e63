import { z } from 'zod';
import { quantity } from '../fields.js';

export const loadingSection = z.discriminatedUnion('kind', [
  z.strictObject({
    kind: z.literal('slide').describe('The upper wall slides along x under a constant pressure.'),
    velocity: quantity('velocity').describe('Of the upper wall along x.'),
    pressure: quantity('stress').describe('On the upper wall.'),
  }),
]);
