import { existsSync } from "node:fs";
import type { ByteString } from "../core/bytes.js";
import { isLenient, type Settings } from "../grader/settings.js";
import type { Solution } from "../grader/solution/build.js";
import { type Attempt, isolate } from "../grader/solution/isolate.js";
import { Runner, type TestRun } from "../grader/solution/plain-path.js";
import { Trials } from "../grader/solution/trials.js";
import { type Tooling, outputsOf } from "../grader/solution/unscored.js";
import { matches } from "../grader/suite/compare.js";
import { needingOutputs } from "../grader/suite/fit-to-lab.js";
import { expectedPath, readExpected, type Suite } from "../grader/suite/suite.js";
import { firstViolation } from "../oracle/explain.js";
import type { Violation } from "../oracle/judge.js";
import { labOf } from "../oracle/lab.js";
import type { StandIn } from "../oracle/stand-in.js";

/** The expected output of a suite's one testcase. A new testcase has none, and the oracle judges it. */
export async function expectedOutput(
  suite: Suite,
  tooling: Tooling,
): Promise<ByteString | undefined> {
  const testcase = suite.testcases[0]!;
  if (needingOutputs(suite).length > 0) return (await outputsOf(suite, tooling)).get(testcase);
  const isSaved = existsSync(expectedPath(suite, testcase));
  return isSaved ? readExpected(suite).get(testcase.name) : undefined;
}

/**
 * Runs a suite's one testcase as `check` does, and finds the call that `check` names. If it passes
 * only with the grader standing in, that is the call which made a stand-in needed.
 */
export async function failingRun(
  suite: Suite,
  solution: Solution,
  { output, settings }: { output?: ByteString; settings: Settings },
): Promise<{ run: TestRun; violation?: Violation }> {
  const testcase = suite.testcases[0]!;
  const lab = labOf(suite.lab);
  const isRight = (run: TestRun): boolean =>
    output === undefined
      ? !firstViolation(run, lab)
      : matches(run.stdout, output, isLenient(testcase, settings));
  const trials = new Trials(new Runner(suite), solution, {
    limits: settings.limits,
    hasPassed: (_, run) => !run.problem && isRight(run),
  });
  const attempt = (standIns: StandIn[]): Promise<Attempt> => trials.attempt(testcase, standIns);
  const { counted, mistakes } = await isolate(testcase.about, attempt);
  // Isolating keeps only the start of a run, and the program makes every call.
  return attempt((counted.passed ? [...mistakes.values()][0] : counted)?.standIns ?? []);
}
