// Scores and flags the pairs among the solutions in one language.

import { groupBy } from "../common/group-by.js";
import { countHolders, findFamilies } from "./families.js";
import { choosePairs } from "./candidate-pairs.js";
import { type Overlap, type Profile, Scorer, shareOf, sumOf } from "./rarity.js";
import type { FlagReason } from "./record.js";
import { LOWEST_THRESHOLD, SMALLEST_CLASS, thresholdFor } from "./threshold.js";

export interface RankedPair {
  a: number;
  b: number;
  score: number;
  flagged: boolean;
  reason?: FlagReason;
  operations: string[];
  throughout: boolean;
}

export interface PairRanking {
  pairs: RankedPair[];
  threshold: number | null;
  /** By fragment: how many solutions have it, with no family counted more than twice. */
  holders: Int32Array;
  scorer: Scorer;
}

/** With this share of its rare code in the other, an operation or a solution is nearly the same. */
const NEARLY_ALL = 0.75;

/**
 * The first `classSize` solutions are the class, and the rest are from --against. No pair among the
 * rest is scored, nor two versions by one student.
 */
export function rank(
  profiles: Profile[],
  fragmentCount: number,
  classSize: number,
  areIdentical: (a: number, b: number) => boolean = () => false,
): PairRanking {
  const candidates = choosePairs(profiles, fragmentCount, classSize);
  const { twins, families } = findFamilies(profiles, fragmentCount, candidates);
  const holders = countHolders(profiles, fragmentCount, families);
  const scorer = new Scorer(
    profiles,
    holders,
    families.map(([first]) => first!),
  );

  const studentOf = (one: number): number => profiles[one]!.versionOf ?? one;
  const scored = candidates
    .filter(([a, b]) => a < classSize && studentOf(a) !== studentOf(b))
    .map((pair) => {
      const [a, b] = pair;
      const { score, overlaps } = scorer.compare(a, b);
      return { a, b, score, isTwin: twins.has(pair), ...extentOf(overlaps, scorer) };
    });
  const threshold =
    families.length < SMALLEST_CLASS ? null : thresholdFor(closestOutside(families, scored));
  const reasonFor = ({ a, b, score, isTwin }: (typeof scored)[number]): FlagReason | undefined => {
    if (areIdentical(a, b)) return "identical";
    if (isTwin && score >= LOWEST_THRESHOLD) return "near-identical";
    return score >= (threshold ?? Infinity) ? "stands-out" : undefined;
  };
  const pairs = scored.map((pair): RankedPair => {
    const reason = reasonFor(pair);
    return { ...pair, reason, flagged: reason !== undefined };
  });
  // Two students are one pair, by their most telling versions. Those in the class come first.
  const byStudents = groupBy(pairs, ({ a, b }) => [a, b].map(studentOf).sort().join());
  const priority = ({ flagged, b, score }: RankedPair): number =>
    4 * Number(flagged) + 2 * Number(b < classSize) + score;
  const best = [...byStudents.values()].map(
    (each) => each.sort((x, y) => priority(y) - priority(x))[0]!,
  );
  return { pairs: best, threshold, holders, scorer };
}

/** Each family's best score with a solution outside it. */
function closestOutside(
  families: number[][],
  pairs: { a: number; b: number; score: number }[],
): number[] {
  const familyOf = new Map(
    families.flatMap((family) => family.map((one) => [one, family] as const)),
  );
  const closest = new Map<number[] | undefined, number>();
  for (const { a, b, score } of pairs) {
    const both = [familyOf.get(a), familyOf.get(b)];
    if (both[0] === both[1]) continue;
    for (const family of both) closest.set(family, Math.max(closest.get(family) ?? 0, score));
  }
  return [...closest.values()];
}

function extentOf(
  overlaps: Overlap[],
  scorer: Scorer,
): Pick<RankedPair, "operations" | "throughout"> {
  const alike = overlaps.filter((each) => shareOf(each) >= NEARLY_ALL && scorer.hasRareCode(each));
  const whole = { shared: sumOf(overlaps, "shared"), total: sumOf(overlaps, "total") };
  return {
    operations: scorer.isSubstantial(sumOf(alike, "shared")) ? alike.map(({ name }) => name) : [],
    throughout: shareOf(whole) >= NEARLY_ALL,
  };
}
