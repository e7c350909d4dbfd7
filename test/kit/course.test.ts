// The course folder that `init` writes, and the weights in its config.

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Ajv } from "ajv";
import { execa } from "execa";
import { describe, expect, test } from "vitest";
import { CORRECT_TS } from "../support/solutions.js";
import { testcase } from "../support/suites.js";
import { THREE_OF_FOUR_TS } from "../support/tiny-suite.js";
import { ROOT, workspace } from "../support/workspace.js";
import { filesIn, unzip } from "./support.js";

describe("init", () => {
  test("writes the shipped suite, with types and a schema that need no install", async () => {
    const space = workspace();
    expect((await space.run(["init", "os lab"])).exitCode).toBe(0);
    for (const folder of ["testcases", "expected_output"]) {
      expect(filesIn(space.path("os lab", folder))).toEqual(filesIn(join(ROOT, folder)));
    }
    space.write({
      "os lab/testcases/mine.ts":
        'import type { Fs } from "simplefs-grader";\nexport default (fs: Fs) => fs.create(7);',
    });
    const tsc = [join(ROOT, "node_modules/typescript/bin/tsc"), "--pretty", "false"];
    const { stdout } = await execa(process.execPath, tsc, {
      cwd: space.path("os lab"),
      reject: false,
    });
    expect(stdout).toMatch(/^testcases\/mine.ts\(2,\d+\): error TS2345[^\n]*$/);

    const config = JSON.parse(space.read("os lab/simplefs.config.json"));
    const accepts = new Ajv().compile(JSON.parse(space.read(join("os lab", config.$schema))));
    const edits = [{}, { total: 20, points: { write: 25 } }, { totl: 20 }, { total: "20" }];
    expect(edits.map((more) => accepts({ ...config, ...more }))).toEqual([
      true,
      true,
      false,
      false,
    ]);

    space.write({ "os lab/submissions/a/simplefs-ops.ts": CORRECT_TS });
    const run = await space.json([
      "grade",
      "--config",
      "os lab/simplefs.config.json",
      "--filter",
      "close",
    ]);
    expect([run.exitCode, run.first.score]).toEqual([0, run.first.maxScore]);
  });

  test("overwrites nothing, and brings back no testcase", async () => {
    const own = {
      "simplefs.config.json": "{}",
      "adjustments.csv": "id,add\n",
      "testcases/own.ts": "",
    };
    const space = workspace(own);
    expect((await space.run(["init", "."])).stdout).toMatch(
      /left alone: simplefs.config.json, adjustments.csv, testcases/,
    );
    for (const [path, text] of Object.entries(own)) expect(space.read(path)).toBe(text);
    expect(
      ["testcases/write", "tsconfig.json"].map((path) => existsSync(space.path(path))),
    ).toEqual([false, true]);
    expect((await space.run(["init", "tsconfig.json"])).exitCode).toBe(2);
  });
});

describe("weights", () => {
  const suite = (name, call, output, meta) => ({
    [`testcases/${name}.ts`]: testcase(`console.log(${call});`, meta),
    [`expected_output/${name}.out`]: `${output}\n`,
  });
  const course = (config) =>
    workspace({
      ...suite("create/a", 'fs.create("a")', 0),
      ...suite("create/secret", 'fs.create("b")', 0, { hidden: true }),
      ...suite("open/missing", 'fs.open("a")', -1),
      "s/simplefs-ops.ts": THREE_OF_FOUR_TS,
      "simplefs.config.json": JSON.stringify(config),
    });
  const space = course({ total: 10, manualPoints: 2 });
  const pointsOf = ({ tests }) => tests.map(({ maxScore }) => maxScore);

  test("thirds read alike, and the score is exact, in every view", async () => {
    const { first } = await space.json(["check", "s", "--out", "out"]);
    expect([first.score, first.maxScore, pointsOf(first)]).toEqual([
      6.6667,
      12,
      [3.3334, 3.3333, 3.3333],
    ]);
    const shown = async (...args) => (await space.run([...args, "s"])).stdout;
    for (const view of [await shown("check"), await shown("check", "--format", "markdown")]) {
      expect(view).toMatch(/3.33\/3.33[^]*3.33\/3.33[^]*0\/3.33/);
      expect(view).toContain("6.67/12");
      expect(view).toContain("Staff give 2 of the 12 points by hand.");
    }
    expect(space.read("out/feedback/s.html")).toMatch(/3.33 \/ 3.33.*3.33 \/ 3.33.*0 \/ 3.33/);
    expect(await shown("grade")).toMatch(/out of +12 +6.67 +3.33\n/);
  });

  test("an exclusion leaves the suite its total, and another filter changes no points", async () => {
    const points = async (...filters) =>
      pointsOf(
        (await space.json(["check", "s", ...filters.flatMap((each) => ["--filter", each])])).first,
      );
    expect(await points("!secret")).toEqual([5, 5]);
    expect(await points("open")).toEqual([3.3333]);
    expect(await points("create", "!create/a")).toEqual([5]);
  });

  test("a kit and the Gradescope zip agree with the course", async () => {
    await space.run(["handout", "kit", "--lang", "ts"]);
    const inKit = await space.json(["check", "../s"], { cwd: space.path("kit") });
    expect([pointsOf(inKit.first), inKit.first.maxScore]).toEqual([[3.3334, 3.3333], 8.6667]);
    expect(space.read("kit/simplefs.config.json")).not.toContain("secret");
    const { stdout: inWords } = await space.run(["check", "../s"], { cwd: space.path("kit") });
    expect(inWords.replaceAll("\n", " ")).toContain(
      "s: 3.33/6.67, 1 of 2 testcases passed The lab is worth 12 points: 6.67 for these " +
        "testcases, 3.33 for others and 2 that staff give by hand.",
    );

    const { stdout } = await space.run(["handout", "zip", "--gradescope"]);
    expect(stdout).toMatch(/3 testcases \(10 points\)[^]*the other 2 points/);
    const entries = Object.entries(await unzip(readFileSync(space.path("zip/autograder.zip"))));
    const source = workspace(Object.fromEntries(entries.map(([path, { bytes }]) => [path, bytes])));
    const result = JSON.parse(
      (await source.run(["check", space.path("s"), "--format", "gradescope"])).stdout,
    );
    expect([result.score, result.tests.map((each) => each.max_score)]).toEqual([
      6.6667,
      [3.3334, 3.3333, 3.3333],
    ]);
  });

  test.each([
    [
      { total: 10, manualPoints: 2 },
      ["--min-score", "11"],
      /11 cannot be reached.*worth 10 points/,
    ],
    [
      { points: { "create/b": 0 } },
      [],
      /"create\/b", which is no testcase.*nearest is "create\/a"/,
    ],
    [{ total: 0 }, [], /total: /],
    [{}, ["--filter", "!opne"], /No testcase matches opne/],
    [{}, ["--filter", "!*"], /leaves no testcase/],
  ])("%j %j is status 2", async (config, flags, message) => {
    const run = await course(config).run(["check", "s", ...flags]);
    expect(run).toMatchObject({ exitCode: 2, stdout: "", stderr: expect.stringMatching(message) });
  });
});
