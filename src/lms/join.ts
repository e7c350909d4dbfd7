// Says which submission each row of a sheet is about, and refuses where that would be a guess.

import { groupBy } from "../common/group-by.js";
import { listSome } from "../common/words.js";
import { traitsOf } from "../results/site-traits.js";
import type { SubmissionResult } from "../results/record.js";
import { rollMatcher } from "./roll-number.js";
import type { RowMatch, Person, Sheet } from "./sheet.js";

/** All that is needed of a submission to find its row: its id, and who sent it. */
export type Sender = Pick<SubmissionResult, "id" | "student">;

export interface Join<T> {
  /**
   * Each row's submissions. A student who sent none gets their teammates', which may be several.
   */
  senders: Map<Person, T[]>;
  /** Why a submission was given to no row, though it names some. */
  refusals: Map<T, string>;
  /** The rows that the refused submissions might belong to. */
  doubtful: Set<Person>;
}

export function joinRows<T extends Sender>(sheet: Sheet, all: T[]): Join<T> {
  const join: Join<T> = { senders: new Map(), refusals: new Map(), doubtful: new Set() };
  const refuse = (sender: T, rows: Person[], reason: string): void => {
    join.refusals.set(sender, `No row for ${sender.id}: ${reason}`);
    rows.forEach((row) => join.doubtful.add(row));
  };
  const matchByRoll = rollMatcher(sheet.people, all);
  const matches = all.flatMap((sender) => {
    const { student } = sender;
    let match: RowMatch = { rows: [] };
    // On the site a student chooses their archive's name, so only others are known by roll number.
    if (!student || traitsOf(student).hasTypedIds) match = matchByRoll(sender);
    else if (student.site === sheet.site) match = sheet.match(student);
    const { rows, doubt, looseness = 0 } = match;
    if (doubt) refuse(sender, rows, doubt);
    return doubt ? [] : rows.map((row) => ({ row, sender, looseness }));
  });

  for (const [row, rivals] of groupBy(matches, (match) => match.row)) {
    const [best, next] = rivals.sort((a, b) => a.looseness - b.looseness);
    const winner = best!.looseness === next?.looseness ? undefined : best!.sender;
    if (winner) join.senders.set(row, [winner]);
    const reason = winner
      ? `${row.label} has the grade of ${winner.id}, a closer match. Remove the one not wanted.`
      : `${row.label} could be any of ${listSome(rivals.map(({ sender }) => sender.id))}. ` +
        "Remove all but one, or enter that grade by hand.";
    for (const { sender } of rivals) if (sender !== winner) refuse(sender, [row], reason);
  }
  shareWithTeams(sheet, join);
  return join;
}

/** A download names the team itself, but a roll number names only the member who sent the work. */
function shareWithTeams<T extends Sender>(sheet: Sheet, { senders, doubtful }: Join<T>): void {
  for (const [team, members] of groupBy(sheet.people, (person) => person.team)) {
    if (team === undefined) continue;
    const sent = members
      .flatMap((member) => senders.get(member) ?? [])
      .filter(({ student }) => student?.site !== sheet.site);
    const others = members.filter((member) => !senders.has(member));
    const isInDoubt = others.some((member) => doubtful.has(member));
    for (const member of others) {
      if (isInDoubt) doubtful.add(member);
      else if (sent.length > 0) senders.set(member, sent);
    }
  }
}
