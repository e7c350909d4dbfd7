import type { Results, SubmissionResult, TestResult } from "./record.js";
import { seenIn } from "./summary.js";

/** What a student may see of their own result: of a hidden testcase, the title and the verdict. */
export function forStudent(submission: SubmissionResult): SubmissionResult {
  const mark = submission.mark && { ...submission.mark, by: undefined, file: undefined };
  // Without a fingerprint, what is left is never reused in place of the whole.
  return { ...submission, mark, fingerprint: undefined, tests: submission.tests.map(redactTest) };
}

export function forStudents(results: Results): Results {
  return { ...results, submissions: results.submissions.map(forStudent) };
}

function redactTest(test: TestResult): TestResult {
  const { name, title, hidden, status, score, maxScore, chargedFor } = test;
  const explanation = seenIn(test).hidden ? undefined : test.explanation;
  if (!hidden) return { ...test, explanation };
  return { name, title, hidden, status, score, maxScore, chargedFor, explanation };
}
