// Gradescope's results.json, for one submission. Students read it, so it is always redacted.

import type { Results } from "../../results/record.js";
import { forStudent } from "../../results/redact.js";
import { hasGrade } from "../../results/summary.js";
import { stringify } from "../json.js";
import { HEADINGS } from "../terminal/feedback.js";
import { remarksOn, type ExplainedVerdict, verdictsOf } from "./verdicts.js";

/** The top-level output is HTML unless it is said to be text. */
const SETTINGS = {
  output_format: "text",
  test_output_format: "text",
  test_name_format: "text",
  stdout_visibility: "hidden",
};

const NOTHING_APPLIES =
  "No testcase can run on this solution, so it has no score. Submit it in the lab's language.";

export function* renderGradescope({ submissions, ...provenance }: Results): Iterable<string> {
  const submission = forStudent(submissions[0]!);
  const { status, problem, score, hash, isolation, tests } = submission;
  const isSkipped = status === "graded" && tests.every((test) => test.status === "skipped");
  // The total is left out: Gradescope hides it for as long as it hides any test.
  const output = [
    ...(status === "graded" ? [] : [HEADINGS[status], problem!.message]),
    ...(isSkipped ? [NOTHING_APPLIES] : []),
    ...remarksOn(submission),
  ].join("\n");
  // With neither a score nor tests, Gradescope reports a failed autograder, and not a zero.
  const grade = hasGrade(submission) && { score, tests: verdictsOf(submission).map(testEntry) };
  const extra_data = { ...provenance, submission: { status, hash, isolation } };
  yield `${stringify({ output, ...SETTINGS, ...grade, extra_data })}\n`;
}

function testEntry({ test, details }: ExplainedVerdict): object {
  const { name, title, hidden, status, score, maxScore } = test;
  return {
    name: hidden || title === name ? title : `${name}: ${title}`,
    ...(status !== "skipped" && {
      status: status === "passed" ? "passed" : "failed",
      score,
      max_score: maxScore,
    }),
    output: hidden ? `Hidden testcase: ${status}.` : details,
    visibility: hidden ? "after_published" : "visible",
  };
}
