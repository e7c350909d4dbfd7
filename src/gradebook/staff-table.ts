// Reads a table that staff keep, of marks or of adjustments, from a CSV file or a workbook.

import { readFileSync, statSync } from "node:fs";
import { decodeText } from "../common/decode.js";
import { messageOf, SetupError } from "../common/errors.js";
import { distance } from "../common/nearest.js";
import { printableLine, shorten } from "../common/printable.js";
import { listSome } from "../common/words.js";
import { decimalMarkOf } from "../lms/sheet.js";
import {
  DamagedTable,
  findTable,
  foldCase,
  type Grid,
  isWorkbook,
  quoted,
  readTable,
  SheetError,
  type Table,
  tidy,
} from "../lms/table.js";

const MOST_MEGABYTES = 8;

export interface TableKind<Column extends string> {
  /** What the file holds, such as "marks". */
  name: string;
  columns: readonly Column[];
  /** A row with all of these is the header. */
  required: readonly Column[];
  /** Those that change nothing for a student, so that a name which is nearly theirs is no slip. */
  minor?: readonly Column[];
  /** Whether several sheets of a workbook may each have a part of the rows. */
  allowsSheets: boolean;
}

export interface StaffRow<Column extends string> {
  /** Such as `line 3`, or `sheet "Lab 2", row 3`. */
  place: string;
  /** Empty if the table lacks that column. */
  cell: (column: Column) => string;
  /** Which separator makes 1.125 or 1,125 a fraction. */
  decimalMark: string;
}

export interface StaffTable<Column extends string> {
  rows: StaffRow<Column>[];
  /** Notes for staff on columns and sheets that were ignored, and on an encoding that was guessed. */
  notes: string[];
}

/** A file that has no header with the required columns. */
export class NoHeader extends SetupError {}

/** One table of a file: all of a CSV file, or a sheet of a workbook. */
interface Part extends Grid {
  sheet?: string;
  decimalMark: string;
}

interface Parts {
  parts: Part[];
  notes: string[];
}

export async function readStaffTable<Column extends string>(
  path: string,
  kind: TableKind<Column>,
): Promise<StaffTable<Column>> {
  const { parts, notes } = await partsOf(path, kind);
  const ignored = new Set(parts.flatMap((part) => ignoredColumns(part, path, kind)));
  if (ignored.size > 0)
    notes.unshift(`Columns of ${path} that are not read: ${listSome([...ignored])}.`);
  return { rows: parts.flatMap((part) => rowsOf(part, kind.columns)), notes };
}

function rowsOf<Column extends string>(
  { header, rows, sheet, decimalMark }: Part,
  known: readonly Column[],
): StaffRow<Column>[] {
  const columns = header.map((name) => columnOf(name, known));
  return rows.flatMap(({ line, cells }) => {
    const cell = (column: Column): string => cells[columns.indexOf(column)] ?? "";
    const isHeaderAgain = cells.every((each, at) => foldCase(each) === foldCase(header[at]!));
    if (isHeaderAgain || known.every((column) => tidy(cell(column)) === "")) return [];
    const place = sheet === undefined ? `line ${line}` : `sheet ${quoted(sheet)}, row ${line}`;
    return { place, cell, decimalMark };
  });
}

async function partsOf(path: string, kind: TableKind<string>): Promise<Parts> {
  const bytes = bytesAt(path, kind.name);
  const isHeader = (cells: string[]): boolean =>
    kind.required.every((column) => cells.some((cell) => columnOf(cell, kind.columns) === column));
  try {
    const found = isWorkbook(bytes)
      ? await sheetsOf(bytes, isHeader, path, kind)
      : csvOf(bytes, isHeader, path);
    if (found) return found;
  } catch (error) {
    if (!(error instanceof SheetError)) throw error;
    const cure = "Put a cell that holds a comma in double quotes, and close every quote.";
    const message = error instanceof DamagedTable ? `${error.damage} ${cure}` : error.message;
    throw new SetupError(`${path} ${message}`);
  }
  const lacking = kind.required.map((column) => `"${column}"`).join(" or no column ");
  throw new NoHeader(`${path} has no column ${lacking}. Start it with: ${kind.columns.join(",")}`);
}

