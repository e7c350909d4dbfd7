// Phrases that the terminal and the page share.

import type { FlagReason, Pair } from "./record.js";
import { LOWEST_THRESHOLD } from "./threshold.js";

export const CAUTION =
  "A high score does not prove copying, or say who copied. Students who follow one textbook, " +
  "one tutor or one AI assistant can write the same code apart. Read a pair before you judge it.";

export const REASONS: Record<FlagReason, { label: string; meaning: string }> = {
  identical: {
    label: "identical",
    meaning: "the files that hold their operations differ only in comments, strings or spacing",
  },
  "near-identical": {
    label: "near-identical",
    meaning: `two thirds of all their code is the same, and they score ${formatScore(LOWEST_THRESHOLD)} or more`,
  },
  "stands-out": {
    label: "stands out",
    meaning: "their score is unusually high for this class",
  },
};

/** Where the two are nearly the same. */
export function extentOf({ throughout, operations }: Pair): string {
  return throughout ? "throughout" : operations.join(", ");
}

export function formatScore(score: number): string {
  return score.toFixed(2);
}
