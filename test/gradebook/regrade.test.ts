// Saving into a folder that holds a record.

import {
  appendFileSync,
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
} from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { beforeAll, describe, expect, test } from "vitest";
import { lockFolder } from "../../src/gradebook/lock.js";
import { recognise } from "../../src/gradebook/recognise.js";
import { CORRECT_C, cSubmission, describeC } from "../support/c.js";
import { until } from "../support/processes.js";
import { CORRECT_TS } from "../support/solutions.js";
import { THREE_OF_FOUR_TS, TINY_SUITE } from "../support/tiny-suite.js";
import { ROOT, workspace } from "../support/workspace.js";

const CLASS = {
  ...TINY_SUITE,
  "submissions/a/simplefs-ops.ts": CORRECT_TS,
  "submissions/b/simplefs-ops.ts": THREE_OF_FOUR_TS,
};
const ALL = ["grade", "--out", "out"];
const ONLY_B = ["grade", "submissions/b", "--out", "out"];

const first = workspace(CLASS);
beforeAll(async () => expect((await first.run(ALL)).exitCode).toBe(0));

/** A class that has been graded once, with `more` written since. */
function graded(more = {}) {
  const space = workspace();
  cpSync(first.dir, space.dir, { recursive: true });
  return space.write(more);
}
const recordIn = (space) => JSON.parse(space.read("out/results.json"));
const scoresIn = (space) =>
  Object.fromEntries(recordIn(space).submissions.map(({ id, score }) => [id, score]));
function edit(space, change) {
  const record = recordIn(space);
  change(record);
  return space.write({ "out/results.json": JSON.stringify(record) });
}

describe("students who are not in the run", () => {
  test("keep their rows, take new adjustments, and keep those that a file does not name", async () => {
    const space = graded({
      "adjustments.csv": "id,add\na,-1",
      "submissions/b/simplefs-ops.ts": CORRECT_TS,
    });
    expect((await space.json(ONLY_B)).results.submissions).toHaveLength(1);
    expect(scoresIn(space)).toEqual({ a: 3, b: 4 });
    expect(space.read("out/history/results-001.json")).toBe(first.read("out/results.json"));
    expect(space.read("out/feedback/a.html")).toContain("Marks from staff");

    rmSync(space.path("adjustments.csv"));
    expect((await space.run(ONLY_B)).stderr).toContain("The adjustments of a stay as they were");
    expect(scoresIn(space)).toEqual({ a: 3, b: 4 });
    expect((await space.run(ALL)).stderr).toContain("a: 3 → 4, an adjustment is gone: -1");
  });

  test.each([
    ["the suite", { "expected_output/open.out": "7\n" }, []],
    ["the suite", {}, ["--filter", "!open"]],
    ["the limits", {}, ["--cpu-limit", "2"]],
    ["the weights", { "simplefs.config.json": '{ "manualPoints": 1 }' }, []],
  ])("are never mixed with new scores when %s changed", async (what, files, flags) => {
    const space = graded(files);
    expect(await space.run([...ONLY_B, ...flags])).toMatchObject({
      exitCode: 2,
      stdout: "",
      stderr: expect.stringContaining(`1 other student (a), and ${what} changed`),
    });
    expect(space.read("out/results.json")).toBe(first.read("out/results.json"));
  });

  test("are not lost to check --out, whose redacted result is never reused", async () => {
    const space = graded({ "c/simplefs-ops.ts": CORRECT_TS, "adjustments.csv": "id,add\nb,1" });
    expect((await space.run(["check", "c", "--out", "out"])).exitCode).toBe(0);
    expect(scoresIn(space)).toEqual({ a: 4, b: 3, c: 4 });
    expect((await space.run(["grade", "submissions", "c", "--out", "out"])).stderr).toContain(
      "Reused 2 of 3",
    );
    const undoing = await space.run(["check", "submissions/b", "--out", "out"]);
    expect([undoing.exitCode, scoresIn(space).b]).toEqual([2, 4]);
  });

  test("are known by their account, whatever they call their archive", () => {
    const from = (id, siteId, more) => ({ id, student: { site: "moodle", siteId }, ...more });
    const late = { seconds: 60 };
    const earlier = [from("lab", "1", { late }), from("22222", "2", { late })];
    const entries = [from("lab", "3"), from("second-try", "1"), { id: "22222" }];
    expect(recognise(entries, earlier, { hasWorksheet: false })).toEqual([
      from("lab_3", "3"),
      ...earlier,
    ]);
    expect(recognise(entries, earlier, { hasWorksheet: true }).filter((each) => each.late)).toEqual(
      [],
    );
  });
});

