// Refreshes the ghosts at each step. Both sides of a border list the same pairs across it and keep slots in the
// same order, so each works out alone what it sends and receives. Walls are left out: every domain moves its own copies.
import * as layout from '../../../kernels/layout.js';
import { listIn } from '../parcel.js';
import type { Route } from '../team/exchange.js';
import type { Context } from './context.js';

/** Slots, for each neighbouring domain. */
export interface Borders {
  exports: Map<number, number[]>;
  imports: Map<number, number[]>;
  pairs: number;
}

const FOUND_WORDS = layout.FOUND_BYTES / 4;

export function planBorders(found: Uint32Array, identities: Uint32Array, groupEnds: Uint32Array): Borders {
  const ownerOf = (slot: number): number => identities[(slot * layout.IDENTITY_BYTES + layout.OWNER) / 4];
  const ownedWalls = groupEnds[layout.LOWER_WALL - 1];
  const ghosts = groupEnds[layout.ROLES - 1];
  const ghostWalls = groupEnds[layout.ROLES + layout.LOWER_WALL - 1];
  const borders: Borders = { exports: new Map(), imports: new Map(), pairs: 0 };
  if (groupEnds[2 * layout.ROLES - 1] === ghosts) return borders;
  for (let at = 0; at < found.length; at += FOUND_WORDS) {
    const first = found[at + layout.FOUND_FIRST / 4];
    const second = found[at + layout.FOUND_SECOND / 4];
    if (first < ghosts && second < ghosts) continue;
    borders.pairs++;
    const owned = Math.min(first, second);
    if (owned < ownedWalls) listIn(borders.exports, ownerOf(Math.max(first, second))).push(owned);
  }
  for (const [domain, slots] of borders.exports) borders.exports.set(domain, Array.from(Uint32Array.from(new Set(slots)).sort()));
  for (let slot = ghosts; slot < ghostWalls; slot++) listIn(borders.imports, ownerOf(slot)).push(slot);
  return borders;
}

/** Addresses of motion records, and the message for them at each parity. */
interface Link {
  list: number;
  count: number;
  messages: number[];
}

export class Halo {
  readonly routes: Route[];
  readonly bytesSent: number;
  private readonly outward: Link[];
  private readonly inward: Link[];

  constructor(
    private readonly context: Context,
    { exports, imports }: Borders,
    motions: number,
  ) {
    const { arena, exchange, kernels } = context;
    const link = (slots: number[], messages: number[]): Link => {
      const list = arena.takeLow(4 * slots.length);
      arena.words(list, slots.length).set(slots.map((slot) => motions + slot * layout.MOTION_BYTES));
      return { list, count: slots.length, messages };
    };
    const bytesOf = (count: number): number => count * kernels.haloBytes();
    const domains = Array.from(exports.keys());
    this.outward = Array.from(exports.values(), (slots) =>
      link(
        slots,
        [0, 1].map(() => arena.takeLow(bytesOf(slots.length))),
      ),
    );
    this.bytesSent = this.outward.reduce((bytes, { count }) => bytes + bytesOf(count), 0);
    this.routes = [0, 1].map((parity) =>
      exchange.connect(
        new Map(
          this.outward.map(({ count, messages }, index) => [domains[index], { at: messages[parity], bytes: bytesOf(count) }]),
        ),
        (bytes) => arena.takeLow(bytes),
      ),
    );
    this.inward = Array.from(imports, ([domain, slots]) =>
      link(
        slots,
        this.routes.map(({ incoming }) => {
          const message = incoming.get(domain);
          if (message?.bytes !== bytesOf(slots.length))
            throw new Error(`Domains ${exchange.domain} and ${domain} disagree on their border`);
          return message.at;
        }),
      ),
    );
  }

  get neighbours(): number {
    return this.inward.length;
  }

  pack(parity: number): void {
    for (const { list, count, messages } of this.outward) this.context.kernels.packHalo(list, count, messages[parity]);
  }

  unpack(parity: number): void {
    for (const { list, count, messages } of this.inward) this.context.kernels.unpackHalo(list, count, messages[parity]);
  }
}
