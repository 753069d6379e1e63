import type { Specimen } from '../model/particles.js';
import type { Contacts, Controls, DomainProfile, Frame, Observation, Resources, SavedState, SimulationOptions } from './types.js';

/** Await each call before the next. Reading never changes the path that the particles take. */
export declare class Simulation {
  static create(options: SimulationOptions): Promise<Simulation>;
  static restore(state: SavedState, resources?: Resources): Promise<Simulation>;
  /** Over all ranks. */
  readonly particleCount: number;
  readonly threads: number;
  readonly timeStep: number;
  readonly step: number;
  readonly time: number;
  readonly controls: Readonly<Controls>;
  setControls(changes: Partial<Controls>): Promise<void>;
  /** Throws BlowUpError or RunError, after which only close() may be called. */
  advance(steps: number): Promise<void>;
  observe(): Promise<Observation>;
  /** The whole system; under MPI on rank 0, and without particles elsewhere. */
  frame(): Promise<Frame>;
  /** The frame in consecutive pieces, so that no rank holds it whole. Only rank 0's hold particles. */
  framePieces(): AsyncGenerator<Frame>;
  /** This rank's share. */
  contacts(): Promise<Contacts>;
  /** This rank's share, in id order. */
  specimen(): Promise<Specimen>;
  save(): Promise<SavedState>;
  /** SHA-256 of ids, positions, velocities and angular velocities in id order. */
  stateHash(): Promise<string>;
  /** Turns the phase timers on and zeroes them. */
  startProfile(): Promise<void>;
  /** One entry a thread, over all ranks. */
  profile(): Promise<DomainProfile[]>;
  close(): Promise<void>;
}
