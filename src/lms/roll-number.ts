// Finds the row of a submission that did not come through the sheet's own site.

import { groupBy } from "../common/group-by.js";
import { listSome } from "../common/words.js";
import type { SubmissionResult } from "../results/record.js";
import { namesAgree, wordsOfName } from "./names.js";
import type { RowMatch, Person } from "./sheet.js";
import { foldCase, quoted, tidy } from "./table.js";

type Sender = Pick<SubmissionResult, "id" | "student">;

/** Ever looser ways to spell an id. A spreadsheet drops a number's leading zeros. */
const SPELLINGS = [tidy, foldCase, (id: string): string => foldCase(id).replace(/^0+(?=\d+$)/, "")];
const CURE = "Correct the id there or in the sheet.";

const isEmail = (id: string): boolean => id.includes("@");
const userOf = (id: string): string => id.replace(/@.*/, "");
const labelsOf = (rows: Person[]): string => listSome(rows.map((row) => row.label));

export function rollMatcher(people: Person[], senders: Sender[]): (sender: Sender) => RowMatch {
  const byId = finder(people, ({ ids, label }) => [...ids, ...ids.map(userOf), label]);
  // The start of an address is no evidence for a row that has another address.
  const byUser = finder(people, ({ ids }) => (ids.some(isEmail) ? [] : ids));
  const byEmail = (email: string): RowMatch => {
    const whole = byId(email);
    return whole.rows.length > 0 ? whole : byUser(userOf(email), 1 + SPELLINGS.length);
  };
  const typedIds = groupBy(senders, ({ student }) => student?.siteId);

  const matchWhole = ({ id, student }: Sender): RowMatch => {
    // People type their student id into Gradescope, so one that two have says nothing.
    const isShared = student !== undefined && typedIds.get(student.siteId)!.length > 1;
    const number = student ? (student.siteId ?? "") : isEmail(id) ? "" : id;
    const email = student?.email ?? (isEmail(id) ? id : "");
    const [numbered, addressed] = [byId(number), byEmail(email)];
    const both = numbered.rows.filter((row) => addressed.rows.includes(row));
    if (both.length > 0) return single({ ...numbered, rows: both });
    if (addressed.rows.length > 0) {
      if (isShared || numbered.rows.length === 0) return single(addressed);
      const doubt =
        `its student id is that of ${labelsOf(numbered.rows)}, but its email address that of ` +
        `${labelsOf(addressed.rows)}. ${CURE}`;
      return { rows: [...numbered.rows, ...addressed.rows], doubt };
    }
    const [row] = numbered.rows;
    if (!row || !contradicts(student?.name ?? "", row, people)) return single(numbered);
    const doubt = `it is from ${quoted(student!.name!)}, but has the id of ${row.label}. ${CURE}`;
    return { ...numbered, doubt };
  };

  const folders = senders.filter(({ student }) => !student);
  const unknown = folders.filter((each) => matchWhole(each).rows.length === 0).map(({ id }) => id);
  const prefix = sharedPrefix(unknown, folders.length, (id) => byId(id).rows.length > 0);
  return (sender) => {
    const whole = matchWhole(sender);
    const { id, student } = sender;
    if (whole.rows.length > 0 || student || !prefix || !id.startsWith(prefix)) return whole;
    return single(byId(id.slice(prefix.length), 1 + SPELLINGS.length));
  };
}

/**
 * What stands before the login in the names of cloned repositories, as in "os-lab3-ana". Of the
 * prefixes that half of the `total` folders have, it is the shortest that leaves the most logins.
 */
function sharedPrefix(ids: string[], total: number, isLogin: (id: string) => boolean): string {
  const prefixes = ids.flatMap((id) =>
    [...id.matchAll(/[-_]/g)].map(({ index }) => ({ id, prefix: id.slice(0, index + 1) })),
  );
  let best = { prefix: "", logins: 0 };
  for (const [prefix, sharers] of groupBy(prefixes, (each) => each.prefix)) {
    // Alone, "ana-k" is more likely a login than the repository of "k".
    const isShared =
      sharers.length > 1 ? sharers.length >= total / 2 : total === 1 && /[-_].*[-_]/.test(prefix);
    if (!isShared) continue;
    const logins = sharers.filter(({ id }) => isLogin(id.slice(prefix.length))).length;
    if (logins > best.logins) best = { prefix, logins };
  }
  return best.prefix;
}

/** Two sites may well spell a name differently, so only a plain contradiction counts. */
function contradicts(name: string, row: Person, people: Person[]): boolean {
  if (namesAgree(name, row.name)) return false;
  return (
    !wordsOfName(name).some((word) => wordsOfName(row.name).includes(word)) ||
    people.some((other) => wordsOfName(other.name).length > 0 && namesAgree(name, other.name))
  );
}

function single(match: RowMatch): RowMatch {
  if (new Set(match.rows.map((row) => row.siteId)).size <= 1) return match;
  return { ...match, doubt: `its id fits each of ${labelsOf(match.rows)}. ${CURE}` };
}

/** Looks an id up in the strictest spelling that finds any row. */
function finder(
  people: Person[],
  idsOf: (person: Person) => string[],
): (id: string, looseness?: number) => RowMatch {
  const pairs = people.flatMap((row) => idsOf(row).map((id) => ({ id, row })));
  const indexes = SPELLINGS.map((spell) => groupBy(pairs, ({ id }) => spell(id)));
  return (id, looseness = 1) => {
    const found = indexes.map((index, at) => (id && index.get(SPELLINGS[at]!(id))) || []);
    const at = found.findIndex((each) => each.length > 0);
    return { rows: [...new Set(found[at]?.map(({ row }) => row))], looseness: looseness + at };
  };
}
