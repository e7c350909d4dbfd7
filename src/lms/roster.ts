// The students on a sheet, so that an adjustment can name one who uploaded nothing.

import { groupBy } from "../common/group-by.js";
import { printableLine } from "../common/printable.js";
import { joinRows, type Sender } from "./join.js";
import type { Sheet } from "./sheet.js";

export interface Enrolled {
  /** A submission with any of these ids is joined to this student's row. */
  ids: string[];
  /** The id of their submission. Absent if they uploaded nothing. */
  submission?: string;
}

/** The students on the sheet, except those whose work is in doubt, or is shared with a team. */
export function rosterOf(sheet: Sheet, all: Sender[]): Enrolled[] {
  const { senders, doubtful } = joinRows(sheet, all);
  const rowsOf = groupBy([...senders.values()].flat(), ({ id }) => id);
  return sheet.people.flatMap((person) => {
    const sent = senders.get(person) ?? [];
    if (doubtful.has(person) || sent.some(({ id }) => rowsOf.get(id)!.length > 1)) return [];
    const ids = [...person.ids.filter(Boolean), person.label].map(printableLine);
    return { ids, submission: sent[0]?.id };
  });
}
