// The part of the record that says how verdicts became a grade.

/** What the testcases are worth, where that is not what they say themselves. */
export interface Weights {
  /** What the suite is worth. */
  total?: number;
  /** New points by testcase or group. */
  points?: Record<string, number>;
}

export interface Scoring extends Weights {
  /** Marks that staff give by hand. They add to `maxScore`. */
  manualPoints?: number;
  /** In a kit: what the whole lab is worth, with the hidden testcases and the marks. */
  labPoints?: number;
  latePolicy?: LatePolicy;
}

export interface LatePolicy {
  /** Of the suite's points, for each day or part of one. */
  percentPerDay: number;
  /** Up to this much lateness costs nothing. */
  graceMinutes?: number;
  /** The most that lateness can cost. */
  maxPercent?: number;
}

/** One decision of the staff's. */
export interface Adjustment {
  add?: number;
  percentOff?: number;
  set?: number;
  /** Replaces what the course site said. */
  daysLate?: number;
  /** The path, from the adjustments file, of a submission to grade in place of the student's. */
  use?: string;
  /** The student reads it too. */
  comment?: string;
}

/** The points that a marker gave by hand. */
export interface Mark {
  /** From 0 to `manualPoints`. */
  points: number;
  /** The student reads it too. */
  comment?: string;
  /** Who gave it. Students are not told. */
  by?: string;
  /** The name of the marker's file. */
  file?: string;
  /** The start of the `hash` of the files that it was given on, for each row that states one. */
  hashes?: string[];
}

export interface ScoreStep {
  /** In this order. `bounds` keeps the score from 0 to `maxScore`. */
  kind: "suite" | "late" | "percentOff" | "mark" | "add" | "bounds" | "set";
  /** The score after this step. */
  score: number;
  /** For `percentOff`. */
  percent?: number;
}

/** How the files that were graded differ from those that the student sent. */
export interface Repair {
  /** SHA-256 of the source files that were sent. Absent if they held no solution. */
  sentHash?: string;
  /** Why the two cannot be compared. */
  problem?: string;
  hunks: Hunk[];
  /** How many more lines differ than are shown. */
  omitted: number;
}

export interface Hunk {
  file: string;
  /** Where it starts in the file that was graded. */
  line: number;
  /** Each starts with `-` if it was only sent, `+` if it was only graded, and else a space. */
  lines: string[];
}
