// The little of the record that the first screen of the class report needs.

import { groupBy } from "../../../common/group-by.js";
import { shorten } from "../../../common/printable.js";
import { type ClassSummary, summarize } from "../../../results/class-summary.js";
import type { RecordHeader } from "../../../results/conditions.js";
import { isMarkable, isUnmarked } from "../../../results/marks.js";
import type { Results, SubmissionResult, TestResult } from "../../../results/record.js";
import { describeProblem, failuresByCause, hasGrade } from "../../../results/summary.js";
import { bySurvival, survivalOf, SURVIVALS } from "../../../results/survival.js";
import { type NotGradedReason, whyNotGraded } from "../submission/not-graded.js";
import type { Verdict } from "../widgets.js";

const HASH_LENGTH = 12;

export interface Overview {
  run: RecordHeader;
  summary: ClassSummary;
  /** Rules that `explore` saw broken where the suite did not, most often first. */
  missed: ClassSummary["rules"];
  /** What `explore` made of those who passed every testcase, in the same form. */
  survival: ClassSummary["rules"];
  isolations: string[];
  columns: TestcaseColumn[];
  /** In the record's order. */
  rows: StudentRow[];
  /** Where `similar` has saved its page. */
  similarPage?: string;
}

export type TestcaseColumn = Pick<TestResult, "name" | "title" | "hidden">;

export interface StudentRow extends Pick<
  SubmissionResult,
  "id" | "language" | "score" | "maxScore" | "mark" | "adjustments"
> {
  name?: string;
  notGraded?: NotGradedReason;
  /** What kept it from being graded, in a line. */
  problem?: string;
  /** How many errors the compiler found. */
  errors?: number;
  /** True if the student handed in new files, which a `use` or `set` row hides. */
  hasNewFiles: boolean;
  /** The start of the hash of their files. Empty if there are none. */
  hash: string;
  /** The same for the files that `mark` was given on, if those are others. */
  markedHash?: string;
  isMarkable: boolean;
  isUnmarked: boolean;
  /** False where the grader failed or no testcase applied. */
  hasScore: boolean;
  isLate: boolean;
  warnings: number;
  /** A digit for each column, which `verdictAt` reads. */
  verdicts: string;
  rules: string[];
  missed: string[];
  survival: string[];
}

/** Worst first, which is how a column sorts. */
export const VERDICT_ORDER: Verdict[] = [
  "crashed",
  "timeout",
  "limit",
  "failed",
  "passed",
  "error",
  "skipped",
];

export function verdictAt(row: StudentRow, column: number): Verdict {
  return VERDICT_ORDER[Number(row.verdicts[column])]!;
}

export function overviewOf({ submissions, ...run }: Results): Overview {
  const columns = new Map<string, TestcaseColumn>();
  for (const { name, title, hidden } of submissions.flatMap(({ tests }) => tests)) {
    if (!columns.has(name)) columns.set(name, { name, title, hidden });
  }
  const names = [...columns.keys()];
  const missed = groupBy(submissions.flatMap(missedIn), ({ rule }) => rule);
  return {
    run,
    summary: summarize(submissions),
    missed: [...missed.values()]
      .map((found) => ({ ...found[0]!, students: found.length }))
      .sort((a, b) => b.students - a.students),
    survival: bySurvival(submissions).map(([rule, ids]) => ({
      rule,
      statement: SURVIVALS[rule],
      students: ids.length,
    })),
    isolations: [...new Set(submissions.flatMap(({ isolation }) => isolation ?? []))],
    columns: [...columns.values()],
    rows: submissions.map((submission) => rowOf(submission, names)),
  };
}

function missedIn({ discoveries = [] }: SubmissionResult): { rule: string; statement: string }[] {
  const missed = discoveries.filter(({ missedBySuite }) => missedBySuite);
  return [...groupBy(missed, ({ explanation }) => explanation.rule)].map(([rule, [first]]) => ({
    rule,
    statement: first!.explanation.statement,
  }));
}

function rowOf(submission: SubmissionResult, testNames: string[]): StudentRow {
  const { id, language, score, maxScore, student, late, warnings, tests, adjustments } = submission;
  const statuses = new Map(tests.map(({ name, status }) => [name, status]));
  const failures = failuresByCause(submission).flat();
  return {
    id,
    language,
    score,
    maxScore,
    name: student?.name,
    adjustments,
    notGraded: whyNotGraded(submission),
    problem: submission.problem && shorten(describeProblem(submission), 200),
    errors: submission.problem?.errors,
    hasNewFiles: submission.newFilesSince !== undefined,
    mark: submission.mark,
    hash: submission.hash?.slice(0, HASH_LENGTH) ?? "",
    markedHash: submission.newFilesSinceMark?.slice(0, HASH_LENGTH),
    isMarkable: isMarkable(submission),
    isUnmarked: isUnmarked(submission),
    hasScore: hasGrade(submission),
    isLate: late !== undefined,
    warnings: warnings.length,
    verdicts: testNames
      .map((name) => VERDICT_ORDER.indexOf(statuses.get(name) ?? "skipped"))
      .join(""),
    rules: [...new Set(failures.flatMap(({ explanation }) => explanation?.rule ?? []))],
    missed: missedIn(submission).map(({ rule }) => rule),
    survival: [survivalOf(submission) ?? []].flat(),
  };
}
