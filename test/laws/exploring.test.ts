// Exploring comes after the verdicts, and changes no score.

import { cpSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { loadLibrary } from "../../src/audit/library.js";
import { survivalOf } from "../../src/results/survival.js";
import { COMPILER } from "../support/c.js";
import { grade } from "../support/grade-library.js";
import { repeats } from "../support/repeats.js";
import { SMALL_SUITE } from "../support/suites.js";
import { ROOT, workspace } from "../support/workspace.js";

const withoutAdvice = (results) =>
  results.map((result) => ({
    ...result,
    discoveries: undefined,
    sweep: undefined,
    fingerprint: undefined,
  }));

test.each(COMPILER ? ["ts", "c"] : ["ts"])(
  "a fault in %s gets the same result, explored or not",
  async (language) => {
    const faults = loadLibrary(language).filter(({ rule }) => rule && rule !== "run.timeout");
    const count = repeats(1, 20);
    const [chosen] = fc.sample(
      fc.shuffledSubarray(faults, { minLength: count, maxLength: count }),
      {
        seed: 21,
        numRuns: 1,
      },
    );
    const suite = ["write/small", "close"];
    const explored = await grade(chosen, { exploreSeed: 1, exploreCalls: 0 }, suite);
    expect(explored.filter(({ discoveries }) => discoveries.length === 0)).toEqual([]);
    expect(withoutAdvice(explored)).toEqual(withoutAdvice(await grade(chosen, {}, suite)));
  },
);

test("a saved record with sweeps opens, and exploring had cost its students nothing", async () => {
  const space = workspace();
  cpSync(join(ROOT, "test/fixtures/explored"), space.dir, { recursive: true });
  const { submissions } = JSON.parse(space.read("results.json"));
  expect(submissions.map(survivalOf)).toEqual(["broken", "incomplete", "survived"]);
  space.write(SMALL_SUITE);
  await space.run(["grade", "--out", "again"]);
  const { stdout, exitCode } = await space.run([
    "compare",
    "results.json",
    "again",
    "--format",
    "json",
  ]);
  expect([exitCode, JSON.parse(stdout).changes]).toEqual([0, []]);
});
