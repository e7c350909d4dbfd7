// The fast path. A testcase makes the same calls on any correct solution, so they are worked out once,
// on the oracle, and a solution gets them all in one go. A verdict is a function of the answers, so
// answers that have passed before pass again unread. Whatever does not fit is left to the plain path.

import { setImmediate } from "node:timers/promises";
import { isOn } from "../../common/short-cuts.js";
import { FORMATTED_STATE, imageOf } from "../../core/machine-state.js";
import type { Limits } from "../../results/record.js";
import { answersOf, batchOf, Playback, repliesTo } from "../../runtime/batch.js";
import type { Halt, Program, Reply } from "../../runtime/runtime.js";
import { finishesWithin, SCRIPT_MILLISECONDS } from "../../runtime/watchdog.js";
import { idealSolution } from "../../oracle/ideal.js";
import type { Testcase } from "../suite/suite.js";
import type { Runner, TestRun, Trial } from "./plain-path.js";

/** What is known of one trial. Plain data. */
export interface Plan {
  /** Absent if it does not finish on the oracle, or makes too many calls. */
  batch?: Buffer;
  /** Answers that passed, with the output that they gave. The latest is first. */
  passes: { answers: Buffer; stdout: string }[];
}

const MOST_KEPT_PASSES = 16;
/** A class's bugs can call for any mix of stand-ins, and such a plan holds a disk for each of their calls. */
const MOST_PLANS_WITH_STAND_INS = 300;
const OFF_PLAN: Halt = { status: "crashed", message: "was not sent this call" };

export class FastPath {
  readonly plans = new Map<Testcase, Plan>();
  /** The one that was used last comes last. */
  private readonly plansWithStandIns = new Map<string, Plan>();

  constructor(
    private readonly runner: Runner,
    private readonly hasPassed: (testcase: Testcase, run: TestRun) => boolean,
  ) {}

  /** Makes the plans that are lacking, a few at a time, since a compiler may be waiting. */
  async makePlans(testcases: Testcase[]): Promise<void> {
    const left = testcases.filter((each) => each.language === "ts" && !this.plans.has(each));
    for (const testcase of left) this.plans.set(testcase, { passes: [] });
    while (left.length > 0) {
      await setImmediate();
      finishesWithin(SCRIPT_MILLISECONDS, () => {
        for (const testcase of left.splice(0, 8)) {
          this.plans.set(testcase, this.planFor({ testcase }));
        }
      });
    }
  }

  /** The runs that it can settle. Of one that passed, only the output and the prints are known. */
  async runAll(
    testcases: Testcase[],
    solution: Program,
    limits: Limits,
  ): Promise<Map<Testcase, TestRun>> {
    await this.makePlans(testcases);
    const trials = testcases.map((testcase) => ({ testcase, plan: this.plans.get(testcase) }));
    return this.settle(trials, solution, limits);
  }

  /** It is settled only if the solution leaves the stand-ins the very disk that the oracle would. */
  async runWithStandIns(
    trial: Trial,
    solution: Program,
    limits: Limits,
  ): Promise<TestRun | undefined> {
    const { testcase, standIns, judging } = trial;
    if (!isOn("fast-path") || !this.plans.get(testcase)?.batch) return undefined;
    const plans = this.plansWithStandIns;
    const key = JSON.stringify([testcase.name, standIns, judging]);
    let plan = plans.get(key) ?? { passes: [] };
    if (!plans.delete(key)) finishesWithin(SCRIPT_MILLISECONDS, () => (plan = this.planFor(trial)));
    plans.set(key, plan);
    if (plans.size > MOST_PLANS_WITH_STAND_INS) plans.delete(plans.keys().next().value!);
    return (await this.settle([{ ...trial, plan }], solution, limits)).get(testcase);
  }

  private planFor(trial: Trial): Plan {
    const run = this.runner.dryRun(trial, idealSolution(this.runner.lab));
    const batch = run.problem ? undefined : batchOf(run.steps);
    if (!batch || !this.hasPassed(trial.testcase, run)) return { batch, passes: [] };
    return { batch, passes: [{ answers: answersOf(run.steps), stdout: run.stdout }] };
  }

  private async settle(
    trials: (Trial & { plan?: Plan })[],
    solution: Program,
    limits: Limits,
  ): Promise<Map<Testcase, TestRun>> {
    const items = trials.map((trial) => {
      return { trial, batch: trial.plan?.batch, isSecret: trial.testcase.hidden };
    });
    const replies = await repliesTo(items, solution, limits);
    const runs = new Map<Testcase, TestRun>();
    finishesWithin(SCRIPT_MILLISECONDS, () => {
      for (const [{ trial }, reply] of replies) {
        const run = recall(trial.plan!, reply) ?? this.replay(trial, trial.plan!, reply);
        if (run)
          runs.set(trial.testcase, { ...run, prints: reply.prints, warnings: reply.warnings });
      }
    });
    return runs;
  }

  /** It counts only if, given these answers, the testcase makes exactly the calls that were sent. */
  private replay(trial: Trial, { batch, passes }: Plan, reply: Reply): TestRun | undefined {
    const playback = new Playback(batch!, reply);
    const run = this.runner.dryRun(trial, (call) => playback.answer(call) ?? OFF_PLAN);
    if (run.halt || !playback.isFinished) return undefined;
    if (this.hasPassed(trial.testcase, run)) {
      // A copy, since the reply is a part of a larger buffer.
      passes.unshift({ answers: Buffer.from(reply.answers), stdout: run.stdout });
      passes.splice(MOST_KEPT_PASSES);
    }
    return run;
  }
}

function recall(
  { passes }: Plan,
  { answers }: Reply,
): Omit<TestRun, "prints" | "warnings"> | undefined {
  const known = passes.find((pass) => pass.answers.equals(answers));
  return known && { stdout: known.stdout, steps: [], image: imageOf(FORMATTED_STATE) };
}
