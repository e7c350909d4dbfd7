// What staff stored for an adjusted class. Never change the fixture.

import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { TINY_SUITE } from "../support/tiny-suite.js";
import { ROOT, workspace } from "../support/workspace.js";

test("a config and its adjustments still give the scores of the record beside them", async () => {
  const space = workspace(TINY_SUITE);
  cpSync(join(ROOT, "test/fixtures/adjusted"), space.dir, { recursive: true });
  const stored = JSON.parse(space.read("results.json"));
  const { results, stderr } = await space.json(["grade", "--out", "."]);
  const grades = ({ submissions }) =>
    submissions.map(({ steps, adjustments, repair }) => [steps, adjustments, repair]);
  expect(grades(results)).toEqual(grades(stored));
  expect(results.submissions.map(({ score }) => score)).toEqual([4.6, 7]);
  expect(stderr).toContain("No score changed.");
});
