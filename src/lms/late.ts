import type { LatePolicy } from "../results/record-scoring.js";
import type { Lateness } from "../results/record.js";

type Delay = Pick<Lateness, "seconds" | "exact">;

const DAY_SECONDS = 86_400;

/** The percentage of the suite's points that lateness costs. Staff's `days` overrule the site. */
export function percentForLateness(
  { days, ...lateness }: Delay & { days?: number },
  policy: LatePolicy,
): number {
  const counted = days === undefined ? daysLate(lateness, policy) : Math.ceil(days);
  return Math.min(counted * policy.percentPerDay, policy.maxPercent ?? 100);
}

function daysLate({ seconds, exact }: Delay, { graceMinutes = 0 }: LatePolicy): number {
  // Canvas says only that it was late, so the least that this can mean is taken.
  if (seconds === undefined) return 1;
  if (seconds <= graceMinutes * 60) return 0;
  if (exact) return Math.ceil(seconds / DAY_SECONDS);
  // Moodle's worksheet rounds down: its "1 day late" is already within the second day.
  return Math.floor(seconds / DAY_SECONDS) + 1;
}
