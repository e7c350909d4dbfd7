// What staff are told about the students who did not simply get their grade.

import { groupBy } from "../common/group-by.js";
import { listSome } from "../common/words.js";

const IGNORE = "If you have just downloaded both, add --ignore-dates.";
const PULL_AGAIN = "Pull and grade again.";

/** Each is a heading, and perhaps what to do about it. */
const REMARKS = {
  oldDownload: [
    "Left alone, since the download is older than what the sheet says was handed in",
    `Download the submissions again. ${IGNORE}`,
  ],
  oldSheet: [
    "Left alone, since the sheet is older than their files, and cannot say how late those are",
    `Download the worksheet again. ${IGNORE}`,
  ],
  missing: [
    "Left alone, since there is no submission in the download, though the sheet has one",
    "If the download is older than the sheet, download the submissions again.",
  ],
  reopened: [
    "Left alone, since the attempt was reopened and has nothing in it yet",
    "To grade an empty attempt anyway, use the set column of adjustments.csv.",
  ],
  changed: ["Left alone, since they handed in after the pull", PULL_AGAIN],
  extended: ["Left alone, since their due date changed after the pull", PULL_AGAIN],
  notPulled: [
    "Left alone, since their result is not of the pulled files",
    'Grade the pulled folder again. For other files, use the "use" column of adjustments.csv.',
  ],
  noSubmission: ["Left alone, since there is no submission"],
  noRow: ["Submissions with no row"],
  notOnSite: ["Results that belong to nobody whom Moodle lists"],
  doubtful: ["Left alone, since it is not sure whose work is theirs"],
  split: ["Left alone, since their teammates sent work with different grades"],
  noGrade: ["Left alone, since the grader has no grade for them"],
  unmarked: [
    "Left alone, since they have no hand mark yet",
    "To send their grades without one, add --include-unmarked.",
  ],
  locked: ["Left alone, since the grade is locked"],
  excused: ["Left alone, since the student is excused"],
  kept: ["Left alone, since the grader did not write their grade, unless you add --replace-grades"],
  byHand: [
    "Left alone, since the grader did not write their grade",
    "To have the grader's instead, empty the grade in Moodle, and push again.",
  ],
  unseen: [
    "Left alone, since a person may have written feedback that Moodle does not show until it is released",
    "Enter their grades in Moodle, or release them there and push again.",
  ],
  unevenGroup: [
    "Left alone, since the first grade would reopen their group's attempt, and not all its members get the same",
    "Enter their grades in Moodle's gradebook.",
  ],
  upToDate: ["Left alone, since the site has their result already"],
  commented: ["Left alone, since the grade is right already and a teacher wrote in the comment"],
  withdrawn: [
    "Taken out of the upload, though the last one had them",
    "If you uploaded that one, check their grades on the site.",
  ],
  typedIn: ["Rows with a grade that was typed into the upload, unless you add --replace-grades"],
  replaced: ["Rows whose earlier grade is replaced"],
  draft: ["Graded, though only a draft that was never submitted"],
  pulledDraft: ["Pulled, though only a draft that was never submitted"],
  pulledReopened: ["Reopened, with nothing in the new attempt yet"],
  pulledNothing: ["No submission"],
  defaultGroup: [
    "Graded on one shared upload, since they are in no group",
    "Moodle treats all such students as one team. Check that it is the work of each.",
  ],
} satisfies Record<string, [heading: string, advice?: string]>;

export type Remark = keyof typeof REMARKS;

/** Each remark comes with the name of the row that it is about. */
export function describeRemarks(remarks: [Remark, string][]): string[] {
  const byKind = groupBy(remarks, ([kind]) => kind);
  return Object.entries(REMARKS).flatMap(([kind, [heading, ...advice]]) => {
    const names = byKind.get(kind as Remark)?.map(([, name]) => name);
    if (!names) return [];
    // Either can be most of the class. The first need nothing, and the run names the others anyway.
    const list = ["upToDate", "unmarked"].includes(kind) ? listSome(names) : names.join("; ");
    return [`${heading} (${names.length}): ${list}`, ...advice.map((line) => `  ${line}`)];
  });
}
