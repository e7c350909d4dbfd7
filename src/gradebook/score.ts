// From a submission's verdicts to its grade.

import { totals } from "../grader/solution/outcomes.js";
import { percentForLateness } from "../lms/late.js";
import type { Lateness, Results, SubmissionResult } from "../results/record.js";
import type { Adjustment, Mark, ScoreStep, Scoring } from "../results/record-scoring.js";
import { decided } from "../results/steps.js";
import { roundPoints, sumPoints } from "../results/summary.js";

export function scoreAll(
  { submissions, ...run }: Results,
  scoring?: Scoring,
  adjustments?: Map<string, Adjustment[]>,
  marks?: Map<string, Mark>,
): Results {
  const rows = submissions.map((row) =>
    scored({ ...row, mark: marks?.get(row.id) }, scoring, adjustments?.get(row.id)),
  );
  return { ...run, scoring, submissions: rows };
}

/** It starts from the testcases' points, so scoring a result again takes nothing off twice. */
export function scored(
  submission: SubmissionResult,
  { manualPoints = 0, labPoints, latePolicy }: Scoring = {},
  adjustments?: Adjustment[],
): SubmissionResult {
  const suite = totals(submission.tests);
  const maxScore = suite.maxScore > 0 ? roundPoints(suite.maxScore + manualPoints) : 0;
  const days = decided(adjustments, "daysLate");
  const lateness = latenessOf(submission.late, days);
  const result = { ...submission, maxScore, labPoints, adjustments, steps: undefined };
  if (submission.status === "error") return { ...result, score: null, late: lateness };

  let { score } = suite;
  const steps: ScoreStep[] = [{ kind: "suite", score }];
  const step = (kind: ScoreStep["kind"], to: number, percent?: number): void => {
    score = roundPoints(to);
    steps.push({ kind, score, percent });
  };

  const percent =
    lateness && latePolicy ? percentForLateness({ ...lateness, days }, latePolicy) : 0;
  const penalty = Math.min(score, roundPoints((suite.maxScore * percent) / 100));
  const late = lateness && { ...lateness, rawScore: score, penalty };
  if (late) step("late", score - penalty);
  for (const { percentOff } of adjustments ?? []) {
    if (percentOff !== undefined) step("percentOff", score * (1 - percentOff / 100), percentOff);
  }
  const { mark } = submission;
  if (mark) step("mark", score + mark.points);
  const added = adjustments?.flatMap(({ add }) => add ?? []) ?? [];
  if (added.length > 0) step("add", score + sumPoints(added));
  if (score < 0 || score > maxScore) step("bounds", score < 0 ? 0 : maxScore);
  const set = decided(adjustments, "set");
  if (set !== undefined) step("set", set);
  return { ...result, score, late, steps: late || mark || adjustments ? steps : undefined };
}

function latenessOf(late: Lateness | undefined, days: number | undefined): Lateness | undefined {
  if (late && !late.byStaff) return late;
  return days ? { rawScore: null, penalty: 0, byStaff: true } : undefined;
}
