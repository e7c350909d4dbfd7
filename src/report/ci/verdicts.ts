// Results in plain words, for the formats that CI services read.

import type { SubmissionResult, TestResult } from "../../results/record.js";
import { describeAdjustments } from "../../results/steps.js";
import {
  describeStandIns,
  describeCredit,
  didNotPass,
  firstError,
  formatPoints,
  hasGrade,
} from "../../results/summary.js";
import { remarkOnManualPoints } from "../terminal/class-summary.js";
import { drawCause } from "../terminal/cause.js";
import { HEADINGS, withLocation } from "../terminal/feedback.js";
import { makeScreen } from "../terminal/style.js";

export const PLAIN_SCREEN = makeScreen(100, false);

export interface Verdict {
  test: TestResult;
  /** Why it did not pass, in a line. Empty if it passed. */
  reason: string;
  /** The same in full. For a pass, whom the grader stood in for. */
  details: string;
}

export function verdictsOf(submission: SubmissionResult): Verdict[] {
  const { status, problem, tests, files } = submission;
  const firstFailure = tests.find(didNotPass);
  return tests.map((test) => {
    if (test.status === "passed") {
      return { test, reason: "", details: describeCredit(test) ?? "" };
    }
    if (test.status === "skipped") {
      const reason = test.problem?.message ?? "It cannot run on this solution.";
      return { test, reason, details: reason };
    }
    if (status === "graded") {
      return { test, reason: reasonFor(test), details: drawCause([test], PLAIN_SCREEN, { files }) };
    }
    // A compiler's errors are long, so only the first testcase has them all.
    const reason = `${HEADINGS[status]} ${firstError(submission)}`;
    const inFull = `${HEADINGS[status]}\n${problem!.message}`;
    return { test, reason, details: test === firstFailure ? inFull : reason };
  });
}

function reasonFor(test: TestResult): string {
  const { status, explanation, problem, diff, chargedFor } = test;
  if (explanation) return `${withLocation(explanation)} Rule ${explanation.rule}.`;
  if (problem) return withLocation(problem).replaceAll("\n", " ");
  if (chargedFor) return describeCredit(test)!;
  return diff ? `The output differs at line ${diff.line}.` : `Hidden testcase: ${status}.`;
}

/** "97/100", or "no score". */
export function scoreOf(submission: SubmissionResult): string {
  return hasGrade(submission) ? outOf(submission) : "no score";
}

export function outOf({ score, maxScore }: { score: number | null; maxScore: number }): string {
  return score === null ? "-" : `${formatPoints(score)}/${formatPoints(maxScore)}`;
}

/** What there is to say that belongs to no testcase. */
export function remarksOn(submission: SubmissionResult): string[] {
  const { warnings, sanitizer = [], discoveries = [], late, adjustments } = submission;
  return [
    ...(late?.penalty ? [`Late: ${formatPoints(late.penalty)} points were taken off.`] : []),
    ...(adjustments ? [`Adjusted by staff: ${describeAdjustments(adjustments)}`] : []),
    ...[remarkOnManualPoints(submission) ?? []].flat(),
    ...[describeStandIns(submission.tests) ?? []].flat(),
    ...warnings.map((warning) => `Warning: ${warning}`),
    ...sanitizer.map((finding) => `Sanitizer: ${withLocation(finding)}`),
    ...discoveries.map(({ explanation }) => `Explore: ${explanation.message}`),
  ];
}
