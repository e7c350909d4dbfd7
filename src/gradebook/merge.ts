// Puts a run's results together with those that the folder holds, and loses none of either.

import { SetupError } from "../common/errors.js";
import { compareNames, listSome, plural } from "../common/words.js";
import { withPoints } from "../grader/solution/outcomes.js";
import type { Testcase } from "../grader/suite/suite.js";
import {
  changedConditions,
  conditionsOf,
  type RecordHeader,
  runBehind,
} from "../results/conditions.js";
import type { Results, SubmissionResult } from "../results/record.js";
import { decided } from "../results/steps.js";
import type { StaffDecisions } from "./decisions.js";
import { withMarkedFiles } from "./marking-state.js";
import { withNewFiles } from "./new-files.js";
import type { OutFolder } from "./out-folder.js";
import { scored } from "./score.js";

/** Throws if the saved results of students who are not in `run` could not stand beside its own. */
export function requireRoomFor(
  run: RecordHeader,
  testcases: Testcase[],
  absent: SubmissionResult[],
  { path, earlier }: OutFolder,
): void {
  const changed = whyNotAlike(absent, earlier!, run, testcases);
  if (!changed) return;
  throw new SetupError(
    `${path} holds ${plural(absent.length, "other student")} (${listSome(absent.map(({ id }) => id))}), ` +
      `and ${changed} changed since they were graded. Old and new scores are never mixed, so ` +
      "nothing was graded or saved. Grade them all in one run, or name another folder in --out.",
  );
}

/** The record to save: this run's results, and the earlier ones of everyone it has no score for. */
export function merge(
  results: Results,
  testcases: Testcase[],
  { byId: adjustments, marks, kept: absent }: Pick<StaffDecisions, "byId" | "marks" | "kept">,
  { path, earlier }: OutFolder,
): { record: Results; notes: string[] } {
  if (!earlier) return { record: results, notes: [] };
  const failed = new Map(
    results.submissions.filter(({ score }) => score === null).map((row) => [row.id, row]),
  );
  const rescued = earlier.submissions.filter(({ id, score }) => failed.has(id) && score !== null);
  const ids = (rows: SubmissionResult[]): string => listSome(rows.map(({ id }) => id));
  const changed = whyNotAlike(rescued, earlier, results, testcases);
  if (changed) {
    throw new SetupError(
      `Could not grade ${ids(rescued)}, and ${changed} changed since their scores in ${path}, so ` +
        `nothing was saved. ${failed.get(rescued[0]!.id)!.problem!.message}`,
    );
  }

  const hasC = [...absent, ...rescued].some(({ language }) => language === "c");
  const run = { ...results, compiler: results.compiler ?? (hasC ? earlier.compiler : undefined) };
  const rows = new Map(results.submissions.map((row) => [row.id, row]));
  const waiting: SubmissionResult[] = [];
  for (const row of [...absent, ...rescued]) {
    const wanted = adjustments.get(row.id);
    // A changed `use` needs a new grading. An adjustments file that omits the student may be the
    // wrong file, so it takes nothing away.
    const canApply = wanted && decided(wanted, "use") === decided(row.adjustments, "use");
    if (!canApply && (wanted ?? row.adjustments)) waiting.push(row);
    const marked = { ...row, mark: marks.get(row.id) ?? row.mark };
    const now =
      canApply || marks.has(row.id)
        ? withMarkedFiles(scored(marked, run.scoring, canApply ? wanted : row.adjustments), row)
        : row;
    rows.set(row.id, withOrigin(now, earlier, run));
  }
  const unlisted = [...absent, ...rescued].filter(({ id, mark }) => mark && !marks.has(id));
  const notes = [
    absent.length > 0 && `Kept the results of ${plural(absent.length, "other student")}.`,
    rescued.length > 0 && `Kept the earlier score of ${ids(rescued)}, whom the grader failed on.`,
    waiting.length > 0 &&
      `The adjustments of ${waiting.map(({ id }) => id).join(", ")} stay as they were until they are graded again.`,
    unlisted.length > 0 &&
      `The marks of ${ids(unlisted)} stay as they were until they are graded again.`,
  ].filter((note) => note !== false);
  const before = new Map(earlier.submissions.map((row) => [row.id, row]));
  const submissions = [...rows.values()]
    .map((row) => withNewFiles(row, before.get(row.id)))
    .sort((a, b) => compareNames(a.id, b.id));
  return { record: { ...run, submissions }, notes };
}

/** What changed, if any of `rows` would have another score in `run`. */
function whyNotAlike(
  rows: SubmissionResult[],
  earlier: Results,
  run: RecordHeader,
  testcases: Testcase[],
): string | undefined {
  if (rows.length === 0) return undefined;
  const [before, after] = [earlier, run].map((each) => conditionsOf(each, { language: null }));
  const points = ({ score, maxScore, tests }: SubmissionResult): string =>
    [score, maxScore, ...tests.map((test) => test.maxScore)].join();
  // The first release did not record its late policy, so scoring is judged by what it gives.
  const isAlike =
    changedConditions(before!, after!, ["task"]).length === 0 &&
    rows.every(
      (row) =>
        points(scored(withPoints(row, testcases), run.scoring, row.adjustments)) === points(row),
    );
  if (isAlike) return undefined;
  return changedConditions(before!, after!, ["task", "scoring"]).join(" and ") || "the scoring";
}

/**
 * Notes on a kept row which grader and compiler graded it, if the new record's header has others.
 */
function withOrigin(
  row: SubmissionResult,
  earlier: RecordHeader,
  run: RecordHeader,
): SubmissionResult {
  const { tool, compiler } = runBehind(earlier, row);
  const now = conditionsOf(run, { language: row.language });
  const isSame = changedConditions(conditionsOf(earlier, row), now, ["means"]).length === 0;
  return { ...row, gradedWith: isSame ? undefined : { tool, compiler } };
}
