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

/** The coordinate below which the members have the given share of their weight. */
function quantile(samples: Float64Array, members: Uint32Array, axis: number, share: number): number {
  let low = Infinity;
  let high = -Infinity;
  let wanted = 0;
  for (const at of members) {
    low = Math.min(low, samples[at + axis]);
    high = Math.max(high, samples[at + axis]);
    wanted += share * samples[at + WEIGHT];
  }
  const bins = new Float64Array(BINS);
  for (let round = 0; round < REFINEMENTS && high > low; round++) {
    const width = (high - low) / BINS;
    bins.fill(0);
    for (const at of members) {
      const coordinate = samples[at + axis];
      if (coordinate >= low && coordinate <= high)
        bins[Math.min(Math.floor((coordinate - low) / width), BINS - 1)] += samples[at + WEIGHT];
    }
    let bin = 0;
    while (bin < BINS - 1 && wanted > bins[bin]) wanted -= bins[bin++];
    high = low + (bin + 1) * width;
    low += bin * width;
  }
  return members.length === 0 ? 0 : (low + high) / 2;
}

export class Partition {
  private readonly regions: Region[] = [];
  private readonly root: Node;

  /** `thickness` is how far to either side a cut is felt. */
  constructor(samples: Float64Array, domains: number, box: Box, thickness: number) {
    const borderWeight = (members: Uint32Array, region: Region, axis: number, cut: number): number => {
      // The first cut across a periodic axis makes its two faces a border too.
      const opensFaces = box.periodic[axis] && region.low[axis] === -Infinity && region.high[axis] === Infinity;
      const middle = box.origin[axis] + box.size[axis] / 2;
      let weight = 0;
      for (const at of members) {
        const coordinate = samples[at + axis];
        if (Math.abs(coordinate - cut) < thickness) weight += samples[at + WEIGHT];
        if (opensFaces && box.size[axis] / 2 - Math.abs(coordinate - middle) < thickness) weight += samples[at + WEIGHT];
      }
      return weight;
    };
    const split = (members: Uint32Array, count: number, region: Region): Node => {
      if (count === 1) return { domain: this.regions.push(region) - 1 };
      const lower = count >> 1;
      const { axis, cut } = [0, 1, 2]
        .map((axis) => {
          const cut = Math.min(Math.max(quantile(samples, members, axis, lower / count), region.low[axis]), region.high[axis]);
          return { axis, cut, border: borderWeight(members, region, axis, cut) };
        })
        .reduce((best, other) => (other.border < best.border ? other : best));
      return {
        axis,
        cut,
        below: split(
          members.filter((at) => samples[at + axis] < cut),
          lower,
          { ...region, high: region.high.with(axis, cut) },
        ),
        above: split(
          members.filter((at) => samples[at + axis] >= cut),
          count - lower,
          { ...region, low: region.low.with(axis, cut) },
        ),
      };
    };
    const everyone = new Uint32Array(samples.length / SAMPLE_DOUBLES).map((_, index) => index * SAMPLE_DOUBLES);
    this.root = split(everyone, domains, { low: [-Infinity, -Infinity, -Infinity], high: [Infinity, Infinity, Infinity] });
  }

  ownerOf(point: Float64Array): number {
    let node = this.root;
    while (!('domain' in node)) node = point[node.axis] < node.cut ? node.below : node.above;
    return node.domain;
  }

  /** The regions as they lie in the box now, which may have shrunk or grown since they were drawn. */
  within(box: Box): Territory {
    return new Territory(this.regions, box);
  }
}

export class Territory {
  /** For each domain and axis. Outer regions end at a periodic face, and nowhere on an open axis. */
  private readonly low: Float64Array;
  private readonly high: Float64Array;
  private readonly period: Float64Array;

  constructor(regions: readonly Region[], { origin, size, periodic }: Box) {
    const clip = (bound: number, axis: number): number =>
      periodic[axis] ? Math.min(Math.max(bound, origin[axis]), origin[axis] + size[axis]) : bound;
    this.low = Float64Array.from(regions.flatMap((region) => region.low.map(clip)));
    this.high = Float64Array.from(regions.flatMap((region) => region.high.map(clip)));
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
    const y = this.gap(domain, 1, point[1], point[1]);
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
