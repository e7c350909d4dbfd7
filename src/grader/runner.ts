import { setImmediate } from "node:timers/promises";
import { SetupError } from "../common/errors.js";
import { printableLine } from "../common/printable.js";
import type { ByteString } from "../core/bytes.js";
import { FORMATTED_STATE, imageOf } from "../core/machine-state.js";
import type { Operation } from "../core/signatures.js";
import type { Finding, Limits } from "../results/record.js";
import { describeFault } from "../runtime/describe.js";
import { Disturbed, Recorder } from "../runtime/recorder.js";
import type { Run, Script, Step } from "../runtime/runtime.js";
import { finishesWithin, SCRIPT_MILLISECONDS, ScriptStuck } from "../runtime/watchdog.js";
import { idealSolution } from "../spec/ideal.js";
import { type Lab, labOf } from "../spec/lab.js";
import { withStandIns } from "../spec/stand-in.js";
import { createFs } from "./fs.js";
import type { Pace } from "./pace.js";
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
const SPRINT_MILLISECONDS = 100;

/** Runs a suite's testcases, each on a fresh disk. */
export class Runner {
  private readonly scripts?: Scripts;
  private readonly forecasts = new Map<Testcase, Step[]>();

  private readonly lab: Lab;

  constructor(suite: Suite) {
    this.lab = labOf(suite.lab);
    this.scripts = suite.bundle && new Scripts(suite.bundle);
  }

  /** Runs each in turn, within the limits that `pace` gives it. */
  async *runAll(
    testcases: Testcase[],
    solution: Solution,
    pace: Pace,
  ): AsyncGenerator<[Testcase, TestRun]> {
    for (let next = 0; next < testcases.length;) {
      const run = await this.run(testcases[next]!, solution, pace.limits);
      pace.note(run.fault);
      const more = run.fault ? [] : this.sprint(testcases.slice(next + 1), solution, pace.limits);
      for (const each of [run, ...more]) yield [testcases[next++]!, each];
    }
  }

  async run(
    testcase: Testcase,
    solution: Solution,
    limits: Limits,
    standIns: Operation[] = [],
  ): Promise<TestRun> {
    // A run is synchronous, so this is where signals and a parent's death get noticed.
    await setImmediate();
    return testcase.language === "c"
      ? runCTestcase(testcase, solution, limits)
      : this.runScript(testcase, solution, limits, standIns);
  }

  /** Makes the forecasts ahead of need, leaving room for whatever else is under way. */
  async foresee(testcases: Testcase[]): Promise<void> {
    const left = testcases.filter((each) => each.language === "ts" && !this.forecasts.has(each));
    while (left.length > 0) {
      await setImmediate();
      finishesWithin(SCRIPT_MILLISECONDS, () =>
        left.splice(0, 5).forEach((each) => this.forecast(each)),
      );
    }
  }

  /**
   * A watchdog costs a third of what a testcase does, so these share one. The sprint stops before
   * the first that is slow or goes wrong, and so decides no verdict that rests on a limit.
   */
  private sprint(testcases: Testcase[], solution: Solution, limits: Limits): TestRun[] {
    if (testcases[0]?.language !== "ts") return [];
    const runs: TestRun[] = [];
    const brief = {
      ...limits,
      cpuSeconds: Math.min(limits.cpuSeconds, SPRINT_MILLISECONDS / 1000),
    };
    const end = performance.now() + SPRINT_MILLISECONDS;
    try {
      finishesWithin(3 * SPRINT_MILLISECONDS, () => {
        for (const testcase of testcases) {
          if (testcase.language === "c" || performance.now() > end) return;
          const { script, outcome } = this.prepare(testcase);
          const start = performance.now();
          const run = solution.runAtOnce?.(script, brief, () => this.forecast(testcase));
          // Slow built-ins can outlast the limit unseen, and still end before this watchdog.
          if (!run || performance.now() - start > brief.cpuSeconds * 1000) return;
          runs.push(withOutcome(run, outcome));
        }
      });
    } catch (error) {
      if (!(error instanceof Disturbed)) throw error;
    }
    return runs;
  }

  /** What a testcase does on a correct solution. Nothing, if it does not finish on one. */
  private forecast(testcase: Testcase): Step[] {
    if (!this.forecasts.has(testcase)) {
      const recorder = new Recorder();
      const { script } = this.prepare(testcase);
      const finished = finishesWithin(SCRIPT_MILLISECONDS, () =>
        recorder.play(script, idealSolution(this.lab)),
      );
      this.forecasts.set(testcase, finished ? recorder.record.steps : []);
    }
    return this.forecasts.get(testcase)!;
  }

  private async runScript(
    testcase: Testcase,
    solution: Solution,
    limits: Limits,
    standIns: Operation[],
  ): Promise<TestRun> {
    const { script, outcome } = this.prepare(testcase);
    const forecast = standIns.length > 0 ? undefined : (): Step[] => this.forecast(testcase);
    const run = await solution
      .run(withStandIns(script, standIns, this.lab), limits, forecast)
      .catch((error: unknown): Run => {
        if (!(error instanceof ScriptStuck)) throw error;
        outcome.thrown = error.message;
        return { steps: [], prints: "", warnings: [] };
      });
    return withOutcome(run, outcome);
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

function withOutcome(run: Run, { stdout, thrown }: ScriptOutcome): TestRun {
  const stopped =
    thrown === undefined ? undefined : { message: `the testcase stopped: ${thrown}.` };
  const image = imageOf(run.steps.at(-1)?.answer.state ?? FORMATTED_STATE);
  return { ...run, stdout, image, problem: describeFault(run) ?? stopped };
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
