// Reads adjustments.csv: the staff's decisions. Whatever is in doubt stops the run.

import { readFileSync, statSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { decodeText } from "../common/decode.js";
import { messageOf, NobodyGraded, SetupError } from "../common/errors.js";
import { distance } from "../common/nearest.js";
import { printableLine, shorten } from "../common/printable.js";
import { listSome } from "../common/words.js";
import { decimalMarkOf } from "../lms/sheet.js";
import {
  DamagedTable,
  foldCase,
  quoted,
  readTable,
  SheetError,
  type Table,
  tidy,
} from "../lms/table.js";
import type { Adjustment } from "../results/record-scoring.js";
import { BadRow, idReader, readNumber } from "./adjustment-cells.js";
import { ADJUSTMENT_COLUMNS } from "./names.js";
import type { Spelling } from "./no-upload.js";

type Column = (typeof ADJUSTMENT_COLUMNS)[number];

const MOST_MEGABYTES = 8;
const MOST_PROBLEMS = 10;
const LONGEST_COMMENT = 2000;

const NUMBERS = {
  add: { key: "add", least: -1e6, most: 1e6, wanted: "a number, such as 4 or -1.5" },
  percent_off: { key: "percentOff", least: 0, most: 100, wanted: "a number from 0 to 100" },
  set: { key: "set", least: 0, most: 1e6, wanted: "a number, 0 or more" },
  days_late: { key: "daysLate", least: 0, most: 1e4, wanted: "a number of days, 0 or more" },
} as const;

/** A student can have only one value in each of these. */
const SINGLE = { set: "set", days_late: "daysLate", use: "use" } as const;

export interface AdjustmentsFile {
  byId: Map<string, Adjustment[]>;
  /** By id, the path of each `use` from the working folder, and its place in the file. */
  uses: Map<string, { path: string; place: string }>;
  /** Notes for staff on columns that were ignored, and on an encoding that was guessed. */
  notes: string[];
}

/** A row must name one of `students`. With `allowsOthers`, it may have any id. */
export function readAdjustments(
  path: string,
  students: Spelling[],
  { allowsOthers = false } = {},
): AdjustmentsFile {
  const table = tableAt(path);
  const file: AdjustmentsFile = { byId: new Map(), uses: new Map(), notes: [] };
  if (!table) return file;
  const ignored = ignoredColumns(table, path);
  if (ignored.length > 0)
    file.notes.push(`Columns of ${path} that are not read: ${listSome(ignored)}.`);
  if (!table.isUnicode) file.notes.push(guessedEncoding(table, path));
  const columns = table.header.map(columnOf);
  const readId = idReader(students, allowsOthers);
  const firstLines = new Map<string, number>();
  const problems: string[] = [];

  for (const { line, cells } of table.rows) {
    const cell = (column: Column): string => cells[columns.indexOf(column)] ?? "";
    const isHeaderAgain = cells.every((each, at) => foldCase(each) === foldCase(table.header[at]!));
    if (isHeaderAgain || ADJUSTMENT_COLUMNS.every((column) => tidy(cell(column)) === "")) continue;
    try {
      const id = readId(cell("id"));
      const adjustment = adjustmentIn(cell, decimalMarkOf(table));
      for (const [column, key] of Object.entries(SINGLE)) {
        if (adjustment[key] === undefined) continue;
        const first = firstLines.get(`${column} ${id}`);
        if (first)
          throw new BadRow(`${id} has a value for ${column} on line ${first} too. Keep one`);
        firstLines.set(`${column} ${id}`, line);
      }
      if (Object.keys(adjustment).length === 0) continue;
      file.byId.set(id, [...(file.byId.get(id) ?? []), adjustment]);
      const { use } = adjustment;
      if (use === undefined) continue;
      const from = isAbsolute(use) ? use : join(dirname(path), use);
      file.uses.set(id, { path: from, place: `${path}, line ${line}` });
    } catch (error) {
      if (!(error instanceof BadRow)) throw error;
      problems.push(`  line ${line}: ${error.message}.`);
      if (problems.length === MOST_PROBLEMS) break;
    }
  }
  if (problems.length === 0) return file;
  throw new NobodyGraded(`Fix these in ${path}:\n${problems.join("\n")}`);
}

function adjustmentIn(cell: (column: Column) => string, decimalMark: string): Adjustment {
  const adjustment: Adjustment = {};
  for (const [column, { key, least, most, wanted }] of Object.entries(NUMBERS)) {
    const text = tidy(cell(column as Column));
    if (text === "") continue;
    const value = readNumber(key === "percentOff" ? text.replace(/ ?%$/, "") : text, decimalMark);
    if (!(value >= least && value <= most)) {
      throw new BadRow(`${column} takes ${wanted}, not ${quoted(text)}`);
    }
    adjustment[key] = value;
  }
  const [use, comment] = [cell("use").trim(), tidy(cell("comment"))];
  if (use) adjustment.use = printableLine(use.replaceAll("\\", "/"));
  if (comment.length > LONGEST_COMMENT) {
    throw new BadRow(`the comment has over ${LONGEST_COMMENT} characters. Shorten it`);
  }
  if (comment) adjustment.comment = printableLine(comment);
  return adjustment;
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

/** Undefined for a file with nothing in it. */
function tableAt(path: string): Table | undefined {
  const bytes = bytesAt(path);
  if (/^[\s,;]*$/.test(decodeText(bytes))) return undefined;
  try {
    const table = readTable(bytes, (cells) => cells.some((cell) => columnOf(cell) === "id"));
    if (table) return table;
  } catch (error) {
    if (!(error instanceof SheetError)) throw error;
    const cure = "Put a cell that holds a comma in double quotes, and close every quote.";
    const message = error instanceof DamagedTable ? `${error.damage} ${cure}` : error.message;
    throw new SetupError(`${path} ${message}`);
  }
  throw new SetupError(
    `${path} has no column "id". Start it with: ${ADJUSTMENT_COLUMNS.join(",")}`,
  );
}

function bytesAt(path: string): Buffer {
  try {
    const stats = statSync(path);
    if (!stats.isFile()) throw new Error("it is not a file");
    if (stats.size > MOST_MEGABYTES * 2 ** 20) throw new Error(`it is over ${MOST_MEGABYTES} MB`);
    return readFileSync(path);
  } catch (error) {
    throw new SetupError(
      `Could not read the adjustments in ${path} (${messageOf(error)}). Name a CSV file.`,
    );
  }
}

function columnOf(header: string): Column | undefined {
  const word = wordOf(header);
  return ADJUSTMENT_COLUMNS.find((column) =>
    [word, word.replace(/s$/, "")].includes(wordOf(column)),
  );
}

function wordOf(header: string): string {
  return foldCase(header)
    .replace("%", "percent")
    .replace(/[\s_-]/g, "");
}

/** Staff may keep columns of their own, such as names. A misspelt one of ours would lose marks. */
function ignoredColumns({ header, rows }: Table, path: string): string[] {
  const columns = header.map(columnOf);
  const twice = columns.find((column, at) => column && columns.indexOf(column) !== at);
  if (twice) throw new SetupError(`${path} has two columns named ${twice}. Remove one.`);
  const ignored = header.filter(
    (_, at) => !columns[at] && rows.some(({ cells }) => tidy(cells[at]!)),
  );
  for (const name of ignored) {
    const meant = ADJUSTMENT_COLUMNS.find(
      (column) =>
        !columns.includes(column) &&
        distance(wordOf(name), wordOf(column)) <= Math.ceil(column.length / 3),
    );
    if (!meant) continue;
    throw new SetupError(
      `${path} has a column ${quoted(name)}, which is nearly ${meant}. Name it so, or something ` +
        `unlike ${listSome(ADJUSTMENT_COLUMNS, 7)}.`,
    );
  }
  return ignored.map((name) => printableLine(shorten(tidy(name), 40)) || "one with no name");
}
