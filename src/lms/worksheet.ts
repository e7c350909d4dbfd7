// Fills in the instructor's own grade sheet, and keeps the files to upload in step with the record.

import { randomUUID } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { rename, rm } from "node:fs/promises";
import { join } from "node:path";
import { SetupError } from "../common/errors.js";
import { groupBy } from "../common/group-by.js";
import { printableLine } from "../common/printable.js";
import { saveFile } from "../common/save.js";
import type { Entry } from "../intake/submission.js";
import type { Results } from "../results/record.js";
import { fillRows } from "./fill.js";
import { joinRows, type Sender } from "./join.js";
import { FORMATS, readSheet } from "./read.js";
import type { ColumnNames, Sheet, SheetFormat } from "./sheet.js";

export interface WorksheetOptions {
  /** Without one, a sheet that an earlier run saved in `folder` is filled in again. */
  path?: string;
  columns: ColumnNames;
  folder: string;
  /** Also replace grades that the grader did not write. */
  replaceGrades?: boolean;
  /** What the instructor must know before uploading. */
  warning?: () => Promise<string | undefined>;
}

/**
 * Call it before grading: anything wrong with a sheet that was given is a SetupError now, not
 * afterwards. Marks the entries that it says are late. `kept` are the others in the record.
 */
export async function checkWorksheet(
  options: WorksheetOptions,
  entries: Entry[],
  kept: Sender[] = [],
): Promise<Sheet | undefined> {
  const { path } = options;
  const all = [...entries, ...kept];
  const sheets = path ? [await read(path, options, all)] : await savedSheets(options, all);
  const [sheet] = sheets;
  if (!sheet) return undefined;
  const { senders, refusals } = joinRows(sheet, all);
  if (path && senders.size === 0) {
    const cure =
      "Download the worksheet and the submissions from the same assignment, and keep the files' names.";
    const causes = refusals.size > 0 ? [...refusals.values()].slice(0, 3) : [cure];
    const lines = [`No row of the worksheet ${path} matches a submission.`, ...causes];
    throw new SetupError(lines.map(printableLine).join("\n"));
  }
  const pairs = [...senders].flatMap(([row, sent]) => sent.map((sender) => ({ row, sender })));
  const rowsOf = groupBy(pairs, ({ sender }) => sender);
  for (const entry of entries) {
    const rows = rowsOf.get(entry)?.map(({ row }) => row);
    if (!rows) continue;
    // A group has one result, so an extension for any member counts for all.
    const seconds = Math.min(...rows.map((row) => row.lateSeconds ?? 0));
    if (seconds > 0) entry.late = { seconds };
    const settled = entry.student?.otherReadings?.find(({ siteId }) => siteId === rows[0]!.siteId);
    if (settled) entry.student = { site: sheet.site, ...settled };
  }
  return sheet;
}

/**
 * Saves the files to upload for `results`, and returns what the instructor must be told.
 * `earlier` are the records that it follows in the folder, the latest first.
 */
export async function saveUploads(
  options: WorksheetOptions,
  results: Results,
  earlier: Results[],
): Promise<string[]> {
  const { path, folder, replaceGrades = false } = options;
  const given = path ? await read(path, options, results.submissions) : undefined;
  const saved = await savedSheets(options, results.submissions);
  const notes: string[] = [];
  for (const format of FORMATS) {
    const ours = saved.find(({ site }) => site === format.site);
    const ourPath = pathOf(format, folder);
    const sheet = given?.site === format.site ? given : ours;
    if (!sheet) {
      notes.push(...(await setAside(format, folder, "can no longer be read")));
      continue;
    }
    const isOurs = sheet === ours || (!!ours && readFileSync(path!).equals(readFileSync(ourPath)));
    const filling = fillRows(sheet, { results, earlier, isOurs, replaceGrades });
    if (sheet === ours) notes.push(`Bringing ${ourPath} up to date with the results.`);
    if (ours && !isOurs && losesGrades(ours, sheet, results, earlier)) {
      notes.push(...(await setAside(format, folder, `has grades set by hand that ${path} lacks`)));
    }
    const { files, steps } = sheet.upload({ ...filling, results, folder });
    for (const [name, contents] of files) await saveFile(join(folder, name), contents);
    const warning = await options.warning?.();
    notes.push(...filling.notes, ...(warning ? [warning] : []), ...steps);
  }
  return notes.map(printableLine);
}

function pathOf({ files }: SheetFormat, folder: string): string {
  return join(folder, files[0]!);
}

function read(path: string, { columns }: WorksheetOptions, senders: Sender[]): Promise<Sheet> {
  const students = senders.flatMap(({ student }) => student ?? []);
  return readSheet(path, columns, students);
}

/** Those that earlier runs saved in the folder, and that can still be read. */
async function savedSheets(options: WorksheetOptions, senders: Sender[]): Promise<Sheet[]> {
  const sheets: Sheet[] = [];
  for (const path of FORMATS.map((format) => pathOf(format, options.folder)).filter(existsSync)) {
    try {
      sheets.push(await read(path, options, senders));
    } catch (error) {
      if (!(error instanceof SetupError)) throw error;
    }
  }
  return sheets;
}

function losesGrades(ours: Sheet, next: Sheet, results: Results, earlier: Results[]): boolean {
  const { typedIn } = fillRows(ours, { results, earlier, isOurs: true, replaceGrades: false });
  const held = new Map(next.people.map(({ siteId, grade }) => [siteId, parseFloat(grade)]));
  return [...typedIn].some(({ siteId, grade }) => !Object.is(held.get(siteId), parseFloat(grade)));
}

/** Takes a site's files out of use, and keeps the sheet, which someone may have typed into. */
async function setAside(format: SheetFormat, folder: string, cause: string): Promise<string[]> {
  const path = pathOf(format, folder);
  for (const name of format.files.slice(1)) await rm(join(folder, name), { force: true });
  if (!existsSync(path)) return [];
  const aside = `${path}.${randomUUID().slice(0, 8)}.outdated`;
  await rename(path, aside);
  return [`The earlier ${path} ${cause}. It is not for upload, and is kept as ${aside}.`];
}