describe("reuse", () => {
  /** No run gives this warning, so a row that has it was not run again. */
  const marked = (more) =>
    edit(graded(more), (record) => record.submissions.forEach((row) => row.warnings.push("kept")));
  const reusedIn = (space) =>
    recordIn(space)
      .submissions.filter(({ warnings }) => warnings.includes("kept"))
      .map(({ id }) => id);

  test.each([
    ["new weights", { "simplefs.config.json": '{ "total": 8 }' }, [], ["a", "b"]],
    ["other files", { "submissions/b/simplefs-ops.ts": CORRECT_TS }, [], ["a"]],
    ["--fresh", {}, ["--fresh"], []],
    ["another limit", {}, ["--memory-limit", "32"], []],
    ["another comparison", {}, ["--ignore-whitespace"], []],
  ])("with %s", async (_, files, flags, reused) => {
    const space = marked(files);
    expect((await space.run([...ALL, ...flags])).exitCode).toBe(0);
    expect(reusedIn(space)).toEqual(reused);
  });

  test("ends with a change in the grader's code, though its version is the same", async () => {
    const [space, copy] = [marked(), workspace()];
    for (const part of ["bin", "dist", "native", "package.json"])
      cpSync(join(ROOT, part), copy.path(part), { recursive: true });
    symlinkSync(join(ROOT, "node_modules"), copy.path("node_modules"));
    const run = (args) =>
      execa(process.execPath, [copy.path("bin/simplefs-grader.js"), ...args], { cwd: space.dir });
    await run(ALL);
    expect(reusedIn(space)).toEqual(["a", "b"]);
    appendFileSync(copy.path("dist/worker.js"), "\n// Another build.\n");
    await run(ONLY_B);
    expect(reusedIn(space)).toEqual(["a"]);
    expect(recordIn(space).submissions[0].gradedWith).toEqual({ tool: recordIn(first).tool });
  });

  test("gives the same record as running again, and mends pages that are missing or stale", async () => {
    const space = graded({ "out/feedback/b.html": first.read("out/feedback/a.html") });
    rmSync(space.path("out/feedback/a.html"));
    expect((await space.run(ALL)).stderr).toMatch(/Reused 2 of 2[^]*No score changed/);
    for (const file of ["results.json", "grades.csv", "feedback/a.html", "feedback/b.html"]) {
      expect(space.read(`out/${file}`)).toBe(first.read(`out/${file}`));
    }
    expect(existsSync(space.path("out/history"))).toBe(false);
  });

  test("ends with a changed testcase, which is named as the cause", async () => {
    const space = marked({ "expected_output/open.out": "7\n" });
    const { stderr } = await space.run(ALL);
    expect(stderr).toContain("a: 4 → 3, a changed testcase (now fails open)");
    expect(stderr).toContain("b: 3 → 4, a changed testcase (now passes open)");
    expect(reusedIn(space)).toEqual([]);
  });
});

test("what check saves in a student's folder is no part of their next submission", async () => {
  const space = workspace({ ...TINY_SUITE, "simplefs-ops.ts": CORRECT_TS });
  const check = async () => (await space.json(["check", "--out", "out"])).first.hash;
  expect(await check()).toBe(await check());
  expect(existsSync(space.path("out/history"))).toBe(false);
});

describeC("a failure of the grader", () => {
  test("keeps its row, with no score, while another student is graded", async () => {
    const space = graded(cSubmission("submissions/c", CORRECT_C));
    await space.run(ALL, { env: { CC: "no-such-compiler" } });
    expect((await space.run(ONLY_B)).exitCode).toBe(0);
    expect(scoresIn(space)).toEqual({ a: 4, b: 3, c: null });
  });

  test("never takes an earlier score's place", async () => {
    const space = graded(cSubmission("submissions/c", CORRECT_C));
    await space.run(ALL);
    const env = { CC: "no-such-compiler" };
    space.write({ "submissions/b/simplefs-ops.ts": CORRECT_TS });
    const failed = await space.json(ALL, { env });
    expect([failed.exitCode, failed.byId.c.status]).toEqual([2, "error"]);
    expect(failed.stderr).toContain("Kept the earlier score of c");
    expect(scoresIn(space)).toEqual({ a: 4, b: 4, c: 4 });

    const saved = space.read("out/results.json");
    const mixed = await space.run([...ALL, "--filter", "create"], { env });
    expect(mixed).toMatchObject({
      exitCode: 2,
      stderr: expect.stringMatching(/nothing was saved.*no-such-compiler/),
    });
    expect(space.read("out/results.json")).toBe(saved);
  });
});

