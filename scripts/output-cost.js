// What a run's trajectory and table cost, without the engine: node scripts/output-cost.js [PARTICLES] [FRAMES]
// The clock is made to advance by 0.45 s a frame, as in the default run, since it decides how many are written together.
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { RunFolder } from '../dist/io/run-folder/run-folder.js';
import { sampleColumns } from '../dist/src/experiments/run/observables.js';
import { frameAt } from '../test/storage/frames.js';

const [particleCount = 4000, frames = 100] = process.argv.slice(2).map(Number);
const piece = frameAt(0, Math.min(particleCount, 50_000));
const cluster = new Int32Array(particleCount);
const columns = sampleColumns('physical');
const observables = Object.fromEntries(columns.map(({ name }) => [name, Math.PI]));

async function* pieces(step) {
  for (let first = 0; first < particleCount; first += piece.particles.count) {
    yield { ...piece, step, particles: { ...piece.particles, count: Math.min(piece.particles.count, particleCount - first) } };
  }
}

async function processorMilliseconds(work) {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

const path = mkdtempSync(join(tmpdir(), 'asperity-cost-'));
const folder = RunFolder.create(path);
const trajectory = { particleCount, periodic: piece.box.periodic, units: 'physical', observables: columns };
const start = await processorMilliseconds(() => folder.openOutputs({ trajectory, columns }));
const rest = await processorMilliseconds(async () => {
  for (let step = 0; step < frames; step++) {
    performance.now = () => 450 * step;
    await folder.appendFrame(pieces(step), { observables, cluster });
    for (let row = 0; row < 5; row++) folder.appendRow(observables);
  }
  folder.closeOutputs();
});
folder.close();
console.log(`Processor time: ${start.toFixed(0)} ms to start, ${(rest / frames).toFixed(1)} ms for a frame and five rows`);
const megabytes = statSync(join(path, 'trajectory.h5md')).size / 1e6;
console.log(`File: ${megabytes.toFixed(0)} MB. Peak memory: ${(process.resourceUsage().maxRSS / 1000).toFixed(0)} MB`);
rmSync(path, { recursive: true });
