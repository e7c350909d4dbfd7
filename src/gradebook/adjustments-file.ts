// Finds the adjustments file, and the sheets that look like one but are not read.

import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { decodeText } from "../common/decode.js";
import { distance } from "../common/nearest.js";
import { printableLine } from "../common/printable.js";
import { ADJUSTMENT_COLUMNS, ADJUSTMENTS_FILE, ADJUSTMENTS_WORKBOOK, LOCK_FILE } from "./names.js";

const WORKBOOK = /\.(xls[xmb]?|f?ods|numbers|gsheet)$/i;
const TEXT = /\.(csv|tsv|txt)$|^[^.]*$/i;
const MOST_BYTES = 8 * 2 ** 20;

/** `read` is the adjustments file, if there is one. Its own folder is searched too. */
export function warnOfUnreadSheets(folders: string[], read: string | undefined): string[] {
  const met = new Set(read === undefined ? [] : [identityOf(read)]);
  const unread = [...folders, dirname(read ?? ".")]
    .flatMap((folder) => orNothing(() => sheetsIn(folder)) ?? [])
    .filter((path) => !met.has(identityOf(path)) && met.add(identityOf(path)));
  const cure =
    read === undefined
      ? `save it as ${ADJUSTMENTS_FILE} or ${ADJUSTMENTS_WORKBOOK}`
      : `put its rows in ${read}, which is the only one that counts`;
  return unread.map((path) =>
    printableLine(`Warning: ${path} is not read. If it holds adjustments, ${cure}.`),
  );
}

/** The CSV file, unless there is a workbook and the CSV file has no rows, as when `init` wrote it. */
export function adjustmentsIn(folder: string): string | undefined {
  const [csv, workbook] = [join(folder, ADJUSTMENTS_FILE), join(folder, ADJUSTMENTS_WORKBOOK)];
  if (!existsSync(csv)) return existsSync(workbook) ? workbook : undefined;
  const isUnused = (): boolean =>
    orNothing(() => looksLikeAdjustments(csv, ADJUSTMENTS_FILE)) === false;
  return existsSync(workbook) && isUnused() ? workbook : csv;
}

function sheetsIn(folder: string): string[] {
  return readdirSync(folder)
    .filter((name) => !LOCK_FILE.test(name))
    .filter((name) => orNothing(() => looksLikeAdjustments(join(folder, name), name)))
    .map((name) => join(folder, name));
}

function looksLikeAdjustments(path: string, name: string): boolean {
  const words = name.toLowerCase().split(/[^a-z]+/);
  const isNamed = words.some(
    (word) => word.includes("adjust") || distance(word, "adjustments") <= 2,
  );
  if (WORKBOOK.test(name)) return isNamed;
  const stats = TEXT.test(name) && statSync(path);
  if (!stats || !stats.isFile()) return false;
  if (stats.size > MOST_BYTES) return isNamed;
  const [header = "", row] = decodeText(readFileSync(path))
    .split(/[\r\n]+/)
    .filter((line) => /[^\s,;]/.test(line));
  return row !== undefined && (isNamed || isOurHeader(header));
}

function isOurHeader(line: string): boolean {
  const cells = line.toLowerCase().split(/\s*[",;\t]\s*/);
  const found = ADJUSTMENT_COLUMNS.filter((name) => name !== "comment" && cells.includes(name));
  return found.includes("id") && found.length > 1;
}

/** The same for every path to one file. */
function identityOf(path: string): string {
  const stats = orNothing(() => statSync(path, { bigint: true }));
  return stats ? `${stats.dev}:${stats.ino}` : path;
}

/** What cannot be looked at must not stop the grading. */
function orNothing<T>(look: () => T): T | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}
