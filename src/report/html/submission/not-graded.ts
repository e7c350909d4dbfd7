import type { SubmissionResult } from "../../../results/record.js";

/** The reasons why no testcase ran on a submission. A page shows the reason, and not a bare zero. */
export const NOT_GRADED = {
  "build-error": { label: "build error", heading: "The solution could not be built" },
  invalid: { label: "invalid", heading: "The submission could not be read" },
  error: { label: "grader error", heading: "The grader failed, so there is no grade yet" },
  skipped: { label: "all skipped", heading: "No testcase applies, so there is no grade" },
};

export type NotGradedReason = keyof typeof NOT_GRADED;

export function whyNotGraded({ status, maxScore }: SubmissionResult): NotGradedReason | undefined {
  if (status !== "graded") return status;
  return maxScore > 0 ? undefined : "skipped";
}

/** True if testcases ran on it, or if staff have given it points anyway. */
export function hasScoreToShow(submission: SubmissionResult): boolean {
  return !whyNotGraded(submission) || (submission.score ?? 0) > 0;
}
