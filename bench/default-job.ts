// The default job as users run it: the whole command, with its preparation, output and measurements.
import { join } from 'node:path';
import { packageRoot } from '../src/package-root.js';
import type { RunSummary } from '../src/experiments/run/index.js';
import { outputOf } from './outside.js';
import type { Part, Table } from './types.js';

export const defaultJob: Part = {
  title: 'The default job',
  async run({ full, scratch, threads, progress }) {
    const shortened = full ? [] : ['--set', 'run.distance=2 nm', '--set', 'output.frames=5'];
    const rows: Table['rows'] = [];
    for (const count of threads) {
      progress.note(`The default job on ${count}`);
      const flags = ['--threads', String(count), '--out', join(scratch, 'run'), '--overwrite', '--json', ...shortened];
      const start = performance.now();
      const summary: RunSummary = JSON.parse(await outputOf([process.execPath, join(packageRoot, 'run.js'), ...flags], scratch));
      rows.push({
        threads: count,
        particles: summary.particles,
        steps: summary.steps,
        'preparation s': summary.preparationSeconds,
        'stepping s': summary.steppingSeconds,
        'whole command s': (performance.now() - start) / 1000,
        'state hash': summary.stateHash?.slice(0, 12),
      });
    }
    const withSpeedUp = rows.map((row) => ({ ...row, 'speed-up': Number(rows[0]['whole command s']) / Number(row['whole command s']) }));
    return { tables: [{ caption: full ? '`node run.js`' : '`node run.js`, cut to a twentieth of its sliding', rows: withSpeedUp }], notes: [] };
  },
};
