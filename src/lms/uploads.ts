// Keeps the files to upload in step with the record beside them.

import { rm } from "node:fs/promises";
import { join } from "node:path";
import { printableLine } from "../common/printable.js";
import { saveFile } from "../common/save.js";
import type { Results } from "../results/record.js";
import { type Circumstances, fillRows, gradeIn } from "./fill.js";
import { exportPath, rememberGradesOnly, setAside, uploadPath } from "./saved.js";
import { waitingPath, withdraw } from "./saved.js";
import type { Filling, Person, Sheet } from "./sheet.js";
import { openSheets, type SiteSheets, type WorksheetOptions } from "./worksheet.js";

/** The records that the new one follows in the folder. */
export interface Earlier {
  /** The site may hold the grades of any. */
  all: Results[];
  /** Those that the upload in the folder may have been made from. */
  besideOurs: Results[];
}

/** Saves the files to upload for `results`, and returns what the instructor must be told. */
export async function saveUploads(
  options: WorksheetOptions,
  results: Results,
  earlier: Earlier,
  renderPage: Filling["renderPage"],
): Promise<string[]> {
  const { path, folder, replaceGrades, ignoreDates } = options;
  const notes: string[] = [];
  for (const sheets of await openSheets(options, results.submissions)) {
    const { format, sheet, draft, saved } = sheets;
    if (!saved.upload) notes.push(...(await setAside(format, folder, "can no longer be read")));
    if (!sheet) continue;

    const gradesOnly = await rememberGradesOnly(folder, options.gradesOnly);
    const isNewExport = !saved.exported?.copy.equals(sheet.copy);
    const drafted = (upload: Sheet, exported: Sheet): Circumstances => ({
      results,
      earlier: earlier.all,
      draft: { rows: rowsToSend(upload, exported), madeFrom: earlier.besideOurs },
      maybeSent: upload.people,
      gradesOnly,
      ignoreDates,
    });
    const circumstances = draft
      ? drafted(draft, sheet)
      : {
          results,
          earlier: earlier.all,
          maybeSent: isNewExport ? [] : (saved.upload?.people ?? []),
        };
    const filled = fillRows(sheet, { ...circumstances, replaceGrades, gradesOnly, ignoreDates });

    if (draft && draft === saved.upload) {
      notes.push(
        `Filling in ${uploadPath(format, folder)} again, from the sheet that you last gave. If ` +
          "anything changed on the site since, also by your own upload, add --worksheet FILE.",
      );
    } else if (losesGrades(sheets, drafted)) {
      notes.push(...(await setAside(format, folder, `has grades set by hand that ${path} lacks`)));
    }
    const hasLatePolicy = results.scoring?.latePolicy !== undefined;
    const upload = sheet.upload({ ...filled, folder, gradesOnly, hasLatePolicy, renderPage });
    await withdraw(format, folder);
    const lastUpload = waitingPath(uploadPath(format, folder));
    // If this run is cut short, the next must not lay the old upload over the new export.
    if (!draft && isNewExport) await rm(lastUpload, { force: true });
    if (isNewExport) await saveFile(exportPath(format, folder), sheet.copy);
    for (const [name, contents] of upload.files) await saveFile(join(folder, name), contents);
    await rm(lastUpload, { force: true });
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
  { sheet, draft = sheet, saved: { upload, exported = upload } }: SiteSheets,
  circumstancesOf: (upload: Sheet, exported: Sheet) => Circumstances,
): boolean {
  if (!upload || !exported) return false;
  const held = new Map(draft!.people.map(({ siteId, grade }) => [siteId, gradeIn(grade)]));
  return [...fillRows(exported, circumstancesOf(upload, exported)).changes].some(
    ([{ siteId }, { grade, result }]) => !result && !Object.is(held.get(siteId), gradeIn(grade)),
  );
}
