import type { SubmissionResult } from "../../../results/record.js";

/** Why a submission has no score of its own making. None of these is shown as a plain zero. */
export const SETBACKS = {
  "build-error": { label: "build error", heading: "The solution could not be built" },
  invalid: { label: "invalid", heading: "The submission could not be read" },
  error: { label: "grader error", heading: "The grader failed, so there is no grade yet" },
  skipped: { label: "all skipped", heading: "No testcase applies, so there is no grade" },
};

export type Setback = keyof typeof SETBACKS;

export function setbackOf({ status, maxScore }: SubmissionResult): Setback | undefined {
  if (status !== "graded") return status;
  return maxScore > 0 ? undefined : "skipped";
}

/** Despite a setback, where staff have given it points. */
export function hasScoreToShow(submission: SubmissionResult): boolean {
  return !setbackOf(submission) || (submission.score ?? 0) > 0;
}

export const LANGUAGES = { c: "C", ts: "TypeScript" };
