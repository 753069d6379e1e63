import type { Resources, SavedState } from '../engine/types.js';
import type { PreparedSpecimen, SpecimenPlan } from './plan.js';

export interface PreparationOptions extends Resources {
  /** A folder in which relaxed blocks are kept and looked up. Several processes may share it. */
  cache?: string;
}

export interface PreparationProgress {
  phase: 'separating' | 'settling' | 'done';
  /** Of both phases. */
  step: number;
  /** The step by which relaxation ends at the latest. */
  maxSteps: number;
  /** Of the block being relaxed. */
  particles: number;
}

/** Makes a specimen in slices. How it is sliced, saved and restored changes no bit of the result. */
export declare class Preparation {
  /** Checks the plan first: an InputError comes before any work. */
  static start(plan: SpecimenPlan, options?: PreparationOptions): Promise<Preparation>;
  static restore(plan: SpecimenPlan, state: SavedState, options?: PreparationOptions): Promise<Preparation>;
  /** True from the start when there is nothing to relax. */
  readonly done: boolean;
  readonly progress: PreparationProgress;
  /** Relaxes for at most so many steps. */
  advance(steps: number): Promise<void>;
  save(): Promise<SavedState>;
  /** Relaxes to the end, tiles, carves, sets the walls, and closes. */
  finish(): Promise<PreparedSpecimen>;
  close(): Promise<void>;
}

export declare function prepareSpecimen(
  plan: SpecimenPlan,
  options?: PreparationOptions & { onProgress?: (progress: PreparationProgress) => void },
): Promise<PreparedSpecimen>;
