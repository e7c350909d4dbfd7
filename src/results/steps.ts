// Lateness and adjustments in words, for every view. The HTML report runs this too.

import { plural } from "../common/words.js";
import type { SubmissionResult } from "./record.js";
import type { Adjustment, Mark, ScoreStep } from "./record-scoring.js";
import { formatPoints, manualPointsOf, sumPoints } from "./summary.js";

export interface StepInWords {
  label: string;
  /** Such as "+4". Empty for the first step. */
  change: string;
  score: string;
}

export function stepsInWords(submission: SubmissionResult): StepInWords[] {
  const { steps = [] } = submission;
  return steps.map((step, at) => ({
    label: labelOf(step, submission),
    change: at === 0 ? "" : signed(step.score - steps[at - 1]!.score),
    score: formatPoints(step.score),
  }));
}

function labelOf({ kind, percent }: ScoreStep, submission: SubmissionResult): string {
  const { repair, maxScore } = submission;
  if (kind === "late") return describeLateness(submission);
  if (kind === "suite") return repair ? "The testcases, after the repair" : "The testcases";
  if (kind === "percentOff") return `Staff took ${percent}% off`;
  if (kind === "bounds") return `Kept within 0 to ${formatPoints(maxScore)}`;
  if (kind === "mark") return `Marked by hand, out of ${formatPoints(manualPointsOf(submission))}`;
  return kind === "add" ? "Marks from staff" : "Set by staff";
}

export function describeLateness({ late, adjustments }: SubmissionResult): string {
  const days = decided(adjustments, "daysLate");
  const said = late?.seconds === undefined ? "Late" : `Late by ${describeDuration(late.seconds)}`;
  if (days === undefined) return said;
  if (days === 0) return `${said}, which staff excused`;
  return late?.byStaff
    ? `Late by ${plural(days, "day")}`
    : `${said}, counted as ${plural(days, "day")}`;
}

function describeDuration(seconds: number): string {
  const minutes = Math.ceil(seconds / 60);
  const units = {
    day: Math.floor(minutes / 1440),
    hour: Math.floor(minutes / 60) % 24,
    minute: minutes % 60,
  };
  const parts = Object.entries(units).filter(([, count]) => count > 0);
  return parts.map(([unit, count]) => plural(count, unit)).join(" ") || "under a minute";
}

/** Such as "+4 (Clear helpers); 10% off, repaired (A semicolon)". Empty if there are none. */
export function describeAdjustments(adjustments: Adjustment[] = []): string {
  return adjustments.map(describeAdjustment).join("; ");
}

function describeAdjustment({ use, daysLate, percentOff, add, set, comment }: Adjustment): string {
  const what = [
    use !== undefined && "repaired",
    daysLate !== undefined && (daysLate ? `${plural(daysLate, "day")} late` : "not late"),
    percentOff !== undefined && `${percentOff}% off`,
    add !== undefined && signed(add),
    set !== undefined && `set to ${formatPoints(set)}`,
  ]
    .filter(Boolean)
    .join(", ");
  return what && comment ? `${what} (${comment})` : what || comment!;
}

/** Such as "4 (Clear helpers)". */
export function describeMark({ points, comment }: Mark): string {
  return formatPoints(points) + (comment ? ` (${comment})` : "");
}

/** The value in a column that only one of a student's rows may fill. */
export function decided<Key extends "set" | "daysLate" | "use">(
  adjustments: Adjustment[] | undefined,
  key: Key,
): Adjustment[Key] {
  return adjustments?.find((each) => each[key] !== undefined)?.[key];
}

export function commentsOf({ mark, adjustments = [] }: SubmissionResult): string[] {
  return [mark, ...adjustments].flatMap((each) => each?.comment ?? []);
}

/** What the testcases gave, before lateness and adjustments. */
export function rawScoreOf({ tests }: SubmissionResult): number {
  return sumPoints(tests.map(({ score }) => score));
}

function signed(points: number): string {
  return formatPoints(points).replace(/^(?=[1-9]|0\.)/, "+");
}
