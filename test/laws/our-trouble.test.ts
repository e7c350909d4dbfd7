// Our trouble is never the student's: a slow machine, a cache or a class's order changes nothing.

import fc from "fast-check";
import { expect, test } from "vitest";
import { COMPILER } from "../support/c.js";
import { sourceOf } from "../support/labs.js";
import { testcase } from "../support/suites.js";
import { workspace } from "../support/workspace.js";

const FILTER = ["--filter", "{write/overwrite-*,seek/past-end,read/unaligned}"];
const LANGUAGES = COMPILER ? ["ts", "c"] : ["ts"];
const SOLUTIONS = LANGUAGES.flatMap((language) =>
  ["plain", "size-adds-length", "seek-bounded-by-256"].map((name) => ({ name, language })),
);

/** Makes Node's clocks run fast, which is how a slow machine looks from inside. */
const slowMachine = (factor) => `
  const [cpuUsage, now] = [process.cpuUsage.bind(process), performance.now.bind(performance)];
  process.cpuUsage = () => ({ user: cpuUsage().user * ${factor}, system: cpuUsage().system * ${factor} });
  performance.now = () => now() * ${factor};`;

/** What each solution is told, when the class has them in this order. */
async function told(
  space,
  solutions,
  { jobs = 1, factor = 1, cache = "cache", folder = "class" } = {},
) {
  space.write({ "slow.cjs": slowMachine(factor) });
  solutions.forEach(({ name, language }, at) =>
    space.write({ [`${folder}/${at}/simplefs-ops.${language}`]: sourceOf(name, language) }),
  );
  const env = {
    NODE_OPTIONS: `--require ${space.path("slow.cjs")}`,
    XDG_CACHE_HOME: space.path(cache),
  };
  const { byId } = await space.json(["grade", folder, ...FILTER, "--jobs", `${jobs}`], { env });
  return Object.fromEntries(
    solutions.map(({ name, language }, at) => {
      const { status, score, warnings, tests } = byId[at];
      return [`${name}.${language}`, { status, score, warnings, tests }];
    }),
  );
}

test("verdicts and messages are the same on any machine, in any order, with any cache", async () => {
  const space = workspace();
  const usual = await told(space, SOLUTIONS);
  let run = 0;
  await fc.assert(
    fc.asyncProperty(
      fc.shuffledSubarray(SOLUTIONS, { minLength: SOLUTIONS.length }),
      fc.record({
        jobs: fc.constantFrom(1, 2),
        factor: fc.constantFrom(1, 30, 300),
        cache: fc.constantFrom("cache", "new-cache"),
      }),
      async (solutions, machine) => {
        expect(await told(space, solutions, { ...machine, folder: `class${++run}` })).toEqual(
          usual,
        );
      },
    ),
    { seed: 4, numRuns: 4, examples: [[SOLUTIONS, { factor: 300 }]], endOnFailure: true },
  );
});

test("a testcase that stalls on a solution that did nothing wrong is our error, and not a zero", async () => {
  const stalling =
    'fs.create("a"); if (fs.open("a") !== 0) while (process.cpuUsage().user < 60e6); console.log("done");';
  const space = workspace({
    "testcases/stalls.ts": testcase(stalling),
    "expected_output/stalls.out": "done\n",
    "class/right/simplefs-ops.ts": sourceOf("highest-handle-first"),
  });
  const { first, exitCode } = await space.json(["grade", "class"]);
  expect([exitCode, first.status, first.score]).toEqual([2, "error", null]);
  expect(first.problem.message).toContain("stalls.ts");
});
