// Canvas's gradebook export.

import { stringify } from "csv-stringify/sync";
import { listSome } from "../common/words.js";
import { type ColumnNames, columnOf, parseMaximum, type Person } from "./sheet.js";
import { rollNumbersIn, type Sheet } from "./sheet.js";
import { DOWNLOAD_AGAIN, plain, quoted, SheetError, type Table, tidy } from "./table.js";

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
const ROLL_COLUMNS = ["sis user id", "sis login id"];
const ASSIGNMENT = /^(.*) \((\d+)\)$/;
const TOTAL = /(current|final) (score|points|grade)|override (score|grade)/;

export function isCanvasHeader(cells: string[]): boolean {
  const names = cells.map(plain);
  return names.includes("id") && (names.includes("student") || names.includes("lastname"));
}

export function readCanvas(original: Table, names: ColumnNames): Sheet {
  const { header, rows, delimiter } = inImportOrder(original);
  const firstScore = header.indexOf("Section") + 1;
  const idColumn = header.indexOf("ID");
  const column = findAssignment(header, firstScore, names.grade);

  const points = rows.find(({ cells }) => plain(cells[0]!).includes("points possible"));
  if (!points) {
    throw new SheetError(`has no "Points Possible" row to scale grades to. ${DOWNLOAD_AGAIN}`);
  }
  points.cells[0] = points.cells[0]!.replace(/points\s+possible/i, "Points Possible");
  const maximum = parseMaximum(points.cells[column]!, points.line);
  const hasDecimalComma = rows.some(({ cells }) =>
    cells.slice(firstScore).some((cell) => /^\d+,\d{1,2}$/.test(cell.trim())),
  );

  const people = rows.flatMap(({ cells }): Person[] => {
    // A spreadsheet may format an id as it would any number.
    const siteId = tidy(cells[idColumn]!).replace(/^'|[.,]0{1,2}$|[,. ](?=\d{3})/g, "");
    if (!/^\d+$/.test(siteId)) return [];
    cells[idColumn] = siteId;
    const grade = tidy(cells[column]!);
    return [
      {
        siteId,
        label: `${tidy(cells.slice(0, idColumn).join(", "))} (${siteId})`,
        rollNumbers: rollNumbersIn(header, cells, ROLL_COLUMNS),
        maximum,
        grade,
        closed: /^(ex|excused)$/i.test(grade) ? "excused" : undefined,
        fill: (score) => (cells[column] = String(score).replace(".", hasDecimalComma ? "," : ".")),
      },
    ];
  });
  const table = [header, ...rows.map((row) => row.cells)];
  const toCsv = (): string => stringify(table, { delimiter: delimiter === ";" ? ";" : "," });
  return { site: "canvas", people, hidesLateness: false, toCsv };
}

/** Canvas finds the columns that say who a student is by their position. */
function inImportOrder({ header, rows, delimiter }: Table): Table {
  const identity = IDENTITY.filter((name) => columnOf(header, name) >= 0);
  if (!identity.includes("Section")) {
    throw new SheetError(`has no column "Section", which Canvas needs. ${DOWNLOAD_AGAIN}`);
  }
  const first = identity.map((name) => columnOf(header, name));
  const rest = [...header.keys()].filter((at) => !first.includes(at));
  return {
    delimiter,
    header: [...identity, ...rest.map((at) => header[at]!)],
    rows: rows.map((row) => ({ ...row, cells: [...first, ...rest].map((at) => row.cells[at]!) })),
  };
}

/** By its whole header, its title or its number. With only one, it need not be named. */
function findAssignment(header: string[], first: number, name: string | undefined): number {
  const all = [...header.keys()].filter((at) => at >= first && !TOTAL.test(plain(header[at]!)));
  const namesOf = (at: number): string[] => ASSIGNMENT.exec(plain(header[at]!)) ?? [];
  const numbered = all.filter((at) => namesOf(at).length > 0);
  const assignments = numbered.length > 0 ? numbered : all;
  const found =
    name === undefined
      ? assignments
      : all.filter((at) => [plain(header[at]!), ...namesOf(at)].includes(plain(name)));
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
