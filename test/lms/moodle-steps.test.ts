// What a teacher is told to do in Moodle, and what the upload does about Moodle's own faults.

import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { tarGz, within } from "../support/archives.js";
import { importFeedbackZip, importWorksheet } from "../support/moodle.js";
import { moodleDownload, moodleWorksheet } from "../support/moodle.js";
import { AGAIN, course, fillIn, GRADE, graded, inMoodle, run, student, work } from "./support.js";

const SHEET = "moodle-worksheet.csv";
const GRADED = new Date("2026-03-05T10:00Z");
const row = (id, more) => ({ id, name: `Étudiant ${id}`, ...more });
const saidOf = async (sheet) => (await fillIn(sheet, [graded(1, 50)])).said;

test("the steps name Moodle's menus, and what this assignment still needs", async () => {
  const plain = await saidOf(moodleWorksheet([row(1)]));
  expect(plain).toMatch(/Actions, "Upload feedback files in a zip"/);
  expect(plain).toMatch(/1\. .*"Automatically until pass".*\n.*--grades-only/);
  expect(plain).not.toMatch(/Released|Reveal|penalties|their 0/);
  const withColumn = (name) => moodleWorksheet([row(1)]).replace("Email address", name);
  expect(await saidOf(withColumn("Marking workflow state"))).toMatch(/state to "Released"/);
  expect(await saidOf(moodleWorksheet([row(1, { name: "" })]))).toMatch(/Reveal student/);
});

test("the box is to be ticked for rows that were graded before, and its risk is said", async () => {
  const first = await saidOf(moodleWorksheet([row(1)]));
  const second = await saidOf(moodleWorksheet([row(1, { graded: GRADED })]));
  expect(first).toMatch(/Tick "Allow updating.* only if[^]*overwrites/);
  expect(second).toMatch(/Tick "Allow updating.*, or Moodle may skip\n.*time zone.*overwrites/);
});

test("a zero is written so that Moodle saves it beside a comment, and is still ours", async () => {
  const students = [student(1, 0, { comment: "Seen", graded: GRADED }), student(2, 0)];
  const space = course(moodleDownload(students), moodleWorksheet(students));
  expect(await run(space, GRADE)).toMatch(/their 0.*: Example Student 1 \(1\), Example Student 2/);
  expect((await inMoodle(space)).grades).toEqual({ 1: 0.000001, 2: 0 });
  await run(space.write(within("download", moodleDownload([student(1, 4)]))), AGAIN);
  expect((await inMoodle(space)).grades).toEqual({ 1: 100, 2: 0 });
});

test("--grades-only sends no comment and no page, until it is taken back", async () => {
  const students = [student(1, 3, { comment: "Seen" })];
  const space = course(moodleDownload(students), moodleWorksheet(students));
  await run(space, GRADE);
  for (const args of [[...AGAIN, "--grades-only"], AGAIN, GRADE]) {
    expect(await run(space, args)).not.toMatch(/Automatically|in a zip|formatting/);
    const stored = importWorksheet(Buffer.from(space.read(`out/${SHEET}`)));
    expect(stored).toEqual({ 1: { grade: 75, comment: undefined } });
    expect(existsSync(space.path("out/moodle-feedback.zip"))).toBe(false);
  }
  await run(space, [...AGAIN, "--no-grades-only"]);
  expect(await inMoodle(space)).toMatchObject({
    comments: { 1: expect.stringMatching(/^Seen<br><br>Autograder/) },
    pages: { 1: "10000001" },
  });
});

test("a row with the right grade is sent only for news that costs no teacher's words", async () => {
  const ours = "Autograder: 50 of 100 points.Not passed: Writing.";
  const other = "Autograder: 50 of 100 points.Not passed: Reading.";
  const rows = [
    { comment: ours },
    { comment: `See the notes.   ${ours}` },
    { comment: `See the notes.   ${other}` },
    { comment: other },
    { comment: ours, status: "Submitted for grading - Graded - resubmitted" },
  ].map((more, n) => row(n + 1, { grade: "10.00", ...more }));
  const sheet = moodleWorksheet(rows, { maximum: "20.00" });
  const { saved, said } = await fillIn(
    sheet,
    rows.map(({ id }) => graded(id, 50)),
  );
  expect(Object.keys(importWorksheet(saved(SHEET)))).toEqual(["4", "5"]);
  expect(said).toMatch(/their result already \(2\).*\n.*a teacher wrote.*: Étudiant 3/);
});

test("drafts, and students who share Moodle's default group, are listed", async () => {
  const draft = { group: "Red", status: "Draft (not submitted) -  - " };
  const from = (name) => graded(0, 50, { id: name, student: { site: "moodle", name } });
  const sheet = moodleWorksheet([row(1, draft), row(2), row(3)]);
  const { said } = await fillIn(sheet, [from("Red"), from("Default group")]);
  expect(said).toMatch(/Filled in 3 of 3 rows.\n.*a draft.*\(1\): Étudiant 1 \(1\)\n/);
  expect(said).toMatch(/in no group \(2\): Étudiant 2 \(2\); Étudiant 3 \(3\)\n/);
});

test("a group's page is held back if it would reach a member whose row is left alone", async () => {
  const sheet = moodleWorksheet([row(1, { group: "Red", grade: "9" }), row(2, { group: "Red" })]);
  const red = graded(7, 50, { student: { site: "moodle", name: "Red", siteId: "7" } });
  const { saved, said } = await fillIn(sheet, [red]);
  expect(Object.keys(importWorksheet(saved(SHEET)))).toEqual(["2"]);
  expect(await importFeedbackZip(saved("moodle-feedback.zip"))).toEqual({});
  expect(said).toMatch(/No feedback page.* roll-7: it would also reach a member/);
});

test("a warning about everyone's archive is given once", async () => {
  const students = [1, 2, 3].map((id) =>
    student(id, 4, { files: { [`1000000${id}.tgz`]: tarGz(work(4)) } }),
  );
  const { stdout } = await course(moodleDownload(students), moodleWorksheet(students)).run(GRADE);
  expect(stdout.match(/.*should hold one/g)).toEqual([
    expect.stringContaining("10000001, 10000002, 10000003: ROLL.tgz"),
  ]);
});
