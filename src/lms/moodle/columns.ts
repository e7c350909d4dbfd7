// Which column of Moodle's worksheet is which.

import { listSome } from "../../common/words.js";
import type { Student } from "../../results/record.js";
import { type ColumnNames, columnOf } from "../sheet.js";
import { DOWNLOAD_AGAIN, quoted, SheetError, type Table, tidy } from "../table.js";
import { groupKey } from "./match.js";

export const ENGLISH = {
  identifier: "Identifier",
  grade: "Grade",
  maximum: "Maximum Grade",
  feedback: "Feedback comments",
  group: "Group",
  name: "Full name",
  status: "Status",
  changeable: "Grade can be changed",
  workflow: "Marking workflow state",
  changed: "Last modified (submission)",
  modified: "Last modified (grade)",
};
/** Each is -1 if the sheet lacks it. */
export type Columns = Record<keyof typeof ENGLISH, number>;

/**
 * Finds each column by its header. It also restores the spelling of the headers that Moodle's
 * import matches exactly.
 */
export function findColumns(header: string[], names: ColumnNames): Columns {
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

/** The participant's number, which ends the identifier in every language. */
export function numberIn(identifier: string): string | undefined {
  return /(?<!\d)\d+$/.exec(tidy(identifier))?.[0];
}

/**
 * In another language, finds the columns of names and of groups. Moodle puts the name right after
 * the identifier, and the group further on but before the grade. The download's names say which
 * of the two it is by.
 */
export function inferColumns(
  { header, rows }: Table,
  known: Columns,
  students: Student[],
): Columns {
  const free = [...header.keys()].filter((at) => !Object.values(known).includes(at));
  const isInOrder = known.identifier === 0;
  const keyOf = (at: number, name = "", number = ""): string =>
    isInOrder && at === 1 ? `${groupKey(name)}_${number}` : groupKey(name);
  const counts = free.map((at) => {
    const keys = new Set(
      rows.map(({ cells }) => keyOf(at, cells[at], numberIn(cells[known.identifier]!))),
    );
    return students.filter(({ name, siteId }) => name && keys.has(keyOf(at, name, siteId))).length;
  });
  const holder = free[counts.indexOf(Math.max(1, ...counts))] ?? -1;
  const isGroup = isInOrder && known.group < 0 && holder > 1 && holder < known.grade;
  const second = isInOrder && free.includes(1) ? 1 : -1;
  return {
    ...known,
    name: known.name >= 0 ? known.name : isInOrder ? second : holder,
    group: isGroup ? holder : known.group,
  };
}
