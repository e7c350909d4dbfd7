import { diffChars } from "diff";

/** How many characters must be added or taken away to turn one into the other, case aside. */
export function distance(a: string, b: string): number {
  const changes = diffChars(a.slice(0, 100), b.slice(0, 100), { ignoreCase: true });
  return changes.reduce(
    (sum, { added, removed, count }) => sum + (added || removed ? count : 0),
    0,
  );
}

/** The name that a mistyped one most likely means. */
export function nearest(typed: string, names: Iterable<string>): string | undefined {
  const letters = (name: string): string => [...name].sort().join("");
  // Of two that are as near, the one with the same characters in another order is the likelier.
  const cost = (name: string): number =>
    distance(typed, name) - (letters(name) === letters(typed) ? 0.5 : 0);
  return [...names].map((name) => ({ name, cost: cost(name) })).sort((a, b) => a.cost - b.cost)[0]
    ?.name;
}
