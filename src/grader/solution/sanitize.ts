// What `--sanitize` adds to a C submission's feedback. None of it changes a score.

import type { Submission } from "../../intake/submission.js";
import type { Finding, TestResult } from "../../results/record.js";
import { buildC } from "../../runtime/c/build.js";
import { readSanitizerReports, type SanitizerFinding } from "../../runtime/c/sanitizer.js";
import type { Run } from "../../runtime/runtime.js";
import { labOf } from "../../oracle/lab.js";
import type { Testcase } from "../suite/suite.js";
import { withTestcases } from "./build.js";
import { withoutCharge } from "./charges.js";
import { HangBudget } from "./hang-budget.js";
import { findUnsetMemory, type SecondLook } from "./unset-memory.js";

const MOST_FINDINGS = 20;

/** `tests` are the graded results, in the suite's order. */
export async function sanitize(
  submission: Submission,
  tests: TestResult[],
  look: SecondLook,
): Promise<Finding[]> {
  const ended = new Map(
    look.assignment.suite.testcases
      .map((testcase, index) => [testcase, withoutCharge(tests[index]!)] as const)
      .filter(([, { status }]) => status !== "timeout" && status !== "limit")
      .sort(([a], [b]) => +a.hidden - +b.hidden),
  );
  const reported = await runSanitizers(submission, [...ended.keys()], look);
  const unset = await findUnsetMemory(submission, ended, look);
  return [...reported.slice(0, MOST_FINDINGS), ...unset];
}

/** Runs the testcases again under AddressSanitizer and UBSan. One finding for each line. */
async function runSanitizers(
  submission: Submission,
  testcases: Testcase[],
  { runner, c, assignment }: SecondLook,
): Promise<Finding[]> {
  const { limits } = assignment.settings;
  const { operations } = labOf(assignment.suite.lab);
  const build = await buildC(submission, {
    toolchain: c.toolchain,
    limits,
    operations,
    sanitize: true,
  });
  if ("problem" in build) {
    return [
      { message: `The solution does not build with the sanitizers: ${build.problem.message}` },
    ];
  }
  const solution = withTestcases(build.program, c.testcases);
  const budget = new HangBudget(limits);
  const findings = new Map<string, Finding>();
  try {
    for (const testcase of testcases) {
      const run = await budget.run((within) => runner.run(testcase, solution, within));
      const reports = await readSanitizerReports(run.prints, build.program.built);
      for (const found of [...reports, ...crashIn(run)]) {
        // A report is only text that the solution printed, so even its file's name is checked.
        const location = submission.files.has(found.location?.file ?? "")
          ? found.location
          : undefined;
        const key = location ? `${location.file}:${location.line}` : found.summary;
        if (findings.has(key)) continue;
        findings.set(key, {
          message: `${testcase.hidden ? found.summary : found.message}.`,
          location,
        });
      }
    }
  } finally {
    await solution.close();
  }
  return [...findings.values()];
}

/** A sanitizer has no report for a wild pointer or an abort, and silence would read as all clear. */
function crashIn({ halt }: Run): SanitizerFinding[] {
  if (halt?.status !== "crashed" || halt.cause === "missing") return [];
  const start = "Under the sanitizers, the solution";
  const { message, location } = halt;
  return [{ summary: `${start} crashed`, message: `${start} ${message}`, location }];
}
