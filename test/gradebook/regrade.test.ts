// Saving into a folder that holds a record.

import { appendFileSync, cpSync, existsSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { describe, expect, test } from "vitest";
import { recognise } from "../../src/gradebook/recognise.js";
import { allowsReuse } from "../../src/grader/class/reuse.js";
import { findSuite } from "../../src/grader/suite/folders.js";
import { loadSuite } from "../../src/grader/suite/load.js";
import { CORRECT_C, cSubmission, describeC } from "../support/c.js";
import { CORRECT_TS } from "../support/solutions.js";
import { TINY_SUITE } from "../support/tiny-suite.js";
import { ROOT, workspace } from "../support/workspace.js";
import { ALL, ONLY_B, first, graded, recordIn, scoresIn, edit } from "./graded-class.js";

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
    space.write({ "adjustments.csv": "id,add" });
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

  test("is allowed by the shipped suite, which one word such as `random` in its code would end", async () => {
    expect(allowsReuse(await loadSuite(findSuite({})))).toBe(true);
  });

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
