// Finds the row of a submission in Canvas's download.

import { groupBy } from "../../common/group-by.js";
import type { Student } from "../../results/record.js";
import { wordsOfName } from "../names.js";
import type { RowMatch, Person } from "../sheet.js";

/** A name cannot contradict an id here, since a group's files bear the group's name. */
export function canvasMatcher(people: Person[]): (student: Student) => RowMatch {
  const byId = groupBy(people, (person) => person.siteId);
  return (student) => {
    const found = [student, ...(student.otherReadings ?? [])].flatMap(({ siteId, name }) => {
      const rows = byId.get(siteId ?? "");
      return rows ? [{ rows, isNamed: squeeze(name ?? "") === squeeze(rows[0]!.name) }] : [];
    });
    const named = found.filter(({ isNamed }) => isNamed);
    const [first, ...more] = named.length > 0 ? named : found;
    if (more.length === 0) return { rows: first?.rows ?? [] };
    const rows = found.flatMap((each) => each.rows);
    const doubt =
      `its files' names can be read as from ${rows.map((row) => row.label).join(" or ")}. ` +
      "Take the wrong one's number out of those names, or enter that grade by hand.";
    return { rows, doubt };
  };
}

function squeeze(name: string): string {
  return wordsOfName(name).join("");
}
