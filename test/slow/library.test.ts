// The whole fault library against explore, and against the plain way of running a testcase.

import { describe, expect, test } from "vitest";
import { loadLibrary } from "../../src/audit/library.js";
import { singleFile } from "../../src/intake/single-file.js";
import { describeC, describeLinuxC } from "../support/c.js";
import { grade } from "../support/grade-library.js";
import { KEEPING_STATE } from "../support/keeping-state.js";
import { repeats } from "../support/repeats.js";

/** All but what differs between the languages, or with where a loop happened to be stopped. */
function verdicts(submissions) {
  return submissions.map(({ id, score, tests }) => ({
    id,
    score,
    tests: tests.map(({ name, status, stoodIn, mistakes, diff, explanation }) => [
      name,
      status,
      stoodIn,
      mistakes?.map(({ operation }) => operation),
      diff,
      explanation?.rule,
      explanation?.call,
    ]),
  }));
}

const typescript = loadLibrary("ts");
const faults = typescript.filter(({ rule }) => rule);
let fast;
const gradeFast = () => (fast ??= grade(typescript, {}));

describe("explore", () => {
  test("finds every fault, names its rule, and shrinks it to 10 steps", async () => {
    // With the sweep, a quarter of the usual random calls is enough.
    const results = await grade(faults, { exploreSeed: 1, exploreCalls: 5000 }, ["write/small"]);
    const missed = results.filter(
      ({ discoveries }, index) =>
        !discoveries.some(
          ({ explanation, steps }) => explanation.rule === faults[index].rule && steps.length <= 10,
        ),
    );
    expect(missed.map(({ id }) => id)).toEqual([]);
  });

  test.each(Array.from({ length: repeats(2, 20) }, (_, index) => index + 1))(
    "finds nothing in the correct solutions from seed %i",
    async (seed) => {
      const results = await grade(
        typescript.filter(({ rule }) => !rule),
        { exploreSeed: seed },
        ["write/small"],
      );
      expect(results.flatMap(({ discoveries }) => discoveries)).toEqual([]);
      expect(results.flatMap(({ sweep }) => sweep.gaps)).toEqual([]);
    },
  );
});

test("the suite explains every fault by its own rule", async () => {
  const results = await gradeFast();
  const unexplained = faults.filter(
    ({ rule }, index) =>
      !results[index].tests.some(({ explanation }) => explanation?.rule === rule),
  );
  expect(unexplained.map(({ name }) => name)).toEqual([]);
  expect(
    results.flatMap(({ tests }) =>
      tests.filter(({ status, explanation }) => status !== "passed" && !explanation),
    ),
  ).toEqual([]);
});

test("the fast path changes no verdict", async () => {
  expect(verdicts(await gradeFast())).toEqual(verdicts(await grade(typescript, { plain: true })));
});

/** What must stand on the line that a step of a trail names. */
const CODE_OF_STEPS = [
  [/^block \d+ was allocated/, /simplefs_allocDataBlock\(/],
  [/^inode \d+ was allocated/, /simplefs_allocInode\(/],
  [/^block \d+ was freed/, /simplefs_freeDataBlock\(/],
  [/^inode \d+ was freed/, /simplefs_freeInode\(/],
  [/^block \d+.* was read$/, /simplefs_readDataBlock\(/],
  [/^block \d+.* was (written|saved)$/, /simplefs_writeDataBlock\(/],
  [/^inode \d+ was saved/, /storeInode\b/],
  [/the size became/, /file_size/],
  [/it returned/, /\breturn\b/],
];

function expectBlamedLines(library, results) {
  const linesOf = ({ submission: { main, files } }) => files.get(main).split("\n");
  const plain = new Set(linesOf(library.find(({ name }) => name === "plain")));
  const [named, shown] = [new Set(), new Set()];
  library.forEach((solution, index) => {
    const { name, rule, submission } = solution;
    const lines = linesOf(solution);
    const isEdited = ({ line }) => !plain.has(lines[line - 1]);
    for (const { explanation, status } of results[index].tests.filter((each) => each.explanation)) {
      const { location, evidence, trail = [] } = explanation;
      expect(location?.file, name).toBe(submission.main);
      if (status === "failed" && explanation.rule !== "run.timeout")
        expect(evidence, name).toBeDefined();
      for (const { line, what } of trail) {
        const [, code = /\S/] = CODE_OF_STEPS.find(([words]) => words.test(what)) ?? [];
        expect(lines[line - 1], `${name}: ${what}`).toMatch(code);
      }
      if (explanation.rule !== rule || !explanation.replay) continue;
      if (isEdited(location)) named.add(name);
      if (trail.some(isEdited)) shown.add(name);
    }
  });
  // Some faults only delete a line, so that no edited line is left to name.
  expect(named.size / faults.length).toBeGreaterThan(0.65);
  expect(shown.size / faults.length).toBeGreaterThan(0.8);
}

test("every failure is followed, and most to the line that was edited", async () => {
  expectBlamedLines(typescript, await gradeFast());
});

describeC("C", () => {
  test("gets TypeScript's verdicts, and its own lines, with its short cuts and without", async () => {
    const wanted = verdicts(await gradeFast());
    const results = await grade(loadLibrary("c"), {});
    expect(verdicts(results)).toEqual(wanted);
    expectBlamedLines(loadLibrary("c"), results);
    expect(verdicts(await grade(loadLibrary("c"), { plain: true }))).toEqual(wanted);
  });
});

describeLinuxC("C that keeps state", () => {
  test("gets full marks on both paths", async () => {
    const solutions = Object.entries(KEEPING_STATE).map(([name, source]) => ({
      name,
      submission: singleFile("c", "simplefs-ops.c", source),
    }));
    const [fast, plain] = [await grade(solutions, {}), await grade(solutions, { plain: true })];
    expect(verdicts(fast)).toEqual(verdicts(plain));
    expect(fast.filter(({ score }) => score !== 100).map(({ id }) => id)).toEqual([]);
  });
});
