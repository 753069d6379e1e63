// The domains that one worker runs: one, unless more threads were asked for than there are cores.
// Then they take turns here, which costs far less than the system's switching between that many threads.
import { Domain, type Lodging } from '../domain/domain.js';
import { Barrier } from './barrier.js';
import type { Joint } from './exchange.js';
import { COMMON_AREA } from './memory.js';
import type { Request } from './protocol.js';

function* jointly(domain: Domain, { command, args }: Request): Joint<unknown> {
  const result: unknown = Reflect.apply(domain[command], domain, args);
  return Object.prototype.toString.call(result) === '[object Generator]' ? yield* result as Joint<unknown> : result;
}

export class Lodge {
  private constructor(
    private readonly domains: Domain[],
    private readonly barrier: Barrier,
    private readonly worker: number,
  ) {}

  static async open(lodgings: readonly Lodging[], worker: number, workers: number): Promise<Lodge> {
    const barrier = new Barrier(lodgings[0].memory.buffer, COMMON_AREA, workers);
    return new Lodge(await Promise.all(lodgings.map(Domain.open)), barrier, worker);
  }

  /** Takes each domain to its next meeting, meets the other workers, and so on until all are done. */
  run(requests: readonly Request[]): unknown[] {
    const commands = this.domains.map((domain, index) => jointly(domain, requests[index]));
    const results: unknown[] = [];
    for (;;) {
      for (const command of commands) {
        const { done, value } = command.next();
        if (done) results.push(value);
      }
      if (results.length > 0) return results;
      this.barrier.meet(this.worker);
    }
  }
}
