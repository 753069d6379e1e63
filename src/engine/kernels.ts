// The typed face of kernels/. Addresses are unsigned; those that come back need `>>> 0`.
import { readFileSync } from 'node:fs';
import { builtFile } from '../package-root.js';
import type { Precision } from './types.js';

type Address = number;
/** The arguments that name a run of blocks under one law. */
type Blocks = [blocks: Address, bonds: Address, from: number, to: number, parked: boolean];
type Routing = [scene: Address, regions: Address, records: Address, count: number, longestReach: number];
type Triple = [x: number, y: number, z: number];

export interface Kernels {
  lanes(): number;
  blockBytes(): number;
  haloBytes(): number;

  addFullForces(
    ...args: [scene: Address, law: Address, ...Blocks, batch: Address, ghosts: Address, totals: Address, tally: boolean]
  ): void;
  addNormalForces(...args: [scene: Address, law: Address, ...Blocks, batch: Address, ghosts: Address, totals: Address]): void;
  observePairs(
    ...args: [
      scene: Address,
      law: Address,
      ...Blocks,
      batch: Address,
      ghosts: Address,
      motions: Address,
      identities: Address,
      observed: Address,
      rows: Address,
    ]
  ): Address;
  warm(list: Address, end: Address): number;
  dampLayer(
    ...args: [scene: Address, start: Address, end: Address, rate: number, ...Triple, totals: Address, tally: boolean]
  ): void;
  tallyDamping(scene: Address, start: Address, end: Address, damping: number, totals: Address): void;
  integrate(scene: Address, start: Address, end: Address, identities: Address, damping: number, leash: number): number;
  collectWallForce(scene: Address, start: Address, end: Address, sums: Address): void;
  placeWall(...args: [start: Address, end: Address, ...displacement: Triple, ...velocity: Triple]): void;
  copyHalo(copies: Address, count: number): void;
  addTotals(first: Address, count: number, stride: number, sums: Address): void;

  findRunaway(scene: Address, identities: Address, motions: Address, count: number, allowance: number): number;
  sumStraying(scene: Address, motions: Address, count: number): number;
  packParticles(
    scene: Address,
    identities: Address,
    motions: Address,
    count: number,
    records: Address,
    reanchor: boolean,
    meanStraying: number,
  ): void;
  countBonds(bonds: Address, blockCount: number): number;
  packHistory(
    scene: Address,
    blocks: Address,
    bonds: Address,
    blockCount: number,
    identities: Address,
    motions: Address,
    contacts: Address,
  ): void;
  indexHistory(table: Address, size: number, contacts: Address, count: number): void;
  sampleParticles(scene: Address, records: Address, count: number, run: number, weights: Address, samples: Address): void;
  routeParticles(...args: [...Routing, domain: number, counts: Address, leavers: Address]): Address;
  dealParticles(...args: [...Routing, cursors: Address]): void;
  prepareCurve(): void;
  rankParticles(scene: Address, records: Address, count: number, ranked: Address): void;
  sortRanked(ranked: Address, count: number, spare: Address): void;
  treeBytes(count: number): number;
  buildTree(scene: Address, ranked: Address, count: number, tree: Address, extent: number): void;
  searchBytes(count: number): number;
  findPairs(
    scene: Address,
    ranked: Address,
    count: number,
    tree: Address,
    domain: number,
    scratch: Address,
    top: Address,
    bottom: Address,
  ): Address;
  assignSlots(
    scene: Address,
    ranked: Address,
    count: number,
    domain: number,
    found: Address,
    foundEnd: Address,
    identities: Address,
    motions: Address,
    groupEnds: Address,
    segmentSizes: Address,
  ): void;
  fillBlocks(
    scene: Address,
    found: Address,
    foundTop: Address,
    cursors: Address,
    identities: Address,
    motions: Address,
    blocks: Address,
    bonds: Address,
    table: Address,
    tableSize: number,
    bondInRange: boolean,
  ): Address;
  padSegment(blocks: Address, place: number, spare: Address): void;
  listPartners(blocks: Address, from: number, to: number, motions: Address, marks: Address, mark: number, list: Address): Address;
  weighPairs(blocks: Address, from: number, to: number, cost: number, motions: Address, ghosts: Address, weights: Address): void;
}

const compiled = new Map<Precision, WebAssembly.Module>();

/** Compiled once a process, so that every thread and simulation shares the optimised code. */
export function compileKernels(precision: Precision): WebAssembly.Module {
  const module = compiled.get(precision) ?? new WebAssembly.Module(readFileSync(builtFile(`kernels/${precision}.wasm`)));
  compiled.set(precision, module);
  return module;
}

export function instantiateKernels(module: WebAssembly.Module, memory: WebAssembly.Memory): Kernels {
  return new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as Kernels;
}
