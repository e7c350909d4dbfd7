// Opens the instructor's grade sheet, or the one that an earlier run saved.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { SetupError } from "../common/errors.js";
import { groupBy } from "../common/group-by.js";
import { printableLine } from "../common/printable.js";
import type { Entry } from "../intake/submission.js";
import { joinRows, type Sender } from "./join.js";
import { readSheet } from "./read.js";
import type { ColumnNames, Sheet, SheetFormat } from "./sheet.js";
import { FORMATS } from "./sites.js";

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
  const sheets = path ? [await openSheet(path, options, all)] : await savedSheets(options, all);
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

export function savedPath({ files }: SheetFormat, folder: string): string {
  return join(folder, files[0]!);
}

/** A saved sheet waits under another name from when its record is replaced until it is itself. */
export function waitingPath(path: string): string {
  return `${path}.outdated`;
}

export function whereIs(path: string): string {
  return !existsSync(path) && existsSync(waitingPath(path)) ? waitingPath(path) : path;
}

export function openSheet(
  path: string,
  { columns }: WorksheetOptions,
  senders: Sender[],
): Promise<Sheet> {
  const students = senders.flatMap(({ student }) => student ?? []);
  return readSheet(whereIs(path), columns, students);
}

/** Those that earlier runs saved in the folder, and that can still be read. */
export async function savedSheets(options: WorksheetOptions, senders: Sender[]): Promise<Sheet[]> {
  const sheets: Sheet[] = [];
  for (const format of FORMATS) {
    try {
      sheets.push(await openSheet(savedPath(format, options.folder), options, senders));
    } catch (error) {
      if (!(error instanceof SetupError)) throw error;
    }
  }
  return sheets;
}
