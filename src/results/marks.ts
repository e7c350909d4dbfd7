// Who has a hand mark, and who still needs one. No Node imports: the HTML report runs this too.

import type { SubmissionResult } from "./record.js";
import { hasGrade, manualPointsOf } from "./summary.js";

/** Of a marker's file, which the class report writes and `grade` reads. */
export const MARK_COLUMNS = ["id", "mark", "comment", "by", "files_hash"] as const;
/** It keeps a spreadsheet from taking a hash for a number. */
export const HASH_PREFIX = "sha256:";
export const LONGEST_COMMENT = 2000;

/** Whether a person has something to mark. Code that does not build can still be read. */
export function isMarkable(submission: SubmissionResult): boolean {
  return hasGrade(submission) && submission.status !== "invalid" && manualPointsOf(submission) > 0;
}

/** Whether the grade still lacks its mark. An `add` or a `set` counts as one. */
export function isUnmarked(submission: SubmissionResult): boolean {
  const { mark, adjustments = [] } = submission;
  const isDecided = adjustments.some(({ add, set }) => (add ?? set) !== undefined);
  return isMarkable(submission) && !mark && !isDecided;
}
