// A time step that is a little too long does not throw particles about, which the engine would catch. It makes the
// smallest ones chatter, and break their bonds, for ever. That shows as energy from nowhere.
import type { Ranks } from '../../engine/ranks.js';
import type { Simulation } from '../../engine/simulation.js';
import type { Observation } from '../../engine/types.js';
import { BlowUpError } from '../../errors.js';
import { energyResidual } from './observables.js';

/** Shorter steps are stable, and are not watched: in a brief, violent run the sampled losses alone could look like this. */
export const WATCHED_SHARE_OF_CRITICAL = 0.25;

/** Throws once the run has made more energy than it ever had or was given. */
export async function checkStability(
  simulation: Simulation,
  ranks: Ranks,
  now: Observation,
  initial: Observation,
): Promise<void> {
  const available =
    initial.kineticEnergy + initial.elasticEnergy + Math.max(initial.bondEnergy, now.bondEnergy) + Math.abs(now.work);
  if (-energyResidual(now, initial) <= available) return;
  const { id, velocity } = (await simulation.specimen()).particles;
  let fastest = { id: 0, speed: -1 };
  for (let row = 0; row < id.length; row++) {
    const speed = Math.hypot(velocity[3 * row], velocity[3 * row + 1], velocity[3 * row + 2]);
    if (speed > fastest.speed) fastest = { id: id[row], speed };
  }
  const culprit = ranks.allGather(fastest).reduce((a, b) => (b.speed > a.speed ? b : a));
  throw new BlowUpError(now.step, culprit.id, 'is the fastest in a motion that makes energy from nothing');
}
