import type { Limits } from "../../results/record.js";
import type { Halt } from "../../runtime/runtime.js";

const FULL_PRICE_RUNAWAYS = 3;
/** How many full time limits the remaining testcases share. */
const SHARED_LIMITS = 9;
const SMALLEST_SHARE = 0.05;

/**
 * Keeps a solution that hangs everywhere from costing a full time limit for every testcase. Each
 * testcase is still run, with many times the time that a working solution needs.
 */
export class HangBudget {
  private runaways = 0;

  constructor(
    private readonly full: Limits,
    private readonly testcases: number,
  ) {}

  get limits(): Limits {
    if (this.runaways < FULL_PRICE_RUNAWAYS) return this.full;
    // With the oracle standing in, one testcase can run away several times.
    const sharers = Math.max(this.testcases, this.runaways);
    const share = Math.min(1, Math.max(SMALLEST_SHARE, SHARED_LIMITS / sharers));
    return { ...this.full, cpuSeconds: Math.ceil(this.full.cpuSeconds * share * 100) / 100 };
  }

  note(halt: Halt | undefined): void {
    if (halt?.status === "timeout" || halt?.cause === "output") this.runaways++;
  }
}
