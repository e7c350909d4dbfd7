// Keeps the files to upload in step with the record beside them.

import { randomUUID } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { rename, rm } from "node:fs/promises";
import { join } from "node:path";
import { printableLine } from "../common/printable.js";
import { saveFile } from "../common/save.js";
import type { Results } from "../results/record.js";
import { type Circumstances, fillRows } from "./fill.js";
import { type Filling, parseNumber, type Sheet, type SheetFormat } from "./sheet.js";
import { FORMATS } from "./sites.js";
import { openSheet, savedPath, savedSheets, waitingPath, whereIs } from "./worksheet.js";
import type { WorksheetOptions } from "./worksheet.js";

/** The records that the new one follows in the folder. */
export interface Earlier {
  /** The site may hold the grades of any. */
  all: Results[];
  /** Those that the sheet in the folder may have been made from. */
  besideOurs: Results[];
}

/** Whether a run stopped after it withdrew the files, so that they lag behind the record. */
export function wasInterrupted(folder: string): boolean {
  return FORMATS.map((format) => savedPath(format, folder)).some((path) => whereIs(path) !== path);
}

/** Call it just before the record is replaced, so that no failure leaves a stale file to upload. */
export async function withdrawUploads(folder: string): Promise<void> {
  for (const format of FORMATS) await withdraw(format, folder);
}

async function withdraw(format: SheetFormat, folder: string): Promise<void> {
  const path = savedPath(format, folder);
  for (const name of format.files.slice(1)) await rm(join(folder, name), { force: true });
  if (existsSync(path)) await rename(path, waitingPath(path));
}

/** Saves the files to upload for `results`, and returns what the instructor must be told. */
export async function saveUploads(
  options: WorksheetOptions,
  results: Results,
  earlier: Earlier,
  renderPage: Filling["renderPage"],
): Promise<string[]> {
  const { path, folder, replaceGrades = false } = options;
  const given = path ? await openSheet(path, options, results.submissions) : undefined;
  const saved = await savedSheets(options, results.submissions);
  const notes: string[] = [];
  for (const format of FORMATS) {
    const ourPath = savedPath(format, folder);
    const ours = saved.find(({ site }) => site === format.site);
    const sheet = given?.site === format.site ? given : ours;
    if (!ours) notes.push(...(await setAside(format, folder, "can no longer be read")));
    if (!sheet) continue;

    const isOurs = sheet === ours || (ours !== undefined && isSameFile(path!, ourPath));
    const asOurs = { results, earlier: earlier.besideOurs, isOurs: true, replaceGrades };
    const filling = fillRows(sheet, isOurs ? asOurs : { ...asOurs, earlier: earlier.all, isOurs });
    if (sheet === ours) {
      notes.push(
        `Filling in ${ourPath} again. For what changed on the site, add --worksheet FILE.`,
      );
    } else if (ours && !isOurs && losesGrades(ours, sheet, asOurs)) {
      notes.push(...(await setAside(format, folder, `has grades set by hand that ${path} lacks`)));
    }
    const { files, steps } = sheet.upload({ ...filling, folder, renderPage });
    for (const [name, contents] of files) await saveFile(join(folder, name), contents);
    await rm(waitingPath(ourPath), { force: true });
    const warning = await options.warning?.();
    notes.push(...filling.notes, ...(warning ? [warning] : []), ...steps);
  }
  return notes.map(printableLine);
}

function isSameFile(a: string, b: string): boolean {
  return readFileSync(whereIs(a)).equals(readFileSync(whereIs(b)));
}

function losesGrades(ours: Sheet, next: Sheet, circumstances: Circumstances): boolean {
  const held = new Map(next.people.map(({ siteId, grade }) => [siteId, parseNumber(grade)]));
  return [...fillRows(ours, circumstances).typedIn].some(
    ({ siteId, grade }) => !Object.is(held.get(siteId), parseNumber(grade)),
  );
}

/** Takes a site's files out of use for good, but keeps the sheet: someone may have typed into it. */
async function setAside(format: SheetFormat, folder: string, cause: string): Promise<string[]> {
  await withdraw(format, folder);
  const path = savedPath(format, folder);
  if (!existsSync(waitingPath(path))) return [];
  const aside = waitingPath(`${path}.${randomUUID().slice(0, 8)}`);
  await rename(waitingPath(path), aside);
  return [`The earlier ${path} ${cause}. It is not for upload, and is kept as ${aside}.`];
}
