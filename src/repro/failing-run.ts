import { type Attempt, carryForward } from "../grader/carry-forward.js";
import { matches } from "../grader/compare.js";
import { Runner, type TestRun } from "../grader/runner.js";
import { isLenient, type Settings } from "../grader/settings.js";
import type { Solution } from "../grader/solution.js";
import type { Expected, Suite } from "../grader/suite.js";
import type { Operation } from "../core/signatures.js";
import { firstViolation } from "../spec/explain.js";
import type { Violation } from "../spec/judge.js";
import { labOf } from "../spec/lab.js";

/**
 * Runs a suite's one testcase as `check` does, and finds the call that `check` names. If it passes
 * only with the grader standing in, that is the call which made a stand-in needed.
 */
export async function failingRun(
  suite: Suite,
  solution: Solution,
  { expected, settings }: { expected?: Expected; settings: Settings },
): Promise<{ run: TestRun; violation?: Violation }> {
  const testcase = suite.testcases[0]!;
  const lab = labOf(suite.lab);
  const runner = new Runner(suite);
  const output = expected?.get(testcase.name);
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
