// A small class that has been graded once, to grade again.

import { cpSync } from "node:fs";
import { beforeAll, expect } from "vitest";
import { CORRECT_TS } from "../support/solutions.js";
import { THREE_OF_FOUR_TS, TINY_SUITE } from "../support/tiny-suite.js";
import { workspace } from "../support/workspace.js";

export const CLASS = {
  ...TINY_SUITE,
  "submissions/a/simplefs-ops.ts": CORRECT_TS,
  "submissions/b/simplefs-ops.ts": THREE_OF_FOUR_TS,
};
export const ALL = ["grade", "--out", "out"];
export const ONLY_B = ["grade", "submissions/b", "--out", "out"];

export const first = workspace(CLASS);
beforeAll(async () => expect((await first.run(ALL)).exitCode).toBe(0));

/** A class that has been graded once, with `more` written since. */
export function graded(more = {}) {
  const space = workspace();
  cpSync(first.dir, space.dir, { recursive: true });
  return space.write(more);
}
export const recordIn = (space) => JSON.parse(space.read("out/results.json"));
export const scoresIn = (space) =>
  Object.fromEntries(recordIn(space).submissions.map(({ id, score }) => [id, score]));
export function edit(space, change) {
  const record = recordIn(space);
  change(record);
  return space.write({ "out/results.json": JSON.stringify(record) });
}
