import { setImmediate } from "node:timers/promises";
import { SetupError } from "../common/errors.js";
import { printableLine } from "../common/printable.js";
import type { ByteString } from "../core/bytes.js";
import { FORMATTED_STATE, imageOf } from "../core/machine-state.js";
import type { Finding, Limits } from "../results/record.js";
import { describeFault } from "../runtime/describe.js";
import { Recorder } from "../runtime/recorder.js";
import type { Run, Script, Step } from "../runtime/runtime.js";
import { finishesWithin, SCRIPT_MILLISECONDS, ScriptStuck } from "../runtime/watchdog.js";
import { idealSolution } from "../spec/ideal.js";
import { createFs } from "./fs.js";
import { Scripts } from "./scripts.js";
import type { Solution } from "./solution.js";
import type { Suite, Testcase } from "./suite.js";

export interface TestRun extends Run {
  stdout: ByteString;
  /** The disk after the last call that returned. */
  image: Uint8Array;
  /** Why it did not run to its end: the solution's fault, or else what the testcase threw. */
  problem?: Finding;
}

interface ScriptOutcome {
  stdout: ByteString;
  thrown?: string;
}

const MOST_STDOUT_BYTES = 16 * 2 ** 20;

/** Runs a suite's testcases, each on a fresh disk. */
export class Runner {
  private readonly scripts?: Scripts;
  private readonly forecasts = new Map<Testcase, Step[]>();

  constructor(suite: Suite) {
    this.scripts = suite.bundle && new Scripts(suite.bundle);
  }

  async run(testcase: Testcase, solution: Solution, limits: Limits): Promise<TestRun> {
    // A run is synchronous, so this is where signals and a parent's death get noticed.
    await setImmediate();
    return testcase.language === "c"
      ? runCTestcase(testcase, solution, limits)
      : this.runScript(testcase, solution, limits);
  }

  /** What a testcase does on a correct solution. Nothing, if it does not finish on one. */
  forecast(testcase: Testcase): Step[] {
    if (!this.forecasts.has(testcase)) {
      const recorder = new Recorder();
      const { script } = this.prepare(testcase);
      const finished = finishesWithin(SCRIPT_MILLISECONDS, () =>
        recorder.play(script, idealSolution()),
      );
      this.forecasts.set(testcase, finished ? recorder.record.steps : []);
    }
    return this.forecasts.get(testcase)!;
  }

  private async runScript(
    testcase: Testcase,
    solution: Solution,
    limits: Limits,
  ): Promise<TestRun> {
    const { script, outcome } = this.prepare(testcase);
    const run = await solution
      .run(script, limits, () => this.forecast(testcase))
      .catch((error: unknown): Run => {
        if (!(error instanceof ScriptStuck)) throw error;
        outcome.thrown = error.message;
        return { steps: [], prints: "", warnings: [] };
      });
    const { stdout, thrown } = outcome;
    const stopped =
      thrown === undefined ? undefined : { message: `the testcase stopped: ${thrown}.` };
    const image = imageOf(run.steps.at(-1)?.answer.state ?? FORMATTED_STATE);
    return { ...run, stdout, image, problem: describeFault(run) ?? stopped };
  }

  /** `outcome` is that of the script's latest start. */
  private prepare({ file }: Testcase): { script: Script; outcome: ScriptOutcome } {
    const scripts = this.scripts!;
    const outcome: ScriptOutcome = { stdout: "" };
    const print = (text: ByteString): void => {
      if (outcome.stdout.length > MOST_STDOUT_BYTES) throw new Error("it printed more than 16 MB");
      outcome.stdout += text;
    };
    const script: Script = (perform) => {
      Object.assign(outcome, { stdout: "", thrown: undefined });
      try {
        requireSynchronous(scripts.load(file, print).default!(createFs(perform, print)), file);
      } catch (error) {
        if (error instanceof SetupError) throw error;
        outcome.thrown = printableLine(scripts.describe(error));
      }
    };
    return { script, outcome };
  }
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
  const problem = describeFault(run);
  if (problem && run.operation)
    problem.message = `in simplefs_${run.operation}: ${problem.message}`;
  return { ...run, problem };
}
