// Finds the rows of a submission in Moodle's download.

import { groupBy } from "../../common/group-by.js";
import type { Student } from "../../results/record.js";
import { isWithin, namesAgree, wordsOfName } from "../names.js";
import type { RowMatch, Person } from "../sheet.js";
import { foldCase, quoted, tidy } from "../table.js";

export interface Participant extends Person {
  /** What stands for their name under blind marking: the identifier, less its number. */
  alias: string;
  /** In a group assignment. */
  group?: string;
}

const ESCAPES: Record<string, string> = { "&": "amp;", "<": "lt;", ">": "gt;" };

/**
 * Moodle 4 names and numbers a group's files by the group, and that number may be some
 * participant's too. Moodle 3 numbers them by the member, after "group-member".
 */
export function moodleMatcher(
  people: Participant[],
  students: Student[],
): (student: Student) => RowMatch {
  const byNumber = groupBy(people, (person) => person.siteId);
  const inGroups = people.filter((person) => person.group);
  const byFileName = groupBy(inGroups, (person) => inFileName(person.group!));
  const byKey = groupBy(inGroups, (person) => groupKey(person.group!));
  const isBlind = students.length > 2 && students.every(({ name }) => name === students[0]!.name);

  return ({ siteId = "", name = "" }) => {
    const members = byFileName.get(tidy(name)) ?? byKey.get(groupKey(name));
    if (members) return matchGroup(members);
    const rows = byNumber.get(siteId) ?? [];
    const other = rows.find((row) => !isFrom(row, name, isBlind));
    if (!other) return { rows };
    const doubt =
      `it is from ${quoted(name)}, but has the number of ${other.label}` +
      `${other.group ? ` in ${quoted(other.group)}` : ""}. Download the submissions and the ` +
      "worksheet again. If that is a group, name its column as worksheetColumns.group.";
    return { rows, doubt };
  };
}

function matchGroup(rows: Participant[]): RowMatch {
  const groups = [...new Set(rows.map((row) => quoted(row.group!)))];
  if (groups.length === 1) return { rows };
  const doubt =
    `the download has one name for the groups ${groups.join(" and ")}. ` +
    "Rename one in Moodle, and download the submissions and the worksheet again.";
  return { rows, doubt };
}

function isFrom({ group, name, alias }: Participant, sender: string, isBlind: boolean): boolean {
  const prefix = `${groupKey(group ?? "")}-`;
  if (group && groupKey(sender).startsWith(prefix)) {
    const member = groupKey(sender).slice(prefix.length);
    return namesAgree(member, name || alias) || namesAgree(member, alias);
  }
  if (group)
    return wordsOfName(name).length > 0 && isWithin(name, sender) && isWithin(sender, name);
  return isBlind || namesAgree(sender, name) || isWithin(alias, sender);
}

/** Moodle escapes a group's name as HTML, and then deletes what a file's name cannot hold. */
function inFileName(group: string): string {
  return tidy(
    group
      .replaceAll("_", " ")
      .replace(/[&<>"`|':\\/]/g, (character) => ESCAPES[character] ?? "")
      .replace(/[*?]/g, "_"),
  );
}

/** The same for a group's name and for what any version of Moodle makes of it. */
export function groupKey(name: string): string {
  const residue = /(amp|lt|gt|quot|apos|#0?39);|[&<>"`|':\\/]/g;
  return foldCase(name.replace(residue, "").replace(/[_*?]/g, " "));
}
