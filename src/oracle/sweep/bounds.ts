// How far a sweep goes.

import type { Sweep } from "../../results/record-findings.js";

export interface Bound {
  /** Every block edge with both its neighbours, and every mix of set-ups. Otherwise a selection of each. */
  isFull: boolean;
  /** The numbers of free blocks that are tried, besides that of a disk with one file. */
  freeBlocks: number[];
  nameSteps: number;
  similarNames: number;
  handles: number;
  walkCalls: number;
  /** A solution that is slower than this runs out of time. A usual one is over ten times as fast. */
  leastCallsPerSecond: number;
}

export const BOUNDS: Record<Sweep["bound"], Bound> = {
  full: {
    isFull: true,
    freeBlocks: [0, 1, 2, 3, 4],
    nameSteps: 4,
    similarNames: 28,
    handles: 3,
    walkCalls: 100_000,
    leastCallsPerSecond: 50_000,
  },
  // For TypeScript and for the sanitizers, where a call costs many times as much.
  small: {
    isFull: false,
    freeBlocks: [0, 1, 2],
    nameSteps: 3,
    similarNames: 14,
    handles: 2,
    walkCalls: 2000,
    leastCallsPerSecond: 2000,
  },
};
