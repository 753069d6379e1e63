// Sends each particle to the domain that now owns it, with its contacts' history, and a copy to every
// domain that might pair with it. The search decides which copies stay as ghosts.
import * as layout from '../../../kernels/layout.js';
import { wrapCoordinate, type Box } from '../../model/particles.js';
import { listIn, Parcel, RECORD_WORDS } from '../parcel.js';
import type { Joint, Span } from '../team/exchange.js';
import type { Context } from './context.js';
import { Partition, SAMPLE_DOUBLES } from './partition.js';

/** Samples that a partition is drawn from: enough for an even split, few enough for each domain to hold. */
const SAMPLES_IN_ALL = 65536;
const FEWEST_SAMPLES_A_DOMAIN = 1024;
/** Covers the rounding of wrapped coordinates. */
const REACH_MARGIN = 1.000001;

function locate(parcel: Parcel, row: number, box: Box, point: Float64Array): void {
  for (let axis = 0; axis < 3; axis++) point[axis] = wrapCoordinate(box, axis, parcel.value(row, layout.ANCHOR, axis));
}

/** `weights` is the work of each particle; without it they count alike. Every domain draws the same partition. */
export function* drawPartition(
  { exchange, header, scene }: Context,
  parcel: Parcel,
  weights: Float64Array | undefined,
): Joint<Partition> {
  const box = header.progress.anchoredBox;
  const wanted = Math.max(SAMPLES_IN_ALL, FEWEST_SAMPLES_A_DOMAIN * exchange.domains);
  // Rows follow the curve, so a run of them is a compact clump, and its middle one stands for it well.
  const run = Math.ceil(header.setup.particleCount / wanted);
  const samples = new Float64Array(SAMPLE_DOUBLES * Math.ceil(parcel.particleCount / run));
  const point = new Float64Array(3);
  for (let first = 0, at = 0; first < parcel.particleCount; first += run, at += SAMPLE_DOUBLES) {
    const end = Math.min(first + run, parcel.particleCount);
    locate(parcel, (first + end) >> 1, box, point);
    samples.set(point, at);
    for (let row = first; row < end; row++) samples[at + SAMPLE_DOUBLES - 1] += weights ? weights[row] : 1;
  }
  return new Partition(yield* exchange.concatenate(samples), exchange.domains, box, scene.reach(header.setup.largestRadius));
}

function setOwner(parcel: Parcel, row: number, owner: number): void {
  parcel.words[row * RECORD_WORDS + layout.OWNER / 4] = owner;
}

/** Seals a parcel for each other domain concerned, and leaves in this one, at its front, the particles that are kept. */
function sortOut(
  { arena, exchange, header, scene }: Context,
  parcel: Parcel,
  partition: Partition,
): { outgoing: Map<number, Span>; kept: number } {
  const box = header.progress.anchoredBox;
  const territory = partition.within(box);
  const longestReach = scene.longestReach * REACH_MARGIN;
  const neighbours: number[][] = [];
  const rowsFor = new Map<number, number[]>();
  const leavers = new Map<number, number>();
  const point = new Float64Array(3);
  const kept = listIn(rowsFor, exchange.domain);
  for (let row = 0; row < parcel.particleCount; row++) {
    locate(parcel, row, box, point);
    const owner = partition.ownerOf(point);
    setOwner(parcel, row, owner);
    if (owner === exchange.domain) kept.push(row);
    else {
      listIn(rowsFor, owner).push(row);
      leavers.set(parcel.id(row), owner);
    }
    const reach = scene.reach(parcel.value(row, layout.RADIUS), parcel.slack(row)) + longestReach;
    for (const neighbour of (neighbours[owner] ??= territory.neighboursOf(owner, 2 * longestReach))) {
      if (territory.isNear(neighbour, point, reach)) listIn(rowsFor, neighbour).push(row);
    }
  }

  // A contact across a border is held on both sides, so each side need only forward it with its own particle.
  const contactsFor = parcel.contactsByGroup(leavers);
  const outgoing = new Map<number, Span>();
  for (const [domain, rows] of rowsFor) {
    if (domain === exchange.domain) continue;
    const contacts = contactsFor.get(domain) ?? [];
    const bytes = Parcel.sealedBytes(rows.length, contacts.length);
    const at = arena.takeHigh(bytes);
    Parcel.seal(arena.buffer, at, rows.length, contacts.length).fillFrom(parcel, rows, contacts);
    outgoing.set(domain, { at, bytes });
  }
  if (kept.length < parcel.particleCount) parcel.fillFrom(parcel, kept, []);
  return { outgoing, kept: kept.length };
}

/** Returns the parcels that this domain is to be built from, what remains of its own among them. */
export function* migrate(context: Context, parcel: Parcel, partition: Partition | undefined): Joint<Parcel[]> {
  const { arena, exchange } = context;
  if (!partition) {
    for (let row = 0; row < parcel.particleCount; row++) setOwner(parcel, row, exchange.domain);
    return [parcel];
  }
  const { outgoing, kept } = sortOut(context, parcel, partition);
  const incoming = yield* exchange.send(outgoing, (bytes) => arena.takeHigh(bytes));
  return [
    new Parcel(arena.buffer, parcel.recordsAt, kept, parcel.contactsAt, parcel.contactCount),
    ...Array.from(incoming.values(), ({ at }) => Parcel.open(arena.buffer, at)),
  ];
}
