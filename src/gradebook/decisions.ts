// Applies the adjustments file and the marks to a run.

import { compareNames, listSome, plural } from "../common/words.js";
import type { Entry } from "../intake/submission.js";
import type { CourseSite } from "../lms/index.js";
import type { Results, SubmissionResult } from "../results/record.js";
import type { Adjustment, Mark, Repair, Scoring } from "../results/record-scoring.js";
import { decided } from "../results/steps.js";
import type { AdjustmentsFile } from "./adjustments.js";
import { withMarkedFiles } from "./marking-state.js";
import type { Marks } from "./marks.js";
import type { MarksFolder } from "./marks-folder.js";
import { emptyEntry, spellingsOf } from "./no-upload.js";
import { scoreAll } from "./score.js";

export interface StaffDecisions {
  byId: Map<string, Adjustment[]>;
  marks: Map<string, Mark>;
  /** What to grade: the entries and those who have only a `use` or `set`, with each `use` in place. */
  entries: Entry[];
  /** The earlier rows of those who are not among `entries`, and who stay in the record. */
  kept: SubmissionResult[];
  /** The results with their final scores. */
  apply(graded: Results): Results;
}

interface DecisionOptions {
  path?: string;
  marksFolder?: MarksFolder;
  scoring?: Scoring;
  earlier?: Results;
  roster: CourseSite["roster"];
  note: (text: string) => void;
}

/** Reads the adjustments and the marks, and works out whom to grade, so it must run before the grading. */
export async function openDecisions(
  uploads: Entry[],
  options: DecisionOptions,
): Promise<StaffDecisions> {
  const { path, scoring, earlier, note } = options;
  const present = new Set(uploads.map(({ id }) => id));
  const remembered = earlier?.noUpload?.filter((id) => !present.has(id)) ?? [];
  const absent = earlier?.submissions.filter(({ id }) => !present.has(id)) ?? [];
  const { file, marked, kept, noUpload } = await readFor(uploads, absent, remembered, options);
  const byId = file?.byId ?? new Map<string, Adjustment[]>();
  if (byId.size > 0) note(`Using the adjustments for ${plural(byId.size, "student")} in ${path}.`);
  file?.notes.forEach(note);
  const marks = marked?.byId ?? new Map<string, Mark>();
  if (marks.size > 0) {
    note(`Using the marks for ${plural(marks.size, "student")} in ${options.marksFolder!.path}.`);
  }
  marked?.notes.forEach(note);
  if (!scoring?.latePolicy && [...byId.values()].some((each) => decided(each, "daysLate"))) {
    note("days_late costs nothing, since the config has no latePolicy.");
  }

  const isGraded = (id: string): boolean =>
    (decided(byId.get(id), "use") ?? decided(byId.get(id), "set")) !== undefined;
  for (const [what, given] of Object.entries({ adjustments: byId, marks })) {
    const waiting = noUpload.filter((id) => given.has(id) && !isGraded(id));
    if (waiting.length === 0) continue;
    note(
      `The ${what} of ${waiting.join(", ")} wait, since there is no upload to apply them to. ` +
        'To give a grade without one, add "use" or "set".',
    );
  }
  const entries = [...uploads, ...noUpload.filter(isGraded).map(emptyEntry)];
  if (entries.length > uploads.length) entries.sort((a, b) => compareNames(a.id, b.id));
  const repairs = new Map<string, Repair>();
  for (const [at, own] of entries.entries()) {
    const use = file?.uses.get(own.id);
    if (!use) continue;
    const { entry, repair } = await (await import("./repair.js")).repaired(own, use);
    entries[at] = entry;
    repairs.set(own.id, repair);
  }
  return {
    byId,
    marks,
    entries,
    kept,
    apply({ submissions, ...run }) {
      const rows = submissions.map((row) => ({ ...row, repair: repairs.get(row.id) }));
      const header = { ...run, noUpload: noUpload.length > 0 ? noUpload : undefined };
      const results = scoreAll({ ...header, submissions: rows }, scoring, byId, marks);
      const above = results.submissions.filter(({ score, maxScore }) => (score ?? 0) > maxScore);
      if (above.length > 0)
        note(`"set" is above the maximum for ${listSome(above.map(({ id }) => id))}.`);
      const before = new Map(earlier?.submissions.map((row) => [row.id, row]));
      return {
        ...results,
        submissions: results.submissions.map((row) => withMarkedFiles(row, before.get(row.id))),
      };
    },
  };
}

/**
 * Reads the staff's files. A student with no upload has a result only because of the adjustments
 * file, so if there is one, their earlier result is not kept: the file decides it again.
 */
async function readFor(
  uploads: Entry[],
  absent: SubmissionResult[],
  remembered: string[],
  { path, marksFolder, scoring, roster }: DecisionOptions,
): Promise<{
  file?: AdjustmentsFile;
  marked?: Marks;
  kept: SubmissionResult[];
  noUpload: string[];
}> {
  const folder = marksFolder?.files.length ? marksFolder : undefined;
  if (path === undefined && !folder) return { kept: absent, noUpload: remembered };
  const sent = absent.filter(({ id }) => !remembered.includes(id));
  const senders = [...uploads, ...sent];
  const uploaded = new Set(senders.map(({ id }) => id));
  const spellings = spellingsOf(uploaded, await roster(senders), remembered);
  const file =
    path === undefined
      ? undefined
      : await (await import("./adjustments.js")).readAdjustments(path, spellings);
  const marked =
    folder &&
    (await (await import("./marks.js")).readMarks(folder, spellings, scoring?.manualPoints));
  const isNamed = (id: string): boolean => [file, marked].some((each) => each?.byId.has(id));
  const noUpload = [...new Set(spellings.map(([, id]) => id))]
    .filter((id) => !uploaded.has(id) && (isNamed(id) || remembered.includes(id)))
    .sort(compareNames);
  return { file, marked, kept: file ? sent : absent, noUpload };
}
