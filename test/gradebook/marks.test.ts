// Marks through the command.

import { cpSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { scored } from "../../src/gradebook/score.js";
import { submissionOf, testOf } from "../report/html-records.js";
import { CORRECT_TS } from "../support/solutions.js";
import { TINY_SUITE } from "../support/tiny-suite.js";
import { ROOT, workspace } from "../support/workspace.js";
import { ALL, graded, ONLY_B, scoresIn } from "./graded-class.js";

const CONFIG = { "simplefs.config.json": '{ "manualPoints": 5 }' };

test("the mark comes after lateness and percent_off, and before add and set", () => {
  const row = submissionOf("a", [testOf("read/a")], { mark: { points: 4 }, late: { seconds: 60 } });
  const scoring = { manualPoints: 5, latePolicy: { percentPerDay: 50 } };
  const { steps } = scored(row, scoring, [{ add: -1, percentOff: 50, set: 2 }]);
  expect(steps.map(({ kind, score }) => `${kind} ${score}`).join(", ")).toBe(
    "suite 2, late 1, percentOff 0.5, mark 4.5, add 3.5, set 2",
  );
});

test("a corrected mark replaces the first, also for a student who is not in the run", async () => {
  const space = graded({ ...CONFIG, "marks/x.csv": "id,mark,comment,by\na,4,<b>Tidy,Marker X" });
  expect((await space.run(ALL)).stderr).toContain("Unmarked: 1 of 2 students: b.");
  expect(scoresIn(space)).toEqual({ a: 8, b: 3 });
  expect(space.read("out/feedback/a.html")).toContain("&lt;b>Tidy");
  expect(space.read("out/feedback/a.html")).not.toMatch(/Marker X|x\.csv/);

  const { stderr } = await space.write({ "marks/x.csv": "id,mark\na,2" }).run(ONLY_B);
  expect(stderr).toContain("a: 8 → 6, a mark of 2 and not 4");
  expect(Papa.parse(space.read("out/grades.csv").trim(), { header: true }).data).toMatchObject([
    { id: "a", score: "6", rawScore: "4", adjustment: "2", handMark: "2" },
    { id: "b", handMark: "" },
  ]);
});

test("a slip changes nothing that was saved, and only the folder can drop a mark", async () => {
  const space = graded({
    ...CONFIG,
    "marks/x.csv": "id,mark\na,4.5",
    "adjustments.csv": "id,add\na,1",
  });
  expect((await space.run(ALL)).stderr).toContain('Both a mark and an "add" count for a.');
  const saved = space.read("out/results.json");
  const refusal = async (args) => {
    const { exitCode, stderr } = await space.run(args);
    expect([exitCode, space.read("out/results.json")]).toEqual([2, saved]);
    return stderr;
  };
  space.write({ "marks/x.csv": "id,mark\na,45" });
  expect(await refusal(ALL)).toContain("marks/x.csv, line 2");
  expect(await refusal(["check", "submissions/a", "--out", "out"])).toContain("a has a mark");
  rmSync(space.path("marks"), { recursive: true });
  expect(await refusal(ALL)).toContain("there is no folder marks");

  const { stderr } = await space.write({ "marks/README.txt": "", "marks-x.csv": "" }).run(ALL);
  expect(stderr).toContain("The marks of a are dropped");
  expect(stderr).toContain("Warning: marks-x.csv is not read");
  expect(scoresIn(space)).toEqual({ a: 5, b: 3 });
});

test("marks beside the config count, and a run with no --out names the unmarked", async () => {
  const space = graded({
    "course/c.json": '{ "manualPoints": 5 }',
    "course/marks/x.csv": "id,mark\nb,1",
  });
  const { byId, stderr } = await space.json(["grade", "--config", "course/c.json"]);
  expect(byId.b.score).toBe(4);
  expect(stderr).toContain("Unmarked: 1 of 2 students: a.");
});

test("the folder marks is no student", async () => {
  const space = workspace({
    ...CONFIG,
    "a/simplefs-ops.ts": "export {",
    "marks/x.csv": "id,mark\na,1",
  });
  const { results } = await space.json(["grade", ".", "--filter", "create", "--jobs", "1"]);
  expect(results.submissions.map(({ id, score }) => [id, score])).toEqual([["a", 1]]);
});

test("an --out folder may be named marks", async () => {
  const space = graded(CONFIG);
  cpSync(space.path("out"), space.path("marks"), { recursive: true });
  const { exitCode, stderr } = await space.run(["grade", "--out", "marks"]);
  expect([exitCode, stderr.includes("Warning")], stderr).toEqual([0, false]);
});

// Never change the fixture.
test("stored marks and workbooks still give the scores of the record beside them", async () => {
  const ids = ["00123", "12345678", "12345679", "12345680"];
  const space = workspace({
    ...TINY_SUITE,
    ...Object.fromEntries(ids.map((id) => [`submissions/${id}/simplefs-ops.ts`, CORRECT_TS])),
    "adjustments.csv": "id,add,percent_off,set,days_late,use,comment\n",
  });
  cpSync(join(ROOT, "test/fixtures/marked"), space.dir, { recursive: true });
  const stored = JSON.parse(space.read("results.json"));
  const { results, stderr } = await space.json(["grade", "--out", ".", "--jobs", "1"]);
  const grades = ({ submissions }) => submissions.map(({ steps, mark }) => [steps, mark]);
  expect(grades(results)).toEqual(grades(stored));
  expect(results.submissions.map(({ score }) => score)).toEqual([7.3, 6.5, 6.5, 4]);
  expect(stderr).toContain("No score changed.");
  expect(stderr).toContain("the files of 12345678 have changed since they were marked");
});

test("the workbook library is in no bundle, so kits and check do without it", () => {
  const dist = join(ROOT, "dist");
  const bundles = readdirSync(dist, { recursive: true }).filter((name) => /\.c?js$/.test(name));
  expect(bundles).toContain("cli.js");
  expect(bundles.filter((name) => readFileSync(join(dist, name)).includes("SheetJS"))).toEqual([]);
});
