// Compares a class's solutions with each other, and with earlier or public ones.

import { createHash } from "node:crypto";
import { messageOf, SetupError } from "../common/errors.js";
import { printableLine } from "../common/printable.js";
import { compareNames, listSome, plural } from "../common/words.js";
import { groupByStudent } from "../intake/same-student.js";
import type { Entry, Submission } from "../intake/submission.js";
import type { Language } from "../results/record.js";
import { Cohort } from "./cohort.js";
import { connect, type IndexPair } from "./groups.js";
import { comparableCode } from "./identical.js";
import { Skipped } from "./limits.js";
import type { Parsers } from "./parser.js";
import { rank, type PairRanking } from "./ranking.js";
import { parseSolution } from "./solution.js";
import type { Pair, Similarity } from "./record.js";
import { SMALLEST_CLASS } from "./threshold.js";

export interface Inputs {
  entries: Entry[];
  /** Earlier or public solutions. */
  against?: Entry[];
  starters?: Submission[];
  onProgress?: (done: number) => void;
}

interface Member {
  id: string;
  entry: Entry;
  against: boolean;
  /** Equal for solutions that are identical, and absent if no operation could be told from the text. */
  digest?: string;
}

/** The solutions in one language, and how they rank. */
export interface RankedCohort extends PairRanking {
  language: Language;
  cohort: Cohort<Member>;
}

const LANGUAGE_NAMES: Record<Language, string> = { c: "C", ts: "TypeScript" };

/** Beyond these, a pair is listed only if it is flagged, or is some submission's closest. */
const LISTED_PAIRS = 10_000;

export async function compareClass(
  { entries, against = [], starters = [], onProgress }: Inputs,
  parsers: Parsers,
): Promise<{ similarity: Similarity; rankedCohorts: RankedCohort[] }> {
  const cohorts = { c: new Cohort<Member>(), ts: new Cohort<Member>() };
  for (const starter of starters) {
    try {
      cohorts[starter.language].addStarter(parseSolution(starter, parsers));
    } catch (error) {
      throw new SetupError(
        `Could not use the starter ${starter.main} (${messageOf(error)}). Name another in --starter.`,
      );
    }
  }

  const skipped: Similarity["skipped"] = [];
  const members = membersOf(entries, against);
  const students = groupByStudent(members.map(({ entry }) => entry)).filter(
    (each) => each.length > 1,
  );
  const studentOf = new Map(
    students.flatMap((versions) => versions.map((each) => [each, versions])),
  );
  for (const [done, member] of members.entries()) {
    const read = await member.entry.read();
    try {
      if ("reason" in read) throw new Skipped(`no solution. ${read.reason.replace(/\.$/, "")}`);
      const solution = parseSolution(read, parsers);
      const code = comparableCode(solution.files);
      const digest = code ? createHash("sha256").update(code).digest("base64") : undefined;
      cohorts[read.language].add({ ...member, digest }, solution, studentOf.get(member.entry));
    } catch (error) {
      // Even a bug of ours in one solution must not keep the others from being compared.
      const cause = error instanceof Skipped ? "" : "a fault in the grader; please report it: ";
      skipped.push({ id: member.id, reason: printableLine(cause + messageOf(error)) });
    }
    onProgress?.(done + 1);
  }

  const rankedCohorts = (["c", "ts"] as const).flatMap((language): RankedCohort[] => {
    const cohort = cohorts[language];
    const classSize = cohort.members.filter((member) => !member.against).length;
    const areIdentical = (a: number, b: number): boolean => {
      const { digest } = cohort.members[a]!;
      return digest !== undefined && digest === cohort.members[b]!.digest;
    };
    return classSize === 0
      ? []
      : [
          {
            language,
            cohort,
            ...rank(cohort.profiles, cohort.fragments.size, classSize, areIdentical),
          },
        ];
  });
  const summary = similarityOf(rankedCohorts);
  summary.notes.push(...versionsNote(students, entries));
  return { similarity: { ...summary, skipped }, rankedCohorts };
}

/** The class first. An earlier solution whose id is taken is known by its path. */
function membersOf(entries: Entry[], against: Entry[]): Member[] {
  const members = entries.map((entry) => ({ id: entry.id, entry, against: false }));
  const ids = new Set(entries.map(({ id }) => id));
  for (const entry of against) {
    let id = ids.has(entry.id) ? entry.source : entry.id;
    while (ids.has(id)) id += " (against)";
    ids.add(id);
    members.push({ id, entry, against: true });
  }
  return members;
}

function similarityOf(rankedCohorts: RankedCohort[]): Omit<Similarity, "skipped"> {
  const ranked = rankedCohorts
    .flatMap(({ cohort: { members }, pairs }) =>
      pairs.map(({ a, b, score, flagged, reason, operations, throughout }): Pair => {
        return {
          a: members[a]!.id,
          b: members[b]!.id,
          score,
          flagged,
          reason,
          operations,
          throughout,
        };
      }),
    )
    .sort((x, y) => y.score - x.score);

  const closest = new Map<string, number>();
  const pairs = ranked.filter((pair, place) => {
    pair.score = rounded(pair.score);
    const unseen = [pair.a, pair.b].filter((id) => !closest.has(id));
    for (const id of unseen) closest.set(id, pair.score);
    return place < LISTED_PAIRS || pair.flagged || unseen.length > 0;
  });
  return {
    schemaVersion: 1,
    pairs,
    groups: rankedCohorts
      .flatMap(groupsOf)
      .sort((x, y) => y.length - x.length || compareNames(x[0]!, y[0]!)),
    languages: rankedCohorts.map(({ language, cohort, threshold }) => ({
      language,
      submissions: cohort.members.length,
      threshold: threshold && rounded(threshold),
    })),
    submissions: rankedCohorts.flatMap(({ language, cohort }) =>
      cohort.members.map(({ id, against }) => ({
        id,
        language,
        against,
        closest: closest.get(id) ?? 0,
      })),
    ),
    notes: rankedCohorts.filter(({ threshold }) => threshold === null).map(tooSmall),
  };
}

function groupsOf({ cohort: { members }, pairs }: RankedCohort): string[][] {
  const links = pairs.filter(({ flagged }) => flagged).map(({ a, b }): IndexPair => [a, b]);
  return connect(members.length, links)
    .filter((group) => group.length > 1)
    .map((group) => group.map((one) => members[one]!.id));
}

/** Last year's "team-1" may be other people, and only staff can know. */
function versionsNote(students: Entry[][], entries: Entry[]): string[] {
  const inClass = new Set(entries);
  const ids = students.filter(([first]) => inClass.has(first!)).map(([first]) => first!.id);
  if (ids.length === 0) return [];
  return [
    `By the ids, there are several versions of the work of ${listSome(ids)}. No student is paired ` +
      "with themselves. If one id stands for two people, rename one of the submissions.",
  ];
}

function tooSmall({ language, cohort }: RankedCohort): string {
  return (
    `With ${plural(cohort.members.length, "solution")} in ${LANGUAGE_NAMES[language]}, the class is too small to ` +
    `judge what is rare: that takes ${SMALLEST_CLASS} different ones. Scores run high, and only ` +
    "near-identical pairs are flagged. Add earlier solutions with --against."
  );
}

const rounded = (score: number): number => Number(score.toFixed(4));
