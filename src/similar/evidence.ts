// Gathers what a person needs in order to judge a pair.

import { printable, printableLine, shorten } from "../common/printable.js";
import { hashFiles } from "../grader/suite/suite.js";
import type { Results } from "../results/record.js";
import { Bugs } from "./bugs.js";
import { type Cohort, keyOf } from "./cohort.js";
import type { Field } from "./compare.js";
import { findMatches } from "./matches.js";
import type { Parsers } from "./parser.js";
import { shareOf } from "./rarity.js";
import { type Reading, readSolution } from "./reading.js";
import type { Evidence, Pair, SharedWord, Similarity } from "./record.js";

/** The page has the best pairs, and then flagged ones that bring in another submission. */
const BEST_SHOWN = 100;
const MOST_SHOWN = 400;
/** A name, comment or bug is unusual if no more than this many have it, beside a pair's group. */
const FEW_OTHERS = 1;
const MOST_WORDS = 60;

/** Places in `pairs`. */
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
export function gatherer(
  { similarity, fields }: { similarity: Similarity; fields: Field[] },
  parsers: Parsers,
  record?: Results,
): (pair: Pair) => Promise<Evidence | undefined> {
  const bugs = record && new Bugs(record);
  const groupSizes = new Map(similarity.groups.flatMap((ids) => ids.map((id) => [id, ids.length])));
  const places = new Map(
    fields.flatMap((field) => field.cohort.members.map(({ id }, place) => [id, { field, place }])),
  );
  const readings = new Map<string, Reading & { hash: string }>();
  const read = async (id: string): Promise<(Reading & { hash: string }) | undefined> => {
    const { field, place } = places.get(id)!;
    const submission = readings.has(id)
      ? undefined
      : await field.cohort.members[place]!.entry.read();
    if (submission && "files" in submission) {
      readings.set(id, { ...readSolution(submission, parsers), hash: hashFiles(submission.files) });
    }
    return readings.get(id);
  };

  return async ({ a, b, flagged }) => {
    const [one, other] = [await read(a), await read(b)];
    if (!one || !other) return undefined;
    const { field, place } = places.get(a)!;
    const { cohort, scale } = field;
    const holdersOf = (fragment: number): number | undefined =>
      field.holders[cohort.fragments.get(fragment) ?? -1];
    const { matches, holders } = findMatches([one, other], holdersOf);
    const few = (flagged ? groupSizes.get(a)! : 2) + FEW_OTHERS;
    return {
      sides: [
        { files: printableFiles(one), holders: holders[0] },
        { files: printableFiles(other), holders: holders[1] },
      ],
      operations: scale.compare(place, places.get(b)!.place).overlaps.map((overlap) => ({
        name: overlap.name,
        share: scale.isTelling(overlap) ? shareOf(overlap) : null,
      })),
      matches,
      words: sharedWords(one, other, cohort, few),
      bugs: bugs?.sharedBy(one.hash, other.hash, few),
    };
  };
}

function printableFiles({ files }: Reading): Reading["files"] {
  return files.map((file) => ({
    ...file,
    path: printableLine(file.path),
    text: printable(file.text),
  }));
}

/** The rarest first, and of those the longest. */
function sharedWords(one: Reading, other: Reading, cohort: Cohort, most: number): SharedWord[] {
  const firstOfEach = ({ words }: Reading): Map<number, Reading["words"][number]> =>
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
