// Gives grades back to a course site: lateness, and the sheet to upload.

import { SetupError } from "../common/errors.js";
import { shellWord } from "../common/words.js";
import type { Entry } from "../intake/submission.js";
import type { Results } from "../results/record.js";
import type { LatePolicy } from "../results/record-scoring.js";
import { traitsOf } from "../results/site-traits.js";
import type { Sender } from "./join.js";
import { pulledRoster } from "./moodle/pulled.js";
import type { Enrolled } from "./roster.js";
import type { UploadRequest } from "./sheet.js";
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
  /** The students on the sheet or in the pulled folder, and which of `senders` is each one's work. */
  roster: (senders: Sender[]) => Promise<Enrolled[]>;
  /** Takes the files to upload out of use. Call it just before their record is replaced. */
  withdraw: () => Promise<void>;
  /**
   * Saves them for the whole new record, if there is a worksheet or was one, and returns what to do
   * with them. `history` gives the folder's older records.
   */
  save(
    results: Results,
    history: () => Results[],
    renderPage: UploadRequest["renderPage"],
  ): Promise<string[]>;
}

/** Call it before grading. It checks the worksheet, and marks the entries that it says are late. */
export async function openCourseSite(
  entries: Entry[],
  { worksheet, previous, latePolicy, note }: CourseSiteOptions,
): Promise<CourseSite> {
  const isPulled = entries.some(({ student, source }) => student?.pulled?.source === source);
  if (isPulled && worksheet?.path) {
    throw new SetupError(
      'Pulled submissions need no worksheet. Leave out --worksheet, and send the grades with "push".',
    );
  }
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
  const lacksLateness = ({ student }: Entry): boolean =>
    traitsOf(student).latenessIn !== "download";
  if (latePolicy && !sheet && entries.some(lacksLateness)) {
    note(
      "Only pull, Moodle's worksheet and Canvas's download say who was late. For others, set days_late.",
    );
  }
  const roster: CourseSite["roster"] = async (senders) => {
    if (isPulled) return pulledRoster(entries, senders);
    return sheet ? (await import("./roster.js")).rosterOf(sheet, senders) : [];
  };
  if (!worksheet) {
    return { roster, withdraw: () => Promise.resolve(), save: () => Promise.resolve([]) };
  }

  const { saveUploads } = await import("./uploads.js");
  const { wasInterrupted, withdrawUploads } = await import("./saved.js");
  const mayLag = wasInterrupted(worksheet.folder);
  return {
    roster,
    withdraw: () => withdrawUploads(worksheet.folder),
    async save(results, history, renderPage) {
      const last = previous ? [previous] : [];
      const all = sheet ? [...last, ...history()] : [];
      const notes = await saveUploads(
        worksheet,
        results,
        { all, uploadSources: mayLag ? all : last },
        renderPage,
      );
      const push = `simplefs-grader push ${shellWord(worksheet.folder)}`;
      return isPulled ? [...notes, `To see what would change in Moodle: ${push}`] : notes;
    },
  };
}
