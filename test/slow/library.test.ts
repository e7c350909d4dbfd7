// The whole fault library against explore, and against the plain way of running a testcase.

import { availableParallelism } from "node:os";
import { describe, expect, test } from "vitest";
import { loadLibrary } from "../../src/audit/library.js";
import { withAssignment } from "../../src/grader/assignment.js";
import { gradeInParallel } from "../../src/grader/pool.js";
import { DEFAULT_LIMITS } from "../../src/grader/settings.js";
import { loadSuite } from "../../src/grader/suite.js";
import { findSuite } from "../../src/grader/suite-folders.js";
import { describeC } from "../support/c.js";

const jobs = availableParallelism();

async function grade(library, settings, filters) {
  const entries = library.map(({ name, submission }) => ({
    id: name,
    source: "",
    read: async () => submission,
  }));
  const options = {
    suite: await loadSuite(findSuite({}), filters),
    settings: {
      limits: DEFAULT_LIMITS,
      ignoreWhitespace: false,
      sandbox: "if-offered",
      sanitize: false,
      ...settings,
    },
    note: () => {},
  };
  return (await withAssignment(options, (open) => gradeInParallel(entries, open, { jobs })))
    .submissions;
}

/** All but what differs between the languages, or with where a loop happened to be stopped. */
function verdicts(submissions) {
  return submissions.map(({ id, score, tests }) => ({
    id,
    score,
    tests: tests.map(({ name, status, diff, explanation }) => [
      name,
      status,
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

  test.each(Array.from({ length: 20 }, (_, index) => index + 1))(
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

test("snapshots change no verdict", async () => {
  expect(verdicts(await gradeFast())).toEqual(verdicts(await grade(typescript, { plain: true })));
});

describeC("C", () => {
  test("gets TypeScript's verdicts, with its short cuts and without", async () => {
    const wanted = verdicts(await gradeFast());
    expect(verdicts(await grade(loadLibrary("c"), {}))).toEqual(wanted);
    expect(verdicts(await grade(loadLibrary("c"), { plain: true }))).toEqual(wanted);
  });
});
