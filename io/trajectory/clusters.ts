import type { StoredFrame } from './reader.js';

/** Replaces `Cluster` in every frame, in order, by what `label` returns. Close any reader of the file first. */
export declare function fillClusters(
  path: string,
  label: (frame: StoredFrame, index: number) => Int32Array | Promise<Int32Array>,
): Promise<void>;
