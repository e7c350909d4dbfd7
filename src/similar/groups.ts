import { groupBy } from "../common/group-by.js";

/** Two solutions, by their indexes in the list. */
export type IndexPair = [number, number];

/** The connected components of a graph whose nodes are `0` to `count - 1`. */
export function connect(count: number, links: IndexPair[]): number[][] {
  const parents = Array.from({ length: count }, (_, one) => one);
  const rootOf = (one: number): number => {
    while (parents[one] !== one) one = parents[one] = parents[parents[one]!]!;
    return one;
  };
  for (const [a, b] of links) parents[rootOf(b)] = rootOf(a);
  return [...groupBy(parents.keys(), rootOf).values()];
}
