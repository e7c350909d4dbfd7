// Runs one solution's testcases, alone or with stand-ins, and judges each run.

import { SetupError } from "../../common/errors.js";
import type { Limits } from "../../results/record.js";
import { firstViolation, violationsIn } from "../../oracle/explain.js";
import { hasOwnHandleTable } from "../../oracle/handle-table.js";
import { culpritOf, type JudgeOptions } from "../../oracle/judge.js";
import type { StandIn } from "../../oracle/stand-in.js";
import type { Testcase } from "../suite/suite.js";
import type { Solution } from "./build.js";
import type { Attempt } from "./isolate.js";
import type { FastPath } from "./fast-path.js";
import { HangBudget } from "./hang-budget.js";
import type { Runner, TestRun } from "./plain-path.js";

const ON_HANDLES = ["open", "close", "seek"];
/** A solution that lays its disk out otherwise than the oracle is off every plan with stand-ins. */
const MOST_MISSES = 3;

export interface TrialOptions {
  limits: Limits;
  hasPassed(testcase: Testcase, run: TestRun): boolean;
  fastPath?: FastPath;
}

export class Trials {
  private readonly budget: HangBudget;
  /** Known once a run has failed in which open left its entry of file_handle_array empty. */
  private judging?: JudgeOptions;
  private misses = 0;

  constructor(
    private readonly runner: Runner,
    private readonly solution: Solution,
    private readonly options: TrialOptions,
  ) {
    this.budget = new HangBudget(options.limits);
  }

  /** `known` is this very run, if it has been made already. */
  async attempt(testcase: Testcase, standIns: StandIn[], known?: TestRun): Promise<Attempt> {
    const { runner, solution, budget } = this;
    const run =
      known ??
      (await this.onFastPath(testcase, standIns)) ??
      (await budget.run((limits) =>
        runner.run(testcase, solution, limits, standIns, this.judging),
      ));
    if (this.options.hasPassed(testcase, run)) return { run, standIns, passed: true };

    const first = violationsIn(run, runner.lab, this.judging).next().value ?? undefined;
    if (first?.harmless && !this.judging) {
      const hasOwn = await hasOwnHandleTable(solution, runner.lab, this.options.limits);
      this.judging = { needsHandleArray: !hasOwn };
      if (!hasOwn && standIns.length > 0) return this.attempt(testcase, standIns);
    }
    const violation = first?.harmless ? firstViolation(run, runner.lab, this.judging) : first;
    if (run.isStuck && !violation) {
      throw new SetupError(
        `In ${testcase.file}, ${run.problem!.message} The solution had done nothing wrong. Grade ` +
          "again on a machine that is less busy, or make the testcase quicker.",
      );
    }
    const isBeyondHelp =
      this.judging?.needsHandleArray === false &&
      violation &&
      ON_HANDLES.includes(culpritOf(violation));
    return { run, standIns, passed: false, violation, isBeyondHelp };
  }

  private async onFastPath(testcase: Testcase, standIns: StandIn[]): Promise<TestRun | undefined> {
    const { fastPath, limits } = this.options;
    if (!fastPath || standIns.length === 0 || this.misses >= MOST_MISSES) return undefined;
    const trial = { testcase, standIns, judging: this.judging };
    const run = await fastPath.runWithStandIns(trial, this.solution, limits);
    this.misses = run ? 0 : this.misses + 1;
    return run;
  }
}
