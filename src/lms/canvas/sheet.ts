// Canvas's gradebook export.

import { join } from "node:path";
import { stringify } from "csv-stringify/sync";
import { listSome } from "../../common/words.js";
import { bareId, type ColumnNames, columnOf, decimalMarkOf, parseMaximum } from "../sheet.js";
import type { UploadRequest, Person, Sheet, SheetFormat, Upload } from "../sheet.js";
import { DOWNLOAD_AGAIN, foldCase, quoted, SheetError, type Table, tidy } from "../table.js";
import { canvasMatcher } from "./match.js";

const FILE = "canvas-gradebook.csv";
/** In the order and spelling that the import insists on. */
const IDENTITY = [
  "Student",
  "LastName",
  "FirstName",
  "ID",
  "SIS User ID",
  "SIS Login ID",
  "Integration ID",
  "Root Account",
  "Section",
];
/** Canvas refuses a header that has one of these without those that go with it. */
const NEEDS: Record<string, string[]> = {
  "SIS User ID": ["SIS Login ID"],
  "Integration ID": ["SIS User ID", "SIS Login ID"],
  "Root Account": ["SIS User ID", "SIS Login ID"],
};
const ROLL_COLUMNS = ["sis user id", "sis login id"];
const ASSIGNMENT = /^(.*) \((\d+)\)$/;
const TOTAL = /(current|final) (score|points|grade)|override (score|grade)/;

export const CANVAS: SheetFormat = {
  site: "canvas",
  files: [FILE],
  isHeader(cells) {
    const names = cells.map(foldCase);
    return names.includes("id") && (names.includes("student") || names.includes("lastname"));
  },
  read,
};

function read(table: Table, names: ColumnNames): Sheet {
  const { header, rows } = inImportOrder(table);
  const firstScore = header.indexOf("Section") + 1;
  const idColumn = header.indexOf("ID");
  const column = findAssignment(header, firstScore, names.grade);

  const points = rows.find(({ cells }) => foldCase(cells[0]!).includes("points possible"));
  if (!points) {
    throw new SheetError(`has no "Points Possible" row to scale grades to. ${DOWNLOAD_AGAIN}`);
  }
  points.cells[0] = points.cells[0]!.replace(/points\s+possible/i, "Points Possible");
  const maximum = parseMaximum(points.cells[column]!, points.line, decimalMarkOf(table));
  const hasDecimalComma = rows.some(({ cells }) =>
    cells.slice(firstScore).some((cell) => /^\d+,\d{1,2}$/.test(cell.trim())),
  );

  const people = rows.flatMap(({ cells }): Person[] => {
    const siteId = bareId(cells[idColumn]!);
    if (!/^\d+$/.test(siteId)) return [];
    cells[idColumn] = siteId;
    const name = tidy(cells.slice(0, idColumn).join(", "));
    const ids = cells.filter((_, at) => ROLL_COLUMNS.includes(foldCase(header[at]!))).map(bareId);
    const grade = tidy(cells[column]!);
    const closed = /^(ex|excused)$/i.test(grade) ? "excused" : undefined;
    return [{ siteId, name, label: `${name} (${siteId})`, ids, maximum, grade, closed, cells }];
  });

  /** The students' own columns, and then `last`. */
  const write = (lines: [cells: string[], ...last: string[]][]): string =>
    stringify(
      lines.map(([cells, ...last]) => [...cells.slice(0, firstScore), ...last]),
      { delimiter: table.delimiter === ";" ? ";" : "," },
    );
  const withGrade = (cells: string[]): [string[], string] => [cells, cells[column]!];
  const heading = [header, points.cells].map(withGrade);

  /** The import posts every cell that differs from the live one, so a stale cell undoes a grade. */
  function upload({ changes, folder }: UploadRequest): Upload {
    const lines = [...changes].map(([{ cells }, { grade }]): [string[], string] => [
      cells,
      hasDecimalComma ? grade.replace(".", ",") : grade,
    ]);
    const step = `In Canvas, open Grades, choose Import, and upload ${join(folder, FILE)}.`;
    return {
      files: new Map([[FILE, write([...heading, ...lines])]]),
      steps: [changes.size > 0 ? step : "There is nothing to upload to Canvas."],
    };
  }

  // Canvas's own export always has totals, and our upload never. The copy keeps one such column,
  // but none of the course's other grades.
  const hasOneColumn = header.length === firstScore + 1;
  const copy = [...heading, ...people.map(({ cells }) => withGrade(cells))].map(
    (line, at): [string[], ...string[]] =>
      hasOneColumn ? line : [...line, at === 0 ? "Current Score" : ""],
  );
  return {
    site: "canvas",
    people,
    hidesLateness: false,
    match: canvasMatcher(people),
    copy: Buffer.from(write(copy)),
    isUpload: (exported) => hasOneColumn && exported?.copy.includes("Current Score") === true,
    whyNotSend: () => "upToDate",
    upload,
  };
}

/** Canvas finds the columns that say who a student is by their position. */
function inImportOrder({ header, rows }: Table): Pick<Table, "header" | "rows"> {
  const present = IDENTITY.filter((name) => columnOf(header, name) >= 0);
  const wanted = present.flatMap((name) => [name, ...(NEEDS[name] ?? [])]);
  const identity = IDENTITY.filter((name) => wanted.includes(name));
  if (!identity.includes("Section")) {
    throw new SheetError(`has no column "Section", which Canvas needs. ${DOWNLOAD_AGAIN}`);
  }
  const first = identity.map((name) => columnOf(header, name));
  const rest = [...header.keys()].filter((at) => !first.includes(at));
  return {
    header: [...identity, ...rest.map((at) => header[at]!)],
    rows: rows.map((row) => ({
      ...row,
      cells: [...first, ...rest].map((at) => row.cells[at] ?? ""),
    })),
  };
}

/**
 * The assignment's column, by its whole header, its title or its number. A lone one needs no name.
 */
function findAssignment(header: string[], first: number, name: string | undefined): number {
  const all = [...header.keys()].filter((at) => at >= first && !TOTAL.test(foldCase(header[at]!)));
  const namesOf = (at: number): string[] => ASSIGNMENT.exec(foldCase(header[at]!)) ?? [];
  const numbered = all.filter((at) => namesOf(at).length > 0);
  const assignments = numbered.length > 0 ? numbered : all;
  const found =
    name === undefined
      ? assignments
      : all.filter((at) => [foldCase(header[at]!), ...namesOf(at)].includes(foldCase(name)));
  if (found.length === 1) return found[0]!;
  if (assignments.length === 0) {
    throw new SheetError("has no assignment. Publish the assignment, and export it again.");
  }
  const choices = listSome(
    assignments.map((at) => quoted(header[at]!)),
    30,
  );
  const count = found.length === 0 ? "no assignment" : `${found.length} assignments`;
  throw new SheetError(
    `has ${count}${name === undefined ? "" : ` named ${quoted(name)}`}. ` +
      `Choose one with --grade-column: ${choices}.`,
  );
}
