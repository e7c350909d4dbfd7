import type { Submission } from "../intake/submission.js";
import type { Finding, Limits } from "../results/record.js";
import { buildC } from "../runtime/c/build.js";
import { readSanitizerReports } from "../runtime/c/sanitizer.js";
import type { CSupport } from "./c-support.js";
import { Pace } from "./pace.js";
import type { Runner } from "./runner.js";
import { withTestcases } from "./solution.js";
import type { Testcase } from "./suite.js";

const MOST_FINDINGS = 20;

/** Runs the testcases again under AddressSanitizer and UBSan. One finding for each line. */
export async function sanitize(
  submission: Submission,
  testcases: Testcase[],
  { runner, c, limits }: { runner: Runner; c: CSupport; limits: Limits },
): Promise<Finding[]> {
  const build = await buildC(submission, { toolchain: c.toolchain, limits, sanitize: true });
  if ("problem" in build) {
    return [
      { message: `The solution does not build with the sanitizers: ${build.problem.message}` },
    ];
  }
  const solution = withTestcases(build.program, c.testcases);
  const publicFirst = testcases.toSorted((a, b) => +a.hidden - +b.hidden);
  const findings = new Map<string, Finding>();
  try {
    for await (const [testcase, run] of runner.runAll(
      publicFirst,
      solution,
      new Pace(limits, testcases.length),
    )) {
      for (const found of await readSanitizerReports(run.prints, build.program.built)) {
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
  return [...findings.values()].slice(0, MOST_FINDINGS);
}
