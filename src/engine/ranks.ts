/**
 * The processes that share one simulation. Every rank runs the same program on its own share of the
 * particles, so each call here, and each call on a Simulation, must be made by all ranks in the same
 * order, and never while another is under way.
 */
export interface Ranks {
  readonly rank: number;
  readonly size: number;
  /** Every rank's value, in rank order. Values are whatever `v8.serialize` takes. */
  allGather<T>(value: T): T[];
  /** The same on rank 0; an empty list elsewhere. */
  gather<T>(value: T): T[];
}

export const SINGLE_PROCESS: Ranks = {
  rank: 0,
  size: 1,
  allGather: (value) => [value],
  gather: (value) => [value],
};
