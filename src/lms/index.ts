// Gives grades back to a course site: lateness, and the sheet to upload.

import { SetupError } from "../common/errors.js";
import type { Entry } from "../intake/submission.js";
import type { Results } from "../results/record.js";
import { applyLatePolicy, type LatePolicy } from "./late.js";
import type { ColumnNames } from "./sheet.js";

export interface CourseSiteOptions {
  /** The instructor's sheet, and the folder in which to save it once filled in. */
  worksheet?: { path: string; columns: ColumnNames; folder: string };
  latePolicy?: LatePolicy;
  note: (text: string) => void;
}

export interface CourseSite {
  withPenalties(results: Results): Results;
  /** Saves the files to upload, if there is a worksheet, and notes what to do with them. */
  save(results: Results): Promise<void>;
}

/** Call it before grading. It checks the worksheet, and marks the entries that it says are late. */
export async function openCourseSite(
  entries: Entry[],
  { worksheet, latePolicy, note }: CourseSiteOptions,
): Promise<CourseSite> {
  const sheet =
    worksheet &&
    (await (
      await import("./worksheet.js")
    ).openWorksheet(worksheet.path, worksheet.columns, entries));

  if (latePolicy && sheet?.hidesLateness) {
    throw new SetupError(
      "The late policy needs the worksheet's Status column, in English. Download the worksheet " +
        "with Moodle set to English, or take latePolicy out of the config.",
    );
  }
  if (latePolicy && !sheet && entries.some(({ student }) => student?.site !== "canvas")) {
    note("Only Moodle's worksheet and Canvas's download say who was late: others lose nothing.");
  }
  return {
    withPenalties(results) {
      if (!latePolicy) return results;
      const submissions = results.submissions.map((each) => applyLatePolicy(each, latePolicy));
      return { ...results, submissions };
    },
    async save(results) {
      if (sheet) (await sheet.save(results, worksheet.folder)).forEach(note);
    },
  };
}
