import { readFile, stat } from "node:fs/promises";
import { messageOf, SetupError } from "../common/errors.js";
import { printableLine } from "../common/printable.js";
import type { Student } from "../results/record.js";
import type { ColumnNames, Sheet } from "./sheet.js";
import { SHEET_FORMATS } from "./sites.js";
import { DOWNLOAD_AGAIN, readTable, SheetError } from "./table.js";

const MOST_MEGABYTES = 64;

/** A Moodle worksheet or a Canvas gradebook, told apart by their headers. */
export async function readSheet(
  path: string,
  names: ColumnNames,
  students: Student[] = [],
): Promise<Sheet> {
  try {
    return parseSheet(await readBytes(path), names, students);
  } catch (error) {
    if (!(error instanceof SheetError)) throw error;
    throw new SetupError(`The worksheet ${printableLine(path)} ${error.message}`);
  }
}

async function readBytes(path: string): Promise<Buffer> {
  try {
    const stats = await stat(path);
    if (!stats.isFile()) throw new Error("it is not a file");
    if (stats.size > MOST_MEGABYTES * 2 ** 20) throw new Error(`it is over ${MOST_MEGABYTES} MB`);
    return await readFile(path);
  } catch (error) {
    throw new SheetError(
      `could not be read (${printableLine(messageOf(error))}). ` +
        "Give the CSV file that the course site exported.",
    );
  }
}

function parseSheet(bytes: Buffer, names: ColumnNames, students: Student[]): Sheet {
  if (bytes.length === 0) throw new SheetError(`is empty. ${DOWNLOAD_AGAIN}`);
  const table = readTable(
    bytes,
    (cells) => cells.length > 1 && SHEET_FORMATS.some((format) => format.isHeader(cells, names)),
  );
  if (!table) {
    throw new SheetError(
      `has neither Moodle's column "${printableLine(names.identifier ?? "Identifier")}" nor ` +
        'Canvas\'s "Student" and "ID". If it is in another language, save it as UTF-8 and name ' +
        "its columns under worksheetColumns in simplefs.config.json.",
    );
  }
  const format = SHEET_FORMATS.find((each) => each.isHeader(table.header, names))!;
  return format.read(
    table,
    names,
    students.filter(({ site }) => site === format.site),
  );
}
