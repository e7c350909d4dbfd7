// The config's `points` and `total`, applied to a loaded suite.

import { SetupError } from "../../common/errors.js";
import { nearest } from "../../common/nearest.js";
import { apportionByGroup } from "../../results/apportion.js";
import type { Weights } from "../../results/record-scoring.js";
import { formatPoints, groupOf } from "../../results/summary.js";

/** The same precision as `roundPoints` keeps. */
const DECIMALS = 4;

interface Weighable {
  name: string;
  points: number;
}

/** The testcases with their new points, which add up to exactly `total`. */
export function weigh<T extends Weighable>(testcases: T[], { total, points = {} }: Weights): T[] {
  const shares = new Map(testcases.map(({ name, points }) => [name, points]));
  const names = [...shares.keys()];
  // The narrowest first: a group shares what is left among those that have no points of their own.
  const settled = new Set<string>();
  const given = Object.entries(points)
    .map(([key, worth]) => ({ key, worth, members: membersOf(key, names) }))
    .filter(({ members }) => members.length > 0)
    .sort((a, b) => a.members.length - b.members.length || b.key.length - a.key.length);
  for (const { key, worth, members } of given) {
    const free = members.filter((name) => !settled.has(name));
    const taken = sumOf(members, shares) - sumOf(free, shares);
    if (free.length > 0 ? taken > worth + 1e-9 : Math.abs(taken - worth) > 1e-9) {
      throw new SetupError(
        `The config gives "${key}" ${worth} points, but ${formatPoints(taken)} to testcases in ` +
          "it. Make the two agree.",
      );
    }
    const before = sumOf(free, shares);
    for (const name of free) {
      const part = before > 0 ? shares.get(name)! / before : 1 / free.length;
      shares.set(name, Math.max(0, worth - taken) * part);
      settled.add(name);
    }
  }
  const sum = sumOf(names, shares);
  if (total !== undefined && sum === 0) {
    throw new SetupError(`No testcase has points to scale to a total of ${total}. Give one some.`);
  }
  const rounded = apportionByGroup([...shares], total ?? sum, DECIMALS);
  return testcases.map((testcase) => ({ ...testcase, points: rounded.get(testcase.name)! }));
}

/** A misspelt name would otherwise change nothing, and say nothing. */
export function requireKnownNames({ points = {} }: Weights, names: string[]): void {
  const unknown = Object.keys(points).find((key) => membersOf(key, names).length === 0);
  if (unknown === undefined) return;
  const meant =
    names.find((name) => name.endsWith(`/${unknown}`)) ??
    nearest(unknown, unknown.includes("/") ? names : new Set([...names.map(groupOf), ...names]));
  throw new SetupError(
    `The config has points for "${unknown}", which is no testcase or group. The nearest is ` +
      `"${meant}".`,
  );
}

function membersOf(key: string, names: string[]): string[] {
  if (names.includes(key)) return [key];
  const group = key.replace(/\/$/, "");
  return names.filter((name) => name.startsWith(`${group}/`) || groupOf(name) === group);
}

function sumOf(names: string[], shares: Map<string, number>): number {
  return names.reduce((sum, name) => sum + shares.get(name)!, 0);
}