describe("a whole record", () => {
  test("is left by runs that want the folder at once", async () => {
    const space = graded({
      "c/simplefs-ops.ts": CORRECT_TS,
      "d/simplefs-ops.ts": THREE_OF_FOUR_TS,
    });
    const lock = await lockFolder(space.path("out"), () => undefined);
    const runs = ["c", "d"].map((id) => space.run(["grade", id, "--out", "out"]));
    const waiting = new Set();
    for (const run of runs)
      run.stderr.on("data", (text) => String(text).includes("Waiting") && waiting.add(run));
    await until(() => waiting.size === 2, "both wait");
    lock.release();
    expect((await Promise.all(runs)).map(({ exitCode }) => exitCode)).toEqual([0, 0]);
    expect(scoresIn(space)).toEqual({ a: 4, b: 3, c: 4, d: 3 });
    expect(space.read("out/grades.csv").trim().split("\n")).toHaveLength(5);
  });

  test.each([
    ["results-001.json", 4],
    ["results.json", 4],
    ["a.html", 2],
  ])(
    "is left by a kill as %s is saved, and the next run finishes the work",
    async (file, score) => {
      const space = graded({
        "adjustments.csv": "id,set\na,2",
        "kill.cjs": `const files = require("node:fs/promises");
        const { rename } = files;
        files.rename = (from, to) => to.endsWith("${file}") ? process.kill(process.pid, "SIGKILL") : rename(from, to);
        require("node:module").syncBuiltinESMExports();`,
      });
      const killed = await space.run(ALL, { env: { NODE_OPTIONS: "--require ./kill.cjs" } });
      expect([killed.signal, scoresIn(space)]).toEqual(["SIGKILL", { a: score, b: 3 }]);

      expect((await space.run(ALL)).exitCode).toBe(0);
      expect(scoresIn(space)).toEqual({ a: 2, b: 3 });
      expect(space.read("out/feedback/a.html")).toContain("Set by staff");
      expect(space.read("out/history/results-001.json")).toBe(first.read("out/results.json"));
      expect(
        readdirSync(space.path("out"), { recursive: true }).filter((path) => /(^|\/)\./.test(path)),
      ).toEqual([]);
    },
  );

  test.each([
    ['{ "schemaVersion": 1, "submi', /JSON/],
    ['{ "schemaVersion": 2 }', /a later release/],
    [
      '{ "schemaVersion": 1, "tool": { "version": "1" }, "suite": [] }',
      /suite is missing or wrong/,
    ],
  ])("is not put over %s", async (text, cause) => {
    const space = graded({ "out/results.json": text });
    expect(await space.run(ALL)).toMatchObject({
      exitCode: 2,
      stderr: expect.stringMatching(cause),
    });
    expect(space.read("out/results.json")).toBe(text);
  });
});

describe("a record of the first release", () => {
  const VERSION_1 = join(ROOT, "test/fixtures/v1/results.json");

  test("keeps its students when one is graded again with the same suite", async () => {
    // The first release wrote this for the class above.
    const stored = readFileSync(join(ROOT, "test/fixtures/v1-tiny-suite/results.json"), "utf8");
    const space = graded({
      "out/results.json": stored,
      "submissions/b/simplefs-ops.ts": CORRECT_TS,
    });
    expect((await space.run(ONLY_B)).stderr).toContain("b: 3 → 4, other files");
    const { submissions, tool } = JSON.parse(stored);
    expect(recordIn(space).submissions[0]).toEqual({ ...submissions[0], gradedWith: { tool } });
    expect(space.read("out/history/results-001.json")).toBe(stored);
  });

  test("is left alone by a run with another suite", async () => {
    const space = graded({ "out/results.json": readFileSync(VERSION_1) });
    expect((await space.run(ALL)).exitCode).toBe(2);
    expect(space.read("out/results.json")).toBe(readFileSync(VERSION_1, "utf8"));
  });

  test("compares, in any encoding", async () => {
    const record = JSON.parse(readFileSync(VERSION_1, "utf8"));
    const [crash, dropped] = [record.submissions[0], record.submissions.pop()];
    record.limits.cpuSeconds = 2;
    Object.assign(crash, { score: 6 }).tests[1].status = "passed";
    const space = workspace({
      "new.json": Buffer.from(`\ufeff${JSON.stringify(record)}`, "utf16le"),
    });
    expect(await space.run(["compare", VERSION_1, join(VERSION_1, "..")])).toMatchObject({
      exitCode: 0,
      stdout: "No score changed.\n",
    });
    const { exitCode, stdout } = await space.run([
      "compare",
      VERSION_1,
      "new.json",
      "--format",
      "json",
    ]);
    expect(exitCode).toBe(1);
    expect(JSON.parse(stdout).changes).toMatchObject([
      {
        id: crash.id,
        before: 4,
        after: 6,
        reasons: [{ message: "the limits changed (now passes delete/missing)" }],
      },
      { id: dropped.id, before: dropped.score, after: null },
    ]);
    expect((await space.run(["compare", VERSION_1, "nowhere"])).exitCode).toBe(2);
  });
});
