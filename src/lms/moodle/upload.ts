// The two files that Moodle takes.

import { join } from "node:path";
import { stringify } from "csv-stringify/sync";
import type { Contents } from "../../common/save.js";
import { listSome } from "../../common/words.js";
import type { SubmissionResult } from "../../results/record.js";
import type { RowChange, UploadRequest, Person, Upload } from "../sheet.js";
import type { Columns } from "./columns.js";
import { commentFor, entity, hasTeachersWords } from "./comment.js";
import { feedbackZip } from "./feedback-zip.js";
import { moodleSteps } from "./steps.js";

const [SHEET, ZIP] = ["moodle-worksheet.csv", "moodle-feedback.zip"];
export const FILES = [SHEET, ZIP];

/** Moodle takes a 0 for no change where a student has a comment and no grade. It saves this as 0. */
const ZERO = "0.000001";

export function moodleUpload(header: string[], columns: Columns, request: UploadRequest): Upload {
  const { changes, folder, gradesOnly, renderPage } = request;
  const files = new Map<string, Contents>([[SHEET, filledCsv(header, columns, request)]]);
  const { pages, notes } = pagesOf(columns, request);
  if (!gradesOnly) files.set(ZIP, feedbackZip(pages, renderPage));

  const hasComments = columns.feedback >= 0 && !gradesOnly;
  const rowsWhere = (holds: (person: Person, change: RowChange) => boolean): Person[] =>
    [...changes].filter((pair) => holds(...pair)).map(([person]) => person);
  const commented = rowsWhere(
    ({ comment = "" }, change) => hasComments && hasTeachersWords({ ...change, comment }),
  );
  if (commented.length > 0) {
    notes.push(
      "Rows whose comment keeps a teacher's words, but loses their links and formatting " +
        `(${commented.length}): ${commented.map((row) => row.label).join("; ")}`,
    );
  }
  const steps = moodleSteps(columns, request, {
    sheet: join(folder, SHEET),
    zip: pages.size > 0 ? join(folder, ZIP) : undefined,
    hasComments,
    zeros: rowsWhere((_, { grade }) => grade === "0"),
  });
  return { files, steps: [...notes, ...steps] };
}

/** The pages by the number that Moodle knows the student or group by, and who gets none. */
function pagesOf(
  columns: Columns,
  { changes, withheld, gradesOnly, folder }: UploadRequest,
): { pages: Map<string, SubmissionResult>; notes: string[] } {
  const isIndividual = columns.modified >= 0 && columns.group < 0;
  const pages = new Map<string, SubmissionResult>();
  const [unnumbered, divided] = [new Set<string>(), new Set<string>()];
  for (const [person, { result }] of changes) {
    if (!result || gradesOnly) continue;
    const { student, id } = result.submission;
    // In a group assignment Moodle may read the number as a group's, which only the download gives.
    const number = student?.site === "moodle" ? student.siteId : isIndividual && person.siteId;
    if (!number) unnumbered.add(id);
    else if (withheld.has(result.submission)) divided.add(id);
    else pages.set(number, result.submission);
  }
  const noPage = (ids: Set<string>, cause: string): string[] =>
    ids.size === 0
      ? []
      : [
          `No feedback page in the zip for ${listSome([...ids])}: ${cause}. ` +
            `Hand it out from ${join(folder, "feedback")}.`,
        ];
  const notes = [
    ...noPage(unnumbered, "without the group's number in Moodle, it could reach another group"),
    ...noPage(divided, "it would also reach a member whose row is left alone"),
  ];
  return { pages, notes };
}

function filledCsv(
  header: string[],
  columns: Columns,
  { changes, gradesOnly }: UploadRequest,
): string {
  const rows = [...changes].map(([person, change]) => {
    const mayLoseZero = person.grade === "" && (person.hasGradeRecord ?? Boolean(person.comment));
    return person.cells.map((cell, at) => {
      if (at === columns.feedback) return commentFor(change, person.maximum);
      if (at !== columns.grade) return cell;
      return change.grade === "0" && mayLoseZero ? ZERO : change.grade;
    });
  });
  let table = [header, ...rows];
  if (gradesOnly) table = table.map((cells) => cells.filter((_, at) => at !== columns.feedback));
  // Moodle ignores a comment in the first column.
  else if (columns.feedback === 0) table = table.map(([first, ...rest]) => [...rest, first!]);
  // One backslash before a quote, in any student's cell, would have the whole file rejected.
  const safe = table.map((cells) => cells.map((cell) => cell.replace(/\\(?="|$)/g, entity)));
  return stringify(safe, { bom: true, quoted_match: /\s/ });
}
