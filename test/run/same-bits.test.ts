// Threads, output and checkpoints change no bit of a run, and the system of units changes nothing but round-off.
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { parseScenario, prepareScenario, runScenario } from '../../src/index.js';
import { asperity, physicsOf, scratchFolder, sets, TINY, tiny } from './program.js';

const scratch = scratchFolder();
let reference;
beforeAll(async () => {
  reference = await runScenario(tiny(), { threads: 1 });
});

test('the reference run breaks and forms bonds, and its seed matters', async () => {
  expect(reference.bondsBroken).toBeGreaterThan(20);
  expect(reference.bondsFormed).toBeGreaterThan(20);
  expect((await runScenario(tiny('seed=2'), { threads: 1 })).stateHash).not.toBe(reference.stateHash);
});

function expectSameEnd(summary, threads) {
  const { stateHash, outcome, junctionRotation, wallSinking, frictionForce, energyError } = reference;
  expect(summary).toMatchObject({ threads, stateHash, outcome, junctionRotation, wallSinking, frictionForce, energyError });
}

test.each([
  [1, ['output.frame_every=37']],
  [2, ['output.frames=3', 'output.rows_per_frame=50']],
  [3, ['output.checkpoint_every=100 ms']],
  [7, ['output.frames=0', 'output.rows_per_frame=1']],
])('%i threads with %j end in the same state', async (threads, settings) => {
  expectSameEnd(await runScenario(tiny(...settings), { threads, out: join(scratch, `threads-${threads}`) }), threads);
});

test('so do 28, from the command line', async () => {
  const { summary } = await asperity([
    'run',
    TINY,
    '--threads',
    28,
    '--out',
    join(scratch, 'many'),
    '--json',
    ...sets('output.frames=2'),
  ]);
  expectSameEnd(summary, 28);
});

test('a specimen that is handed in gives the same run, and is left as it was', async () => {
  const specimen = await prepareScenario(tiny(), { threads: 1 });
  const copy = structuredClone(specimen);
  expect(physicsOf(await runScenario(tiny(), { threads: 1, specimen }))).toEqual(physicsOf(reference));
  expect(specimen).toEqual(copy);
});

test('the same junction in nm and in m moves alike', async () => {
  // The run is short, since sliding magnifies round-off.
  const scenarioIn = (write, units) =>
    parseScenario({
      units,
      material: {
        young_modulus: write(73e9, 'Pa'),
        poisson_ratio: 0.17,
        tensile_strength: write(16e9, 'Pa'),
        shear_strength: write(9e9, 'Pa'),
        surface_energy: write(1.5, 'N/m'),
        restitution: 0.9,
        density: write(2200, 'kg/m3'),
        size_scaling: 0.5,
      },
      specimen: { kind: 'hcp', size: [24e-9, 25e-9, 15e-9].map((length) => write(length, 'm')), diameter: write(3e-9, 'm') },
      geometry: { kind: 'junction', diameter: write(10.1e-9, 'm') },
      loading: { kind: 'slide', velocity: write(100, 'm/s'), pressure: write(1e8, 'Pa') },
      run: { distance: write(2e-9, 'm') },
      output: { frames: 2 },
    });
  const ends = [];
  for (const scenario of [scenarioIn((value, unit) => `${value} ${unit}`, 'physical'), scenarioIn((value) => value, 'reduced')]) {
    let position;
    const summary = await runScenario(scenario, { threads: 1, onFrame: (frame) => void (position = frame.particles.position) });
    ends.push({ ...summary, position });
  }
  const [nanometres, metres] = ends;
  expect([metres.particles, metres.steps]).toEqual([nanometres.particles, nanometres.steps]);
  expect(Math.max(...nanometres.position.map((x, index) => Math.abs(x - 1e9 * metres.position[index])))).toBeLessThan(1e-7);
  expect((1e9 * metres.frictionForce) / nanometres.frictionForce).toBeCloseTo(1, 6);
});
