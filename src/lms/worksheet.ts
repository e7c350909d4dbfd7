// Fills in the instructor's own grade sheet, and says what to do with it.

import { join } from "node:path";
import { SetupError } from "../common/errors.js";
import { groupBy } from "../common/group-by.js";
import { printableLine } from "../common/printable.js";
import { saveFile } from "../common/save.js";
import { plural } from "../common/words.js";
import type { Entry } from "../intake/submission.js";
import type { Results, SubmissionResult } from "../results/record.js";
import { hasGrade } from "../results/summary.js";
import { saveFeedbackZip } from "./feedback-zip.js";
import { joinRows } from "./join.js";
import { readSheet } from "./read.js";
import { type ColumnNames, parseNumber, type Person, type Sheet } from "./sheet.js";

export interface Worksheet extends Pick<Sheet, "hidesLateness"> {
  /** Saves the files to upload in `folder`, and returns what the instructor must be told. */
  save(results: Results, folder: string): Promise<string[]>;
}

/** What may become of a row or a submission, other than a plain grade. */
const REMARKS = {
  noSubmission: "Rows with no submission, left as they were",
  noRow: "Submissions with no row",
  noGrade: "Rows left as they were, since the grader has no grade for them",
  locked: "Rows left as they were, since the grade is locked",
  excused: "Rows left as they were, since the student is excused",
  replaced: "Rows whose earlier grade is replaced",
  noPage: "No feedback page, since the download gives no number for",
};
type Remarks = [keyof typeof REMARKS, string][];

interface Filled {
  person: Person;
  submission: SubmissionResult;
  grade: number;
}

/** Call it before grading: anything wrong with the sheet is a SetupError now, not afterwards. */
export async function openWorksheet(
  path: string,
  names: ColumnNames,
  entries: Entry[],
): Promise<Worksheet> {
  const sheet = await readSheet(path, names);
  const joined = joinRows(sheet, entries);
  if (joined.size === 0) {
    throw new SetupError(
      `No row of the worksheet ${printableLine(path)} matches a submission. Download the ` +
        "worksheet and the submissions from the same assignment, and keep the files' names.",
    );
  }
  for (const [entry, rows] of groupBy(joined, ([, entry]) => entry)) {
    // A group has one result, so an extension for any member counts for all.
    const seconds = Math.min(...rows.map(([person]) => person.lateSeconds ?? 0));
    if (seconds > 0) entry.late = { seconds };
  }
  return {
    hidesLateness: sheet.hidesLateness,
    async save(results, folder) {
      const remarks: Remarks = [];
      const filled = fillRows(sheet, joined, results, remarks);
      const saveFor = sheet.site === "moodle" ? saveForMoodle : saveForCanvas;
      const steps = await saveFor({ sheet, filled, results, folder, remarks });
      const count = `Filled in ${filled.length} of ${plural(sheet.people.length, "row")}.`;
      return [count, ...describe(remarks), ...steps].map(printableLine);
    },
  };
}

function fillRows(
  sheet: Sheet,
  joined: Map<Person, Entry>,
  results: Results,
  remarks: Remarks,
): Filled[] {
  const byId = new Map(results.submissions.map((submission) => [submission.id, submission]));
  const withRow = new Set([...joined.values()].map((entry) => entry.id));
  for (const id of byId.keys()) if (!withRow.has(id)) remarks.push(["noRow", id]);

  const filled: Filled[] = [];
  for (const person of sheet.people) {
    const entry = joined.get(person);
    const submission = entry && byId.get(entry.id);
    if (!entry) remarks.push(["noSubmission", person.label]);
    else if (!submission || !hasGrade(submission)) remarks.push(["noGrade", person.label]);
    else if (person.closed) remarks.push([person.closed, person.label]);
    else {
      const grade = scale(submission.score / submission.maxScore, person.maximum);
      if (person.grade !== "" && parseNumber(person.grade) !== grade) {
        remarks.push(["replaced", `${person.label} had ${person.grade}`]);
      }
      person.fill(grade, submission);
      filled.push({ person, submission, grade });
    }
  }
  return filled;
}

/** To two decimals, and never above the maximum: Moodle would skip that grade. */
function scale(share: number, maximum: number): number {
  const hundredths = Math.round(Number((share * maximum * 100).toFixed(6)));
  return Math.min(hundredths / 100, maximum);
}

function describe(remarks: Remarks): string[] {
  return Object.entries(REMARKS).flatMap(([kind, heading]) => {
    const names = new Set(remarks.filter(([each]) => each === kind).map(([, name]) => name));
    return names.size > 0 ? [`${heading} (${names.size}): ${[...names].join("; ")}`] : [];
  });
}

interface Saving {
  sheet: Sheet;
  filled: Filled[];
  results: Results;
  folder: string;
  remarks: Remarks;
}

async function saveForCanvas({ sheet, folder }: Saving): Promise<string[]> {
  const path = join(folder, "canvas-gradebook.csv");
  await saveFile(path, sheet.toCsv());
  return [`In Canvas, open Grades, choose Import, and upload ${path}.`];
}

async function saveForMoodle({
  sheet,
  filled,
  results,
  folder,
  remarks,
}: Saving): Promise<string[]> {
  const pages = new Map<string, SubmissionResult>();
  for (const { person, submission } of filled) {
    const siteId =
      submission.student?.site === "moodle" ? submission.student.siteId : person.siteId;
    if (siteId) pages.set(siteId, submission);
    else remarks.push(["noPage", submission.id]);
  }
  const sheetPath = join(folder, "moodle-worksheet.csv");
  const zipPath = join(folder, "moodle-feedback.zip");
  await saveFile(sheetPath, sheet.toCsv());
  await saveFeedbackZip(zipPath, results, pages);

  const zeros = filled.filter(({ grade }) => grade === 0).length;
  return [
    "In Moodle, in this order (the zip makes a worksheet uploaded after it count as stale):",
    `  1. "Upload grading worksheet": ${sheetPath}`,
    "     If you have uploaded grades since downloading it, tick the box that allows updating",
    "     records modified more recently in Moodle.",
    `  2. "Upload multiple feedback files in a zip": ${zipPath}`,
    ...(zeros > 0 ? [`  3. Check the ${plural(zeros, "zero")}: Moodle 5 may not save a 0.`] : []),
  ];
}
