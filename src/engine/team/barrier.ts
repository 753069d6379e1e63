// Spinning answers within a microsecond but steals the core of whoever is late, if they share one.
// So a thread spins only where each has a core, and only as long as spinning has lately paid off.

// Words on separate cache lines.
const ARRIVED = 0;
const GENERATION = 32;
const SLEEPERS = 64;
const BROKEN = 96;
export const BARRIER_BYTES = 512;

/** About a millisecond. */
const MOST_SPINS = 1 << 17;
const FEWEST_SPINS = 1 << 8;
/** A thread that has given up spinning tries it in full again after so many sleeps. */
const RETRY_AFTER = 256;

/** Thrown in the threads that were waiting for one that failed. */
export class BarrierBroken extends Error {
  override name = 'BarrierBroken';
}

export class Barrier {
  private readonly words: Int32Array;
  private spins: number;
  private sleeps = 0;

  constructor(
    buffer: ArrayBufferLike,
    at: number,
    private readonly threads: number,
    private readonly maySpin: boolean,
  ) {
    this.words = new Int32Array(buffer, at, BARRIER_BYTES / 4);
    this.spins = maySpin ? MOST_SPINS : 0;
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
    if (!this.maySpin) return false;
    const spins = this.sleeps % RETRY_AFTER === RETRY_AFTER - 1 ? MOST_SPINS : this.spins;
    for (let spin = 0; spin < spins; spin++) {
      if (Atomics.load(this.words, GENERATION) === generation) continue;
      this.spins = Math.min(spins + (spins >> 2), MOST_SPINS);
      return true;
    }
    this.spins = Math.max(this.spins >> 1, FEWEST_SPINS);
    this.sleeps++;
    return false;
  }

  private checkIntact(): void {
    if (Atomics.load(this.words, BROKEN) !== 0) throw new BarrierBroken();
  }
}
