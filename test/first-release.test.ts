// A course folder that the first release wrote and graded: its config, testcases, kits and record.
// Never change the fixture. Only the kits' copies of the checker and their .gitignore are left out.

import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, workspace } from "./support/workspace.js";

const course = workspace();
cpSync(join(ROOT, "test/fixtures/v1-course"), course.dir, { recursive: true });
const stored = JSON.parse(course.read("results.json"));

const verdicts = ({ id, status, score, maxScore, tests }) => ({
  id,
  status,
  score,
  maxScore,
  tests: tests.map(({ name, status, score }) => ({ name, status, score })),
});

test("its class, with kits as they were handed in, gets the same verdicts", async () => {
  const { results } = await course.json(["grade"]);
  expect(results.submissions.map(verdicts)).toEqual(stored.submissions.map(verdicts));
  expect(results.limits).toEqual(stored.limits);
  expect(results.suite).toMatchObject(stored.suite);
});

test("its expected outputs are still the reference's", async () => {
  const { exitCode, stdout } = await course.run(["expect", "--check"]);
  expect(exitCode, stdout).toBe(0);
});

test.each([
  ["example-c-kit", [7, 12]],
  ["example-ts-kit", [6, 11]],
])("check inside %s follows the kit's own testcases and config", async (kit, scores) => {
  const { first, results } = await course.json(["check"], { cwd: course.path("class", kit) });
  expect([first.score, first.maxScore]).toEqual(scores);
  expect(results.limits).toEqual(stored.limits);
});
