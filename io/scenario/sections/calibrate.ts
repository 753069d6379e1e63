import { z } from 'zod';

export const calibrateSection = z.strictObject({});
