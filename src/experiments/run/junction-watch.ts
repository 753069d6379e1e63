// When to look at the junctions. The steps follow from the sliding alone, so the verdict does not depend on the output.
import { JunctionProbe, judgeJunctions, type JunctionVerdict } from '../../analysis/junction.js';
import type { Ranks } from '../../engine/ranks.js';
import type { Simulation } from '../../engine/simulation.js';
import type { Stage } from './stages.js';
import type { SteppingState } from './state.js';

/** Rolling turns a junction by about 15° between looks, so whole turns are never missed. */
const LOOKS_A_DIAMETER = 4;

/** Follows the junctions through the first stage that slides. */
export class JunctionWatch {
  private readonly stage?: Stage;
  private readonly interval: number = Infinity;

  constructor(
    private readonly simulation: Simulation,
    private readonly ranks: Ranks,
    stages: readonly Stage[],
    private readonly state: SteppingState,
  ) {
    const { junctions } = state.info;
    this.stage = junctions.length > 0 ? stages.find(({ slideVelocity }) => slideVelocity !== 0) : undefined;
    if (!this.stage) return;
    const distance = Math.min(...junctions.map(({ diameter }) => diameter)) / LOOKS_A_DIAMETER;
    this.interval = Math.ceil(distance / Math.abs(this.stage.slideVelocity * state.timeStep));
  }

  /** The first step after `step` that needs a look. */
  next(step: number): number {
    if (!this.stage || step >= this.stage.to) return Infinity;
    const { from, to } = this.stage;
    return step < from ? from : Math.min(to, from + (Math.floor((step - from) / this.interval) + 1) * this.interval);
  }

  /** A further look changes no later result: it only tells which whole turn the junction is on. */
  async look(): Promise<void> {
    const { stage, simulation, state } = this;
    if (!stage || simulation.step < stage.from || simulation.step > stage.to) return;
    const { upperWall } = await simulation.observe();
    const probe = new JunctionProbe(state.info.junctions, state.junctions);
    for await (const piece of simulation.framePieces()) probe.add(piece.particles);
    if (this.ranks.rank === 0) state.junctions = probe.finish(upperWall.displacement);
  }

  /** The same on every rank. Undefined without a junction. */
  verdict(): JunctionVerdict | undefined {
    const { info, junctions } = this.state;
    if (info.junctions.length === 0) return undefined;
    const underPressure = this.stage !== undefined && 'pressure' in this.stage.normal;
    return this.ranks.allGather(this.ranks.rank === 0 ? judgeJunctions(info.junctions, junctions, underPressure) : undefined)[0];
  }
}
