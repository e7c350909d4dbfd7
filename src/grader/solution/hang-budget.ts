import type { Limits } from "../../results/record.js";
import type { Halt } from "../../runtime/runtime.js";
import { type TestRun, withHaltMessage } from "./plain-path.js";

const FULL_PRICE_RUNAWAYS = 3;
const FIRST_SHARE = 1 / 64;
const SHORTEST_SECONDS = 0.01;

/**
 * Keeps a solution that hangs everywhere from costing a full time limit for every testcase. After
 * three runaways, a run starts with small limits, which double until it ends or stops twice in the same
 * call. So calls that do return, however many, still get all their time.
 */
export class HangBudget {
  private runaways = 0;

  constructor(private readonly full: Limits) {}

  async run(runWithin: (limits: Limits) => Promise<TestRun>): Promise<TestRun> {
    const { cpuSeconds, outputKilobytes } = this.full;
    const first = Math.max(FIRST_SHARE, SHORTEST_SECONDS / cpuSeconds);
    let stoppedAt: number | undefined;
    for (let share = first; this.runaways >= FULL_PRICE_RUNAWAYS && share < 1; share *= 2) {
      const run = await runWithin({
        ...this.full,
        cpuSeconds: cpuSeconds * share,
        outputKilobytes: Math.ceil(outputKilobytes * share),
      });
      if (!isRunaway(run.halt) || run.halt!.isAtLoad) return run;
      if (run.steps.length === stoppedAt) {
        const what = run.halt!.status === "timeout" ? "never returned" : "printed without end";
        return withHaltMessage(run, `${what} (stopped early, after three other runaways)`);
      }
      stoppedAt = run.steps.length;
    }
    const run = await runWithin(this.full);
    if (isRunaway(run.halt)) this.runaways++;
    return run;
  }
}

function isRunaway(halt: Halt | undefined): boolean {
  return halt?.status === "timeout" || halt?.cause === "output";
}
