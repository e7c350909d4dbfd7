import type { SubmissionResult } from "../results/record.js";
import { hasGrade, roundPoints } from "../results/summary.js";

const DAY_SECONDS = 86_400;

export interface LatePolicy {
  /** Of the suite's points, for each day or part of one. */
  percentPerDay: number;
  /** Up to this much lateness costs nothing. */
  graceMinutes?: number;
  /** The most that lateness can cost. */
  maxPercent?: number;
}

/** Takes the penalty off a late submission's score. The raw score stays in `late`. */
export function applyLatePolicy(
  submission: SubmissionResult,
  policy: LatePolicy,
): SubmissionResult {
  const { late, maxScore } = submission;
  if (!late || !hasGrade(submission)) return submission;
  const percent = Math.min(
    daysLate(late.seconds, policy) * policy.percentPerDay,
    policy.maxPercent ?? 100,
  );
  const rawScore = submission.score;
  const penalty = Math.min(rawScore, roundPoints((maxScore * percent) / 100));
  const score = roundPoints(rawScore - penalty);
  return { ...submission, score, late: { ...late, rawScore, penalty } };
}

function daysLate(seconds: number | undefined, { graceMinutes = 0 }: LatePolicy): number {
  // Canvas says only that it was late, so the least that this can mean is taken.
  if (seconds === undefined) return 1;
  if (seconds <= graceMinutes * 60) return 0;
  // Moodle rounds down: its "1 day late" is already within the second day.
  return Math.floor(seconds / DAY_SECONDS) + 1;
}
