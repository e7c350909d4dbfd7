// The page embeds a summary, which is all that opening it parses, and each pair's evidence
// compressed, to be unpacked when that pair is opened.

import type { Pair, Similarity } from "../../../similar/record.js";

/** The page's name in an `--out` folder. */
export const SIMILAR_PAGE = "similar.html";

export const SUMMARY_ID = "summary";

export interface Summary extends Omit<Similarity, "pairs"> {
  /** The pairs whose evidence the page has. */
  pairs: ShownPair[];
  flagged: number;
}

export interface ShownPair extends Pair {
  rank: number;
}

export function evidenceId(rank: number): string {
  return `pair-${rank}`;
}

export function linkTo({ a, b }: Pair): string {
  return `#${new URLSearchParams({ a, b })}`;
}
