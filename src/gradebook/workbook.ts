// Reads the cells of an Excel workbook as text, so that they go the way of a CSV file's.

import { createRequire } from "node:module";
import { buffer } from "node:stream/consumers";
import { crc32 } from "node:zlib";
import yauzl from "yauzl";
import { ZipFile } from "yazl";
import { codeOf, messageOf } from "../common/errors.js";
import { printableLine, shorten } from "../common/printable.js";
import { SheetError, type TableRow } from "../lms/table.js";

const MOST_UNPACKED_MEGABYTES = 64;
const MOST_ROWS = 100_000;
const MOST_COLUMNS = 200;

export interface Worksheet {
  name: string;
  isHidden: boolean;
  /** Those that are not empty, in order. */
  rows: TableRow[];
}

/** The part of SheetJS that is used. */
interface SheetJs {
  read(bytes: Buffer, options: object): Book;
  SSF: { is_date(format: string): boolean };
  utils: { decode_cell(address: string): { r: number; c: number } };
}

interface Book {
  SheetNames: string[];
  Sheets: Record<string, Record<string, Cell> | undefined>;
  Workbook?: { Sheets?: { Hidden?: number }[] };
}

/** Its type, value, text as shown, number format and formula. */
interface Cell {
  t: string;
  v?: string | number | boolean;
  w?: string;
  z?: string;
  f?: string;
}

export async function readWorkbook(bytes: Buffer): Promise<Worksheet[]> {
  const library = loadLibrary();
  const { SheetNames, Sheets, Workbook } = await open(library, bytes);
  return SheetNames.map((name, at) => ({
    name,
    isHidden: Boolean(Workbook?.Sheets?.[at]?.Hidden),
    rows: rowsOf(Sheets[name] ?? {}, library),
  }));
}

/** It is kept out of the bundles, so that neither a kit nor the start of `check` pays for it. */
function loadLibrary(): SheetJs {
  try {
    return createRequire(import.meta.url)("@e965/xlsx") as SheetJs;
  } catch (error) {
    if (codeOf(error) !== "MODULE_NOT_FOUND") throw error;
    throw new SheetError(
      "is a workbook, which this copy of the grader cannot read. Use the full package, or save " +
        "the sheet as CSV.",
    );
  }
}

async function open(library: SheetJs, bytes: Buffer): Promise<Book> {
  try {
    // Without WTF, a damaged sheet reads as an empty one.
    return library.read(await uncompressed(bytes), {
      cellNF: true,
      cellHTML: false,
      sheetStubs: true,
      WTF: true,
    });
  } catch (error) {
    const cause = printableLine(shorten(messageOf(error), 80));
    throw new SheetError(
      `cannot be opened as a workbook (${cause}). Save it again with no password, as .xlsx or CSV.`,
    );
  }
}

/** The same zip with no compression. SheetJS checks no sizes or sums, and damage can make it hang. */
async function uncompressed(bytes: Buffer): Promise<Buffer> {
  if (bytes.toString("latin1", 0, 2) !== "PK")
    throw new Error("it has a password, or is an old .xls");
  const zip = await yauzl.fromBufferPromise(bytes);
  const copy = new ZipFile();
  let room = MOST_UNPACKED_MEGABYTES * 2 ** 20;
  for await (const entry of zip.eachEntry()) {
    if (!/\.(xml|rels|vml)$/i.test(entry.fileName)) continue;
    room -= entry.uncompressedSize;
    if (room < 0) throw new Error(`it unpacks to over ${MOST_UNPACKED_MEGABYTES} MB`);
    const contents = await buffer(await zip.openReadStreamPromise(entry));
    if (crc32(contents) !== entry.crc32) throw new Error("it is damaged");
    copy.addBuffer(contents, entry.fileName, { compress: false });
  }
  copy.end();
  return buffer(copy.outputStream);
}

function rowsOf(sheet: Record<string, Cell>, library: SheetJs): TableRow[] {
  const rows = new Map<number, string[]>();
  for (const [address, cell] of Object.entries(sheet)) {
    const text = address.startsWith("!") ? "" : textOf(cell, library);
    if (text === "") continue;
    const { r: row, c: column } = library.utils.decode_cell(address);
    if (rows.size >= MOST_ROWS || column >= MOST_COLUMNS) {
      throw new SheetError(
        `has over ${MOST_ROWS} rows or ${MOST_COLUMNS} columns in a sheet (at ${address}). ` +
          "Copy the table into a workbook of its own.",
      );
    }
    if (!rows.has(row)) rows.set(row, []);
    rows.get(row)![column] = text;
  }
  return [...rows]
    .sort(([a], [b]) => a - b)
    .map(([row, cells]) => ({ line: row + 1, cells: Array.from(cells, (cell = "") => cell) }));
}

/** A date, an error and a formula with no result must not pass for a number, or for an empty cell. */
function textOf(
  { t: type, v: value, w: shown, z: format = "", f: formula }: Cell,
  { SSF }: SheetJs,
): string {
  if (type === "e") return shown ?? "#ERROR";
  if (type === "z" || value === undefined) return formula ? `=${formula}` : "";
  if (typeof value !== "number") return String(value);
  if (SSF.is_date(format)) return `the date ${shown}`;
  // A spreadsheet works to 15 digits, and shows 0.1 + 0.2 as 0.3.
  const digits = (number: number): string => String(Number(number.toPrecision(15)));
  if (format.replace(/".*?"|\\./g, "").includes("%")) return `${digits(value * 100)}%`;
  const isPadded = /^0\d+$/.test(shown ?? "") && Number(shown) === value;
  return isPadded ? shown! : digits(value);
}
