// Decides which rows of a sheet go into the upload. Every other row is left alone on the site.

import { plural } from "../common/words.js";
import { isUnmarked } from "../results/marks.js";
import type { Results, SubmissionResult } from "../results/record.js";
import { hasGrade } from "../results/summary.js";
import { joinRows } from "./join.js";
import { describeRemarks, type Remark } from "./remarks.js";
import { type UploadRequest, parseNumber, type Person, type Sheet } from "./sheet.js";
import { needsNoDownload, staleRows } from "./stale.js";

export interface FillOptions {
  results: Results;
  /** The records whose grades the site may hold. */
  earlier: Results[];
  /** The rows of the last upload, which staff may have edited, and the records it was made from. */
  lastUpload?: { rows: Person[]; madeFrom: Results[] };
  /**
   * Rows that may have been uploaded since the export, so that its grades for them may be out of
   * date.
   */
  maybeSent: Person[];
  replaceGrades?: boolean;
  gradesOnly?: boolean;
  ignoreDates?: boolean;
  includeUnmarked?: boolean;
}

type Filled = Pick<UploadRequest, "changes" | "withheld"> & { notes: string[] };

/** `sheet` is the site's export. */
export function fillRows(sheet: Sheet, options: FillOptions): Filled {
  const { results, earlier, lastUpload, replaceGrades, gradesOnly, ignoreDates } = options;
  const { senders, refusals, doubtful } = joinRows(sheet, results.submissions);
  const stale = staleRows(senders, ignoreDates);
  const [pastOf, lastOf] = [
    resultsIn(sheet, earlier),
    resultsIn(sheet, lastUpload?.madeFrom ?? []),
  ];
  const lastRows = new Map(lastUpload?.rows.map((row) => [row.siteId, row]));
  const maybeSent = new Set(options.maybeSent.map((row) => row.siteId));
  const changes: Filled["changes"] = new Map();
  const withheld: Filled["withheld"] = new Set();
  const remarks: [Remark, string][] = [];

  for (const person of sheet.people) {
    const remark = (kind: Remark, detail = ""): void =>
      void remarks.push([kind, person.label + detail]);
    const sent = senders.get(person) ?? [];
    const [submission] = sent;
    const lastRow = lastRows.get(person.siteId);
    const { grade: held, comment = person.comment } = lastRow ?? person;
    const past = pastOf(person);
    const isFromStaff =
      held !== "" && !weWrote(lastRow ?? person, lastRow ? lastOf(person) : past, gradesOnly);
    const [grade, ...otherGrades] = new Set(sent.map((each) => gradeOf(each, person)));
    const isSame = gradeIn(held) === grade;
    const needsMark = !options.includeUnmarked && sent.some(isUnmarked);

    let obstacle: Remark | undefined;
    if (!submission) obstacle = doubtful.has(person) ? "doubtful" : absenceOf(person, results);
    else if (otherGrades.length > 0) obstacle = needsMark ? "unmarked" : "split";
    else if (grade === undefined) obstacle = "noGrade";
    else if (person.closed) obstacle = person.closed;
    else if (stale.has(person) && !needsNoDownload(submission)) obstacle = stale.get(person);
    else if (isFromStaff && !isSame && !replaceGrades) obstacle = "kept";
    else if (needsMark) obstacle = "unmarked";

    if (obstacle) {
      sent.forEach((each) => withheld.add(each));
      if (lastRow && isFromStaff) {
        changes.set(person, { grade: held, comment });
        remark("typedIn", ` has ${held}`);
      } else {
        remark(obstacle, obstacle === "kept" ? ` has ${held}, not ${grade}` : "");
        if (lastRow) remark("withdrawn");
      }
      continue;
    }
    const result = { submission: submission!, earlier: past };
    const change = { grade: String(grade), comment, result };
    const isGradeThere = isSame && !maybeSent.has(person.siteId);
    const needless = isGradeThere && (gradesOnly ? "upToDate" : sheet.whyNotSend(person, change));
    if (needless) remark(needless);
    else changes.set(person, change);
    if (held !== "" && !isSame) remark("replaced", ` had ${gradeIn(held) === 0 ? 0 : held}`);
    if (person.attempt === "draft") remark("draft");
    if (person.sharesDefaultGroup && submission!.student) remark("defaultGroup");
  }

  const placed = new Set([...senders.values()].flat());
  const unplaced = results.submissions.filter((each) => !placed.has(each));
  for (const each of unplaced) if (!refusals.has(each)) remarks.push(["noRow", each.id]);
  const notes = [
    `Filled in ${changes.size} of ${plural(sheet.people.length, "row")}.`,
    ...describeRemarks(remarks),
    ...unplaced.flatMap((each) => refusals.get(each) ?? []),
  ];
  return { changes, withheld, notes };
}

/** Looks up a row's results in `records`. */
function resultsIn(sheet: Sheet, records: Results[]): (person: Person) => SubmissionResult[] {
  const joins = records.map((record) => joinRows(sheet, record.submissions).senders);
  return (person) => joins.flatMap((senders) => senders.get(person) ?? []);
}

function absenceOf({ attempt }: Person, { submissions }: Results): Remark {
  if (attempt === "reopened") return "reopened";
  const isMissing = attempt === "submitted" && submissions.some(({ student }) => student);
  return isMissing ? "missing" : "noSubmission";
}

/**
 * Whether the grader wrote the row's grade. The grader's comment states the grade that went with
 * it, and decides. With no such comment, or with `gradesOnly`, the earlier results count too.
 */
export function weWrote(
  person: Pick<Person, "statedShare" | "maximum" | "grade">,
  past: SubmissionResult[],
  gradesOnly = false,
): boolean {
  const { statedShare, maximum, grade } = person;
  const stated = statedShare === undefined ? [] : [scale(statedShare, maximum)];
  const recorded = stated.length > 0 && !gradesOnly ? [] : past;
  return [...stated, ...recorded.map((each) => gradeOf(each, person))].includes(gradeIn(grade));
}

/** Moodle keeps five decimals, and we write a zero with a sixth. */
export function gradeIn(grade: string): number {
  return Number(parseNumber(grade).toFixed(5));
}

export function gradeOf(
  submission: SubmissionResult,
  { maximum }: Pick<Person, "maximum">,
): number | undefined {
  return hasGrade(submission) ? scale(submission.score / submission.maxScore, maximum) : undefined;
}

/** To two decimals, and never above the maximum: Moodle would skip that grade. */
function scale(share: number, maximum: number): number {
  const hundredths = Math.round(Number((share * maximum * 100).toFixed(6)));
  return Math.min(hundredths / 100, maximum);
}
