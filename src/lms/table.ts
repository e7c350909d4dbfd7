// Reads a CSV file as a site exported it, or as a spreadsheet saved it again.

import { parse } from "csv-parse/sync";
import { decodeLines, detectEncoding } from "../common/decode.js";
import { messageOf, SetupError } from "../common/errors.js";
import { printableLine, shorten } from "../common/printable.js";
import { toStandardCsv } from "./php-csv.js";

const DELIMITERS = [",", ";", "\t", "|"];
/** How far down the header may be, below a title or notes. */
const HEADER_LINES = 30;
const WORKBOOK_SIGNATURES = ["PK\x03\x04", "\xd0\xcf\x11\xe0"];

export const DOWNLOAD_AGAIN = "Download it from the course site again, and give it unchanged.";

export interface Grid {
  header: string[];
  rows: TableRow[];
}

export interface Table extends Grid {
  /** The file that it was read from. */
  bytes: Buffer;
  delimiter: string;
  /** If not, its code page is a guess, and letters outside ASCII may be misread. */
  isUnicode: boolean;
}

export interface TableRow {
  /** Where the row ends in the file. */
  line: number;
  /** As many as the header has. */
  cells: string[];
}

/**
 * What is wrong with a sheet. The message continues a sentence that starts with the file's name.
 */
export class SheetError extends SetupError {}

/** A file that is no well-formed CSV. `damage` is the message without its cure. */
export class DamagedTable extends SheetError {
  constructor(readonly damage: string) {
    super(`${damage} ${DOWNLOAD_AGAIN}`);
  }
}

/** Undefined if no line near the top passes `isHeader`. Titles and empty rows are dropped. */
export function readTable(
  bytes: Buffer,
  isHeader: (cells: string[]) => boolean,
): Table | undefined {
  if (isWorkbook(bytes)) {
    throw new SheetError("is a workbook or a zip, not a CSV file. Save the sheet as CSV.");
  }
  const lines = decodeLines(bytes).split("\n");
  for (const [at, line] of lines.slice(0, HEADER_LINES).entries()) {
    const delimiter = DELIMITERS.find((each) => isHeader(cellsOf(line, each)));
    if (!delimiter) continue;
    const rows = readRows(
      lines.slice(at).join("\n"),
      delimiter,
      at,
      cellsOf(line, delimiter).length,
    );
    const isUnicode = detectEncoding(bytes) !== "windows-1252";
    return { ...tableOf(rows), bytes, delimiter, isUnicode };
  }
  return undefined;
}

export function isWorkbook(bytes: Buffer): boolean {
  return WORKBOOK_SIGNATURES.includes(bytes.toString("latin1", 0, 4));
}

/** Does for the rows of a workbook's sheet what `readTable` does for a CSV file. */
export function findTable(
  rows: TableRow[],
  isHeader: (cells: string[]) => boolean,
): Grid | undefined {
  const at = rows.slice(0, HEADER_LINES).findIndex(({ cells }) => isHeader(cells));
  if (at < 0) return undefined;
  // A cell beside the table is a note, and no sign of a stray comma.
  const length = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const cells = Array.from({ length }, (_, column) => rows[at]!.cells[column] ?? "");
  return tableOf([{ ...rows[at]!, cells }, ...rows.slice(at + 1)]);
}

/** For comparing what people and spreadsheets retype: without regard to case, spacing or width. */
export function foldCase(text: string): string {
  return tidy(text).normalize("NFKC").toLowerCase();
}

export function tidy(text: string): string {
  return text
    .normalize()
    .replace(/[\u200b\ufeff]/g, "")
    .replace(/\s+/g, " ")
    .trim();
}

export function quoted(text: string): string {
  return `"${printableLine(shorten(text, 60))}"`;
}

function cellsOf(line: string, delimiter: string): string[] {
  try {
    return parseRows(line, delimiter, 0)[0]?.cells ?? [];
  } catch {
    return [];
  }
}

function readRows(text: string, delimiter: string, linesAbove: number, width: number): TableRow[] {
  if (!text.includes('\\"')) return parseRows(text, delimiter, linesAbove);
  const standard = toStandardCsv(text, delimiter, width);
  if (typeof standard === "string") return parseRows(standard, delimiter, linesAbove);
  try {
    // A spreadsheet may have left out a row's last cells, but it leaves no stray quote.
    parse(text, { delimiter, record_delimiter: "\n", relax_column_count: true });
  } catch {
    throw new DamagedTable(
      `has a \\" on line ${linesAbove + standard} that leaves its cells unclear.`,
    );
  }
  return parseRows(text, delimiter, linesAbove);
}

function parseRows(text: string, delimiter: string, linesAbove: number): TableRow[] {
  const rows: TableRow[] = [];
  // A space after each delimiter in the header is the file's style, not part of its cells.
  const ltrim = text[text.indexOf(delimiter) + 1] === " " && delimiter !== "\t";
  try {
    parse(text, {
      delimiter,
      ltrim,
      record_delimiter: "\n",
      relax_column_count: true,
      relax_quotes: true,
      on_record(cells, { lines }) {
        rows.push({ line: lines + linesAbove, cells });
        return null;
      },
    });
  } catch (error) {
    const line = (rows.at(-1)?.line ?? linesAbove) + 1;
    const cause = printableLine(messageOf(error).split(":")[0]!.toLowerCase());
    throw new DamagedTable(`is cut off or damaged from line ${line} (${cause}).`);
  }
  return rows;
}

function tableOf([first, ...rest]: TableRow[]): Grid {
  const isBlank = (cell = ""): boolean => cell.trim() === "";
  const header = first!.cells;
  const rows = rest.filter(({ cells }) => !cells.every(isBlank));
  const long = rows.find(({ cells }) => !cells.slice(header.length).every(isBlank));
  if (long) {
    throw new DamagedTable(
      `has ${long.cells.length} cells on line ${long.line}, but ${header.length} columns.`,
    );
  }
  const columns = [...header.keys()].filter(
    (at) => !isBlank(header[at]) || rows.some(({ cells }) => !isBlank(cells[at])),
  );
  return {
    header: columns.map((at) => header[at]!),
    rows: rows.map(({ line, cells }) => ({ line, cells: columns.map((at) => cells[at] ?? "") })),
  };
}
