// Where the workers of a process meet. They spin for a while, and then sleep.
import { Patience } from './patience.js';

// Words on separate cache lines.
const ARRIVED = 0;
const GENERATION = 32;
const SLEEPERS = 64;
const BROKEN = 96;
export const BARRIER_BYTES = 512;

/** About a millisecond. */
const MOST_SPINS = 1 << 17;

/** Thrown in the threads that were waiting for one that failed. */
export class BarrierBroken extends Error {
  override name = 'BarrierBroken';
}

export class Barrier {
  private readonly words: Int32Array;
  private readonly patience = new Patience();

  constructor(
    buffer: ArrayBufferLike,
    at: number,
    private readonly threads: number,
  ) {
    this.words = new Int32Array(buffer, at, BARRIER_BYTES / 4);
  }

  /** Before any thread starts. */
  reset(): void {
    this.words.fill(0);
  }

  /** Releases every thread that waits now or comes later. */
  break(): void {
    Atomics.store(this.words, BROKEN, 1);
    Atomics.add(this.words, GENERATION, 1);
    Atomics.notify(this.words, GENERATION);
  }

  meet(): void {
    if (this.threads === 1) return;
    const words = this.words;
    const generation = Atomics.load(words, GENERATION);
    this.checkIntact();
    if (Atomics.add(words, ARRIVED, 1) === this.threads - 1) {
      Atomics.store(words, ARRIVED, 0);
      Atomics.add(words, GENERATION, 1);
      if (Atomics.load(words, SLEEPERS) > 0) Atomics.notify(words, GENERATION);
    } else if (!this.spinPast(generation)) {
      Atomics.add(words, SLEEPERS, 1);
      while (Atomics.load(words, GENERATION) === generation) Atomics.wait(words, GENERATION, generation);
      Atomics.sub(words, SLEEPERS, 1);
    }
    this.checkIntact();
  }

  private spinPast(generation: number): boolean {
    const spins = Math.floor(MOST_SPINS * this.patience.allowance);
    for (let spin = 0; spin < spins; spin++) {
      if (Atomics.load(this.words, GENERATION) === generation) continue;
      this.patience.paidOff();
      return true;
    }
    this.patience.ranOut();
    return false;
  }

  private checkIntact(): void {
    if (Atomics.load(this.words, BROKEN) !== 0) throw new BarrierBroken();
  }
}
