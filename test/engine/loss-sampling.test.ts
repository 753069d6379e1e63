// Promise: measured steps stand for all steps, and measuring changes no motion.
import { expect, test } from 'vitest';
import { lossWeight } from '../../src/engine/domain/loss-sampling.js';
import { jumble, using } from './scenes.js';

test.each([1, 2, 23])('with a stride of %i, the weights keep within half a stride of the steps', (stride) => {
  for (const particleCount of [100, 1e6]) {
    let covered = 0;
    for (let step = 0; step < 3000; step++) {
      covered += lossWeight(step, { dissipationStride: stride, particleCount });
      expect(Math.abs(covered - (step + 1))).toBeLessThanOrEqual(stride / 2);
    }
  }
});

test('a stride of 0 measures nothing, and every stride gives the same motion', async () => {
  const runs = [];
  for (const dissipationStride of [0, 1, 23]) {
    await using({ specimen: jumble([4, 4, 4], { speed: 0.05 }), dissipationStride }, async (simulation) => {
      await simulation.advance(1200);
      runs.push({ hash: await simulation.stateHash(), loss: (await simulation.observe()).dashpotLoss });
    });
  }
  expect(new Set(runs.map(({ hash }) => hash)).size).toBe(1);
  expect(runs[0].loss).toBe(0);
  expect(runs[1].loss).toBeGreaterThan(0);
  expect(runs[2].loss / runs[1].loss).toBeCloseTo(1, 2);
});
