// Refreshes the ghosts at each step. Both sides of a border list the same pairs across it and keep slots in the
// same order, so each works out alone what it sends and receives. Walls are left out: every domain moves its own copies.
import * as layout from '../../../kernels/layout.js';
import type { Kernels } from '../kernels.js';
import { listIn } from '../parcel.js';
import type { Joint, Route, Span } from '../team/exchange.js';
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
  private constructor(
    private readonly kernels: Kernels,
    private readonly outward: Link[],
    private readonly inward: Link[],
    /** One for each parity. */
    readonly routes: Route[],
  ) {}

  static *connect({ arena, exchange, kernels }: Context, { exports, imports }: Borders, motions: number): Joint<Halo> {
    const bytesOf = (slots: number[]): number => slots.length * kernels.haloBytes();
    const outboxes = [0, 1].map(
      () =>
        new Map(Array.from(exports, ([domain, slots]) => [domain, { at: arena.takeLow(bytesOf(slots)), bytes: bytesOf(slots) }])),
    );
    const routes: Route[] = [];
    for (const outbox of outboxes) routes.push(yield* exchange.connect(outbox, (bytes) => arena.takeLow(bytes)));

    const linksOf = (borders: Map<number, number[]>, boxes: Map<number, Span>[]): Link[] =>
      Array.from(borders, ([domain, slots]) => {
        const list = arena.takeLow(4 * slots.length);
        arena.words(list, slots.length).set(slots.map((slot) => motions + slot * layout.MOTION_BYTES));
        const messages = boxes.map((box) => {
          const message = box.get(domain);
          if (message?.bytes === bytesOf(slots)) return message.at;
          throw new Error(`Domains ${exchange.domain} and ${domain} disagree on their border`);
        });
        return { list, count: slots.length, messages };
      });
    const inboxes = routes.map((route) => route.incoming);
    return new Halo(kernels, linksOf(exports, outboxes), linksOf(imports, inboxes), routes);
  }

  get bytesSent(): number {
    return this.outward.reduce((bytes, { count }) => bytes + count * this.kernels.haloBytes(), 0);
  }

  get neighbours(): number {
    return this.inward.length;
  }

  pack(parity: number): void {
    for (const { list, count, messages } of this.outward) this.kernels.packHalo(list, count, messages[parity]);
  }

  unpack(parity: number): void {
    for (const { list, count, messages } of this.inward) this.kernels.unpackHalo(list, count, messages[parity]);
  }
}
