// Lines up the code that two solutions share, for a person to read.

import { groupBy } from "../common/group-by.js";
import { FRAGMENT_LENGTH } from "./fragments.js";
import type { ParsedSolution } from "./solution.js";
import type { Match, PairSide } from "./record.js";

/** A fragment that one operation repeats more often than this is sought only so many times. */
const MOST_PLACES = 8;

/** `length` fragments that are the same from `starts` on. */
interface SharedRun {
  starts: [number, number];
  length: number;
}

/** `holdersOf` is undefined for the starter's fragments, which never match. */
export function findMatches(
  solutions: [ParsedSolution, ParsedSolution],
  holdersOf: (fragment: number) => number | undefined,
): { matches: Match[]; holders: [PairSide["holders"], PairSide["holders"]] } {
  const matches = new Map<string, Match>();
  const holders: [PairSide["holders"], PairSide["holders"]] = [{}, {}];
  for (const [operation, ours] of solutions[0].operations) {
    const theirs = solutions[1].operations.get(operation);
    if (!theirs) continue;
    const counts = ours.fragments.map(holdersOf);
    const own = ours.fragments.map((fragment, at) => (counts[at] === undefined ? NaN : fragment));
    for (const { starts, length } of longestRuns(own, theirs.fragments)) {
      const linesOf = (side: 0 | 1): number[] => {
        const tokens = [ours, theirs][side]!.tokens.slice(
          starts[side],
          starts[side] + length + FRAGMENT_LENGTH - 1,
        );
        for (const [at, { line }] of tokens.entries()) {
          // A token is as rare as the fragment that it is in the middle of.
          const middle = Math.min(Math.max(at - FRAGMENT_LENGTH / 2, 0), length - 1);
          holders[side][line] = Math.min(
            holders[side][line] ?? Infinity,
            counts[starts[0] + middle]!,
          );
        }
        return [...new Set(tokens.map(({ line }) => line))].sort((a, b) => a - b);
      };
      const lines: Match["lines"] = [linesOf(0), linesOf(1)];
      // A helper matches once for each operation that calls it.
      if (!matches.has(lines.join(" "))) matches.set(lines.join(" "), { operation, lines });
    }
  }
  return { matches: [...matches.values()], holders };
}

/** Greedy tiling: the longest run first, and no fragment in two. In the order of `ours`. */
function longestRuns(ours: number[], theirs: number[]): SharedRun[] {
  const places = groupBy(theirs.keys(), (at) => theirs[at]!);
  const runs: SharedRun[] = [];
  for (const [i, fragment] of ours.entries()) {
    for (const j of places.get(fragment)?.slice(0, MOST_PLACES) ?? []) {
      if (i > 0 && ours[i - 1] === theirs[j - 1]) continue;
      let length = 1;
      while (i + length < ours.length && ours[i + length] === theirs[j + length]) length++;
      runs.push({ starts: [i, j], length });
    }
  }
  const taken = [new Uint8Array(ours.length), new Uint8Array(theirs.length)] as const;
  const tiles: SharedRun[] = [];
  for (const run of runs.sort((a, b) => b.length - a.length)) {
    let [i, j] = run.starts;
    const end = i + run.length;
    while (i < end && (taken[0][i] || taken[1][j])) [i, j] = [i + 1, j + 1];
    let length = 0;
    for (; i + length < end && !taken[0][i + length] && !taken[1][j + length]; length++) {
      taken[0][i + length] = taken[1][j + length] = 1;
    }
    if (length > 0) tiles.push({ starts: [i, j], length });
  }
  return tiles.sort((a, b) => a.starts[0] - b.starts[0]);
}
