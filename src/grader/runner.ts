import { setImmediate } from "node:timers/promises";
import { SetupError } from "../common/errors.js";
import { printableLine } from "../common/printable.js";
import type { ByteString } from "../core/bytes.js";
import { formattedState, imageOf } from "../core/machine-state.js";
import type { Finding, Limits } from "../results/record.js";
import { describeFault } from "../runtime/describe.js";
import type { Call, Run, Script } from "../runtime/runtime.js";
import { ScriptStuck } from "../runtime/watchdog.js";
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

const MOST_STDOUT_BYTES = 16 * 2 ** 20;

/** Runs a suite's testcases, each on a fresh disk. */
export class Runner {
  private readonly scripts?: Scripts;
  /** The calls that each testcase made when it last passed. */
  private readonly forecasts = new Map<string, Call[]>();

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

  notePass(testcase: Testcase, { steps }: Run): void {
    this.forecasts.set(
      testcase.name,
      steps.map((step) => step.call),
    );
  }

  private async runScript(
    { name, file }: Testcase,
    solution: Solution,
    limits: Limits,
  ): Promise<TestRun> {
    const scripts = this.scripts!;
    let stdout = "";
    let thrown: string | undefined;
    const print = (text: ByteString): void => {
      if (stdout.length > MOST_STDOUT_BYTES) throw new Error("it printed more than 16 MB");
      stdout += text;
    };
    const script: Script = (perform) => {
      [stdout, thrown] = ["", undefined];
      try {
        requireSynchronous(scripts.load(file, print).default!(createFs(perform, print)), file);
      } catch (error) {
        if (error instanceof SetupError) throw error;
        thrown = printableLine(scripts.describe(error));
      }
    };

    const run = await solution
      .run(script, limits, this.forecasts.get(name))
      .catch((error: unknown): Run => {
        if (!(error instanceof ScriptStuck)) throw error;
        thrown = error.message;
        return { steps: [], prints: "", warnings: [] };
      });
    const stopped =
      thrown === undefined ? undefined : { message: `the testcase stopped: ${thrown}.` };
    const image = imageOf(run.steps.at(-1)?.answer.state ?? formattedState());
    return { ...run, stdout, image, problem: describeFault(run) ?? stopped };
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
