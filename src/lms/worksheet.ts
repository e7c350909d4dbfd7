// Opens the instructor's grade sheet, or the one that an earlier run saved.

import { realpathSync } from "node:fs";
import { SetupError } from "../common/errors.js";
import { groupBy } from "../common/group-by.js";
import { printableLine } from "../common/printable.js";
import type { Entry } from "../intake/submission.js";
import { joinRows, type Sender } from "./join.js";
import { readSheet } from "./read.js";
import { readSaved, type SavedSheets, uploadPath, currentPath } from "./saved.js";
import type { ColumnNames, Sheet, SheetFormat } from "./sheet.js";
import { SHEET_FORMATS } from "./sites.js";
import { staleRows } from "./stale.js";
import { DOWNLOAD_AGAIN } from "./table.js";

export interface WorksheetOptions {
  /** Without one, a sheet that an earlier run saved in `folder` is filled in again. */
  path?: string;
  columns: ColumnNames;
  folder: string;
  /** Also replace grades that the grader did not write. */
  replaceGrades?: boolean;
  /** Upload no comments and no pages. Without it, the folder's last choice holds. */
  gradesOnly?: boolean;
  /** The download and the sheet belong together, whatever their dates say. */
  ignoreDates?: boolean;
  /** Also fill in the rows of students who still need a hand mark. */
  includeUnmarked?: boolean;
  /** What the instructor must know before uploading. */
  warning?: () => Promise<string | undefined>;
}

/** One site's sheets in a run. */
export interface SiteSheets {
  format: SheetFormat;
  /** What the site held when it was exported. Absent if there is nothing to fill in. */
  sheet?: Sheet;
  /** An upload made from `sheet`, which the new one carries on from. */
  lastUpload?: Sheet;
  saved: SavedSheets;
  isGiven: boolean;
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
  const sheets = await openSheets(options, all);
  const sheet = sheets.find((each) => (path ? each.isGiven : each.sheet))?.sheet;
  if (!sheet) return undefined;
  const { senders, refusals } = joinRows(sheet, all);
  if (path && senders.size === 0) {
    const cure =
      "Download the worksheet and the submissions from the same assignment, and keep the files' names.";
    const causes = refusals.size > 0 ? [...refusals.values()].slice(0, 3) : [cure];
    const lines = [`No row of the worksheet ${path} matches a submission.`, ...causes];
    throw new SetupError(lines.map(printableLine).join("\n"));
  }
  const stale = staleRows(senders, options.ignoreDates);
  const pairs = [...senders].flatMap(([row, sent]) => sent.map((sender) => ({ row, sender })));
  const rowsOf = groupBy(pairs, ({ sender }) => sender);
  for (const entry of entries) {
    const rows = rowsOf.get(entry)?.map(({ row }) => row);
    if (!rows) continue;
    // A group has one result, so an extension for any member counts for all.
    const seconds = Math.min(...rows.map((row) => row.lateSeconds ?? 0));
    // A stale row's lateness is that of another hand-in, or of the attempt's reopening.
    if (seconds > 0 && !rows.some((row) => stale.has(row))) entry.late = { seconds };
    const settled = entry.student?.otherReadings?.find(({ siteId }) => siteId === rows[0]!.siteId);
    if (settled) entry.student = { site: sheet.site, ...settled };
  }
  return sheet;
}

export async function openSheets(
  { path, folder, columns }: WorksheetOptions,
  senders: Sender[],
): Promise<SiteSheets[]> {
  const students = senders.flatMap(({ student }) => student ?? []);
  const open = (file: string): Promise<Sheet> => readSheet(currentPath(file), columns, students);
  const given = path ? await open(path) : undefined;
  const sheets: SiteSheets[] = [];
  for (const format of SHEET_FORMATS) {
    const saved = await readSaved(format, folder, open);
    const { exported, upload } = saved;
    const isGiven = given?.site === format.site;
    let lastUpload = upload;
    if (isGiven && !(upload && isSameFile(path!, uploadPath(format, folder)))) {
      if (given.people.length === 0) {
        throw new SetupError(
          `The worksheet ${printableLine(path!)} lists no students. ${DOWNLOAD_AGAIN}`,
        );
      }
      lastUpload = given.isUpload(exported) ? given : undefined;
    }
    const sheet = lastUpload ? (exported ?? lastUpload) : isGiven ? given : undefined;
    sheets.push({ format, sheet, lastUpload, saved, isGiven });
  }
  return sheets;
}

function isSameFile(a: string, b: string): boolean {
  return realpathSync(currentPath(a)) === realpathSync(currentPath(b));
}
