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
import { merge, requireRoomFor } from "./merge.js";
import { warnOfNewFiles } from "./new-files.js";
import { openOutFolder, type OutFolder } from "./out-folder.js";
import { recognise } from "./recognise.js";

const MOST_CHANGES = 25;

export interface GradebookOptions extends Pick<CourseSiteOptions, "worksheet" | "note"> {
  out?: string;
  /** The path of the adjustments file. */
  adjustments?: string;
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
    scoring,
    earlier,
    roster: site.roster,
    note,
  });
  const keeping = new Set([...decisions.byId.keys(), ...decisions.kept.map(({ id }) => id)]);
  return {
    entries: decisions.entries,
    earlier,
    losingAdjustments: (earlier?.submissions ?? [])
      .filter(({ id, adjustments }) => adjustments && !keeping.has(id))
      .map(({ id }) => id),
    requireRoomFor: (run) =>
      folder && requireRoomFor({ ...run, scoring }, testcases, decisions.kept, folder),
    score: (graded) => decisions.apply(graded),
    [Symbol.dispose]: () => folder?.[Symbol.dispose](),
    async save(results) {
      if (!folder) return [];
      const { record, notes } = merge(results, testcases, decisions, folder);
      const kept = await folder.save(record, site.withdraw);
      return [
        ...notes,
        `Saved the results in ${folder.path}.`,
        ...(await site.save(
          record,
          () => folder.history(),
          (row) => renderStudentPage(record, row),
        )),
        ...(kept ? [`The record before this run is kept as ${kept}, for "compare".`] : []),
        ...(earlier
          ? [drawChanges(compareRecords(earlier, record), options.screen, MOST_CHANGES)]
          : []),
        ...warnOfNewFiles(record.submissions),
      ];
    },
  };
}
