// What to do in Moodle with the files to upload.

import { listSome } from "../../common/words.js";
import type { UploadRequest, Person } from "../sheet.js";
import type { Columns } from "./columns.js";

export interface UploadSummary {
  sheet: string;
  /** Absent if it has no pages. */
  zip?: string;
  hasComments: boolean;
  /** Rows whose zero Moodle may drop. */
  zeros: Person[];
}

const BOX = '"Allow updating records that have been modified more recently"';

export function moodleSteps(
  columns: Columns,
  { changes, gradesOnly, hasLatePolicy }: UploadRequest,
  { sheet, zip, hasComments, zeros }: UploadSummary,
): string[] {
  if (changes.size === 0) return ["There is nothing to upload to Moodle."];
  const rows = [...changes.keys()];
  const isEnglish = columns.modified >= 0;
  const steps = [
    (hasComments || zip !== undefined) && [
      'If the assignment grants attempts "Automatically" or "Automatically until pass", stop:',
      "comments and pages use up attempts, and the gradebook stays empty. Add --grades-only.",
    ],
    [
      `Actions, "Upload grading worksheet": ${sheet}`,
      ...(rows.some((row) => row.hasGradeRecord) || !isEnglish
        ? [
            `Tick ${BOX}, or Moodle may skip`,
            "graded rows: it misreads dates in another time zone or language. That overwrites what",
            "anyone changed in these rows since you downloaded the worksheet, so use a fresh one.",
          ]
        : [
            `Tick ${BOX} only if Moodle`,
            "updates too few grades. That overwrites what anyone changed in these rows since you",
            "downloaded the worksheet.",
          ]),
    ],
    zip !== undefined && [`Actions, "Upload feedback files in a zip": ${zip}`],
    zeros.length > 0 && [
      `Check that these have their 0, and enter it by hand if not: ${listSome(
        zeros.map((row) => row.label),
        20,
      )}`,
    ],
    columns.workflow >= 0 && [
      'Set the marking workflow state to "Released". Until then, students see no grades.',
    ],
    rows.every((row) => row.name === "") && [
      'Choose "Reveal student identities". Until then, no grade reaches the gradebook.',
    ],
  ].filter((lines) => lines !== false);
  return [
    ...(gradesOnly ? ["The upload has grades only, until you give --no-grades-only."] : []),
    "In Moodle, in this order:",
    ...steps.flatMap(([first, ...rest], at) => [
      `  ${at + 1}. ${first}`,
      ...rest.map((line) => `     ${line}`),
    ]),
    ...(hasLatePolicy
      ? ["These grades allow for lateness, so keep Moodle 5's penalties off."]
      : []),
  ];
}
