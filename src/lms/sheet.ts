// What Moodle's worksheet and Canvas's gradebook have in common.

import type { Contents } from "../common/save.js";
import type { Student, SubmissionResult } from "../results/record.js";
import type { Remark } from "./remarks.js";
import { foldCase, quoted, SheetError, type Table, tidy } from "./table.js";

/** The headers of a sheet that is not in English. For Canvas, `grade` picks the assignment. */
export type ColumnNames = Partial<
  Record<"identifier" | "grade" | "maximum" | "feedback" | "group", string>
>;

/** A course site's kind of sheet. */
export interface SheetFormat {
  site: Student["site"];
  /** The names of the files to upload, the sheet's first. */
  files: string[];
  isHeader(cells: string[], names: ColumnNames): boolean;
  /** `students` are those of the site's download. */
  read(table: Table, names: ColumnNames, students: Student[]): Sheet;
}

export interface Sheet {
  site: Student["site"];
  people: Person[];
  /** True if this kind of sheet says who was late, but this one does not say it in English. */
  hidesLateness: boolean;
  /** The rows that a submission in this site's download is for. */
  match(student: Student): RowMatch;
  /** All that a later run needs of it, as a file that reads as the same sheet. */
  copy: Buffer;
  /** Whether it shows signs of being an upload that we made, perhaps from `exported`. */
  isUpload(exported?: Sheet): boolean;
  /** For a row that has its grade already: why it stays out of the upload, if it does. */
  whyNotSend(person: Person, change: RowChange): Remark | undefined;
  upload(filling: UploadRequest): Upload;
}

/** One student's row. */
export interface Person {
  siteId: string;
  /** Empty where the sheet hides it. */
  name: string;
  /** How messages to the instructor name the student. */
  label: string;
  /** Cells that may hold the roll number or an email address. */
  ids: string[];
  /** In a group assignment, if they are in one. */
  team?: string;
  maximum: number;
  /** What the grade cell holds. */
  grade: string;
  /** Whether the site has a grade or a comment for them, if the sheet says. */
  hasGradeRecord?: boolean;
  /** Absent if the sheet has no column for it. */
  comment?: string;
  /** The share of the maximum that our own comment in the row states. */
  statedShare?: number;
  /** Why the grade must stay as it is. */
  closed?: "locked" | "excused";
  lateSeconds?: number;
  /** The state of their present attempt, if the sheet says. A reopened one is empty. */
  attempt?: "none" | "reopened" | "draft" | "submitted";
  /** When that last changed, in milliseconds, with the teacher's clock read as UTC. */
  changedAt?: number;
  /** In a group assignment, they and others are in no group, and so have one submission. */
  sharesDefaultGroup?: boolean;
  cells: string[];
}

export interface RowMatch {
  rows: Person[];
  /** Why the submission cannot be given to those rows, and the cure. */
  doubt?: string;
  /** How inexactly the id was spelt. Of two submissions that match one row, the lower gets it. */
  looseness?: number;
}

/** What is to be uploaded. */
export interface UploadRequest {
  changes: Map<Person, RowChange>;
  /** Submissions that a row is joined to, but must not be told about. */
  withheld: Set<SubmissionResult>;
  /** With no comments and no pages. */
  gradesOnly: boolean;
  hasLatePolicy: boolean;
  renderPage: (submission: SubmissionResult) => string;
  folder: string;
}

export interface RowChange {
  grade: string;
  /** The row's comment so far, of which a teacher's words must stay. */
  comment?: string;
  /** The result, and the student's earlier ones. Absent if staff typed the grade into the upload. */
  result?: { submission: SubmissionResult; earlier: SubmissionResult[] };
}

export interface Upload {
  files: Map<string, Contents>;
  /** What the instructor is to do with them. */
  steps: string[];
}

/** The column headed `name`, or -1. */
export function columnOf(header: string[], name: string): number {
  const found = [...header.keys()].filter((at) => foldCase(header[at]!) === foldCase(name));
  if (found.length > 1) {
    throw new SheetError(`has ${found.length} columns named ${quoted(name)}. Remove all but one.`);
  }
  return found[0] ?? -1;
}

/** An id without what a spreadsheet adds to a number, or to keep it from being one. */
export function bareId(cell: string): string {
  const text = tidy(cell).replace(/^'|^="(.*)"$/, "$1");
  const isNumber = /^(\d+|\d{1,3}([,. ]\d{3})+)([.,]0{1,2})?$/.test(text);
  return isNumber ? text.replace(/[.,]0{1,2}$|\D/g, "") : text;
}

/** A number with a decimal point or comma, and NaN for any other text. */
export function parseNumber(cell: string): number {
  const text = foldCase(cell).replace(/^'/, "");
  const isGrouped = /^[1-9]\d{0,2}([,. '’])\d{3}(\1\d{3})*(?!\1)[.,]\d+$/.test(text);
  const digits = isGrouped ? text.replace(/\D(?=.*\D)/g, "") : text;
  return /^\d+([.,]\d+)?(e[+-]\d+)?$/i.test(digits) ? Number(digits.replace(",", ".")) : NaN;
}

/**
 * A site may show three decimals, so 100.000 is a hundred. But 1.000 could be a thousand as a
 * spreadsheet writes it, unless its separator is among the `decimalMarks` that the site would use.
 */
export function parseMaximum(cell: string, line: number, decimalMarks: string): number {
  const maximum = parseNumber(cell);
  const [, mark] = /^'?(?:[1-9]|10)([.,])\d{3}$/.exec(foldCase(cell)) ?? [];
  if (maximum > 0 && maximum < 1e9 && decimalMarks.includes(mark ?? "")) return maximum;
  throw new SheetError(
    `has ${quoted(cell)} as the maximum grade on line ${line}. ` +
      "Write it as a plain number above zero, such as 100 or 12.5.",
  );
}

/** For a sheet in English. A spreadsheet that saves semicolons has decimal commas. */
export function decimalMarkOf({ delimiter }: Table): string {
  return { ",": ".", ";": "," }[delimiter] ?? "";
}
