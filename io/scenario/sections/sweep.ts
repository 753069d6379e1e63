import { z } from 'zod';

export const sweepSection = z.strictObject({
  experiment: z
    .enum(['run', 'patch'])
    .optional()
    .describe('What is done at each point. Default: "patch" if the scenario has a [patch] section, else "run".'),
  seeds: z
    .int()
    .min(1)
    .max(100_000)
    .default(1)
    .describe("How many seeds each cell of the grid gets, counted up from the scenario's."),
  grid: z
    .record(z.string(), z.unknown())
    .default({})
    .describe('Scenario keys, each with a list of values: geometry.diameter = ["10 nm", "20 nm"]. Every combination is run.'),
  keepRuns: z.boolean().default(false).describe('Give each run a folder of its own, with its trajectory and observables.'),
});
