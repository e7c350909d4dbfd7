// Gives grades back to a course site: lateness, and the sheet to upload.

import { SetupError } from "../common/errors.js";
import type { Entry } from "../intake/submission.js";
import type { Results } from "../results/record.js";
import type { LatePolicy } from "../results/record-scoring.js";
import type { WorksheetOptions } from "./worksheet.js";

export interface CourseSiteOptions {
  /** Present if there is a folder to save in. */
  worksheet?: WorksheetOptions;
  /** The record that the folder holds now. */
  previous?: Results;
  latePolicy?: LatePolicy;
  note: (text: string) => void;
}

export interface CourseSite {
  /**
   * Saves the files to upload beside the whole record, if there is a worksheet or was one, and returns
   * what to do with them. `earlier` gives the records that it follows in the folder, the latest first.
   */
  save(results: Results, earlier: () => Results[]): Promise<string[]>;
}

/** Call it before grading. It checks the worksheet, and marks the entries that it says are late. */
export async function openCourseSite(
  entries: Entry[],
  { worksheet, previous, latePolicy, note }: CourseSiteOptions,
): Promise<CourseSite> {
  const ids = new Set(entries.map(({ id }) => id));
  const kept = previous?.submissions.filter(({ id }) => !ids.has(id));
  const sheet =
    worksheet && (await (await import("./worksheet.js")).checkWorksheet(worksheet, entries, kept));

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
    async save(results, earlier) {
      if (!worksheet) return [];
      const { saveUploads } = await import("./worksheet.js");
      return saveUploads(worksheet, results, sheet ? earlier() : []);
    },
  };
}
