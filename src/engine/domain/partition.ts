// Who owns what. Space is halved again and again, each time across the axis where the cut meets least matter,
// and at the place that shares the work evenly. Ownership never touches the order of sums, so it can be
// redrawn at will. Boxes have less border than stretches of a curve, and make "who is near" a plain distance.
import type { Box } from '../../model/particles.js';

/** x, y, z inside the box, and the work that the sample stands for. */
export const SAMPLE_DOUBLES = 4;
const WEIGHT = 3;

interface Region {
  low: number[];
  high: number[];
}

type Node = { domain: number } | { axis: number; cut: number; below: Node; above: Node };

const BINS = 128;
const REFINEMENTS = 3;

/** The coordinate below which the samples have the given share of their weight. */
function quantile(samples: Float64Array, axis: number, share: number): number {
  let low = Infinity;
  let high = -Infinity;
  let wanted = 0;
  for (let at = 0; at < samples.length; at += SAMPLE_DOUBLES) {
    low = Math.min(low, samples[at + axis]);
    high = Math.max(high, samples[at + axis]);
    wanted += share * samples[at + WEIGHT];
  }
  const bins = new Float64Array(BINS);
  for (let round = 0; round < REFINEMENTS && high > low; round++) {
    const width = (high - low) / BINS;
    bins.fill(0);
    for (let at = 0; at < samples.length; at += SAMPLE_DOUBLES) {
      const place = (samples[at + axis] - low) / width;
      if (place >= 0 && place <= BINS) bins[Math.min(place | 0, BINS - 1)] += samples[at + WEIGHT];
    }
    let bin = 0;
    while (bin < BINS - 1 && wanted > bins[bin]) wanted -= bins[bin++];
    high = low + (bin + 1) * width;
    low += bin * width;
  }
  return samples.length === 0 ? 0 : (low + high) / 2;
}

function weightNear(samples: Float64Array, axis: number, plane: number, thickness: number): number {
  let weight = 0;
  for (let at = 0; at < samples.length; at += SAMPLE_DOUBLES) {
    weight += Number(Math.abs(samples[at + axis] - plane) < thickness) * samples[at + WEIGHT];
  }
  return weight;
}

/** Moves the samples below the cut to the front, and returns where the others start. */
function divide(samples: Float64Array, axis: number, cut: number): number {
  let boundary = 0;
  for (let at = 0; at < samples.length; at += SAMPLE_DOUBLES) {
    if (samples[at + axis] >= cut) continue;
    for (let field = 0; field < SAMPLE_DOUBLES; field++) {
      const displaced = samples[boundary + field];
      samples[boundary + field] = samples[at + field];
      samples[at + field] = displaced;
    }
    boundary += SAMPLE_DOUBLES;
  }
  return boundary;
}

export class Partition {
  private readonly regions: Region[] = [];
  private readonly root: Node;
  private territory: Territory | undefined;

  /** Reorders the samples. `thickness` is how far to either side a cut is felt. */
  constructor(allSamples: Float64Array, domains: number, box: Box, thickness: number) {
    const split = (samples: Float64Array, count: number, region: Region): Node => {
      if (count === 1) return { domain: this.regions.push(region) - 1 };
      const lower = count >> 1;
      const cutAcross = (axis: number): { axis: number; cut: number; border: number } => {
        const cut = Math.min(Math.max(quantile(samples, axis, lower / count), region.low[axis]), region.high[axis]);
        // The first cut across a periodic axis makes its two faces a border too.
        const opensFaces = box.periodic[axis] && region.low[axis] === -Infinity && region.high[axis] === Infinity;
        const planes = opensFaces ? [cut, box.origin[axis], box.origin[axis] + box.size[axis]] : [cut];
        return { axis, cut, border: planes.reduce((weight, plane) => weight + weightNear(samples, axis, plane, thickness), 0) };
      };
      const { axis, cut } = [0, 1, 2].map(cutAcross).reduce((best, other) => (other.border < best.border ? other : best));
      const boundary = divide(samples, axis, cut);
      return {
        axis,
        cut,
        below: split(samples.subarray(0, boundary), lower, { low: region.low, high: region.high.with(axis, cut) }),
        above: split(samples.subarray(boundary), count - lower, { low: region.low.with(axis, cut), high: region.high }),
      };
    };
    this.root = split(allSamples, domains, { low: [-Infinity, -Infinity, -Infinity], high: [Infinity, Infinity, Infinity] });
  }

  ownerOf(point: Float64Array): number {
    let node = this.root;
    while (!('domain' in node)) node = point[node.axis] < node.cut ? node.below : node.above;
    return node.domain;
  }

  /** The regions as they lie in the box now, which may have shrunk or grown since they were drawn. */
  within(box: Box): Territory {
    const unchanged = this.territory?.size.every((length, axis) => length === box.size[axis]);
    return (this.territory = unchanged ? this.territory! : new Territory(this.regions, box));
  }
}

export class Territory {
  readonly size: number[];
  /** For each domain and axis. Outer regions end at a periodic face, and nowhere on an open axis. */
  private readonly low: Float64Array;
  private readonly high: Float64Array;
  private readonly period: Float64Array;

  constructor(regions: readonly Region[], { origin, size, periodic }: Box) {
    const clip = (bound: number, axis: number): number =>
      periodic[axis] ? Math.min(Math.max(bound, origin[axis]), origin[axis] + size[axis]) : bound;
    this.size = [...size];
    this.low = new Float64Array(3 * regions.length);
    this.high = new Float64Array(3 * regions.length);
    for (let at = 0; at < this.low.length; at++) {
      const { low, high } = regions[Math.floor(at / 3)];
      this.low[at] = clip(low[at % 3], at % 3);
      this.high[at] = clip(high[at % 3], at % 3);
    }
    this.period = Float64Array.from(size, (length, axis) => (periodic[axis] ? length : 0));
  }

  /** The distance along one axis from an interval to a region, the short way round. */
  private gap(domain: number, axis: number, from: number, to: number): number {
    const low = this.low[3 * domain + axis];
    const high = this.high[3 * domain + axis];
    const direct = Math.max(low - to, from - high, 0);
    const period = this.period[axis];
    return direct === 0 || period === 0 ? direct : Math.min(direct, period - Math.max(high - from, to - low));
  }

  isNear(domain: number, point: Float64Array, reach: number): boolean {
    const x = this.gap(domain, 0, point[0], point[0]);
    if (x > reach) return false;
    const y = this.gap(domain, 1, point[1], point[1]);
    if (y > reach) return false;
    const z = this.gap(domain, 2, point[2], point[2]);
    return x * x + y * y + z * z <= reach * reach;
  }

  neighboursOf(owner: number, reach: number): number[] {
    const borders = (domain: number): boolean =>
      [0, 1, 2].every((axis) => this.gap(domain, axis, this.low[3 * owner + axis], this.high[3 * owner + axis]) <= reach);
    return Array.from({ length: this.low.length / 3 }, (_, domain) => domain).filter(
      (domain) => domain !== owner && borders(domain),
    );
  }
}
