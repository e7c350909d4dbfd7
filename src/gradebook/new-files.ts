// A `use` or `set` row overrules what the student's own files earn. If they hand in other files
// afterwards, the score does not show it, so the record remembers it until staff decide.

import { printableLine } from "../common/printable.js";
import { canonical } from "../results/conditions.js";
import type { SubmissionResult } from "../results/record.js";
import { decided } from "../results/steps.js";

/** `before` is the same student's row in the record that this one replaces. */
export function withNewFiles(row: SubmissionResult, before?: SubmissionResult): SubmissionResult {
  const decision = decisionIn(row);
  if (!before || !decision || [row, before].some(({ status }) => status === "error")) {
    return { ...row, newFilesSince: undefined };
  }
  const isUndecided = decision === decisionIn(before);
  // Whoever wrote or changed the row since the last run had that run's files in mind.
  const seen = (isUndecided ? before.newFilesSince : undefined) ?? handedIn(before);
  const now = handedIn(row);
  // A `use` row may name the very files that the student sent, now or in the last run.
  const isUsed = row.repair && (row.hash === now || (!isUndecided && row.hash === seen));
  return { ...row, newFilesSince: now === seen || isUsed ? undefined : seen };
}

export function warnOfNewFiles(rows: SubmissionResult[]): string[] {
  return rows
    .filter(({ newFilesSince }) => newFilesSince !== undefined)
    .map(({ id, adjustments }) => {
      const use = decided(adjustments, "use");
      const [column, effect] =
        use === undefined
          ? ["set", "that row still decides the score"]
          : ["use", `${use} is still graded in their place`];
      return printableLine(
        `Warning: ${id} handed in new files after their "${column}" row was written, and ` +
          `${effect}. To let the new files count, remove the row. To keep it, change its comment.`,
      );
    });
}

/** The rows that overrule the student's files, and the files that are graded instead. */
function decisionIn({ adjustments = [], repair, hash }: SubmissionResult): string | undefined {
  const rows = adjustments
    .filter(({ use, set }) => use !== undefined || set !== undefined)
    .map(({ use, set, comment }) => ({ use, set, comment }));
  return rows.length > 0 ? canonical([rows, repair && hash]) : undefined;
}

/** The hash of the files that the student handed in, or "" if they held no solution. */
function handedIn({ repair, hash }: SubmissionResult): string {
  return (repair ? repair.sentHash : hash) ?? "";
}
