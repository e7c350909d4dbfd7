// Canvas's and Gradescope's downloads, through the built command.

import { expect, test } from "vitest";
import { tarGz, within, zip } from "../support/archives.js";
import { moodleWorksheet } from "../support/moodle.js";
import { canvasGradebook, course, GRADE, inCanvas, inMoodle, SOLUTIONS, work } from "./support.js";

test("Canvas's names are settled against the gradebook, or refused", async () => {
  const download = {
    "team_310_4101_9001_simplefs-ops.ts": SOLUTIONS[4],
    "twoexample_4102_9002_4109_555_lab.zip": zip(work(3)),
    "crew_4108_4103_9003_simplefs-ops.ts": SOLUTIONS[4],
    "fourexample_4104_text.html": "",
    "LATE_anon_Qw7Zt_9005_simplefs-ops.ts": SOLUTIONS[4],
    "fourexample_9004_4106_9006_simplefs-ops.ts": SOLUTIONS[3],
  };
  const names = ["One", "Two", "Three", "Four", "Five", "Six", "Seven", "Eight", "Nine"];
  const rows = [...names.map((name, n) => [`${name}, Example`, 4101 + n]), ["Ten", 9002, "7.00"]];
  const space = course(download, canvasGradebook(rows));
  const { stderr, byId } = await space.json(GRADE);
  expect(byId.team_310.student).toEqual({ site: "canvas", siteId: "4101", name: "team_310" });
  expect(inCanvas(space)).toEqual({ 4101: "20", 4102: "15", 4104: "0", 4106: "15" });
  expect(space.read("out/canvas-gradebook.csv")).toMatch(/,Section,Lab 3 \(88123\)\n/);
  expect(stderr).toMatch(/read as from Eight, Example \(4108\) or Three, Example \(4103\)\. Take/);
  expect(stderr).toMatch(/Submissions with no row \(1\): anon_Qw7Zt/);

  await space.run(GRADE);
  expect(inCanvas(space)[4101]).toBe("20");
  const { submissions } = JSON.parse(space.read("out/results.json"));
  expect(submissions.map(({ id }) => id)).toEqual(Object.keys(byId));
});

test("students of Canvas may all send a second archive, or several loose files", async () => {
  const helper = 'export * from "./mine.js";';
  const download = {
    "oneexample_4101_9001_lab3.zip": zip(work(4)),
    "oneexample_4101_9002_pictures.zip": zip({ "a.png": "" }),
    "twoexample_4102_9003_report.tar.gz": tarGz({ "report.txt": "" }),
    "twoexample_4102_9004_code.tar.gz": tarGz(work(3)),
    "team_777_4103_9005_simplefs-ops.ts": helper,
    "team_777_4103_9006_mine.ts": SOLUTIONS[4],
  };
  const space = course({}, canvasGradebook([4101, 4102, 4103, 777].map((id) => ["Example", id])));
  await space.write({ download: zip(download) }).run(GRADE);
  expect(inCanvas(space)).toEqual({ 4101: "20", 4102: "15", 4103: "20" });
});

const submitter = (name, sid, email) =>
  `  - :name: ${name}\n    :sid: ${sid}\n    :email: ${email}\n`;
const SUBMISSIONS = [
  [4, submitter("Example One", "0090001", "private@example.org")],
  [3, submitter("Example Two", "", "S2@example.edu"), submitter("Ex", "typo", "s3@example.edu")],
  [4, submitter("Example Four", "90005", "s4@example.edu")],
  [4, submitter("Example Six", "90006", "s6@example.edu")],
  [0, submitter("Example Seven", "90006", "s7@example.edu")],
  [4, submitter("Other Person", "90008", "other@example.org")],
  [4, submitter("Example Nine", "", "s9@example.org")],
];
const EXPORT = Object.assign(
  {
    "submission_metadata.yml": SUBMISSIONS.map(
      ([, ...people], n) => `submission_${n}:\n  :submitters:\n${people.join("")}`,
    ).join(""),
  },
  ...SUBMISSIONS.map(([score], n) => within(`submission_${n}`, work(score))),
);
const NAMES = ["One", "Two", "Three", "Four", "Five", "Six", "Seven", "Eight", "Nine"];

test("a Gradescope export is joined on the student id or else the email address", async () => {
  const rows = NAMES.map((name, n) => [
    ...[`${name}, Example`, n + 1, ""],
    ...[90_001 + n, `s${n + 1}@example.edu`],
  ]);
  const space = course({}, canvasGradebook(rows));
  space.write({ download: zip(within("assignment_7_export", EXPORT)) });
  const { exitCode, stderr } = await space.run(GRADE);
  expect(exitCode).toBe(0);
  expect(inCanvas(space)).toEqual({ 1: "20", 2: "15", 3: "15", 6: "20", 7: "0" });
  expect(stderr).toMatch(/student id is that of Five.*but its email address that of Four/);
  expect(stderr).toMatch(/from "Other Person", but has the id of Eight/);
  expect(stderr).toMatch(/with no row \(1\): s9@example.org/);
});

test("in Moodle, each member of a Gradescope group gets a page of their own", async () => {
  const rows = NAMES.slice(0, 3).map((name, n) => ({ id: n + 1, name: `Example ${name}` }));
  const space = course(EXPORT, moodleWorksheet(rows));
  await space.run(GRADE);
  const { grades, pages } = await inMoodle(space);
  expect(grades).toEqual({ 2: 75, 3: 75 });
  expect(pages).toEqual({ 2: "S2@example.edu", 3: "typo" });
});
