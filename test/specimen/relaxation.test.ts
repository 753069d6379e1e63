// Relaxation gives a packing at rest with the model's statistics, and the same bits however it is sliced or resumed.
import { deserialize, serialize } from 'node:v8';
import { expect, test } from 'vitest';
import { criticalValuesOf } from '../../src/engine/critical.js';
import { Simulation } from '../../src/engine/simulation.js';
import { estimateSpecimen, Preparation, prepareSpecimen } from '../../src/specimen/index.js';
import { silicaPlan } from './support.js';

const threads = 1;

test('a relaxed block is at rest without stress, has its density, and is about as estimated', async () => {
  const plan = silicaPlan([24, 20, 20], 3, {}, { relaxTolerance: 1e-11 });
  const prepared = await prepareSpecimen(plan, { threads });
  const { specimen, info, materials } = prepared;
  expect(info.relaxation).toMatchObject({ converged: true });
  const simulation = await Simulation.create({ ...prepared, threads });
  const { virial, residualForce, freeVolume, kineticEnergy, contacts } = await simulation.observe();
  await simulation.close();
  const volume = specimen.box.size.reduce((product, length) => product * length);
  expect(freeVolume / volume).toBeCloseTo(1, 12);
  expect(kineticEnergy).toBe(0);
  expect(Math.max(residualForce, ...virial.slice(0, 3).map((term) => Math.abs(term) / volume / 73))).toBeLessThan(1e-7);

  const estimate = await estimateSpecimen(plan);
  expect(Math.abs(estimate.contacts / contacts - 1)).toBeLessThan(0.2);
  // The estimate is for a particle of ds, which a small block may not hold; the step goes as the diameter.
  const smallest = 2 * Math.min(...specimen.particles.radius);
  const estimatedStep = (estimate.criticalTimeStep * smallest) / estimate.minDiameter;
  expect(Math.abs(estimatedStep / criticalValuesOf(specimen.particles, materials).timeStep - 1)).toBeLessThan(0.02);
});

test.each([
  [0.6, 0, 0.87],
  [2.4, 0, 0.77],
  [9.6, 0.5, 0.68],
])('at d0 = %d dc and s = %d the volume fraction is near %d', async (multiple, sizeScaling, fraction) => {
  const strengths = { tensileStrength: 0.2, shearStrength: 0.1, surfaceEnergy: 1.5 };
  const material = { youngModulus: 1, poissonRatio: 0.15, ...strengths, restitution: 0.95, density: 1, sizeScaling };
  const diameter = 150 * multiple;
  const plan = silicaPlan([10 * diameter, 8 * diameter, 4 * diameter], diameter, { materials: [material] });
  expect(Math.abs((await prepareSpecimen(plan, { threads })).info.volumeFraction - fraction)).toBeLessThan(0.02);
});

test('the default tolerance gives the packing of a far stricter one', async () => {
  const relaxTo = async (relaxTolerance?: number) =>
    (await prepareSpecimen(silicaPlan([28, 24, 24], 3, {}, { maxDiameter: 6, relaxTolerance }), { threads })).info;
  const [usual, strict] = [await relaxTo(), await relaxTo(1e-11)];
  expect(strict.relaxation!.steps).toBeGreaterThan(2 * usual.relaxation!.steps);
  expect(usual.relaxation!.coordination).toBe(strict.relaxation!.coordination);
  expect(usual.volumeFraction).toBeCloseTo(strict.volumeFraction, 4);
});

test('the cap on steps ends relaxation, and says what was reached', async () => {
  const { info } = await prepareSpecimen(silicaPlan([12, 12, 12], 3, {}, { relaxSteps: 30 }), { threads });
  expect(info.relaxation).toMatchObject({ steps: 3030, converged: false });
  expect(info.warnings.join()).toMatch(/relax_steps/);
});

test('slices, saves and restores change no bit, at the change of phase and at the end too', async () => {
  const plan = silicaPlan(
    [15, 24, 12],
    3,
    { walls: true, geometry: [{ kind: 'junction', diameter: 8 }] },
    { relaxTolerance: 1e-8 },
  );
  const whole = await prepareSpecimen(plan, { threads });
  let preparation = await Preparation.start(plan, { threads });
  const phases: string[] = [];
  for (const steps of [0, 1234, 1766, 1, 499, Infinity]) {
    await preparation.advance(steps);
    const state = deserialize(serialize(await preparation.save()));
    await preparation.close();
    await expect(Preparation.restore({ ...plan, seed: 2 }, state)).rejects.toThrow(/another block/);
    await expect(Preparation.restore(plan, { ...state, header: { version: 2 } })).rejects.toThrow(/newer/);
    preparation = await Preparation.restore(
      plan,
      { ...state, header: JSON.parse(JSON.stringify(state.header)) },
      { threads: steps === 1 ? 2 : 1 },
    );
    phases.push(preparation.progress.phase);
  }
  expect(phases).toEqual(['separating', 'separating', 'settling', 'settling', 'settling', 'done']);
  expect(await preparation.finish()).toEqual(whole);
});
