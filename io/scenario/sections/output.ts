import { z } from 'zod';
import { quantity } from '../fields.js';

export const outputSection = z.strictObject({
  frames: z.int().min(0).default(100).describe('Frames in the trajectory. The first and the last state are always written.'),
  checkpointEvery: quantity('clock').positive().default(300).describe('Time on the clock between checkpoints.'),
});
