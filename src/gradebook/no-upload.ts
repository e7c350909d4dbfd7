// Students who are on the course site's sheet and uploaded nothing. An adjustment may still be about
// them: their work came by mail, or they have an extension.

import type { Entry } from "../intake/submission.js";
import type { Enrolled } from "../lms/roster.js";

/** A way to write a student in the adjustments, and their id in the record. */
export type Spelling = [written: string, id: string];

/**
 * Everyone whom a row may name. `uploaded` are the ids of the submissions, and `remembered` those
 * that an earlier run's sheet had without one.
 */
export function spellingsOf(
  uploaded: Set<string>,
  roster: Enrolled[],
  remembered: string[],
): Spelling[] {
  const onSheet = roster.flatMap(({ ids, submission }) => {
    const free = ids.filter((each) => !uploaded.has(each));
    const id = submission ?? free.find((each) => remembered.includes(each)) ?? free[0]!;
    return free.map((written): Spelling => [written, id]);
  });
  const written = new Set(onSheet.map(([each]) => each));
  const others = [...uploaded, ...remembered.filter((id) => !written.has(id))];
  return [...others.map((id): Spelling => [id, id]), ...onSheet];
}

export function emptyEntry(id: string): Entry {
  const nothing = { reason: "Nothing was uploaded.", warnings: [] };
  return { id, source: "the course site's sheet", read: () => Promise.resolve(nothing) };
}
