// Takes rows and frames from the engine and hands them to the folder, the analyses and the caller.
import type { Simulation } from '../../engine/simulation.js';
import type { Frame } from '../../engine/types.js';
import { markOf, sampleColumns, sampleOf } from './observables.js';
import type { Session } from './session.js';
import type { Stage } from './stages.js';
import type { RunState, SteppingState } from './state.js';
import type { Sample } from './types.js';

export class Recorder {
  /** A frame that has been copied out of the engine, to be written while the engine steps on. */
  private waiting?: { frame: Frame; sample: Sample };

  constructor(
    private readonly session: Session,
    private readonly simulation: Simulation,
    private readonly stages: readonly Stage[],
    private readonly state: SteppingState,
  ) {}

  async open(keep: RunState['counts']): Promise<void> {
    const { units, title, output } = this.session.scenario;
    const columns = sampleColumns(units);
    const { particleCount } = this.simulation;
    const { periodic } = this.state.initial.box;
    const trajectory = { particleCount, periodic, units, title, observables: columns, floatType: output.floatType };
    await this.session.folder?.openOutputs({ trajectory, columns }, keep);
  }

  /** At most one row a step, however often it is asked for. */
  async row(): Promise<Sample> {
    const { state, stages } = this;
    if (state.lastRow.sample?.step === this.simulation.step) return state.lastRow.sample;
    const now = await this.simulation.observe();
    const sample = sampleOf(now, { stages, timeStep: state.timeStep, initial: state.initial, previous: state.lastRow });
    state.lastRow = { ...markOf(now), sample };
    state.rows++;
    state.contactSum += sample.contacts;
    this.session.folder?.appendRow({ ...sample });
    this.session.options.onSample?.(sample);
    return sample;
  }

  async frame(): Promise<void> {
    const sample = await this.row();
    const { folder, options, ranks } = this.session;
    if (this.state.lastFrameStep === sample.step) return;
    this.state.lastFrameStep = sample.step;
    if (!folder && !options.onFrame) return;
    await this.flush();
    if (ranks.size === 1) this.waiting = { frame: await this.simulation.frame(), sample };
    else if (folder) await folder.appendFrame(this.pieces(sample), { observables: { ...sample } });
    else for await (const piece of this.pieces(sample)) void piece;
  }

  /** Makes no call on the engine. */
  async flush(): Promise<void> {
    if (!this.waiting) return;
    const { frame, sample } = this.waiting;
    this.waiting = undefined;
    await this.session.folder?.appendFrame(frame, { observables: { ...sample } });
    await this.session.options.onFrame?.(frame, sample);
  }

  async checkpoint(): Promise<void> {
    await this.flush();
    const { folder } = this.session;
    if (!folder) return;
    const progress = { stepping: this.state, step: this.simulation.step, counts: folder.counts };
    this.session.saveCheckpoint({ simulation: await this.simulation.save() }, progress);
  }

  private async *pieces(sample: Sample): AsyncGenerator<Frame> {
    for await (const piece of this.simulation.framePieces()) {
      if (this.session.ranks.rank === 0) await this.session.options.onFrame?.(piece, sample);
      yield piece;
    }
  }
}
