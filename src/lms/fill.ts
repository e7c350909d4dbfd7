// Decides what becomes of each row of a sheet, and lists the rows that need a look.

import { groupBy } from "../common/group-by.js";
import { plural } from "../common/words.js";
import type { Results, SubmissionResult } from "../results/record.js";
import { hasGrade } from "../results/summary.js";
import { joinRows } from "./join.js";
import { type Filling, parseNumber, type Person, type Sheet } from "./sheet.js";

/** What may become of a row or a submission, other than a plain grade. */
const REMARKS = {
  noSubmission: "Rows with no submission, left as they were",
  noRow: "Submissions with no row",
  doubtful: "Rows left as they were, since it is not sure whose work is theirs",
  split: "Rows left as they were, since their teammates sent work with different grades",
  noGrade: "Rows left as they were, since the grader has no grade for them",
  locked: "Rows left as they were, since the grade is locked",
  excused: "Rows left as they were, since the student is excused",
  kept: "Rows that keep a grade which the grader did not write, unless you add --replace-grades",
  replaced: "Rows whose earlier grade is replaced",
  withdrawn: "Rows emptied, since the results no longer have their grade",
};
type Remark = keyof typeof REMARKS;

export interface Circumstances {
  results: Results;
  /** The records whose grades the sheet may hold. */
  earlier: Results[];
  /** The sheet is the very one that we saved in the folder. */
  isOurs: boolean;
  replaceGrades: boolean;
}

export function fillRows(
  sheet: Sheet,
  { results, earlier, isOurs, replaceGrades }: Circumstances,
): Pick<Filling, "filled" | "withdrawn" | "typedIn"> & { notes: string[] } {
  const { senders, refusals, doubtful } = joinRows(sheet, results.submissions);
  const before = earlier.map((record) => joinRows(sheet, record.submissions).senders);
  const filled: Filling["filled"] = new Map();
  const [withdrawn, typedIn] = [new Set<Person>(), new Set<Person>()];
  const remarks: [Remark, string][] = [];

  for (const person of sheet.people) {
    const { label, grade: held } = person;
    const sent = senders.get(person) ?? [];
    const past = before.flatMap((each) => each.get(person) ?? []);
    const isForeign = held !== "" && !weWrote(person, past);
    const [grade, ...otherGrades] = new Set(sent.map((each) => gradeOf(each, person)));
    if (isForeign && (isOurs || past.length > 0)) typedIn.add(person);

    if (grade === undefined || otherGrades.length > 0) {
      const absence = doubtful.has(person) ? "doubtful" : "noSubmission";
      const cause = otherGrades.length > 0 ? "split" : sent.length > 0 ? "noGrade" : absence;
      const isStale = isOurs && held !== "" && !isForeign;
      if (isStale) withdrawn.add(person);
      remarks.push([isStale ? "withdrawn" : cause, label]);
    } else if (person.closed) {
      remarks.push([person.closed, label]);
    } else if (isForeign && parseNumber(held) !== grade && !replaceGrades) {
      remarks.push(["kept", `${label} has ${held}, not ${grade}`]);
    } else {
      if (held !== "" && parseNumber(held) !== grade) {
        remarks.push(["replaced", `${label} had ${held}`]);
      }
      filled.set(person, { grade, submission: sent[0]!, earlier: past });
    }
  }

  const placed = new Set([...senders.values()].flat());
  const unplaced = results.submissions.filter((each) => !placed.has(each));
  for (const each of unplaced) if (!refusals.has(each)) remarks.push(["noRow", each.id]);
  const notes = [
    `Filled in ${filled.size} of ${plural(sheet.people.length, "row")}.`,
    ...describe(remarks),
    ...unplaced.flatMap((each) => refusals.get(each) ?? []),
  ];
  return { filled, withdrawn, typedIn, notes };
}

/** Our comment is written with our grade, so where it is there it alone tells. */
function weWrote(person: Person, past: SubmissionResult[]): boolean {
  const { statedShare, maximum, grade } = person;
  const ours =
    statedShare === undefined
      ? past.map((submission) => gradeOf(submission, person))
      : [scale(statedShare, maximum)];
  return ours.includes(parseNumber(grade));
}

function gradeOf(submission: SubmissionResult, { maximum }: Person): number | undefined {
  return hasGrade(submission) ? scale(submission.score / submission.maxScore, maximum) : undefined;
}

/** To two decimals, and never above the maximum: Moodle would skip that grade. */
function scale(share: number, maximum: number): number {
  const hundredths = Math.round(Number((share * maximum * 100).toFixed(6)));
  return Math.min(hundredths / 100, maximum);
}

function describe(remarks: [Remark, string][]): string[] {
  const byKind = groupBy(remarks, ([kind]) => kind);
  return Object.entries(REMARKS).flatMap(([kind, heading]) => {
    const names = byKind.get(kind as Remark)?.map(([, name]) => name);
    return names ? [`${heading} (${names.length}): ${names.join("; ")}`] : [];
  });
}
