// The timing table of Pham-Ba and Molinari, with this machine beside it: whole runs, with the default output.
import { join } from 'node:path';
import { overrideScenario } from '../io/scenario/index.js';
import { runScenario } from '../src/experiments/run/index.js';
import { formatSeconds } from '../src/format.js';
import { findLammps, timeVashishta } from './lammps.js';
import { junctionOf } from './systems.js';
import type { Part, Table } from './types.js';

const PAPER_CORES = 28;
const MD = { atoms: 7.8e6, steps: 1e7, seconds: 530 * 86400 };
const ROWS = [
  { diameter: 1.5, particles: 6000, femtoseconds: 20, steps: 500_000, seconds: 240 },
  { diameter: 3, particles: 2600, femtoseconds: 40, steps: 250_000, seconds: 120 },
  { diameter: 6, particles: 600, femtoseconds: 80, steps: 125_000, seconds: 25 },
];
/** Particle-steps of a quick run. */
const QUICK_WORK = 3e7;

export const paperTable: Part = {
  title: "The paper's timing table",
  async run({ full, scratch, threads, progress }) {
    const row = (
      method: string,
      source: string,
      particles: number,
      steps: number,
      cores: number,
      seconds: number,
    ): Table['rows'][0] => ({
      method,
      source,
      N: particles,
      steps,
      cores,
      time: formatSeconds(seconds),
      'core-seconds': Math.round(cores * seconds),
      'particle-steps / s': Number(((particles * steps) / seconds).toPrecision(3)),
      'against MD': Number(((PAPER_CORES * MD.seconds) / (cores * seconds)).toPrecision(3)),
    });
    const rows = [row('MD, 1 fs', 'paper, extrapolated', MD.atoms, MD.steps, PAPER_CORES, MD.seconds)];
    const notes = [
      "The paper's rows ran on other hardware, 28 cores at 2.6 GHz. \"Against MD\" is the paper's MD core-seconds over the row's.",
      full
        ? 'Times here run from the prepared specimen to the finished report.'
        : 'Extrapolated times come from the first steps, which rebuild most often, and so read high. --full runs the whole 10 ns.',
    ];
    const lammps = findLammps();
    const atomStep = lammps && (await timeVashishta(lammps, scratch, full ? 100 : 25));
    if (atomStep) rows.push(row('MD, 1 fs', 'LAMMPS here, extrapolated', MD.atoms, MD.steps, 1, atomStep * MD.atoms * MD.steps));
    notes.push(
      atomStep
        ? 'MD here is scaled up from 3,000 atoms.'
        : "MD was not timed here: that needs LAMMPS and its potentials' folder.",
    );

    for (const { diameter, particles, femtoseconds, steps, seconds } of ROWS) {
      const method = `DEM, ${diameter} nm, ${femtoseconds} fs`;
      rows.push(row(method, 'paper', particles, steps, PAPER_CORES, seconds));
      const ranSteps = full ? steps : Math.round(QUICK_WORK / particles);
      // A shortened run writes as many frames a step as the whole would.
      const shortened = full ? [] : [`output.frames=${Math.ceil((100 * ranSteps) / steps)}`, 'output.report=false'];
      const set = ['run.distance=', `run.steps=${ranSteps}`, `run.time_step=${femtoseconds} fs`, ...shortened];
      const { scenario, prepared } = await junctionOf(diameter, particles, scratch, set);
      for (const [precision, cores] of [
        ['double', threads.at(-1)!],
        ['mixed', 1],
      ] as const) {
        const options = { specimen: prepared, threads: cores, out: join(scratch, 'run'), overwrite: true, progress };
        const start = performance.now();
        const summary = await runScenario(overrideScenario(scenario, { set: [`run.precision=${precision}`] }), options);
        const taken = full ? (performance.now() - start) / 1000 : (summary.steppingSeconds * steps) / ranSteps;
        const source = `Asperity, ${precision}${full ? '' : ', extrapolated'}`;
        rows.push({
          ...row(method, source, summary.particles, steps, cores, taken),
          'state hash': summary.stateHash?.slice(0, 12),
        });
      }
    }
    return { tables: [{ caption: 'A sheared junction for 10 ns', rows }], notes };
  },
};
