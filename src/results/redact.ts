import type { Results, SubmissionResult, TestResult } from "./record.js";

/** What a student may see of their own result: of a hidden testcase, the title and the verdict. */
export function forStudent(submission: SubmissionResult): SubmissionResult {
  // Without a fingerprint, what is left is never reused in place of the whole.
  return { ...submission, fingerprint: undefined, tests: submission.tests.map(redactTest) };
}

export function forStudents(results: Results): Results {
  return { ...results, submissions: results.submissions.map(forStudent) };
}

function redactTest(test: TestResult): TestResult {
  if (!test.hidden) return test;
  const { name, title, hidden, status, score, maxScore } = test;
  return { name, title, hidden, status, score, maxScore };
}
