// A course folder that the second release wrote: `init`, cut down to seven testcases, with an edited
// config, adjustments, a record with its history, and a filled Moodle worksheet. Never change the
// fixture. Only the pages and the zip of them are left out, since every run writes those anew.

import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { describeC } from "./support/c.js";
import { sourceOf } from "./support/labs.js";
import { ROOT, workspace } from "./support/workspace.js";

function copyOfCourse() {
  const space = workspace();
  cpSync(join(ROOT, "test/fixtures/v2-course"), space.dir, { recursive: true });
  return space;
}
const stored = copyOfCourse();
// That release also filled in the rows of students who had no hand mark.
const GRADE = ["grade", "--include-unmarked", "--out", "results"];

const gradesIn = (space, folder = "results") =>
  JSON.parse(space.read(`${folder}/results.json`)).submissions.map(
    ({ id, status, score, maxScore, late, adjustments, repair, steps }) => ({
      ...{ id, status, score, maxScore },
      ...{ late, adjustments, repair, steps },
    }),
  );
const sheetIn = (space) =>
  Object.fromEntries(
    parse(space.read("results/moodle-worksheet.csv"), { bom: true, columns: true })
      .filter(({ Grade }) => Grade !== "")
      .map((row) => [row["ID number"], Number(row.Grade)]),
  );
/** Its bug shows only in other operations' testcases, and which of them pays for that has changed. */
const isSettled = ({ id }) => id !== "example-5";

describeC("grading the class again", () => {
  test("gives the stored grades, and keeps the stored record as history", async () => {
    const space = copyOfCourse();
    const { exitCode, stderr } = await space.run(GRADE);
    expect(exitCode, stderr).toBe(0);
    expect(stderr).not.toMatch(/Warning|reference does not/);
    expect(gradesIn(space).filter(isSettled)).toEqual(gradesIn(stored).filter(isSettled));
    expect(space.read("results/history/results-002.json")).toBe(
      stored.read("results/results.json"),
    );

    await space.run(["grade", "--out", "fresh", "--worksheet", "worksheet.csv"]);
    expect(gradesIn(space)).toEqual(gradesIn(space, "fresh"));
    expect(sheetIn(space)).toEqual({ ...sheetIn(stored), "example-5": expect.any(Number) });
  });
});

test("grading one student keeps the others, and brings the sheet up to date", async () => {
  const space = copyOfCourse();
  space.write({ "submissions/example-2/simplefs-ops.ts": space.read("repaired/simplefs-ops.ts") });
  const { exitCode, stderr } = await space.run([...GRADE, "submissions/example-2"]);
  expect(exitCode, stderr).toBe(0);
  expect(gradesIn(space)).toEqual(
    gradesIn(stored).map((row) => (row.id === "example-2" ? { ...row, score: 20 } : row)),
  );
  expect(sheetIn(space)).toEqual({ ...sheetIn(stored), "example-2": 40 });
  expect(existsSync(space.path("results/feedback/example-5.html"))).toBe(true);
});

test("its add and set rows count as marks, and the unmarked leave the sheet", async () => {
  const space = copyOfCourse();
  const { stderr } = await space.run(["grade", "submissions/example-2", "--out", "results"]);
  expect(stderr).toContain("Unmarked: 3 of 5 students: example-2, example-3, example-5.");
  expect(sheetIn(space)).toEqual({ "example-1": 40, "example-4": 4 });
});

test("new files behind its repair are noticed", async () => {
  const space = copyOfCourse();
  space.write({ "submissions/example-3/simplefs-ops.ts": "export {};" });
  const { stderr } = await space.run([...GRADE, "submissions/example-3"]);
  expect(stderr).toContain("example-3 handed in new files");
});

test("its history compares with its record", async () => {
  const args = ["compare", "results/history/results-001.json", "results", "--format", "json"];
  const { changes } = JSON.parse((await stored.run(args)).stdout);
  expect(changes.map(({ id, before, after }) => [id, before, after])).toEqual([
    ["example-1", 16, 20],
    ["example-3", 0, 18],
    ["example-4", 0, 2],
  ]);
});

test("its copy of that release's suite still counts as shipped, and so follows a switch", async () => {
  const space = copyOfCourse().write({
    "simplefs.config.json": JSON.stringify({ lab: { shortTransfers: true } }),
    "variant/simplefs-ops.ts": sourceOf("plain", "ts", ["shortTransfers"]),
  });
  const { first, exitCode } = await space.json(["check", "variant"]);
  expect([exitCode, first.tests.length]).toEqual([0, 7]);
});
