// Applies the adjustments file to a run.

import { listSome, plural } from "../common/words.js";
import type { Entry } from "../intake/submission.js";
import type { Results } from "../results/record.js";
import type { Adjustment, Repair, Scoring } from "../results/record-scoring.js";
import { decided } from "../results/steps.js";
import { scoreAll } from "./score.js";

export interface StaffDecisions {
  byId: Map<string, Adjustment[]>;
  /** What to grade: the entries, with each `use` in its student's place. */
  entries: Entry[];
  /** The results with their final scores. */
  apply(graded: Results): Results;
}

/** Call it before grading. `others` are in the record and not in this run. */
export async function openDecisions(
  entries: Entry[],
  others: { id: string }[],
  { path, scoring, note }: { path?: string; scoring?: Scoring; note: (text: string) => void },
): Promise<StaffDecisions> {
  const ids = [...entries, ...others].map(({ id }) => id);
  const file =
    path === undefined ? undefined : (await import("./adjustments.js")).readAdjustments(path, ids);
  const byId = file?.byId ?? new Map<string, Adjustment[]>();
  if (byId.size > 0) note(`Using the adjustments for ${plural(byId.size, "student")} in ${path}.`);
  file?.notes.forEach(note);
  if (!scoring?.latePolicy && [...byId.values()].some((each) => decided(each, "daysLate"))) {
    note("days_late costs nothing, since the config has no latePolicy.");
  }

  const repairs = new Map<string, Repair>();
  const toGrade = [...entries];
  for (const [at, own] of entries.entries()) {
    const use = file?.uses.get(own.id);
    if (!use) continue;
    const { entry, repair } = await (await import("./repair.js")).repaired(own, use);
    toGrade[at] = entry;
    repairs.set(own.id, repair);
  }
  return {
    byId,
    entries: toGrade,
    apply(graded) {
      const submissions = graded.submissions.map((row) => ({
        ...row,
        repair: repairs.get(row.id),
      }));
      const results = scoreAll({ ...graded, submissions }, scoring, byId);
      const above = results.submissions.filter(({ score, maxScore }) => (score ?? 0) > maxScore);
      if (above.length > 0)
        note(`"set" is above the maximum for ${listSome(above.map(({ id }) => id))}.`);
      return results;
    },
  };
}
