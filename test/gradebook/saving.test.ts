// The record survives kills and rival runs, and the first release's is taken over.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { lockFolder } from "../../src/gradebook/lock.js";
import { until } from "../support/processes.js";
import { CORRECT_TS } from "../support/solutions.js";
import { THREE_OF_FOUR_TS } from "../support/tiny-suite.js";
import { ROOT, workspace } from "../support/workspace.js";
import { ALL, ONLY_B, first, graded, recordIn, scoresIn } from "./graded-class.js";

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
