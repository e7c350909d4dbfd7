import { groupBy } from "../common/group-by.js";

/** Two solutions, by their places in the list. */
export type Places = [number, number];

/** Those that the links join, directly or through others. Each of `0` to `count - 1` is in one. */
export function connect(count: number, links: Places[]): number[][] {
  const parents = Array.from({ length: count }, (_, one) => one);
  const rootOf = (one: number): number => {
    while (parents[one] !== one) one = parents[one] = parents[parents[one]!]!;
    return one;
  };
  for (const [a, b] of links) parents[rootOf(b)] = rootOf(a);
  return [...groupBy(parents.keys(), rootOf).values()];
}
