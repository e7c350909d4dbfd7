// Moodle's offline grading worksheet.

import type { Student } from "../../results/record.js";
import type { Remark } from "../remarks.js";
import { bareId, type ColumnNames, decimalMarkOf, parseMaximum } from "../sheet.js";
import type { RowChange, Person, Sheet, SheetFormat } from "../sheet.js";
import {
  DOWNLOAD_AGAIN,
  foldCase,
  quoted,
  type TableRow,
  SheetError,
  type Table,
  tidy,
} from "../table.js";
import { type Columns, ENGLISH, findColumns, inferColumns, numberIn } from "./columns.js";
import { hasOurMarkup, hasTeachersWords, isCurrent, statedShare } from "./comment.js";
import { moodleMatcher, type Participant } from "./match.js";
import { FILES, moodleUpload } from "./upload.js";

const ROLL_COLUMNS = ["id number", "username", "email address"];
const EMAIL = /^[^\s@]+@[^\s@]+$/;
const ATTEMPTS = [
  ["submitted for grading", "submitted"],
  ["draft", "draft"],
  ["no submission", "none"],
  ["reopened", "reopened"],
] as const;
const RESUBMITTED = /resubmitted|follow-up submission/;
/** What Moodle shows for those in no group or in several, who are not each other's teammates. */
const NO_TEAM =
  /^-?$|member of (any|more than one) group|\b(default|défaut|defecto|standaa?rd|padrão|predefinit)/;
const SECONDS = { year: 31_536_000, day: 86_400, hour: 3600, min: 60, sec: 1 };

export const MOODLE: SheetFormat = {
  site: "moodle",
  files: FILES,
  isHeader: (cells, names) =>
    cells.map(foldCase).includes(foldCase(names.identifier ?? ENGLISH.identifier)),
  read,
};

function read(table: Table, names: ColumnNames, students: Student[]): Sheet {
  const named = findColumns(table.header, names);
  const columns = isEnglish(named) ? named : inferColumns(table, named, students);
  const people = table.rows.flatMap((row) => personIn(row, table, columns) ?? []);
  const ungrouped = people.filter(({ group, team }) => group && !team);
  for (const person of ungrouped) person.sharesDefaultGroup = ungrouped.length > 1;

  function whyNotSend({ cells, comment }: Person, change: RowChange): Remark | undefined {
    const isResubmitted = RESUBMITTED.test(foldCase(cells[columns.status] ?? ""));
    if (!isResubmitted && (comment === undefined || isCurrent(change))) return "upToDate";
    // The export has a teacher's words as plain text, so sending them back is worth only a new grade.
    return hasTeachersWords(change) ? "commented" : undefined;
  }
  return {
    site: "moodle",
    people,
    hidesLateness: !people.some(({ attempt }) => attempt),
    match: moodleMatcher(people, students),
    copy: table.bytes,
    isUpload: () => people.some(({ comment = "" }) => hasOurMarkup(comment)),
    whyNotSend,
    upload: (filling) => moodleUpload(table.header, columns, filling),
  };
}

function isEnglish(columns: Columns): boolean {
  return columns.modified >= 0;
}

/** Undefined for a row that is nobody's, such as a total that a teacher added. */
function personIn(
  { cells, line }: TableRow,
  table: Table,
  columns: Columns,
): Participant | undefined {
  const cell = (key: keyof Columns): string => tidy(cells[columns[key]] ?? "");
  const siteId = numberIn(cell("identifier"));
  if (siteId === undefined || cells.filter((each) => each.trim()).length === 1) return undefined;
  if (siteId === cell("identifier")) {
    throw new SheetError(
      `has the bare number ${quoted(siteId)} as the identifier on line ${line}, which Moodle ` +
        `would skip. ${DOWNLOAD_AGAIN}`,
    );
  }
  // The import counts the identifier's bytes, and in English reads 7,5 as 7.
  cells[columns.identifier] = cell("identifier");
  cells[columns.grade] = cells[columns.grade]!.normalize("NFKC").replace(
    /^(\s*\d+),(?=\d+\s*$)/,
    "$1.",
  );
  const isId = (text: string, at: number): boolean =>
    ROLL_COLUMNS.includes(foldCase(table.header[at]!)) ||
    (!isEnglish(columns) && at < columns.grade && EMAIL.test(text.trim()));
  const decimalMarks = !isEnglish(columns) && table.delimiter === "," ? ".," : decimalMarkOf(table);
  const group = columns.group < 0 ? undefined : cell("group");
  return {
    siteId,
    name: table.isUnicode ? cell("name") : cell("name").replace(/[^ -~]/g, "?"),
    alias: cell("identifier").slice(0, -siteId.length),
    label: cell("name") ? `${cell("name")} (${siteId})` : cell("identifier"),
    ids: cells.filter(isId).map(bareId),
    group,
    team: NO_TEAM.test(foldCase(group ?? "")) ? undefined : group,
    maximum: parseMaximum(cell("maximum"), line, decimalMarks),
    grade: cell("grade").replace(/^-$/, ""),
    hasGradeRecord: isEnglish(columns) ? /\d/.test(cell("modified")) : undefined,
    comment: cells[columns.feedback],
    statedShare: statedShare(cell("feedback")),
    closed: foldCase(cell("changeable")) === "no" ? "locked" : undefined,
    lateSeconds: latenessIn(cell("status")),
    attempt: ATTEMPTS.find(([words]) => foldCase(cell("status")).startsWith(words))?.[1],
    changedAt: timeIn(cell("changed")),
    cells,
  };
}

/** From "Monday, 2 March 2026, 9:05 PM". In digits alone, the day could be taken for the month. */
function timeIn(date: string): number | undefined {
  const time = /[a-z]{3}.*\d{4}.*\d:\d\d/i.test(date) ? Date.parse(`${date} UTC`) : NaN;
  return Number.isNaN(time) ? undefined : time;
}

/** From "Submitted for grading - 2 hours 14 mins late - Graded". */
function latenessIn(status: string): number | undefined {
  const part = foldCase(status)
    .split(/ [-–] /)
    .find((each) => /^\d.* late( -)*$/.test(each));
  const amounts = [...(part ?? "").matchAll(/\b(\d{1,9}) (year|day|hour|min|sec)/g)];
  if (amounts.length === 0) return undefined;
  return amounts.reduce(
    (sum, [, count, unit]) => sum + Number(count) * SECONDS[unit as keyof typeof SECONDS],
    0,
  );
}
