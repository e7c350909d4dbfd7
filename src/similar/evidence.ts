// Gathers what a person needs in order to judge a pair.

import { printable, printableLine, shorten } from "../common/printable.js";
import { hashFiles } from "../grader/suite/suite.js";
import type { Results } from "../results/record.js";
import { Bugs } from "./bugs.js";
import { type Cohort, keyOf } from "./cohort.js";
import type { RankedCohort } from "./compare.js";
import { findMatches } from "./matches.js";
import type { Parsers } from "./parser.js";
import { shareOf } from "./rarity.js";
import { type ParsedSolution, parseSolution } from "./solution.js";
import type { Evidence, Pair, SharedWord, Similarity } from "./record.js";

/** The page has the best pairs, and then flagged ones that bring in another submission. */
const BEST_SHOWN = 100;
const MOST_SHOWN = 400;
/** A name, comment or bug is unusual if no more than this many have it, beside a pair's group. */
const FEW_OTHERS = 1;
const MOST_WORDS = 60;

/** The indexes of the pairs whose evidence the page shows. */
export function pairsToShow(pairs: Pair[]): number[] {
  const seen = new Set<string>();
  const places = [...pairs.keys()].filter((place) => {
    const { a, b, flagged } = pairs[place]!;
    const isShown = place < BEST_SHOWN || (flagged && !(seen.has(a) && seen.has(b)));
    if (isShown && flagged) seen.add(a).add(b);
    return isShown;
  });
  return places.slice(0, MOST_SHOWN);
}

/** Solutions are read again here, since keeping a large class's sources would cost too much. */
export function evidenceFinder(
  { similarity, rankedCohorts }: { similarity: Similarity; rankedCohorts: RankedCohort[] },
  parsers: Parsers,
  record?: Results,
): (pair: Pair) => Promise<Evidence | undefined> {
  const bugs = record && new Bugs(record);
  const groupSizes = new Map(similarity.groups.flatMap((ids) => ids.map((id) => [id, ids.length])));
  const places = new Map(
    rankedCohorts.flatMap((ranked) =>
      ranked.cohort.members.map(({ id }, place) => [id, { ranked, place }]),
    ),
  );
  const solutions = new Map<string, ParsedSolution & { hash: string }>();
  const read = async (id: string): Promise<(ParsedSolution & { hash: string }) | undefined> => {
    const { ranked, place } = places.get(id)!;
    const submission = solutions.has(id)
      ? undefined
      : await ranked.cohort.members[place]!.entry.read();
    if (submission && "files" in submission) {
      solutions.set(id, {
        ...parseSolution(submission, parsers),
        hash: hashFiles(submission.files),
      });
    }
    return solutions.get(id);
  };

  return async ({ a, b, flagged }) => {
    const [one, other] = [await read(a), await read(b)];
    if (!one || !other) return undefined;
    const { ranked, place } = places.get(a)!;
    const { cohort, scorer } = ranked;
    const holdersOf = (fragment: number): number | undefined =>
      ranked.holders[cohort.fragments.get(fragment) ?? -1];
    const { matches, holders } = findMatches([one, other], holdersOf);
    const few = (flagged ? groupSizes.get(a)! : 2) + FEW_OTHERS;
    return {
      sides: [
        { files: printableFiles(one), holders: holders[0] },
        { files: printableFiles(other), holders: holders[1] },
      ],
      operations: scorer.compare(place, places.get(b)!.place).overlaps.map((overlap) => ({
        name: overlap.name,
        share: scorer.hasRareCode(overlap) ? shareOf(overlap) : null,
      })),
      matches,
      words: sharedWords(one, other, cohort, few),
      bugs: bugs?.sharedBy(one.hash, other.hash, few),
    };
  };
}

function printableFiles({ files }: ParsedSolution): ParsedSolution["files"] {
  return files.map((file) => ({
    ...file,
    path: printableLine(file.path),
    text: printable(file.text),
  }));
}

/** The rarest first, and of those the longest. */
function sharedWords(
  one: ParsedSolution,
  other: ParsedSolution,
  cohort: Cohort,
  most: number,
): SharedWord[] {
  const firstOfEach = ({ words }: ParsedSolution): Map<number, ParsedSolution["words"][number]> =>
    new Map(words.toReversed().map((word) => [keyOf(word), word]));
  const theirs = firstOfEach(other);
  return [...firstOfEach(one)]
    .filter(([key, word]) => theirs.get(key)?.text === word.text && cohort.holdersOf(word) <= most)
    .map(([key, word]): SharedWord => ({
      kind: word.kind,
      text: printableLine(shorten(word.text, 200)),
      holders: cohort.holdersOf(word),
      lines: [word.line, theirs.get(key)!.line],
    }))
    .sort((x, y) => x.holders - y.holders || y.text.length - x.text.length)
    .slice(0, MOST_WORDS);
}
