// A lab that differs from the handout, through the built command.

import { existsSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { settingsOf, SWITCH_NAMES, SWITCHES } from "../../src/oracle/lab.js";
import { install } from "../kit/support.js";
import { describeC } from "../support/c.js";
import { configFor, sourceOf } from "../support/labs.js";
import { CORRECT_TS } from "../support/solutions.js";
import { SMALL_SUITE, statuses, testcase } from "../support/suites.js";
import { workspace } from "../support/workspace.js";

test.each(SWITCH_NAMES)(
  "with %s, last year's solution loses points, and is told why",
  async (name) => {
    const space = workspace({ ...configFor([name]), "simplefs-ops.ts": CORRECT_TS });
    const { first, results } = await space.json(["check"]);
    expect(results.lab).toEqual(settingsOf([name]));
    expect(first.maxScore).toBe(100);
    expect(first.score).toBeLessThan(90);
    const newRules = Object.keys(SWITCHES[name].rules);
    const told = first.tests.flatMap(({ explanation }) => explanation ?? []);
    expect(
      told.filter(({ rule, hint }) => !newRules.some((one) => rule === one || hint.includes(one))),
    ).toEqual([]);
    expect(told.length).toBeGreaterThan(2);
  },
);

test("a lab with every switch off is the standard one, to the byte", async () => {
  const files = { "a/simplefs-ops.ts": sourceOf("size-adds-length") };
  const args = ["check", "a", "--filter", "write", "--format", "json"];
  const [plain, off] = await Promise.all([
    workspace(files).run(args),
    workspace({ ...files, ...configFor([]) }).run(args),
  ]);
  expect(off.stdout).toBe(plain.stdout);
  expect(JSON.parse(plain.stdout)).not.toHaveProperty("lab");
});

test.each([
  [{ offsetAdvance: true }, /offsetAdvance is not one of offsetAdvances, shortTransfers/],
  [{ operations: ["link"] }, /lab.operations.0: .*"truncate"\|"rename"/],
])("the config's lab %j is refused", async (lab, message) => {
  const space = workspace({ "simplefs.config.json": JSON.stringify({ lab }) });
  expect(await space.run(["run", "write/small"])).toMatchObject({
    exitCode: 2,
    stderr: expect.stringMatching(message),
  });
});

describe("an instructor's own suite", () => {
  test("is used as it is, and its stale outputs are named first", async () => {
    const space = workspace({
      ...SMALL_SUITE,
      ...configFor(["shortTransfers"]),
      "simplefs-ops.ts": CORRECT_TS,
    });
    const { first, stderr } = await space.json(["check"]);
    expect(stderr).toContain("does not give the expected output of 2-write.");
    expect([first.score, first.maxScore]).toEqual([3, 3]);
    await space.run(["expect"]);
    expect(space.read("expected_output/2-write.out")).toBe("write: 5\nread: 5 hello\n");
    expect(statuses((await space.json(["check"])).first)).toEqual(["passed", "failed", "passed"]);
  });

  test("says which labs each testcase is for, and can read the lab", async () => {
    const space = workspace({
      ...configFor(["rename"]),
      "testcases/ours.ts": testcase('console.log(JSON.stringify(fs.lab), fs.rename("a", "b"));', {
        lab: { rename: true },
      }),
      "testcases/other.ts": testcase("fs.truncate(0, 0);", { lab: { truncate: true } }),
    });
    expect((await space.run(["expect"])).stdout).toContain("1 expected output: 1 written");
    expect(space.read("expected_output/ours.out")).toBe(
      '{"offsetAdvances":false,"shortTransfers":false,"indirectBlock":false,"operations":["rename"]} -1\n',
    );
    expect((await space.run(["run", "other"])).stderr).toContain(
      'other is for a lab with {"truncate":true}',
    );
    space.write({ "testcases/other.ts": testcase("fs.truncate(0, 0);") });
    expect(await space.run(["expect"])).toMatchObject({
      exitCode: 2,
      stderr: expect.stringContaining("this lab has no truncate"),
    });
  });

  test("follows a change of lab by itself where it is the copy that init wrote", async () => {
    const space = workspace();
    const names = ["truncate", "shortTransfers"];
    await space.run(["init", "."]);
    space.write({
      ...configFor(names),
      "submissions/a/simplefs-ops.ts": sourceOf("plain", "ts", names),
    });
    const { first, stderr } = await space.json(["grade"]);
    expect([first.score, first.maxScore, stderr.includes("does not give")]).toEqual([
      100,
      100,
      false,
    ]);
    expect((await space.run(["expect", "--check"])).exitCode).toBe(0);
  });
});

test("results of different labs are never merged, even from one suite", async () => {
  const space = workspace({
    ...SMALL_SUITE,
    "a/simplefs-ops.ts": CORRECT_TS,
    "b/simplefs-ops.ts": CORRECT_TS,
  });
  await space.run(["grade", "a", "--out", "out"]);
  const saved = space.read("out/results.json");
  const again = await space.write(configFor(["rename"])).run(["grade", "b", "--out", "out"]);
  expect(again).toMatchObject({ exitCode: 2, stderr: expect.stringContaining("the lab changed") });
  expect(space.read("out/results.json")).toBe(saved);
});

test("an indirect block is drawn as one, and its faults are blamed on their lines", async () => {
  const names = ["indirectBlock"];
  const source = sourceOf("failed-write-leaks-indirect-block", "ts", names);
  const space = workspace({ ...configFor(names), "simplefs-ops.ts": source });
  await space.run(["run", "write/indirect-block", "--disk", "kept.img"]);
  const { stdout, exitCode } = await space.run(["disk", "kept.img"]);
  expect(exitCode).toBe(0);
  expect(stdout).toContain("block 3, the indirect block of notes\n    4 5 -1 -1 ");
  expect(stdout).toContain("block 5, byte 256 of notes");

  const { first } = await space.json(["check", "--filter", "write/indirect-counts"]);
  const { trail, blame } = first.tests[0].explanation;
  const allocation = trail.find(({ what }) => what === "block 26 was allocated, and never freed");
  expect(source.split("\n")[allocation.line - 1]).toContain(
    "direct_blocks[3] = simplefs_allocDataBlock()",
  );
  expect(blame).toContain(
    `block 26, allocated at simplefs-ops.ts:${allocation.line}, was never freed`,
  );
});

describeC("with all five switches on", () => {
  test("a C solution goes from the kit through pack to a grade", async () => {
    const course = workspace(configFor(SWITCH_NAMES));
    expect((await course.run(["handout", "kit", "--lang", "c"])).exitCode).toBe(0);
    expect(course.read("kit/simplefs-ops.h")).toContain(
      "int simplefs_rename(char *from, char *to);",
    );
    expect(course.read("kit/simplefs-ops.c")).toContain(
      "int simplefs_truncate(int file_handle, int size) {",
    );
    expect(course.read("kit/simplefs-ops.c")).not.toMatch(/offset stays|Reads all|Writes all/);
    expect(course.read("kit/LAB.md").match(/^## /gm)).toHaveLength(5);
    expect(existsSync(course.path("kit/testcases/rename/free-names.ts"))).toBe(false);

    const installed = await install(course.path("kit"));
    const inKit = (args) => installed(...args);
    const starter = JSON.parse((await inKit(["check", "--format", "json"])).stdout).submissions[0];
    expect([starter.status, starter.score]).toEqual(["graded", 0]);

    course.write({ "kit/simplefs-ops.c": sourceOf("plain", "c", SWITCH_NAMES) });
    expect((await inKit(["check"])).exitCode).toBe(0);
    expect((await inKit(["explore", "--calls", "1500"])).exitCode).toBe(0);
    expect(await inKit(["pack", "11110001"])).toMatchObject({ exitCode: 0, stderr: "" });
    course.write({
      "kit/simplefs-ops.c": sourceOf("truncate-moves-only-its-handle", "c", SWITCH_NAMES),
    });
    await inKit(["pack", "11110002"]);

    const { byId } = await course.json(["grade", "kit/11110001.tar.gz", "kit/11110002.tar.gz"]);
    expect([byId[11110001].score, byId[11110001].maxScore]).toEqual([100, 100]);
    const failed = byId[11110002].tests.filter(({ status }) => status !== "passed");
    expect(failed.map(({ name, explanation }) => [name, explanation.rule])).toEqual([
      ["truncate/offsets", "truncate.offsets"],
    ]);
    // A public testcase is worth in the kit what it is worth in the course.
    const worth = new Map(byId[11110001].tests.map(({ name, maxScore }) => [name, maxScore]));
    expect(starter.tests.filter(({ name, maxScore }) => worth.get(name) !== maxScore)).toEqual([]);
  });
});
