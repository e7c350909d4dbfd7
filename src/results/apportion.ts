// Rounds points so that the parts still add up to the whole.

import { groupBy } from "../common/group-by.js";
import { groupOf } from "./summary.js";

/** Shares `total` in proportion, to `decimals` places. The largest remainders are rounded up. */
export function apportion(shares: number[], total: number, decimals: number): number[] {
  const sum = shares.reduce((a, b) => a + b, 0);
  if (sum === 0) return shares;
  const units = Math.round(total * 10 ** decimals);
  const exact = shares.map((share) => (share * units) / sum);
  const whole = exact.map(Math.floor);
  const spare = units - whole.reduce((a, b) => a + b, 0);
  const neediest = [...shares.keys()].sort((a, b) => (exact[b]! % 1) - (exact[a]! % 1));
  for (const at of neediest.slice(0, spare)) whole[at]!++;
  return whole.map((each) => each / 10 ** decimals);
}

/** Shares `total` among groups and then their testcases, so that each group is nearest its share. */
export function apportionByGroup(
  shares: [name: string, share: number][],
  total: number,
  decimals: number,
): Map<string, number> {
  const groups = [...groupBy(shares, ([name]) => groupOf(name)).values()];
  const sums = groups.map((members) => members.reduce((sum, [, share]) => sum + share, 0));
  return new Map(
    apportion(sums, total, decimals).flatMap((points, at) => {
      const members = groups[at]!;
      const parts = apportion(
        members.map(([, share]) => share),
        points,
        decimals,
      );
      return members.map(([name], member) => [name, parts[member]!] as const);
    }),
  );
}
