// Chooses the pairs that are worth scoring, in time that grows with the class and not its square.

import type { IndexPair } from "./groups.js";
import { type Profile, weightOf } from "./rarity.js";

/** A class of up to 140 has every pair scored. */
const PAIRS_IN_ALL = 20_000;
const FEWEST_NEIGHBOURS = 12;
/** How many holders of its fragments one solution looks through, from its rarest fragment on. */
const MOST_VISITS = 10_000;

/**
 * Each solution's likeliest matches, as pairs of indexes, the lower first. The first `classSize`
 * solutions are the class, and each has its own neighbours both in the class and outside it.
 */
export function choosePairs(
  profiles: Profile[],
  fragmentCount: number,
  classSize: number,
): IndexPair[] {
  const count = profiles.length;
  const { starts, holders } = invert(profiles, fragmentCount);
  const sizeOf = (fragment: number): number => starts[fragment + 1]! - starts[fragment]!;
  const wanted = Math.max(FEWEST_NEIGHBOURS, Math.floor(PAIRS_IN_ALL / count));
  const chosen = new Set<number>();
  const weights = new Float32Array(count);

  for (const [one, { all }] of profiles.entries()) {
    weights.fill(0);
    let visits = 0;
    const shared = all.filter((fragment) => sizeOf(fragment) > 1);
    for (const fragment of shared.sort((a, b) => sizeOf(a) - sizeOf(b))) {
      if (visits > MOST_VISITS && wanted < count) break;
      visits += sizeOf(fragment);
      const weight = weightOf(sizeOf(fragment));
      for (let at = starts[fragment]!; at < starts[fragment + 1]!; at++)
        weights[holders[at]!]! += weight;
    }
    weights[one] = 0;
    for (const other of [
      ...heaviest(weights, 0, classSize, wanted),
      ...heaviest(weights, classSize, count, wanted),
    ]) {
      chosen.add(Math.min(one, other) * count + Math.max(one, other));
    }
  }
  return [...chosen].map((key) => [Math.floor(key / count), key % count]);
}

/** The solutions that have fragment `f` are `holders` from `starts[f]` up to `starts[f + 1]`. */
function invert(
  profiles: Profile[],
  fragmentCount: number,
): { starts: Int32Array; holders: Int32Array } {
  const starts = new Int32Array(fragmentCount + 1);
  for (const { all } of profiles) for (const fragment of all) starts[fragment + 1]!++;
  for (let fragment = 0; fragment < fragmentCount; fragment++)
    starts[fragment + 1]! += starts[fragment]!;
  const next = starts.slice();
  const holders = new Int32Array(starts[fragmentCount]!);
  for (const [one, { all }] of profiles.entries())
    for (const fragment of all) holders[next[fragment]!++] = one;
  return { starts, holders };
}

function heaviest(weights: Float32Array, from: number, to: number, count: number): number[] {
  const best: number[] = [];
  let least = 0;
  for (let one = from; one < to; one++) {
    if (weights[one]! <= least) continue;
    const place = best.findIndex((other) => weights[other]! < weights[one]!);
    best.splice(place === -1 ? best.length : place, 0, one);
    if (best.length > count) best.pop();
    if (best.length === count) least = weights[best.at(-1)!]!;
  }
  return best;
}
