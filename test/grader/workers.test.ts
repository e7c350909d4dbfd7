// Whatever becomes of a worker, the run ends with status 2 and the cause, and lets go of its folder.

import { readdirSync } from "node:fs";
import { execa } from "execa";
import { expect, test } from "vitest";
import { CORRECT_TS } from "../support/solutions.js";
import { TINY_SUITE } from "../support/tiny-suite.js";
import { BIN, workspace } from "../support/workspace.js";

const CLASS = { ...TINY_SUITE, "submissions/a/simplefs-ops.ts": CORRECT_TS };
const GRADE = ["grade", "--out", "out"];
const locksIn = (space) => readdirSync(space.path("out")).filter((name) => /^\.lock/.test(name));

/** Grades with `inWorker` run as each worker starts, and `inGrader` as the command does. */
async function gradeWith({ inWorker = "", inGrader = "" }) {
  const space = workspace({
    ...CLASS,
    "preload.cjs": `const fs = require("node:fs");
      const wait = (milliseconds) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
      if (process.send) { ${inWorker} } else if (require("node:worker_threads").isMainThread) { ${inGrader} }`,
  });
  const env = { NODE_OPTIONS: `--require ${JSON.stringify(space.path("preload.cjs"))}` };
  const run = await space.json(GRADE, { env });
  expect(locksIn(space)).toEqual([]);
  return run;
}

/** The first `count` deadlines of a minute or more pass at once. */
const hurrying = (count) => `let left = ${count}; const real = setTimeout;
  globalThis.setTimeout = (run, delay, ...rest) => real(run, delay >= 60000 && left-- > 0 ? 10 : delay, ...rest);`;

test("a worker that keeps stalling is an error, and not a zero", async () => {
  const { exitCode, first, stderr } = await gradeWith({
    inWorker: "wait(120_000); process.exit();",
    inGrader: hurrying(2),
  });
  expect([exitCode, first.status, first.score]).toEqual([2, "error", null]);
  expect(stderr).toContain("stalled twice");
});

test("a worker that misses one deadline costs nothing", async () => {
  const { exitCode, first } = await gradeWith({ inGrader: hurrying(1) });
  expect([exitCode, first.score]).toEqual([0, 4]);
});

test("a worker that dies as it starts is quoted", async () => {
  const { exitCode, stderr } = await gradeWith({ inWorker: 'throw new Error("no room");' });
  expect([exitCode, stderr]).toEqual([2, expect.stringMatching(/keeps dying \(.*no room/)]);
});

test.skipIf(process.platform !== "linux").each([
  ["the suite's compiler", false],
  ["a worker", true],
])("too few open files to start %s is said, with the cure", async (_, isCompiled) => {
  const space = workspace(CLASS);
  if (isCompiled) await space.run(["grade"]);
  const { exitCode, stderr } = await execa(
    "sh",
    ["-c", 'ulimit -n 24 && exec "$@"', "sh", process.execPath, BIN, ...GRADE],
    { cwd: space.dir, reject: false },
  );
  expect([exitCode, stderr]).toEqual([2, expect.stringMatching(/EMFILE.*ulimit -n/)]);
  expect(stderr).not.toContain("TypeError");
  expect(locksIn(space)).toEqual([]);
});
