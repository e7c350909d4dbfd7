// The files that are graded, for a command that reads a class and gives no grades.

import { NobodyGraded, SetupError } from "../common/errors.js";
import { listSome } from "../common/words.js";
import type { Entry } from "../intake/submission.js";
import type { Results } from "../results/record.js";
import { decided } from "../results/steps.js";
import { readAdjustments } from "./adjustments.js";
import { emptyEntry, spellingsOf } from "./no-upload.js";
import { recognise } from "./recognise.js";
import { repaired } from "./repair.js";

/**
 * The entries with each `use` in its student's place. There is no sheet to ask, so a `use` for an
 * unknown id is taken to be that of a student who uploaded nothing.
 */
export async function gradedWork(
  found: Entry[],
  { path, earlier, note }: { path?: string; earlier?: Results; note: (text: string) => void },
): Promise<Entry[]> {
  const uploads = earlier ? recognise(found, earlier.submissions, { hasWorksheet: false }) : found;
  if (path === undefined) return uploads;
  const entries = new Map(uploads.map((entry) => [entry.id, entry]));
  try {
    const spellings = spellingsOf(new Set(entries.keys()), [], []);
    const { uses, byId } = await readAdjustments(path, spellings, { allowsOthers: true });
    // The row may name the student as the sheet does. The record knows whom it was applied to.
    const appliedTo = (id: string): string | undefined =>
      earlier?.submissions.find(
        (row) =>
          !uses.has(row.id) && decided(row.adjustments, "use") === decided(byId.get(id), "use"),
      )?.id;
    const ids: string[] = [];
    for (const [written, use] of uses) {
      const id = entries.has(written) ? written : (appliedTo(written) ?? written);
      entries.set(id, (await repaired(entries.get(id) ?? emptyEntry(id), use)).entry);
      ids.push(id);
    }
    if (ids.length > 0)
      note(`For ${listSome(ids)}, the files that "use" names in ${path} are read.`);
    const added = [...entries.keys()].slice(uploads.length);
    if (added.length > 0) {
      note(`No upload here has the id ${listSome(added)}, so each counts as one more student.`);
    }
    return [...entries.values()];
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    const cause = error instanceof NobodyGraded ? error.cure : error.message;
    note(`Warning: everyone's own upload is read, and no "use" row is applied. ${cause}`);
    return uploads;
  }
}
