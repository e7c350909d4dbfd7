// Moodle's offline grading worksheet.

import { stringify } from "csv-stringify/sync";
import { listSome } from "../common/words.js";
import { commentFor, entity } from "./comment.js";
import { type ColumnNames, columnOf, parseMaximum, type Person } from "./sheet.js";
import { rollNumbersIn, type Sheet } from "./sheet.js";
import { DOWNLOAD_AGAIN, plain, quoted, type Row, SheetError, type Table, tidy } from "./table.js";

const ENGLISH = {
  identifier: "Identifier",
  grade: "Grade",
  maximum: "Maximum Grade",
  feedback: "Feedback comments",
  group: "Group",
  name: "Full name",
  status: "Status",
  changeable: "Grade can be changed",
  modified: "Last modified (grade)",
};
type Columns = Record<keyof typeof ENGLISH, number>;

const ROLL_COLUMNS = ["id number", "username", "email address"];
const ENGLISH_STATUS = /^(submitted for grading|draft|no submission|reopened)/;
const SECONDS = { year: 31_536_000, day: 86_400, hour: 3600, min: 60, sec: 1 };

export function isMoodleHeader(cells: string[], names: ColumnNames): boolean {
  return cells.map(plain).includes(plain(names.identifier ?? ENGLISH.identifier));
}

export function readMoodle({ header, rows }: Table, names: ColumnNames): Sheet {
  const columns = findColumns(header, names);
  const people = rows.flatMap((row) => personIn(row, header, columns) ?? []);
  return {
    site: "moodle",
    people,
    hidesLateness: !rows.some(({ cells }) =>
      ENGLISH_STATUS.test(plain(cells[columns.status] ?? "")),
    ),
    toCsv() {
      let table = [header, ...rows.map((row) => row.cells)];
      // Moodle ignores a comment in the first column.
      if (columns.feedback === 0) table = table.map(([first, ...rest]) => [...rest, first!]);
      // One backslash before a quote, in any student's cell, would have the whole file rejected.
      const safe = table.map((cells) => cells.map((cell) => cell.replace(/\\(?="|$)/g, entity)));
      return stringify(safe, { bom: true, quoted_match: /\s/ });
    },
  };
}

/** Also restores the spelling of the headers that Moodle's import matches exactly. */
function findColumns(header: string[], names: ColumnNames): Columns {
  const wanted = { ...ENGLISH };
  const columns = {} as Columns;
  for (const key of Object.keys(ENGLISH) as (keyof Columns)[]) {
    wanted[key] = names[key as keyof ColumnNames] ?? ENGLISH[key];
    columns[key] = columnOf(header, wanted[key]);
  }
  if (columns.maximum < 0 && columnOf(header, "Scale") >= 0) {
    throw new SheetError("grades on a scale. Set the assignment's grade type to Point.");
  }
  const required: (keyof Columns)[] = ["grade", "maximum"];
  required.push(...(["feedback", "group"] as const).filter((key) => names[key]));
  if (!names.identifier) required.push("modified");
  const missing = required.find((key) => columns[key] < 0);
  if (missing) {
    const cure =
      missing === "modified"
        ? DOWNLOAD_AGAIN
        : `Give that column's name as worksheetColumns.${missing} in simplefs.config.json.`;
    const present = listSome(header.map(quoted), 15);
    throw new SheetError(`has no column ${quoted(wanted[missing])}, only ${present}. ${cure}`);
  }
  for (const key of ["identifier", "grade", "feedback", "modified"] as const) {
    if (columns[key] >= 0) header[columns[key]] = tidy(wanted[key]);
  }
  return columns;
}

/** Undefined for a row that is nobody's, such as a total that a teacher added. */
function personIn({ cells, line }: Row, header: string[], columns: Columns): Person | undefined {
  const cell = (key: keyof Columns): string => tidy(cells[columns[key]] ?? "");
  const [siteId] = /(?<!\d)\d+$/.exec(cell("identifier")) ?? [];
  if (siteId === undefined || cells.filter((each) => each.trim()).length === 1) return undefined;
  if (siteId === cell("identifier")) {
    throw new SheetError(
      `has the bare number ${quoted(siteId)} as the identifier on line ${line}, which Moodle ` +
        `would skip. ${DOWNLOAD_AGAIN}`,
    );
  }
  // The import counts the identifier's bytes, and in English reads 7,5 as 7.
  cells[columns.identifier] = cell("identifier");
  cells[columns.grade] = cells[columns.grade]!.replace(/^(\s*\d+),(?=\d+\s*$)/, "$1.");
  return {
    siteId,
    label: cell("name") ? `${cell("name")} (${siteId})` : cell("identifier"),
    rollNumbers: rollNumbersIn(header, cells, ROLL_COLUMNS),
    group: columns.group < 0 ? undefined : cell("group"),
    maximum: parseMaximum(cell("maximum"), line),
    grade: cell("grade"),
    closed: plain(cell("changeable")) === "no" ? "locked" : undefined,
    lateSeconds: latenessIn(cell("status")),
    fill(grade, submission) {
      cells[columns.grade] = String(grade);
      if (columns.feedback < 0) return;
      cells[columns.feedback] = commentFor(submission, cells[columns.feedback]!);
    },
  };
}

/** From "Submitted for grading - 2 hours 14 mins late - Graded". */
function latenessIn(status: string): number | undefined {
  const part = plain(status)
    .split(/ [-–] /)
    .find((each) => /^\d.* late( -)*$/.test(each));
  const amounts = [...(part ?? "").matchAll(/\b(\d{1,9}) (year|day|hour|min|sec)/g)];
  if (amounts.length === 0) return undefined;
  return amounts.reduce(
    (sum, [, count, unit]) => sum + Number(count) * SECONDS[unit as keyof typeof SECONDS],
    0,
  );
}
