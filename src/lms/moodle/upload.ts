// The two files that Moodle takes, and how to upload them.

import { join } from "node:path";
import { stringify } from "csv-stringify/sync";
import type { Contents } from "../../common/save.js";
import { listSome, plural } from "../../common/words.js";
import type { SubmissionResult } from "../../results/record.js";
import type { Filling, Upload } from "../sheet.js";
import type { Table } from "../table.js";
import type { Columns } from "./columns.js";
import { entity, keptComment, replaceOurComment } from "./comment.js";
import { feedbackZip } from "./feedback-zip.js";

const [SHEET, ZIP] = ["moodle-worksheet.csv", "moodle-feedback.zip"];
export const FILES = [SHEET, ZIP];

/** `isIndividual` is false if the assignment is for groups, or may be. */
export function moodleUpload(
  table: Table,
  columns: Columns,
  isIndividual: boolean,
  filling: Filling,
): Upload {
  const { filled, folder, renderPage } = filling;
  const pages = new Map<string, SubmissionResult>();
  const pageless = new Set<string>();
  for (const [person, { submission }] of filled) {
    const { student, id } = submission;
    // In a group assignment Moodle may read the number as a group's, which only the download gives.
    const number = student?.site === "moodle" ? student.siteId : isIndividual && person.siteId;
    if (number) pages.set(number, submission);
    else pageless.add(id);
  }
  const zeros = [...filled.values()].filter(({ grade }) => grade === 0).length;
  const steps = [
    [
      `"Upload grading worksheet": ${join(folder, SHEET)}`,
      "Tick the box that allows updating records modified more recently in Moodle if you have",
      "uploaded grades since downloading it, or if your Moodle is not in English: it cannot read",
      "dates in another language, and skips every existing grade as stale.",
    ],
    pages.size > 0 && [`"Upload multiple feedback files in a zip": ${join(folder, ZIP)}`],
    zeros > 0 && [`Check the ${plural(zeros, "zero")}: Moodle 5 may not save a 0.`],
  ].filter((lines) => lines !== false);
  const noPage =
    `No feedback page in the zip for ${listSome([...pageless])}: without its group's number from ` +
    `Moodle's download, a page could reach another group. Hand out ${join(folder, "feedback")}.`;
  return {
    files: new Map<string, Contents>([
      [SHEET, filledCsv(table, columns, filling)],
      [ZIP, feedbackZip(pages, renderPage)],
    ]),
    steps: [
      ...(pageless.size > 0 ? [noPage] : []),
      "In Moodle, in this order (the zip makes a worksheet uploaded after it count as stale):",
      ...steps.flatMap(([first, ...rest], at) => [
        `  ${at + 1}. ${first}`,
        ...rest.map((line) => `     ${line}`),
      ]),
      "Moodle 5 has late penalties of its own. Use those or the config's latePolicy, not both.",
    ],
  };
}

function filledCsv({ header, rows }: Table, columns: Columns, filling: Filling): string {
  const changed = new Map(
    [...filling.withdrawn, ...filling.filled.keys()].map((p) => [p.cells, p]),
  );
  let table = rows.map((row) => {
    const person = changed.get(row.cells);
    const filled = person && filling.filled.get(person);
    return row.cells.map((cell, at) => {
      if (at === columns.feedback)
        return person ? replaceOurComment(cell, filled) : keptComment(cell);
      return person && at === columns.grade ? String(filled?.grade ?? "") : cell;
    });
  });
  table.unshift(header);
  // Moodle ignores a comment in the first column.
  if (columns.feedback === 0) table = table.map(([first, ...rest]) => [...rest, first!]);
  // One backslash before a quote, in any student's cell, would have the whole file rejected.
  const safe = table.map((cells) => cells.map((cell) => cell.replace(/\\(?="|$)/g, entity)));
  return stringify(safe, { bom: true, quoted_match: /\s/ });
}
