// Where the workers of a process meet. Each counts its own arrivals on a cache line of its own, and waits until the
// others' counts have caught up. One shared count would pass from core to core, at up to 0.2 µs a worker.
import { Patience } from './patience.js';

/** Processors fetch cache lines in twos. */
const LINE_WORDS = 32;
const SLEEPERS = 0;
const BROKEN = 1;

/** About a millisecond. */
const MOST_SPINS = 1 << 17;

function arrivalsOf(worker: number): number {
  return LINE_WORDS * (1 + worker);
}

export function barrierBytes(workers: number): number {
  return 4 * arrivalsOf(workers);
}

/** Thrown in the threads that were waiting for one that failed. */
export class BarrierBroken extends Error {
  override name = 'BarrierBroken';
}

export class Barrier {
  private readonly words: Int32Array;
  private readonly patience = new Patience();
  private meetings = 0;

  constructor(
    buffer: ArrayBufferLike,
    at: number,
    private readonly workers: number,
  ) {
    this.words = new Int32Array(buffer, at, barrierBytes(workers) / 4);
  }

  /** Before any thread starts. */
  reset(): void {
    this.words.fill(0);
  }

  /** Releases every thread that waits now or comes later. */
  break(): void {
    Atomics.store(this.words, BROKEN, 1);
    for (let worker = 0; worker < this.workers; worker++) this.arrive(worker);
  }

  meet(worker: number): void {
    if (this.workers === 1) return;
    const behind = this.meetings;
    this.meetings = (behind + 1) | 0;
    this.checkIntact();
    this.arrive(worker);
    const late = this.spinWhile(behind);
    if (late < this.workers) this.sleepWhile(behind, late);
    this.checkIntact();
  }

  private arrive(worker: number): void {
    Atomics.add(this.words, arrivalsOf(worker), 1);
    if (Atomics.load(this.words, SLEEPERS) > 0) Atomics.notify(this.words, arrivalsOf(worker));
  }

  /** Returns the first worker that is still behind when patience runs out, or else their number. */
  private spinWhile(behind: number): number {
    const patience = Math.floor(MOST_SPINS * this.patience.allowance);
    let spins = 0;
    let worker = 0;
    while (worker < this.workers && spins < patience) {
      if (Atomics.load(this.words, arrivalsOf(worker)) === behind) spins++;
      else worker++;
    }
    if (worker < this.workers) this.patience.ranOut();
    else if (spins > 0) this.patience.paidOff();
    return worker;
  }

  private sleepWhile(behind: number, from: number): void {
    const { words } = this;
    Atomics.add(words, SLEEPERS, 1);
    for (let worker = from; worker < this.workers; worker++) {
      while (Atomics.load(words, arrivalsOf(worker)) === behind) Atomics.wait(words, arrivalsOf(worker), behind);
    }
    Atomics.sub(words, SLEEPERS, 1);
  }

  private checkIntact(): void {
    if (Atomics.load(this.words, BROKEN) !== 0) throw new BarrierBroken();
  }
}
