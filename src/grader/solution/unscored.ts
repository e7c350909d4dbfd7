// Runs testcases for their output, with no verdict: for `run`, `expect` and the check of a suite.

import { SetupError } from "../../common/errors.js";
import { groupBy } from "../../common/group-by.js";
import type { Submission } from "../../intake/submission.js";
import type { Finding } from "../../results/record.js";
import type { Build } from "../../runtime/runtime.js";
import type { Settings } from "../settings.js";
import type { Suite, Testcase } from "../suite/suite.js";
import { buildSolution, type Solution } from "./build.js";
import { LazyCSupport } from "./c-support.js";
import { Runner, type TestRun } from "./plain-path.js";
import { referenceSolution } from "./reference.js";

export interface Tooling {
  settings: Settings;
  c: LazyCSupport;
}

export async function withTooling<T>(
  settings: Settings,
  suite: Suite | undefined,
  use: (tooling: Tooling) => Promise<T>,
): Promise<T> {
  const c = new LazyCSupport(settings, suite);
  return use({ settings, c }).finally(() => c.close());
}

/** A solution that had to run does not build. */
export class BuildFailed extends SetupError {
  constructor(problem: Finding) {
    super(`The solution does not build:\n${problem.message}`);
  }
}

export async function withSolution<T>(
  submission: Submission,
  { settings, c }: Tooling,
  use: (build: Exclude<Build<Solution>, { problem: Finding }>) => Promise<T>,
): Promise<T> {
  const support = submission.language === "c" ? await c.get() : undefined;
  const build = await buildSolution(submission, settings, support);
  if ("problem" in build) throw new BuildFailed(build.problem);
  return use(build).finally(() => build.program.close());
}

/**
 * Runs the testcases on `submission`, or else on the reference in each testcase's own language.
 * It stops at the first that does not finish.
 */
export async function runEach(
  suite: Suite,
  tooling: Tooling,
  submission?: Submission,
): Promise<Map<Testcase, TestRun>> {
  const inC = suite.testcases.find((testcase) => testcase.language === "c");
  if (inC && submission?.language === "ts") {
    throw new SetupError(`${inC.file} is a C testcase, which needs a C solution. Name one.`);
  }
  const runs = new Map<Testcase, TestRun>();
  if (suite.testcases.length === 0) return runs;
  const runner = new Runner(suite);
  for (const [language, testcases] of groupBy(
    suite.testcases,
    (each) => submission?.language ?? each.language,
  )) {
    const solution = submission ?? (await referenceSolution(language, suite.lab));
    await withSolution(solution, tooling, async ({ program }) => {
      for (const testcase of testcases) {
        const run = await runner.run(testcase, program, tooling.settings.limits);
        runs.set(testcase, run);
        if (run.problem) break;
      }
    });
  }
  return runs;
}

/** Each testcase's stdout. A testcase that does not finish is a broken set-up. */
export async function outputsOf(
  suite: Suite,
  tooling: Tooling,
  submission?: Submission,
): Promise<Map<Testcase, string>> {
  const outputs = new Map<Testcase, string>();
  for (const [testcase, { stdout, problem }] of await runEach(suite, tooling, submission)) {
    if (problem) {
      const on = submission ? "that solution" : "the reference";
      throw new SetupError(
        `The testcase ${testcase.file} does not finish on ${on}: ${problem.message} Fix it or remove it.`,
      );
    }
    outputs.set(testcase, stdout);
  }
  return outputs;
}
