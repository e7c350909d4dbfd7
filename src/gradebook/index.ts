// All that lies between verdicts and saved grades: lateness, the staff's decisions, and the results
// that the folder holds already.

import type { Testcase } from "../grader/suite/suite.js";
import type { Entry } from "../intake/submission.js";
import { type CourseSiteOptions, openCourseSite } from "../lms/index.js";
import { renderStudentPage } from "../report/html/index.js";
import { drawChanges } from "../report/terminal/class-changes.js";
import type { Screen } from "../report/terminal/style.js";
import { compareRecords } from "../results/changes.js";
import type { RecordHeader } from "../results/conditions.js";
import type { Results } from "../results/record.js";
import type { Scoring } from "../results/record-scoring.js";
import { openDecisions } from "./decisions.js";
import { describeMarking } from "./marking-state.js";
import type { FoundMarks } from "./marks-folder.js";
import { merge, requireRoomFor } from "./merge.js";
import { warnOfNewFiles } from "./new-files.js";
import { openOutFolder, type OutFolder } from "./out-folder.js";
import { recognise } from "./recognise.js";

const MOST_CHANGES = 25;

export interface GradebookOptions extends Pick<CourseSiteOptions, "worksheet" | "note"> {
  out?: string;
  /** The path of the adjustments file. */
  adjustments?: string;
  /** Absent for a command that gives no marks. */
  marks?: FoundMarks;
  scoring?: Scoring;
  testcases: Testcase[];
  screen: Screen;
}

/** It holds the lock on `out` until it is disposed of. */
export interface Gradebook extends Disposable {
  /** What to grade. */
  entries: Entry[];
  /** The record that `out` holds. */
  earlier?: Results;
  /** The ids of those who have adjustments in that record, and would have none after this run. */
  losingAdjustments: string[];
  /** The same for a mark. */
  losingMarks: string[];
  /**
   * Call it before grading. It throws if the results of `run` could not be merged with the saved
   * ones.
   */
  requireRoomFor(run: RecordHeader): void;
  /** The results with their final scores. */
  score(graded: Results): Results;
  /** Saves them among the earlier ones, if there is a folder. Returns what the user must be told. */
  save(results: Results): Promise<string[]>;
}

/** Whatever is wrong with the folder, the worksheet or the adjustments is found here, before grading. */
export async function openGradebook(
  entries: Entry[],
  options: GradebookOptions,
): Promise<Gradebook> {
  const { out, note } = options;
  const folder = out === undefined ? undefined : await openOutFolder(out, note);
  try {
    return await open(entries, options, folder);
  } catch (error) {
    folder?.[Symbol.dispose]();
    throw error;
  }
}

async function open(
  found: Entry[],
  options: GradebookOptions,
  folder?: OutFolder,
): Promise<Gradebook> {
  const { worksheet, scoring, testcases, note } = options;
  const earlier = folder?.earlier;
  const hasWorksheet = worksheet?.path !== undefined;
  const entries = earlier ? recognise(found, earlier.submissions, { hasWorksheet }) : found;
  const site = await openCourseSite(entries, {
    worksheet,
    previous: earlier,
    latePolicy: scoring?.latePolicy,
    note,
  });
  const decisions = await openDecisions(entries, {
    path: options.adjustments,
    marksFolder: options.marks?.folder,
    scoring,
    earlier,
    roster: site.roster,
    note,
  });
  const kept = new Set(decisions.kept.map(({ id }) => id));
  const losing = (field: "adjustments" | "mark", given: Map<string, unknown>): string[] =>
    (earlier?.submissions ?? [])
      .filter((row) => row[field] && !given.has(row.id) && !kept.has(row.id))
      .map(({ id }) => id);
  const marking = ({ submissions }: Results): string[] =>
    options.marks ? describeMarking(submissions) : [];
  return {
    entries: decisions.entries,
    earlier,
    losingAdjustments: losing("adjustments", decisions.byId),
    losingMarks: losing("mark", decisions.marks),
    requireRoomFor: (run) =>
      folder && requireRoomFor({ ...run, scoring }, testcases, decisions.kept, folder),
    score: (graded) => decisions.apply(graded),
    [Symbol.dispose]: () => folder?.[Symbol.dispose](),
    async save(results) {
      if (!folder) return marking(results);
      const { record, notes } = merge(results, testcases, decisions, folder);
      const replaced = await folder.save(record, site.withdraw);
      return [
        ...notes,
        `Saved the results in ${folder.path}.`,
        ...(await site.save(
          record,
          () => folder.history(),
          (row) => renderStudentPage(record, row),
        )),
        ...(replaced ? [`The record before this run is kept as ${replaced}, for "compare".`] : []),
        ...(earlier
          ? [drawChanges(compareRecords(earlier, record), options.screen, MOST_CHANGES)]
          : []),
        ...marking(record),
        ...warnOfNewFiles(record.submissions),
      ];
    },
  };
}
