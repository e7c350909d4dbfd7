// Phrases that the terminal and the page share.

import type { Pair } from "./record.js";

export const CAUTION =
  "A high score does not prove copying, or say who copied. Students who follow one textbook, " +
  "one tutor or one AI assistant can write the same code apart. Read a pair before you judge it.";

/** Where the two are nearly the same. */
export function extentOf({ throughout, operations }: Pair): string {
  return throughout ? "throughout" : operations.join(", ");
}

export function formatScore(score: number): string {
  return score.toFixed(2);
}
