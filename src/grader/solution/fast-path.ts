// The fast path. A testcase makes the same calls on any correct solution, so they are worked out once,
// on the oracle, and a solution gets them all in one go. A verdict is a function of the answers, so
// answers that have passed before pass again unread. Whatever does not fit is left to the plain path.

import { setImmediate } from "node:timers/promises";
import { FORMATTED_STATE, imageOf } from "../../core/machine-state.js";
import type { Limits } from "../../results/record.js";
import { batchOf, Playback, repliesTo } from "../../runtime/batch.js";
import type { Halt, Program, Reply } from "../../runtime/runtime.js";
import { finishesWithin, SCRIPT_MILLISECONDS } from "../../runtime/watchdog.js";
import { idealSolution } from "../../oracle/ideal.js";
import type { Testcase } from "../suite/suite.js";
import type { Runner, TestRun } from "./plain-path.js";

/** What is known of one testcase. Plain data. */
export interface Plan {
  /** Absent if it does not finish on the oracle, or makes too many calls. */
  batch?: Buffer;
  /** Answers that passed, with the output that they gave. The latest is first. */
  passes: { answers: Buffer; stdout: string }[];
}

const MOST_KEPT_PASSES = 16;
const OFF_PLAN: Halt = { status: "crashed", message: "was not sent this call" };

export class FastPath {
  readonly plans = new Map<Testcase, Plan>();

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
          const { steps, problem } = this.runner.dryRun(testcase, idealSolution(this.runner.lab));
          if (!problem) this.plans.get(testcase)!.batch = batchOf(steps);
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
    const items = testcases.map((testcase) => {
      return { testcase, batch: this.plans.get(testcase)?.batch, isSecret: testcase.hidden };
    });
    const replies = await repliesTo(items, solution, limits);
    const runs = new Map<Testcase, TestRun>();
    finishesWithin(SCRIPT_MILLISECONDS, () => {
      for (const [{ testcase }, reply] of replies) {
        const run = this.recall(testcase, reply) ?? this.replay(testcase, reply);
        if (run) runs.set(testcase, { ...run, prints: reply.prints, warnings: reply.warnings });
      }
    });
    return runs;
  }

  private recall(
    testcase: Testcase,
    { answers }: Reply,
  ): Omit<TestRun, "prints" | "warnings"> | undefined {
    const known = this.plans.get(testcase)!.passes.find((pass) => pass.answers.equals(answers));
    return known && { stdout: known.stdout, steps: [], image: imageOf(FORMATTED_STATE) };
  }

  /** It counts only if, given these answers, the testcase makes exactly the calls that were sent. */
  private replay(testcase: Testcase, reply: Reply): TestRun | undefined {
    const { batch, passes } = this.plans.get(testcase)!;
    const playback = new Playback(batch!, reply);
    const run = this.runner.dryRun(testcase, (call) => playback.answer(call) ?? OFF_PLAN);
    if (run.halt || !playback.isFinished) return undefined;
    if (this.hasPassed(testcase, run)) {
      // A copy, since the reply is a part of a larger buffer.
      passes.unshift({ answers: Buffer.from(reply.answers), stdout: run.stdout });
      passes.splice(MOST_KEPT_PASSES);
    }
    return run;
  }
}
