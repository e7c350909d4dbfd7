// Figures that several views of the record share. No Node imports: the HTML report runs this too.

import { groupBy } from "../common/group-by.js";
import { shorten } from "../common/printable.js";
import { plural } from "../common/words.js";
import type { LabSettings, SubmissionResult, TestResult } from "./record.js";

/** The compiler stops after this many errors. */
export const MOST_COUNTED_ERRORS = 50;

/** Points may be fractions; this keeps 0.1 + 0.2 at 0.3. */
export function sumPoints(points: (number | null)[]): number {
  return roundPoints(points.reduce<number>((total, each) => total + (each ?? 0), 0));
}

export function roundPoints(points: number): number {
  return Math.round(points * 10_000) / 10_000;
}

export function formatPoints(points: number): string {
  return String(Math.round(points * 100) / 100);
}

/** The testcase's first folder, or "tests" if it lies at the top. */
export function groupOf(testName: string): string {
  return testName.includes("/") ? testName.slice(0, testName.indexOf("/")) : "tests";
}

/** False where the grader failed or no testcase applied: neither is a zero. */
export function hasGrade(
  submission: SubmissionResult,
): submission is SubmissionResult & { score: number } {
  return submission.score !== null && submission.maxScore > 0;
}

export function didNotPass(test: TestResult): boolean {
  return test.status !== "passed" && test.status !== "skipped";
}

/** Why a submission was not graded, in a line. */
export function firstError({ status, problem }: SubmissionResult): string {
  const lines = problem!.message.split("\n");
  if (status !== "build-error") return lines.join(" ");
  return shorten(lines.find((line) => /\berror\b/i.test(line)) ?? lines[0]!, 200);
}

/** Why a submission was not graded, for staff: the number of errors, if known, and the first. */
export function describeProblem(submission: SubmissionResult): string {
  const { errors } = submission.problem!;
  if (errors === undefined) return firstError(submission);
  return `(${countErrors(errors)}) ${firstError(submission)}`;
}

export function countErrors(errors: number): string {
  return plural(errors, "error") + (errors < MOST_COUNTED_ERRORS ? "" : " or more");
}

/** The builds that are likely to be the quickest to repair come first. */
export function fewestErrorsFirst(a: { errors?: number }, b: { errors?: number }): number {
  return (a.errors ?? Number.MAX_SAFE_INTEGER) - (b.errors ?? Number.MAX_SAFE_INTEGER);
}

export interface GroupScore {
  group: string;
  score: number;
  maxScore: number;
}

export function scoresByGroup(tests: TestResult[]): GroupScore[] {
  return [...groupBy(tests, (test) => groupOf(test.name))].map(([group, members]) => ({
    group,
    score: sumPoints(members.map((test) => test.score)),
    maxScore: sumPoints(members.map((test) => test.maxScore)),
  }));
}

/**
 * A graded submission's failures, one list for each cause, so that one bug reads as one message.
 * Each list starts with its simplest failure. The first list is the one to fix first: public before
 * hidden, those that needed no stand-in before those that did, and then whichever costs more.
 */
export function failuresByCause(submission: SubmissionResult): TestResult[][] {
  if (submission.status !== "graded") return [];
  const failures = submission.tests.filter(didNotPass);
  const rank = ([first]: TestResult[]): number =>
    2 * +seenIn(first!).hidden + +Boolean(first!.stoodIn);
  return [...groupBy(failures.toSorted(simplestFirst), causeOf).values()].sort(
    (a, b) => rank(a) - rank(b) || pointsLost(b) - pointsLost(a),
  );
}

export function pointsLost(tests: TestResult[]): number {
  return sumPoints(tests.map(({ score, maxScore }) => maxScore - (score ?? 0)));
}

/** The testcase whose calls a failure's explanation is about. */
export function seenIn(test: TestResult): Pick<TestResult, "name" | "title" | "hidden"> {
  return test.chargedFor ?? test;
}

/** Public before hidden, and then whichever goes wrong in fewer calls, and in fewer lines. */
export function simplestFirst(a: TestResult, b: TestResult): number {
  const callsTo = (test: TestResult): number => test.explanation?.call ?? Number.MAX_SAFE_INTEGER;
  const linesOf = ({ diff }: TestResult): number => (diff ? diff.lines.length + diff.omitted : 0);
  return (
    +seenIn(a).hidden - +seenIn(b).hidden ||
    callsTo(a) - callsTo(b) ||
    +!b.stoodIn - +!a.stoodIn ||
    linesOf(a) - linesOf(b)
  );
}

function causeOf({ name, status, explanation, problem }: TestResult): string {
  const { file, line } = problem?.location ?? {};
  if (explanation?.rule === "run.export") return explanation.rule;
  if (/^run\.(unwritten|return)$/.test(explanation?.rule ?? ""))
    return `${explanation!.rule} ${explanation!.operation}`;
  // Two crashes are one bug only if they happen in one place.
  if (explanation && !explanation.rule.startsWith("run.")) return explanation.rule;
  if (file) return status === "crashed" ? `${file}:${line}` : `${status} ${file}`;
  return problem ? `${status} ${problem.operation ?? problem.message}` : name;
}

/** The part of `maxScore` that no testcase can give. */
export function manualPointsOf({ maxScore, tests }: SubmissionResult): number {
  return roundPoints(maxScore - sumPoints(tests.map((test) => test.maxScore)));
}

/** Such as "offsetAdvances, truncate". */
export function describeLab({ operations = [], ...flags }: LabSettings): string {
  const on = Object.entries(flags).flatMap(([name, isOn]) => (isOn ? name : []));
  return [...on, ...operations].join(", ");
}
