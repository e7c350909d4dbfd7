// Finds the solutions that are versions of one, before rarity is judged. Were each counted by
// itself, a ring of copies would make its own code common, and so hide.

import { connect, type IndexPair } from "./groups.js";
import { type Profile, sharedWeight } from "./rarity.js";

/** Two solutions are twins if they have this share of all their code in common. */
const TWINS = 2 / 3;
/**
 * Within one chain of twins, a solution is tried against only this many families, to bound the
 * work.
 */
const MOST_FAMILIES = 20;

/**
 * A family is one solution and its twins. Their twins are not in it, or a large class's
 * conventional solutions would join in a chain, and what they all write would count as rare.
 */
export function findFamilies(
  profiles: Profile[],
  fragmentCount: number,
  candidates: IndexPair[],
): { twins: Set<IndexPair>; families: number[][] } {
  const areTwins = twinTest(profiles, fragmentCount);
  const twins = candidates.filter(([a, b]) => areTwins(a, b));
  const twinCounts = new Int32Array(profiles.length);
  for (const one of twins.flat()) twinCounts[one]!++;

  const families = connect(profiles.length, twins).flatMap((chain) => {
    const found: number[][] = [];
    for (const one of chain.sort((a, b) => twinCounts[b]! - twinCounts[a]!)) {
      const family = found.slice(0, MOST_FAMILIES).find(([head]) => areTwins(head!, one));
      if (family) family.push(one);
      else found.push([one]);
    }
    return found;
  });
  return { twins: new Set(twins), families };
}

/** Tells twins. Rarity counts here only by its logarithm, which even a large ring hardly lowers. */
function twinTest(profiles: Profile[], fragmentCount: number): (a: number, b: number) => boolean {
  const apart = profiles.map((_, one) => [one]);
  const holders = countHolders(profiles, fragmentCount, apart);
  const weights = profiles.map(({ all }) =>
    new Float32Array(all.length).map((_, at) => Math.log(1 + profiles.length / holders[all[at]!]!)),
  );
  const totals = weights.map((each) => each.reduce((sum, weight) => sum + weight, 0));
  return (a, b) =>
    2 * sharedWeight(profiles[a]!.all, profiles[b]!.all, weights[a]!) >=
    TWINS * (totals[a]! + totals[b]!);
}

/** How many students have each fragment, with no family counted more than twice. */
export function countHolders(
  profiles: Profile[],
  fragmentCount: number,
  families: number[][],
): Int32Array {
  const holders = new Int32Array(fragmentCount);
  const inFamily = new Int32Array(fragmentCount);
  for (const family of families) {
    const held = family.map((one) => profiles[one]!.newFragments ?? profiles[one]!.all);
    for (const all of held) for (const fragment of all) inFamily[fragment] = 0;
    for (const all of held)
      for (const fragment of all) if (++inFamily[fragment]! <= 2) holders[fragment]!++;
  }
  return holders;
}
