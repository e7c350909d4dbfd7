// Results in plain words, for the formats that CI services read.

import {
  describeCredit,
  describeStandIns,
  type FailedTestView,
  viewFailedTest,
} from "../../results/failure-view.js";
import type { SubmissionResult, TestResult } from "../../results/record.js";
import { remarkOnOtherPoints, shownMaxScore } from "../../results/shown-points.js";
import { describeAdjustments, describeMark } from "../../results/steps.js";
import { didNotPass, firstError, formatPoints, hasGrade } from "../../results/summary.js";
import { drawCause } from "../terminal/cause.js";
import { HEADINGS, withLocation } from "../terminal/feedback.js";
import { makeScreen } from "../terminal/style.js";

export const PLAIN_SCREEN = makeScreen(100, false);

export interface ExplainedVerdict {
  test: TestResult;
  /** Why it did not pass, in a line. Empty if it passed. */
  reason: string;
  /** Why it did not pass, in full. For a pass, the operations that the grader stood in for. */
  details: string;
}

export function verdictsOf(submission: SubmissionResult): ExplainedVerdict[] {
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
      const lead = viewFailedTest(test);
      return {
        test,
        reason: reasonFor(lead),
        details: drawCause({ lead }, PLAIN_SCREEN, { files }),
      };
    }
    // A compiler's errors are long, so only the first testcase has them all.
    const reason = `${HEADINGS[status]} ${firstError(submission)}`;
    const inFull = `${HEADINGS[status]}\n${problem!.message}`;
    return { test, reason, details: test === firstFailure ? inFull : reason };
  });
}

function reasonFor({
  test,
  seenIn,
  message,
  location,
  rule,
  credit,
  diff,
}: FailedTestView): string {
  if (message) {
    const line = withLocation({ message, location }).replaceAll("\n", " ");
    return rule ? `${line} Rule ${rule.name}.` : line;
  }
  if (seenIn.name !== test.name) return credit!;
  return diff ? `The output differs at line ${diff.line}.` : `Hidden testcase: ${test.status}.`;
}

/** "97/100", or "no score". */
export function scoreOf(submission: SubmissionResult): string {
  if (!hasGrade(submission)) return "no score";
  return outOf({ score: submission.score, maxScore: shownMaxScore(submission) });
}

export function outOf({ score, maxScore }: { score: number | null; maxScore: number }): string {
  return score === null ? "-" : `${formatPoints(score)}/${formatPoints(maxScore)}`;
}

/** What there is to say that belongs to no testcase. */
export function remarksOn(submission: SubmissionResult): string[] {
  const { warnings, sanitizer = [], discoveries = [], late, mark, adjustments } = submission;
  return [
    ...(late?.penalty ? [`Late: ${formatPoints(late.penalty)} points were taken off.`] : []),
    ...(mark ? [`Marked by hand: ${describeMark(mark)}`] : []),
    ...(adjustments ? [`Adjusted by staff: ${describeAdjustments(adjustments)}`] : []),
    ...[remarkOnOtherPoints(submission) ?? []].flat(),
    ...[describeStandIns(submission.tests) ?? []].flat(),
    ...warnings.map((warning) => `Warning: ${warning}`),
    ...sanitizer.map((finding) => `Sanitizer: ${withLocation(finding)}`),
    ...discoveries.map(({ explanation }) => `Explore: ${explanation.message}`),
  ];
}
