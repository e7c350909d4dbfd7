// What `similar --format json` prints, and what its views are drawn from.
// Text in it has been through `printable`, but is still a student's: escape it for each format.

import type { Language } from "../results/record.js";

export interface Similarity {
  schemaVersion: 1;
  /** The best first. A large class has only each submission's closest. */
  pairs: Pair[];
  /** The submissions that flagged pairs join, two or more to a group, the largest group first. */
  groups: string[][];
  /** Each language is compared by itself. */
  languages: LanguageSummary[];
  submissions: Compared[];
  skipped: { id: string; reason: string }[];
  /** What a reader must know, such as that the class is too small. */
  notes: string[];
}

/**
 * `identical`: the same but for comments, strings and spacing. `near-identical`: two thirds of all
 * their code is the same, and the score is 0.5 or more. `stands-out`: it reaches the threshold.
 */
export type FlagReason = "identical" | "near-identical" | "stands-out";

export interface Pair {
  /** Always a submission of the class. `b` may be from --against. */
  a: string;
  b: string;
  /** From 0 to 1: how much of their rare code they share. */
  score: number;
  flagged: boolean;
  /** Why it is flagged, if it is. */
  reason?: FlagReason;
  /** The operations that are nearly the same in both, and hold rare code. */
  operations: string[];
  /** True if nearly all the rare code of one is in the other. */
  throughout: boolean;
}

/** What the page shows of one pair. Lines are counted through all of a solution's files. */
export interface Evidence {
  sides: [PairSide, PairSide];
  /** The share of each operation's rare code that is in both. Null if it has next to none. */
  operations: { name: string; share: number | null }[];
  /** Runs of code that are the same in both. */
  matches: Match[];
  words: SharedWord[];
  /** Absent if there is no record of how both were graded. */
  bugs?: { text: string; holders: number }[];
}

export interface PairSide {
  files: { path: string; text: string; firstLine: number }[];
  /** For each line in a match: the fewest solutions that have any fragment which it shares. */
  holders: Record<number, number>;
}

export interface Match {
  operation: string;
  lines: [number[], number[]];
}

export interface SharedWord {
  kind: "name" | "comment" | "string";
  text: string;
  /** How many solutions have it. */
  holders: number;
  lines: [number, number];
}

export interface LanguageSummary {
  language: Language;
  submissions: number;
  /**
   * Pairs are flagged from this score, and some below it: see `FlagReason`. Null if there are too few
   * solutions to say what is rare.
   */
  threshold: number | null;
}

export interface Compared {
  id: string;
  language: Language;
  /** From `--against`. */
  against: boolean;
  /** The score of its best pair. */
  closest: number;
}
