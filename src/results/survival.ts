// What `grade --explore` made of those who passed every testcase. It changes no score.

import type { SubmissionResult } from "./record.js";
import { didNotPass, hasGrade } from "./summary.js";

export const SURVIVALS = {
  survived: "Nothing was found, and the sweep was complete.",
  broken: "A bug was found.",
  incomplete: "Nothing was found, but the sweep was not complete.",
};

export type Survival = keyof typeof SURVIVALS;

export const SURVIVAL_TITLE = "Whose full marks survived exploring";

/** Undefined for one who failed a testcase, or was not swept. */
export function survivalOf(submission: SubmissionResult): Survival | undefined {
  const { sweep, discoveries = [], tests } = submission;
  if (!sweep || !hasGrade(submission) || tests.some(didNotPass)) return undefined;
  if (discoveries.length > 0) return "broken";
  return sweep.complete ? "survived" : "incomplete";
}

/** The students with each outcome that anyone has. */
export function bySurvival(submissions: SubmissionResult[]): [Survival, ids: string[]][] {
  return (Object.keys(SURVIVALS) as Survival[])
    .map((survival): [Survival, string[]] => [
      survival,
      submissions.filter((each) => survivalOf(each) === survival).map(({ id }) => id),
    ])
    .filter(([, ids]) => ids.length > 0);
}
