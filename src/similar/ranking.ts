// Scores and flags the pairs among the solutions in one language.

import { connect, type Places } from "./groups.js";
import { choosePairs } from "./neighbours.js";
import { type Overlap, type Profile, Scale, sharedWeight, shareOf, sumOf } from "./rarity.js";
import { LOWEST_THRESHOLD, SMALLEST_CLASS, thresholdFor } from "./threshold.js";

export interface RankedPair {
  a: number;
  b: number;
  score: number;
  flagged: boolean;
  operations: string[];
  throughout: boolean;
}

export interface Ranking {
  pairs: RankedPair[];
  threshold: number | null;
  /** By fragment: how many solutions have it, with no family counted more than twice. */
  holders: Int32Array;
  scale: Scale;
}

/** Twins have this share of all their code in common, and a family is those that twins join. */
const TWINS = 2 / 3;
/** With this share of its rare code in the other, an operation or a solution is nearly the same. */
const NEARLY_ALL = 0.75;

/** The first `own` solutions are the class. No pair among the others is scored. */
export function rank(profiles: Profile[], fragments: number, own: number): Ranking {
  const candidates = choosePairs(profiles, fragments, own);
  const twins = new Set(twinsAmong(candidates, profiles, fragments));
  const families = connect(profiles.length, [...twins]);
  const holders = countHolders(profiles, fragments, families);
  const scale = new Scale(
    profiles,
    holders,
    families.map(([first]) => first!),
  );

  const scored = candidates
    .filter(([a]) => a < own)
    .map((pair) => {
      const [a, b] = pair;
      const { score, overlaps } = scale.compare(a, b);
      return { a, b, score, isTwin: twins.has(pair), ...extentOf(overlaps, scale) };
    });
  const threshold =
    families.length < SMALLEST_CLASS ? null : thresholdFor(closestOutside(families, scored));
  const pairs = scored.map(({ isTwin, ...pair }) => ({
    ...pair,
    flagged: pair.score >= (isTwin ? LOWEST_THRESHOLD : (threshold ?? Infinity)),
  }));
  return { pairs, threshold, holders, scale };
}

/** Here rarity counts only by its logarithm, which even a large ring of copies hardly lowers. */
function twinsAmong(pairs: Places[], profiles: Profile[], fragments: number): Places[] {
  const holders = countHolders(
    profiles,
    fragments,
    profiles.map((_, one) => [one]),
  );
  const byFragment = Float32Array.from(holders, (count) => Math.log(1 + profiles.length / count));
  const weights = profiles.map(({ all }) =>
    new Float32Array(all.length).map((_, at) => byFragment[all[at]!]!),
  );
  const totals = weights.map((each) => each.reduce((sum, weight) => sum + weight, 0));
  return pairs.filter(
    ([a, b]) =>
      2 * sharedWeight(profiles[a]!.all, profiles[b]!.all, weights[a]!) >=
      TWINS * (totals[a]! + totals[b]!),
  );
}

/** A family counts as two holders at most, or a ring of copies would make its own code common. */
function countHolders(profiles: Profile[], fragments: number, families: number[][]): Int32Array {
  const holders = new Int32Array(fragments);
  const inFamily = new Int32Array(fragments);
  for (const family of families) {
    for (const one of family) for (const fragment of profiles[one]!.all) inFamily[fragment] = 0;
    for (const one of family) {
      for (const fragment of profiles[one]!.all)
        if (++inFamily[fragment]! <= 2) holders[fragment]!++;
    }
  }
  return holders;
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
  scale: Scale,
): Pick<RankedPair, "operations" | "throughout"> {
  const alike = overlaps.filter((each) => shareOf(each) >= NEARLY_ALL && scale.isTelling(each));
  const whole = { shared: sumOf(overlaps, "shared"), total: sumOf(overlaps, "total") };
  return {
    operations: scale.isSubstantial(sumOf(alike, "shared")) ? alike.map(({ name }) => name) : [],
    throughout: shareOf(whole) >= NEARLY_ALL,
  };
}
