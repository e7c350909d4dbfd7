// Keeps the files to upload in step with the record beside them.

import { rm } from "node:fs/promises";
import { join } from "node:path";
import { printableLine } from "../common/printable.js";
import { saveFile } from "../common/save.js";
import type { Results } from "../results/record.js";
import { type FillOptions, fillRows, gradeIn } from "./fill.js";
import { exportPath, rememberGradesOnly, setAside, uploadPath } from "./saved.js";
import { outdatedPath, withdraw } from "./saved.js";
import type { UploadRequest, Person, Sheet } from "./sheet.js";
import { openSheets, type SiteSheets, type WorksheetOptions } from "./worksheet.js";

/** The records that the new one follows in the folder. */
export interface EarlierRecords {
  /** The site may hold grades from any of these records. */
  all: Results[];
  /** The records that the upload in the folder may have been made from. */
  uploadSources: Results[];
}

/** Saves the files to upload for `results`, and returns what the instructor must be told. */
export async function saveUploads(
  options: WorksheetOptions,
  results: Results,
  earlier: EarlierRecords,
  renderPage: UploadRequest["renderPage"],
): Promise<string[]> {
  const { path, folder, replaceGrades, ignoreDates, includeUnmarked } = options;
  const notes: string[] = [];
  for (const sheets of await openSheets(options, results.submissions)) {
    const { format, sheet, lastUpload, saved } = sheets;
    if (!saved.upload) notes.push(...(await setAside(format, folder, "can no longer be read")));
    if (!sheet) continue;

    const gradesOnly = await rememberGradesOnly(folder, options.gradesOnly);
    const isNewExport = !saved.exported?.copy.equals(sheet.copy);
    const continuing = (upload: Sheet, exported: Sheet): FillOptions => ({
      results,
      earlier: earlier.all,
      lastUpload: { rows: rowsToSend(upload, exported), madeFrom: earlier.uploadSources },
      maybeSent: upload.people,
      gradesOnly,
      ignoreDates,
      includeUnmarked,
    });
    const fillOptions = lastUpload
      ? continuing(lastUpload, sheet)
      : {
          results,
          earlier: earlier.all,
          maybeSent: isNewExport ? [] : (saved.upload?.people ?? []),
        };
    const filled = fillRows(sheet, {
      ...fillOptions,
      replaceGrades,
      gradesOnly,
      ignoreDates,
      includeUnmarked,
    });

    if (lastUpload && lastUpload === saved.upload) {
      notes.push(
        `Filling in ${uploadPath(format, folder)} again, from the sheet that you last gave. If ` +
          "anything changed on the site since, also by your own upload, add --worksheet FILE.",
      );
    } else if (losesGrades(sheets, continuing)) {
      notes.push(...(await setAside(format, folder, `has grades set by hand that ${path} lacks`)));
    }
    const hasLatePolicy = results.scoring?.latePolicy !== undefined;
    const upload = sheet.upload({ ...filled, folder, gradesOnly, hasLatePolicy, renderPage });
    await withdraw(format, folder);
    const outdated = outdatedPath(uploadPath(format, folder));
    // If this run is cut short, the next must not lay the old upload over the new export.
    if (!lastUpload && isNewExport) await rm(outdated, { force: true });
    if (isNewExport) await saveFile(exportPath(format, folder), sheet.copy);
    for (const [name, contents] of upload.files) await saveFile(join(folder, name), contents);
    await rm(outdated, { force: true });
    const warning = await options.warning?.();
    notes.push(...filled.notes, ...(warning ? [warning] : []), ...upload.steps);
  }
  return notes.map(printableLine);
}

/** An upload that is its own export may also hold grades that a teacher gave on the site. */
function rowsToSend(upload: Sheet, exported: Sheet): Person[] {
  return upload.people.filter(
    ({ grade, hasGradeRecord }) => grade !== "" && !(upload === exported && hasGradeRecord),
  );
}

/** Whether grades were typed into the last upload that the sheet which was given lacks. */
function losesGrades(
  { sheet, lastUpload = sheet, saved: { upload, exported = upload } }: SiteSheets,
  fillOptionsOf: (upload: Sheet, exported: Sheet) => FillOptions,
): boolean {
  if (!upload || !exported) return false;
  const held = new Map(lastUpload!.people.map(({ siteId, grade }) => [siteId, gradeIn(grade)]));
  return [...fillRows(exported, fillOptionsOf(upload, exported)).changes].some(
    ([{ siteId }, { grade, result }]) => !result && !Object.is(held.get(siteId), gradeIn(grade)),
  );
}
