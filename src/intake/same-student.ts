// Which entries are versions of one student's work, as far as their names can tell.

import { groupBy } from "../common/group-by.js";
import { traitsOf } from "../results/site-traits.js";
import { looksLikeRollNumber } from "./names.js";
import type { Entry } from "./submission.js";

/** What a file manager adds to a copy, and a version's number. These can follow any name. */
const VERSION_AFFIXES =
  /^copy (?:\(\d+\) )?of |(?:(?: -)? copy(?: \d+| \(\d+\))?|[ _.-]v(?:er(?:sion)?)?[ _.]?\d+)+$/g;
/** These could be part of a name, so they count only after a roll number. */
const VERSION_WORDS =
  /[ _.-]*(?:final|new|old|late(?:st)?|copy|updated?|fixed|revised|resub[a-z]*|backup)\d*$/;
const LONGEST_ID = 200;

type Named = Pick<Entry, "id" | "student">;

/** Every entry is in one group. */
export function groupByStudent<Each extends Named>(entries: Each[]): Each[][] {
  const stems = new Set(entries.map(({ id }) => stemOf(id)));
  const byKey = new Map<string, Each>();
  const firstVersionOf = (entry: Each): Each => {
    const [account, name] = [accountOf(entry), `name ${withoutSuffix(stemOf(entry.id), stems)}`];
    const namesake = byKey.get(name);
    const first =
      byKey.get(account ?? "") ?? (namesake && !areTwoPeople(namesake, entry) ? namesake : entry);
    for (const key of [account, name]) if (key && !byKey.has(key)) byKey.set(key, first);
    return first;
  };
  return [...groupBy(entries, firstVersionOf).values()];
}

function stemOf(id: string): string {
  if (id.length > LONGEST_ID) return id;
  const stem = id.toLowerCase().replace(VERSION_AFFIXES, "") || id;
  const roll = stem.replace(VERSION_WORDS, "");
  return looksLikeRollNumber(roll) ? roll : stem;
}

/** `ROLL_anything` is `ROLL` if that is an id too, unless a second roll number makes it a team's. */
function withoutSuffix(stem: string, stems: Set<string>): string {
  const [, roll = "", suffix = ""] = /^(\d+-\d{3,}|[a-z\d]+)[ _.(-](.*)$/.exec(stem) ?? [];
  const isTeam = suffix.split(/[^a-z\d]+/).some(looksLikeRollNumber);
  return stems.has(roll) && looksLikeRollNumber(roll) && !isTeam ? roll : stem;
}

function accountOf({ student }: Named): string | undefined {
  const isProof = student?.siteId && !traitsOf(student).hasTypedIds;
  return isProof ? `${student.site} ${student.siteId} ${student.name}` : undefined;
}

/** On a course site, what a student calls their archive does not say who they are. */
function areTwoPeople({ student: one }: Named, { student: other }: Named): boolean {
  if (!one || one.site !== other?.site) return false;
  return (one.name ?? one.siteId) !== (other.name ?? other.siteId);
}
