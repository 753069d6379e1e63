// A whole step against stock LAMMPS, on the same centres and the same number of contacts.
import type { Precision } from '../src/engine/types.js';
import { findLammps, GranularPeer, type Tuning } from './lammps.js';
import { findLauncher } from './outside.js';
import { driftingBlock, shortHash, stepping, withSimulations } from './systems.js';
import { speedUp, takeTurns } from './timing.js';
import { columnOf, type Part, type Settings, type Table } from './types.js';

const PRECISIONS: Precision[] = ['double', 'mixed'];
/** A turn of LAMMPS: about one rebuild's worth. */
const STEPS = 550;
/** A turn of about the same time. */
const OWN_STEPS = 6 * STEPS;

/** One setting at a time, keeping each gain. */
async function tune(peer: GranularPeer, ranks: number, { full }: Settings): Promise<Tuning> {
  const changes: Partial<Tuning>[] = [
    {},
    { newton: 'on' },
    { bins: 'multi' },
    { skin: 0.1 },
    ...(full ? [{ skin: 0.3 }, { skin: 0.45 }] : []),
  ];
  let best = { tuning: { skin: 0.2, bins: 'bin', newton: 'off' } as Tuning, seconds: Infinity };
  for (const change of changes) {
    const tuning = { ...best.tuning, ...change };
    const { seconds } = await peer.run(tuning, full ? STEPS : STEPS / 2, ranks);
    if (seconds < best.seconds) best = { tuning, seconds };
  }
  return best.tuning;
}

export const versusLammps: Part = {
  title: 'Against LAMMPS',
  async run(settings) {
    const { full, scratch, threads, progress } = settings;
    const lammps = findLammps();
    const notes = lammps ? [] : ["LAMMPS was not found on the PATH (Debian: lammps), so Asperity's times stand alone."];
    const block = await driftingBlock(5500, scratch);
    const rows: Table['rows'] = [];
    for (const cores of threads.at(-1)! > 1 ? [1, 2] : [1]) {
      const options = PRECISIONS.map((precision) => ({ ...block, precision, threads: cores }));
      const measured = await withSimulations(options, async (simulations) => {
        const { contacts } = await simulations[0].observe();
        const contestants = simulations.map((simulation) => stepping(simulation, OWN_STEPS));
        let peerContacts: number | undefined;
        if (lammps && (cores === 1 || findLauncher())) {
          progress.note(`Tuning LAMMPS on ${cores} ${cores === 1 ? 'core' : 'cores'}`);
          const peer = new GranularPeer(lammps, scratch, block.specimen, contacts, simulations[0].timeStep);
          const tuning = await tune(peer, cores, settings);
          notes.push(`LAMMPS was fastest on ${cores} with neighbor ${tuning.skin} ${tuning.bins}, newton ${tuning.newton}.`);
          contestants.push(async () => {
            const result = await peer.run(tuning, STEPS, cores);
            peerContacts = result.contacts;
            return result;
          });
        }
        const timings = await takeTurns(contestants, full ? 7 : 3);
        const hashes = [await shortHash(simulations[0]), await shortHash(simulations[1])];
        return timings.map((timing, index) => ({
          engine: index < 2 ? `Asperity, ${PRECISIONS[index]}` : 'LAMMPS gran/hooke/history',
          cores,
          particles: block.info.particles,
          contacts: index < 2 ? contacts : peerContacts,
          'ms a step': timing.median,
          'spread %': timing.spread,
          'against LAMMPS': timings[2] && speedUp(timings[2], timing),
          'state hash': hashes[index],
        }));
      });
      rows.push(...measured);
    }
    const engines = [...new Set(rows.map((row) => String(row.engine)))];
    const series = engines.map((label) => {
      const own = rows.filter((row) => row.engine === label);
      return { label, style: 'bars' as const, x: own.map((_, index) => index), y: columnOf(own, 'ms a step') };
    });
    return {
      tables: [{ caption: 'A relaxed silica block that drifts at 10 m/s, rebuilds included', rows }],
      plots: {
        lammps: {
          x: { label: '', categories: ['1 core', '2 cores'] },
          y: { label: 'Time a step', unit: 'ms', zero: true },
          series,
        },
      },
      notes,
    };
  },
};
