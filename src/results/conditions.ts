// Under what conditions a result was made: the one list for reusing, merging and comparing.

import type { Results, SubmissionResult } from "./record.js";

/** All of the record that is about no student. */
export type RecordHeader = Omit<Results, "submissions">;

export interface Condition {
  /** As it reads in "… changed". */
  name: string;
  /**
   * - `task`: what was asked of a solution. Results for two tasks are never put in one record.
   * - `scoring`: how verdicts become a score. A change needs no solution to be run again.
   * - `means`: what ran it. A result is not reused after a change, but may stay in the record.
   * - `advice`: extra checks, which decide no verdict. A change is treated like one of `means`.
   */
  kind: "task" | "scoring" | "means" | "advice";
  /** Absent where the record does not say. */
  value?: string;
}

type Whose = Pick<SubmissionResult, "language" | "gradedWith">;

export function conditionsOf(record: RecordHeader, submission: Whose): Condition[] {
  const {
    lab,
    suite,
    limits,
    scoring = {},
    advice,
    tool,
    compiler,
  } = runBehind(record, submission);
  const { total, manualPoints, points, latePolicy } = scoring;
  const conditions: [Condition["kind"], string, unknown][] = [
    ["task", "the lab", lab],
    ["task", "the suite", suite.hash],
    ["task", "ignoreWhitespace", suite.ignoreWhitespace],
    ["task", "the limits", limits],
    ["scoring", "the weights", { total, manualPoints, points }],
    ["scoring", "the late policy", latePolicy],
    ["means", "the grader", tool],
    ["means", "the compiler", compiler],
    ["advice", "the advice", advice],
  ];
  return [
    ...conditions.map(([kind, name, value]) => ({ kind, name, value: canonical(value) })),
    // Earlier releases did not record it.
    { kind: "task", name: "the testcases' data", value: suite.data },
  ];
}

/** The record's heading as it holds for one submission, which may be kept from an earlier run. */
export function runBehind(record: RecordHeader, { language, gradedWith }: Whose): RecordHeader {
  const { tool, compiler } = gradedWith ?? record;
  return { ...record, tool, compiler: language === "c" ? compiler : undefined };
}

/** The names of the conditions that differ between two runs, among those of the given kinds. */
export function changedConditions(
  before: Condition[],
  after: Condition[],
  kinds: Condition["kind"][],
): string[] {
  return after
    .filter(({ kind, value }, at) => {
      const old = before[at]!.value;
      return kinds.includes(kind) && old !== undefined && value !== undefined && old !== value;
    })
    .map(({ name }) => name);
}

/** The same text for the same value, in whatever order its keys were written. */
export function canonical(value: unknown): string {
  return JSON.stringify(value ?? null, (_, each: unknown) =>
    each && typeof each === "object" && !Array.isArray(each)
      ? Object.fromEntries(Object.entries(each).sort(([a], [b]) => (a < b ? -1 : 1)))
      : each,
  );
}
