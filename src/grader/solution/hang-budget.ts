import type { Limits } from "../../results/record.js";
import type { Halt } from "../../runtime/runtime.js";
import { type TestRun, withHaltMessage } from "./plain-path.js";

const FULL_PRICE_RUNAWAYS = 3;
const FIRST_SHARE = 1 / 64;
const SHORTEST_SECONDS = 0.01;
/** Several times what a call of a working solution takes. */
const SECONDS_PER_CALL = 0.0005;

/**
 * Keeps a solution that hangs everywhere from costing a full time limit for every testcase. After
 * three runaways, a run starts with small limits, which double until it ends or stops twice in one call.
 * So calls that do return, however many, still get all their time.
 */
export class HangBudget {
  /** The operation of each run that used up a full limit. */
  private readonly runaways: (string | undefined)[] = [];

  constructor(private readonly full: Limits) {}

  async run(runWithin: (limits: Limits) => Promise<TestRun>): Promise<TestRun> {
    const { cpuSeconds, outputKilobytes } = this.full;
    const isWary = this.runaways.length >= FULL_PRICE_RUNAWAYS;
    const first = Math.max(FIRST_SHARE, SHORTEST_SECONDS / cpuSeconds);
    let earlier: TestRun | undefined;
    for (let share = first; isWary && share < 1; share *= 2) {
      const run = await runWithin({
        ...this.full,
        cpuSeconds: cpuSeconds * share,
        outputKilobytes: Math.ceil(outputKilobytes * share),
      });
      if (!isRunaway(run.halt) || run.halt!.isAtLoad) return run;
      const calls = run.steps.length;
      if (calls === earlier?.steps.length && calls * SECONDS_PER_CALL < cpuSeconds * share) {
        // An operation that has not run away before gets its full limit once.
        if (!this.runaways.includes(run.problem?.operation)) break;
        const what = run.halt!.status === "timeout" ? "never returned" : "printed without end";
        return withHaltMessage(run, `${what} (stopped early, as it had run away before)`);
      }
      earlier = run;
    }
    const run = await runWithin(this.full);
    if (isRunaway(run.halt)) this.runaways.push(run.problem?.operation);
    return run;
  }
}

function isRunaway(halt: Halt | undefined): boolean {
  return halt?.status === "timeout" || halt?.cause === "output";
}
