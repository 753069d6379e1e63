// The default job as users run it: the whole command, and what its output and measurements cost.
import { join } from 'node:path';
import type { RunSummary } from '../src/experiments/run/index.js';
import { packageRoot } from '../src/package-root.js';
import { outputOf } from './outside.js';
import { percent } from './systems.js';
import { median, speedUp, takeTurns } from './timing.js';
import type { Part, Settings, Table } from './types.js';

/** A quick benchmark runs this part of the sliding. */
const QUICK_SHARE = 1 / 20;

type Command = RunSummary & { commandSeconds: number };

async function runCommand(threads: number, set: string[], scratch: string): Promise<Command> {
  const flags = ['--threads', String(threads), '--out', join(scratch, 'run'), '--overwrite', '--json'];
  const start = performance.now();
  const printed = await outputOf(
    [process.execPath, join(packageRoot, 'run.js'), ...flags, ...set.flatMap((line) => ['--set', line])],
    scratch,
  );
  return { ...JSON.parse(printed), commandSeconds: (performance.now() - start) / 1000 };
}

/** A few percent would drown in the noise of whole runs, so the same output is timed around a twentieth of the steps. */
async function overheads({ full, scratch, threads }: Settings, jobSeconds: number): Promise<Table> {
  const hurried = ['loading.velocity=200 m/s', `specimen.cache=${JSON.stringify(join(scratch, 'blocks'))}`];
  const variants = {
    bare: ['output.wear=false', 'output.report=false', 'output.frames=2', 'output.rows_per_frame=1'],
    'trajectory and observables': ['output.wear=false', 'output.report=false'],
    'wear measures': ['output.report=false'],
    report: [],
  };
  const contestants = Object.values(variants).map((set) => async () => {
    const { commandSeconds } = await runCommand(threads.at(-1)!, [...hurried, ...set], scratch);
    return { steps: 1000, seconds: commandSeconds };
  });
  // Fills the cache.
  await contestants[0]();
  const timings = await takeTurns(contestants, full ? 5 : 1);
  const rows = Object.keys(variants).flatMap((part, index) => {
    if (index === 0) return [];
    const seconds = median(timings[index].rounds.map((time, round) => time - timings[index - 1].rounds[round]));
    return [{ part, seconds, '% of the job': percent(seconds / jobSeconds) }];
  });
  return { caption: `What each part adds to the clock on ${threads.at(-1)} threads`, rows };
}

export const defaultJob: Part = {
  title: 'The default job',
  async run(settings) {
    const { full, scratch, threads, progress } = settings;
    const set = full ? [] : [`run.distance=${40 * QUICK_SHARE} nm`, 'output.frames=5'];
    const runs = threads.map((): Command[] => []);
    const contestants = threads.map((count, index) => async () => {
      progress.note(`The default job on ${count}`);
      const run = await runCommand(count, set, scratch);
      runs[index].push(run);
      return { steps: run.steps, seconds: run.steppingSeconds };
    });
    const timings = await takeTurns(contestants, full ? 3 : 1);
    const rows = runs.map((own, index) => ({
      threads: own[0].threads,
      particles: own[0].particles,
      steps: own[0].steps,
      'preparation s': median(own.map((run) => run.preparationSeconds)),
      'stepping s': median(own.map((run) => run.steppingSeconds)),
      'spread %': timings[index].spread,
      'whole command s': median(own.map((run) => run.commandSeconds)),
      'stepping speed-up': speedUp(timings[0], timings[index]),
      'state hash': own[0].stateHash?.slice(0, 12),
    }));
    const { 'whole command s': commandSeconds, 'stepping s': steppingSeconds } = rows.at(-1)!;
    const jobSeconds = commandSeconds + (full ? 0 : steppingSeconds * (1 / QUICK_SHARE - 1));
    const caption = full ? '`node run.js`' : '`node run.js`, cut to a twentieth of its sliding';
    return { tables: [{ caption, rows }, await overheads(settings, jobSeconds)], notes: [] };
  },
};
