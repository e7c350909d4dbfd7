import { existsSync } from "node:fs";
import type { ByteString } from "../core/bytes.js";
import type { Operation } from "../core/signatures.js";
import { isLenient, type Settings } from "../grader/settings.js";
import type { Solution } from "../grader/solution/build.js";
import { type Attempt, carryForward } from "../grader/solution/carry-forward.js";
import { Runner, type TestRun } from "../grader/solution/plain-path.js";
import { type Bench, outputsOf } from "../grader/solution/unscored.js";
import { matches } from "../grader/suite/compare.js";
import { needingOutputs } from "../grader/suite/fit-to-lab.js";
import { expectedPath, readExpected, type Suite } from "../grader/suite/suite.js";
import { firstViolation } from "../spec/explain.js";
import type { Violation } from "../spec/judge.js";
import { labOf } from "../spec/lab.js";

/** That of a suite's one testcase. One that is still being written has none: the model judges it. */
export async function expectedOutput(suite: Suite, bench: Bench): Promise<ByteString | undefined> {
  const testcase = suite.testcases[0]!;
  if (needingOutputs(suite).length > 0) return (await outputsOf(suite, bench)).get(testcase);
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
  const runner = new Runner(suite);
  const attempts: Attempt[] = [];
  const attempt = async (standIns: Operation[]): Promise<Attempt> => {
    const run = await runner.run(testcase, solution, settings.limits, standIns);
    const isRight =
      output === undefined
        ? !firstViolation(run, lab)
        : matches(run.stdout, output, isLenient(testcase, settings));
    attempts.push({ run, standIns, passed: !run.problem && isRight });
    return attempts.at(-1)!;
  };
  await carryForward(testcase, lab, await attempt([]), attempt);
  const { run, passed } = attempts.at(attempts.at(-1)!.passed ? 0 : -1)!;
  return { run, violation: passed ? undefined : firstViolation(run, lab) };
}
