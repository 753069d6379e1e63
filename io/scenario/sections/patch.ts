import { z } from 'zod';

export const patchSection = z.strictObject({});
