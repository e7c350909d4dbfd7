// The plain path: one testcase at a time, call by call. It alone says what a halt was.

import { setImmediate } from "node:timers/promises";
import { SetupError } from "../../common/errors.js";
import { printableLine } from "../../common/printable.js";
import type { ByteString } from "../../core/bytes.js";
import { FORMATTED_STATE, imageOf } from "../../core/machine-state.js";
import type { Limits, TestProblem } from "../../results/record.js";
import { describeHalt } from "../../runtime/describe.js";
import { Recorder } from "../../runtime/recorder.js";
import type { Answer, Call, Halt, Run, Script } from "../../runtime/runtime.js";
import { slowness } from "../../runtime/slowness.js";
import { ScriptStuck } from "../../runtime/watchdog.js";
import type { JudgeOptions } from "../../oracle/judge.js";
import { type Lab, labOf } from "../../oracle/lab.js";
import { type StandIn, withStandIns } from "../../oracle/stand-in.js";
import { Scripts } from "../suite/scripts.js";
import type { Suite, Testcase } from "../suite/suite.js";
import type { Solution } from "./build.js";
import { createFs } from "./fs.js";

export interface TestRun extends Run {
  stdout: ByteString;
  /** The disk after the last call that returned. */
  image: Uint8Array;
  /** Why it did not run to its end: the solution's halt, or else what the testcase threw. */
  problem?: TestProblem;
  /** The testcase's own code was stopped. */
  isStuck?: boolean;
}

/** A testcase, and the operations that the oracle answers for in one run of it. */
export interface Trial {
  testcase: Testcase;
  standIns?: StandIn[];
  judging?: JudgeOptions;
}

interface ScriptOutcome {
  stdout: ByteString;
  thrown?: string;
  isStuck?: boolean;
}

const MOST_STDOUT_BYTES = 16 * 2 ** 20;

/** Runs a suite's testcases, each on a fresh disk. */
export class Runner {
  readonly lab: Lab;
  private scripts?: Scripts;

  constructor(private readonly suite: Suite) {
    this.lab = labOf(suite.lab);
  }

  async run(
    testcase: Testcase,
    solution: Solution,
    limits: Limits,
    standIns: StandIn[] = [],
    judging?: JudgeOptions,
  ): Promise<TestRun> {
    const runFor = (cpuSeconds: number): Promise<TestRun> =>
      this.runOnce(testcase, solution, { ...limits, cpuSeconds }, (script) =>
        withStandIns(script, standIns, this.lab, judging),
      );
    const run = await runFor(limits.cpuSeconds);
    if (run.halt?.status !== "timeout" || slowness() === 1) return run;
    const again = await runFor(limits.cpuSeconds * slowness());
    if (again.halt?.status !== "timeout") return again;
    // The message quotes the limit, and must not depend on the machine.
    return withHaltMessage(again, run.halt.message);
  }

  private async runOnce(
    testcase: Testcase,
    solution: Solution,
    limits: Limits,
    wrap: (script: Script) => Script,
  ): Promise<TestRun> {
    // A run is synchronous, so this is where signals and a parent's death get noticed.
    await setImmediate();
    if (testcase.language === "c") return runCTestcase(testcase, solution, limits);
    const { script, outcome } = this.prepare(testcase);
    const run = await solution.run(wrap(script), limits).catch((error: unknown): Run => {
      if (!(error instanceof ScriptStuck)) throw error;
      Object.assign(outcome, { thrown: error.message, isStuck: true });
      return { steps: error.steps, prints: "", warnings: [] };
    });
    return withOutcome(run, outcome);
  }

  /** Runs a testcase against `answer`, and not a solution. The caller guards against its loops. */
  dryRun(
    { testcase, standIns = [], judging }: Trial,
    answer: (call: Call) => Answer | Halt,
  ): TestRun {
    const { script, outcome } = this.prepare(testcase);
    const recorder = new Recorder();
    recorder.play(withStandIns(script, standIns, this.lab, judging), answer);
    return withOutcome({ ...recorder.record, prints: "", warnings: [] }, outcome);
  }

  /** `outcome` is that of the script's latest start. */
  private prepare({ file }: Testcase): { script: Script; outcome: ScriptOutcome } {
    const scripts = (this.scripts ??= new Scripts(this.suite.bundle!));
    const outcome: ScriptOutcome = { stdout: "" };
    const print = (text: ByteString): void => {
      if (outcome.stdout.length > MOST_STDOUT_BYTES) throw new Error("it printed more than 16 MB");
      outcome.stdout += text;
    };
    const script: Script = (perform) => {
      Object.assign(outcome, { stdout: "", thrown: undefined });
      try {
        requireSynchronous(
          scripts.load(file, print).default!(createFs(perform, print, this.lab)),
          file,
        );
      } catch (error) {
        if (error instanceof SetupError) throw error;
        outcome.thrown = printableLine(scripts.describe(error));
      }
    };
    return { script, outcome };
  }
}

export function withHaltMessage(run: TestRun, message: string): TestRun {
  const halt = { ...run.halt!, message };
  return { ...run, halt, problem: problemIn({ ...run, halt }) };
}

function withOutcome(run: Run, { stdout, thrown, isStuck }: ScriptOutcome): TestRun {
  const stopped =
    thrown === undefined ? undefined : { message: `the testcase stopped: ${thrown}.` };
  const image = imageOf(run.steps.at(-1)?.answer.state ?? FORMATTED_STATE);
  return { ...run, stdout, image, isStuck, problem: describeHalt(run) ?? stopped };
}

function requireSynchronous(returned: unknown, file: string): void {
  if (!(returned instanceof Promise)) return;
  returned.catch(() => undefined);
  throw new SetupError(
    `The testcase ${file} is async. Remove "async": every fs call returns at once.`,
  );
}

async function runCTestcase(
  { file }: Testcase,
  solution: Solution,
  limits: Limits,
): Promise<TestRun> {
  const run = await solution.runC!(file, limits);
  return { ...run, problem: problemIn(run) };
}

/** A C testcase's calls are not known, but the operation that was running is. */
function problemIn(run: Run & { operation?: string }): TestProblem | undefined {
  const problem = describeHalt(run);
  const { operation } = run;
  if (!problem || !operation) return problem;
  return { ...problem, message: `in simplefs_${operation}: ${problem.message}`, operation };
}
