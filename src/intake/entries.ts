// Gives every student exactly one row, under an id that nobody else has.

import { groupBy } from "../common/group-by.js";
import { printableLine } from "../common/printable.js";
import { compareNames, listSome } from "../common/words.js";
import { traitsOf } from "../results/site-traits.js";
import type { Student } from "../results/record.js";
import type { FoundSubmission } from "./found.js";
import { nameSubmissions, type NamedSubmission } from "./ids.js";
import { looksLikeRollNumber } from "./names.js";
import { readSubmission } from "./read.js";
import { groupByStudent } from "./same-student.js";
import { isStarter } from "./starter.js";
import type { Entry, Rejection, Submission } from "./submission.js";

export async function makeEntries(
  submissions: FoundSubmission[],
): Promise<{ entries: Entry[]; notes: string[] }> {
  const people = [...groupBy(await nameSubmissions(submissions), personOf).values()].map(
    latestFirst,
  );
  const notes = people
    .filter((versions) => versions.length > 1)
    .map((versions) => `${versions[0]!.id} has one row for ${sourcesOf(versions)}.`);

  const byId = groupBy(people, ([latest]) => printableLine(latest!.id));
  const taken = new Set(byId.keys());
  const entries = [...byId].flatMap(([id, sharers]) => {
    if (sharers.length === 1) return [entryOf(id, sharers[0]!)];
    const apart = sharers.map((versions) =>
      entryOf(reserveId(distinctId(versions[0]!), taken), versions),
    );
    const ids = listSome(apart.map((entry) => entry.id));
    notes.push(`${sharers.length} students have a submission named ${id}. Their ids are ${ids}.`);
    return apart;
  });
  entries.sort((a, b) => compareNames(a.id, b.id));
  const doubles = groupByStudent(entries).filter((group) => group.length > 1);
  for (const group of doubles) {
    notes.push(
      `Warning: ${listSome(group.map(({ id }) => id))} look like versions of one student's work, ` +
        "and each has a row. Remove all but the one to be graded, and name it by the student's id.",
    );
  }
  return { entries, notes };
}

/** On a course site, what a student calls their archive does not say who they are. */
function personOf({ id, label, student }: NamedSubmission): string {
  if (!student) return `/${id}`;
  return `${student.site}/${traitsOf(student).hasTypedIds ? label : (student.siteId ?? label)}`;
}

function latestFirst(versions: NamedSubmission[]): NamedSubmission[] {
  return versions.sort((a, b) => b.copy - a.copy || b.node.modified() - a.node.modified());
}

function distinctId({ id, label, student }: NamedSubmission): string {
  if (!label) return `${id} (not from the course site)`;
  const hasNumber = student?.siteId !== undefined && student.siteId !== id;
  return looksLikeRollNumber(id) && hasNumber ? `${id}_${student.siteId}` : label;
}

function reserveId(wanted: string, taken: Set<string>): string {
  let id = printableLine(wanted);
  for (let count = 2; taken.has(id); count++) id = `${printableLine(wanted)} (${count})`;
  taken.add(id);
  return id;
}

function entryOf(id: string, versions: NamedSubmission[]): Entry {
  const { student, late } = versions[0]!;
  return {
    id,
    source: printableLine(sourcesOf(versions)),
    ...(student && { student: printableStudent(student) }),
    ...(late && { late }),
    async read() {
      const [graded, result] = await readFirstUsable(versions);
      if (versions.length > 1)
        result.warnings.unshift(printableLine(duplicateWarning(graded, versions)));
      return result;
    },
  };
}

async function readFirstUsable(
  versions: FoundSubmission[],
): Promise<[FoundSubmission, Submission | Rejection]> {
  let first: Rejection | undefined;
  let starter: [FoundSubmission, Submission] | undefined;
  for (const version of versions) {
    const result = await readSubmission(version);
    if ("reason" in result) first ??= result;
    else if (versions.length > 1 && isStarter(result)) starter ??= [version, result];
    else return [version, result];
  }
  return starter ?? [versions[0]!, first!];
}

function duplicateWarning(graded: FoundSubmission, versions: FoundSubmission[]): string {
  const others = sourcesOf(versions.filter((version) => version !== graded));
  return (
    `Graded ${graded.source} and not ${others}: of those that hold a solution, ` +
    "the highest copy number counts, and then the newest."
  );
}

function sourcesOf(versions: FoundSubmission[]): string {
  return listSome(versions.map((version) => version.source));
}

/** Makes each of the student's fields printable, and leaves out the empty ones. */
function printableStudent(student: Student): Student {
  const clean = (_: string, value: unknown): unknown =>
    typeof value === "string" ? printableLine(value) || undefined : value;
  return JSON.parse(JSON.stringify(student, clean)) as Student;
}
