// Says which submission each row of a sheet is about. Never by a person's name.

import { groupBy } from "../common/group-by.js";
import type { Entry } from "../intake/submission.js";
import type { Person, Sheet } from "./sheet.js";
import { plain } from "./table.js";

/** A row that two submissions have an equal claim to is given to neither. */
export function joinRows(sheet: Sheet, entries: Entry[]): Map<Person, Entry> {
  const fromSite = entries.filter(({ student }) => student?.site === sheet.site);
  const bySiteId = groupBy(fromSite, ({ student }) => student!.siteId);
  const byGroup = groupBy(fromSite, ({ student }) => groupKey(student!.name ?? ""));
  // On the site a student chooses their archive's name, so only others are known by roll number.
  const byRollNumber = groupBy(
    entries.filter(({ student }) => !student || student.site === "gradescope"),
    ({ id }) => plain(id).replace(/@.*/, ""),
  );
  const rowsWithRollNumber = groupBy(
    sheet.people.flatMap((person) => [...new Set(person.rollNumbers)]),
    (rollNumber) => rollNumber,
  );

  const onSite = ({ siteId, group }: Person): Entry[] => {
    const own = bySiteId.get(siteId) ?? [];
    if (group === undefined) return own;
    // Moodle 4 numbers a group's files by the group, and that number may be some participant's too.
    // Moodle 3 numbers them by the member, after "group-member".
    const asMember = own.filter(({ student }) =>
      groupKey(student!.name ?? "").startsWith(`${groupKey(group)}-`),
    );
    return byGroup.get(groupKey(group)) ?? asMember;
  };
  const elsewhere = ({ rollNumbers }: Person): Entry[] =>
    [...new Set(rollNumbers)]
      .filter((rollNumber) => rowsWithRollNumber.get(rollNumber)!.length === 1)
      .flatMap((rollNumber) => byRollNumber.get(rollNumber) ?? []);

  const joined = new Map<Person, Entry>();
  for (const person of sheet.people) {
    const found = [onSite(person), elsewhere(person)].find((claims) => claims.length > 0);
    if (found?.length === 1) joined.set(person, found[0]!);
  }
  return joined;
}

/** Evens out what Moodle does to a group's name when it makes a file name of it. */
function groupKey(name: string): string {
  return plain(name.replace(/[&<>"`|':\\/]/g, "").replace(/[_*?]/g, " "));
}
