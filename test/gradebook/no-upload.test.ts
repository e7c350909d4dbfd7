// Adjustments for students who are on the sheet and uploaded nothing.

import { expect, test } from "vitest";
import { CORRECT_TS } from "../support/solutions.js";
import { THREE_OF_FOUR_TS, TINY_SUITE } from "../support/tiny-suite.js";
import { workspace } from "../support/workspace.js";

const GRADE = ["grade", "--out", "out"];
const WITH_SHEET = [...GRADE, "--worksheet", "sheet.csv"];
const ROLLS = ["501", "502", "503", "504"];

const CANVAS = [
  "Student,ID,SIS User ID,SIS Login ID,Section,Lab (3)",
  "Points Possible,,,,,4",
  ...ROLLS.map((roll, at) => `Example ${at},${at + 1},${roll},user${at},S,`),
].join("\n");
const MOODLE = [
  "Identifier,Full name,ID number,Email address,Status,Grade,Maximum Grade,Grade can be changed,Last modified (grade),Feedback comments",
  ...ROLLS.map(
    (roll, at) =>
      `Participant ${at + 1},Example ${at},${roll},user${at}@example.edu,${at ? "No submission" : "Submitted for grading"},,4.00,Yes,-,`,
  ),
].join("\n");

const course = (sheet, adjustments) =>
  workspace({
    ...TINY_SUITE,
    "submissions/501/simplefs-ops.ts": CORRECT_TS,
    "by-mail/simplefs-ops.ts": THREE_OF_FOUR_TS,
    "sheet.csv": sheet,
    "adjustments.csv": `id,use,set,days_late,add\n${adjustments}`,
  });
const scoresIn = (space) =>
  Object.fromEntries(
    JSON.parse(space.read("out/results.json")).submissions.map(({ id, score }) => [id, score]),
  );

test.each([
  ["Canvas", CANVAS, "canvas-gradebook.csv", [/,502,.*,3$/m, /,503,.*,2\.5$/m]],
  ["Moodle", MOODLE, "moodle-worksheet.csv", [/,502,.*,3,4\.00/, /,503,.*,2\.5,4\.00/]],
])("on %s, work is graded, a grade is set and an extension waits", async (_, sheet, file, rows) => {
  const space = course(sheet, "502,by-mail,,,\n0503,,2.5,,\n504,,,0,");
  const { exitCode, stderr } = await space.run(WITH_SHEET);
  expect([exitCode, scoresIn(space)]).toEqual([0, { 501: 4, 502: 3, 503: 2.5 }]);
  expect(stderr).toContain("The adjustments of 504 wait");
  for (const row of rows) expect(space.read(`out/${file}`)).toMatch(row);

  // The record remembers who is on the sheet.
  space.write({ "by-mail/simplefs-ops.ts": CORRECT_TS });
  expect((await space.run(GRADE)).stderr).toContain("The adjustments of 504 wait");
  expect(scoresIn(space)).toEqual({ 501: 4, 502: 4, 503: 2.5 });
});

test("the row goes with its adjustment, and an upload takes up the one that waited", async () => {
  const space = course(CANVAS, "user1,by-mail,,,\n503,,1,,\n504,,,,-1");
  await space.run(WITH_SHEET);
  space.write({
    "adjustments.csv": "id,use,add\nuser1,by-mail,\n504,,-1",
    "submissions/502/simplefs-ops.ts": CORRECT_TS,
    "submissions/user3/simplefs-ops.ts": CORRECT_TS,
  });
  const { stderr } = await space.run(WITH_SHEET);
  expect(scoresIn(space)).toEqual({ 501: 4, 502: 3, user3: 3 });
  expect(stderr).toContain("The adjustments of 503 are dropped");
  expect(stderr).toContain("502 handed in new files");
});

test("an id that is not on the sheet either still stops the run", async () => {
  const { exitCode, stderr } = await course(CANVAS, "5044,,1,,").run(WITH_SHEET);
  expect([exitCode, stderr]).toEqual([2, expect.stringContaining("The nearest is 504")]);
});
