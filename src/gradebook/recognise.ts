// Finds a run's students in the record that the folder holds.

import type { Entry } from "../intake/submission.js";
import type { Student, SubmissionResult } from "../results/record.js";
import { traitsOf } from "../results/site-traits.js";

/**
 * Gives each entry the id that the record knows its student by, and whatever a course site said of
 * them that this run has no way to learn: a file sent by mail says neither who nor how late.
 */
export function recognise(
  entries: Entry[],
  earlier: SubmissionResult[],
  { hasWorksheet }: { hasWorksheet: boolean },
): Entry[] {
  const byId = new Map(earlier.map((row) => [row.id, row]));
  const byAccount = new Map(earlier.map((row) => [accountOf(row.student), row]));
  byAccount.delete(undefined);
  const rowOf = ({ student }: Entry): SubmissionResult | undefined =>
    byAccount.get(accountOf(student)) ??
    // The gradebook may have settled on another reading of their files' names.
    student?.otherReadings?.flatMap((reading) => {
      const row = byAccount.get(accountOf({ ...student, ...reading }));
      return row?.student?.name === reading.name ? row : [];
    })[0];
  const known = new Map(entries.map((entry) => [entry, rowOf(entry)]));
  const taken = new Set([...known.values()].flatMap((row) => row?.id ?? []));

  return entries.map((entry) => {
    const id = known.get(entry)?.id ?? freeId(entry, byId.get(entry.id), taken);
    taken.add(id);
    const { student, late } = byId.get(id) ?? {};
    const hasNewLateness =
      (entry.student && traitsOf(entry.student).latenessIn !== "worksheet") ||
      (hasWorksheet && traitsOf(student).latenessIn !== "download");
    const wasLate =
      late && !late.byStaff && !hasNewLateness
        ? { seconds: late.seconds, exact: late.exact }
        : undefined;
    return { ...entry, id, student: entry.student ?? student, late: entry.late ?? wasLate };
  });
}

/** An id that no other student has. On a course site, two may give their archives the same name. */
function freeId(entry: Entry, namesake: SubmissionResult | undefined, taken: Set<string>): string {
  const isAnother =
    accountOf(entry.student) &&
    accountOf(namesake?.student) &&
    traitsOf(entry.student) === traitsOf(namesake!.student);
  let { id } = entry;
  if (isAnother) id += `_${entry.student!.siteId}`;
  while (taken.has(id)) id += "_2";
  return id;
}

function accountOf(student: Student | undefined): string | undefined {
  return student?.siteId && !traitsOf(student).hasTypedIds
    ? `${student.site}/${student.siteId}`
    : undefined;
}
