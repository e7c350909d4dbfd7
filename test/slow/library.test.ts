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
    tests: tests.map(({ name, status, stoodIn, diff, explanation }) => [
      name,
      status,
      stoodIn,
      diff,
      explanation?.rule,
      explanation?.call,
      explanation?.blame?.replace(/simplefs-ops\S*\d/, ""),
    ]),
  }));
}

const typescript = loadLibrary("ts");
const faults = typescript.filter(({ rule }) => rule);
let fast;
const gradeFast = () => (fast ??= grade(typescript, {}));

describe("explore, with its default budget", () => {
  test("finds every fault, names its rule, and shrinks it to 10 steps", async () => {
    const results = await grade(faults, { exploreSeed: 1 }, ["write/small"]);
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

/** What must stand on the line that each kind of accusation names. */
const BLAMED_CODE = [
  [/^block \d+ was allocated/, /simplefs_allocDataBlock\(/],
  [/^inode \d+ was allocated/, /simplefs_allocInode\(/],
  [/^block \d+ was freed/, /simplefs_freeDataBlock\(/],
  [/^inode \d+ was freed/, /simplefs_freeInode\(/],
  [/^block \d+ was written/, /simplefs_writeDataBlock\(/],
  [/^block \d+, which is not this file's, was read/, /simplefs_readDataBlock\(/],
  [/^block \d+, which is not this file's, was written/, /simplefs_writeDataBlock\(/],
  [/^(the size became|inode \d+ was written)/, /storeInode\b/],
];

/** Where several lines make the same disk call, the one that holds the fault. */
const BLAMED_LINES = {
  "failed-write-leaks-blocks": "inode.direct_blocks[slot] = simplefs_allocDataBlock()",
  "failed-write-keeps-new-bytes": "simplefs_writeDataBlock(target",
  "failed-write-frees-old-blocks": "simplefs_freeDataBlock(inode.direct_blocks[undo])",
  "duplicate-leaks-inode": "{ simplefs_allocInode(); return -1; }",
  "close-drops-empty-file": "simplefs_freeInode(n)",
  "delete-missing-takes-last": "simplefs_freeInode(doomed)",
  "read-assumes-adjacent-blocks": "simplefs_readDataBlock(source",
  "write-assumes-adjacent-blocks": "simplefs_writeDataBlock(target",
  "overwrite-takes-new-blocks": "storeInode",
  "close-does-nothing": "simplefs_close(",
  "delete-leaks-blocks": "simplefs_delete(",
  "write-moves-offset": "simplefs_write(",
};

function expectBlamedLines(library, results) {
  const accused = new Set();
  library.forEach(({ name, rule, submission }, index) => {
    const lines = submission.files.get(submission.main).split("\n");
    for (const { explanation, problem } of results[index].tests.filter(
      (each) => each.explanation,
    )) {
      const { location, blame, operation, call } = explanation;
      expect(location?.file, name).toBe(submission.main);
      const code = lines[location.line - 1];
      if (problem?.message.startsWith(`call ${call},`)) expect(location).toEqual(problem.location);
      else if (!blame) expect(code, name).toContain(` simplefs_${operation}(`);
      else
        expect(code, `${name}: ${blame}`).toMatch(
          BLAMED_CODE.find(([words]) => words.test(blame))[1],
        );
      if (explanation.rule === rule && explanation.replay)
        expect(code, name).toContain(BLAMED_LINES[name] ?? "");
      if (blame) accused.add(name);
    }
  });
  // The others give a wrong result, spoil a handle or leave a call out, so no disk call is to blame.
  expect(accused.size).toBeGreaterThanOrEqual(27);
}

test("every failure names the line that did it, or else the operation", async () => {
  expectBlamedLines(typescript, await gradeFast());
});

describeC("C", () => {
  test("gets TypeScript's verdicts and lines, with its short cuts and without", async () => {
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
