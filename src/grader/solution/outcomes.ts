// The parts of a result that do not come from running anything.

import { codeOf, messageOf, SetupError } from "../../common/errors.js";
import { printable, printableLine } from "../../common/printable.js";
import type { Finding, Language, SubmissionResult, TestResult } from "../../results/record.js";
import { sumPoints } from "../../results/summary.js";
import type { Testcase } from "../suite/suite.js";
import { withCharges, withoutCharge } from "./charges.js";

/** A result, but for whose it is. */
export type Outcome = Omit<SubmissionResult, "id" | "source" | "student" | "late">;

export function testResult(testcase: Testcase, status: TestResult["status"]): TestResult {
  const { name, title, hidden, points } = testcase;
  return {
    name: printableLine(name),
    title,
    hidden,
    status,
    score: status === "error" ? null : status === "passed" ? points : 0,
    maxScore: status === "skipped" ? 0 : points,
  };
}

/** The result for a testcase that cannot be run on this language, if it is one. */
export function skippedResult(
  testcase: Testcase,
  language: Language | null,
): TestResult | undefined {
  if (testcase.language !== "c" || language !== "ts") return undefined;
  const problem = { message: "A C testcase cannot run on a TypeScript solution." };
  return { ...testResult(testcase, "skipped"), problem };
}

export function totals(tests: TestResult[]): { score: number; maxScore: number } {
  return {
    score: sumPoints(tests.map((test) => test.score)),
    maxScore: sumPoints(tests.map((test) => test.maxScore)),
  };
}

/** What a fresh run would give at these testcases' points, with the suite's own score. */
export function withPoints(result: SubmissionResult, testcases: Testcase[]): SubmissionResult {
  const byName = new Map(testcases.map((each) => [printableLine(each.name), each]));
  const observed = result.tests.map(withoutCharge).map((test) => ({
    ...test,
    ...testResult(byName.get(test.name)!, test.status),
  }));
  const tests = withCharges(observed, testcases);
  return { ...result, ...totals(tests), tests };
}

/** For a submission that was not run: every testcase that applies counts as failed. */
export function notRun(
  status: "invalid" | "build-error" | "error",
  problem: Finding,
  {
    testcases,
    language,
    warnings,
  }: { testcases: Testcase[]; language: Language | null; warnings: string[] },
): Outcome {
  const ours = status === "error";
  const tests = testcases.map(
    (testcase) =>
      skippedResult(testcase, language) ?? testResult(testcase, ours ? "error" : "failed"),
  );
  const { score, maxScore } = totals(tests);
  return { language, status, score: ours ? null : score, maxScore, warnings, problem, tests };
}

export function graderFailure(error: unknown): Finding {
  const message = printable(messageOf(error));
  if (error instanceof SetupError) return { message };
  const cure = codeOf(error) ? "Check the permissions and the free space." : "Run it again.";
  const cause = message.replace(/\.?$/, ".");
  return { message: `The grader failed, through no fault of the student's: ${cause} ${cure}` };
}
