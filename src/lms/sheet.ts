// What Moodle's worksheet and Canvas's gradebook have in common.

import type { SubmissionResult } from "../results/record.js";
import { plain, quoted, SheetError, tidy } from "./table.js";

/** The headers of a sheet that is not in English. For Canvas, `grade` picks the assignment. */
export type ColumnNames = Partial<
  Record<"identifier" | "grade" | "maximum" | "feedback" | "group", string>
>;

export interface Sheet {
  site: "moodle" | "canvas";
  people: Person[];
  /** It should say who was late, but not in words that we can read. */
  hidesLateness: boolean;
  /** The file to upload, with whatever has been filled in. */
  toCsv(): string;
}

/** One student's row. */
export interface Person {
  siteId: string;
  /** For the instructor to know them by. */
  label: string;
  /** Cells that may hold the roll number, in lower case. */
  rollNumbers: string[];
  /** In a Moodle group assignment. */
  group?: string;
  maximum: number;
  /** What the grade cell held. */
  grade: string;
  /** Why the grade must stay as it is. */
  closed?: "locked" | "excused";
  lateSeconds?: number;
  fill(grade: number, submission: SubmissionResult): void;
}

/** The column headed `name`, or -1. */
export function columnOf(header: string[], name: string): number {
  const found = [...header.keys()].filter((at) => plain(header[at]!) === plain(name));
  if (found.length > 1) {
    throw new SheetError(`has ${found.length} columns named ${quoted(name)}. Remove all but one.`);
  }
  return found[0] ?? -1;
}

/** The cells of a row under any of `names`, with an email address cut to its first part. */
export function rollNumbersIn(header: string[], cells: string[], names: string[]): string[] {
  return cells
    .filter((_, at) => names.includes(plain(header[at]!)))
    .map((cell) => plain(cell).replace(/@.*/, ""))
    .filter(Boolean);
}

/** A number with a decimal point or comma. NaN for any other text, and for 1,000 or 1.000. */
export function parseNumber(cell: string): number {
  const text = tidy(cell).replace(/^'/, "");
  const digits = /^[1-9]\d{0,2}([,. '’]\d{3})+[.,]\d{1,2}$/.test(text)
    ? text.replace(/\D(?=\d{3})/g, "")
    : text;
  if (!/^\d+([.,]\d+)?(e[+-]\d+)?$/i.test(digits) || /^[1-9]\d{0,2}[.,]\d{3}$/.test(digits))
    return NaN;
  return Number(digits.replace(",", "."));
}

export function parseMaximum(cell: string, line: number): number {
  const maximum = parseNumber(cell);
  if (maximum > 0 && maximum < 1e9) return maximum;
  throw new SheetError(
    `has ${quoted(cell)} as the maximum grade on line ${line}. ` +
      "Write it as a plain number above zero, such as 100 or 12.5.",
  );
}