function csvOf(
  bytes: Buffer,
  isHeader: (cells: string[]) => boolean,
  path: string,
): Parts | undefined {
  if (/^[\s,;]*$/.test(decodeText(bytes))) return { parts: [], notes: [] };
  const table = readTable(bytes, isHeader);
  return (
    table && {
      parts: [{ ...table, decimalMark: decimalMarkOf(table) }],
      notes: table.isUnicode ? [] : [guessedEncoding(table, path)],
    }
  );
}

async function sheetsOf(
  bytes: Buffer,
  isHeader: (cells: string[]) => boolean,
  path: string,
  kind: TableKind<string>,
): Promise<Parts | undefined> {
  const { readWorkbook } = await import("./workbook.js");
  const sheets = (await readWorkbook(bytes)).filter(({ rows }) => rows.length > 0);
  const tables = sheets.flatMap(({ name, isHidden, rows }): Part[] => {
    const grid = !isHidden && findTable(rows, isHeader);
    return grid ? [{ ...grid, sheet: name, decimalMark: "." }] : [];
  });
  if (tables.length === 0 && sheets.length > 0) return undefined;
  // A list of the class has ids too, and nothing else of ours.
  const parts = tables.filter(
    ({ header }) =>
      tables.length === 1 || header.filter((name) => columnOf(name, kind.columns)).length > 1,
  );
  const read = parts.map(({ sheet }) => quoted(sheet!));
  if (parts.length > 1 && !kind.allowsSheets) {
    throw new SheetError(
      `has ${kind.name} in several sheets (${listSome(read)}). Hide or remove all but one.`,
    );
  }
  const unread = sheets
    .filter(({ name }) => !parts.some(({ sheet }) => sheet === name))
    .map(({ name, isHidden }) => `${quoted(name)} (${isHidden ? "hidden" : "other columns"})`);
  const notes = [
    parts.length > 1 && `Sheets of ${path} that are read: ${read.join(", ")}.`,
    unread.length > 0 && `Sheets of ${path} that are not read: ${unread.join(", ")}.`,
  ];
  return { parts, notes: notes.filter((note) => note !== false) };
}

function guessedEncoding({ header, rows }: Table, path: string): string {
  const example = [...rows.flatMap(({ cells }) => cells), ...header].find((cell) =>
    /\P{ASCII}/u.test(cell),
  );
  return (
    `${path} is not Unicode, so it is read as Western European${example ? `: ${quoted(example)}` : ""}. ` +
    'Students will see its comments: if they look wrong, save it as "CSV UTF-8".'
  );
}

function bytesAt(path: string, contents: string): Buffer {
  try {
    const stats = statSync(path);
    if (!stats.isFile()) throw new Error("it is not a file");
    if (stats.size > MOST_MEGABYTES * 2 ** 20) throw new Error(`it is over ${MOST_MEGABYTES} MB`);
    return readFileSync(path);
  } catch (error) {
    throw new SetupError(
      `Could not read the ${contents} in ${path} (${messageOf(error)}). Name a CSV file or a workbook.`,
    );
  }
}

function columnOf<Column extends string>(
  header: string,
  known: readonly Column[],
): Column | undefined {
  const word = wordOf(header);
  return known.find((column) => [word, word.replace(/s$/, "")].includes(wordOf(column)));
}

function wordOf(header: string): string {
  return foldCase(header)
    .replace("%", "percent")
    .replace(/[\s_-]/g, "");
}

/** Staff may keep columns of their own, such as names. A misspelt one of ours would lose marks. */
function ignoredColumns({ header, rows }: Grid, path: string, kind: TableKind<string>): string[] {
  const { columns: known, minor = [] } = kind;
  const columns = header.map((name) => columnOf(name, known));
  const twice = columns.find((column, at) => column && columns.indexOf(column) !== at);
  if (twice) throw new SetupError(`${path} has two columns named ${twice}. Remove one.`);
  const ignored = header.filter(
    (_, at) => !columns[at] && rows.some(({ cells }) => tidy(cells[at]!)),
  );
  for (const name of ignored) {
    const meant = known.find(
      (column) =>
        !columns.includes(column) &&
        !minor.includes(column) &&
        distance(wordOf(name), wordOf(column)) <= Math.ceil(column.length / 3),
    );
    if (!meant) continue;
    throw new SetupError(
      `${path} has a column ${quoted(name)}, which is nearly ${meant}. Name it so, or something ` +
        `unlike ${listSome(known, 7)}.`,
    );
  }
  return ignored.map((name) => printableLine(shorten(tidy(name), 40)) || "one with no name");
}
