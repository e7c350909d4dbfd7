/**
 * A solution past any of these is skipped. An ordinary one has 10 KB, 15 levels and 2,000 nodes.
 */
export const SOLUTION_LIMITS = {
  kilobytes: 128,
  depth: 200,
  /** Of the syntax tree, once each helper is written out wherever it is called. */
  nodes: 200_000,
  /** The parser's work, in its own unit, so that a busy machine skips no more than an idle one. */
  parserSteps: 2000,
};

/** A solution that is left out. The message says why, in a phrase. */
export class Skipped extends Error {
  override name = "Skipped";
}

export function checkDepth(depth: number): void {
  if (depth <= SOLUTION_LIMITS.depth) return;
  throw new Skipped(`code nested past the limit of ${SOLUTION_LIMITS.depth} levels`);
}
