// A download and a worksheet that were not taken at the same time.

import { expect, test } from "vitest";
import { zip } from "../support/archives.js";
import { importWorksheet, moodleDownload, moodleWorksheet } from "../support/moodle.js";
import { AGAIN, course, fillIn, GRADE, graded, inMoodle, run, student } from "./support.js";

const HOUR = 60;
const DAY = 24 * HOUR;
const at = (minutes) => new Date(Date.UTC(2026, 2, 2, 9, minutes));
const LATE = "Submitted for grading - 2 days late";

/** `times` are each student's [files, row], in minutes. Returns who is left alone. */
async function leftAlone(times, zone) {
  const text = (minutes) => at(minutes).toISOString().slice(0, 16);
  const newest = text(Math.max(...times.map(([files]) => files)));
  const rows = times.map(([, row], id) => ({ id, name: "Ex", status: LATE, changed: at(row) }));
  const submissions = times.map(([files], id) =>
    graded(id, 50, {
      student: { site: "moodle", siteId: `${id}`, dates: { own: text(files), newest } },
    }),
  );
  const { saved, entries, said } = await fillIn(moodleWorksheet(rows, { zone }), submissions);
  const stored = importWorksheet(saved("moodle-worksheet.csv"));
  const ids = [...times.keys()].filter((id) => !stored[id]);
  expect([...times.keys()].filter((id) => !entries[id].late)).toEqual(ids);
  return { ids, cause: /since the (\w+) is older/.exec(said)?.[1] };
}

// prettier-ignore
test.each([
  ["the dates agree", [[0, 0], [50, 52], [DAY, DAY]], []],
  ["one pressed Submit hours after uploading", [[0, 7 * HOUR + 8], [50, 50], [DAY, DAY]], []],
  ["all pressed Submit days before the files were copied", [[9 * DAY, 0], [9 * DAY, 7]], []],
  ["the files were copied the next day", [0, 600, 604, 697, -3 * DAY].map((row) => [DAY + HOUR, row]), []],
  ["one handed in again, minutes later", [[0, 68], [50, 50], [60, 60]], [0], "download"],
  ["one handed in again, whole hours later", [[0, 3 * HOUR], [50, 50], [60, 60]], [0], "download"],
  ["the only student handed in again", [[0, 3 * DAY]], [0], "download"],
  ["no date agrees, and one is past the download", [[0, 10], [1, -5 * DAY]], [0], "download"],
  ["one handed in again after the export", [[2 * HOUR, 0], [50, 50], [60, 60]], [0], "sheet"],
  ["the same, where Submit comes later", [[3 * DAY, 0], [0, 8], [0, 40]], [0], "sheet"],
])("in any time zone, where %s", async (_, times, ids, cause) => {
  for (const zone of [0, -8 * HOUR, 5 * HOUR + 45, 13 * HOUR]) {
    expect(await leftAlone(times, zone), `zone ${zone}`).toEqual({ ids, cause });
  }
});

test("old files get neither a new hand-in's lateness nor its row, unless staff say so", async () => {
  const onTime = (id, more) => student(id, 4, { uploaded: at(id), changed: at(id), ...more });
  const students = [
    onTime(1),
    onTime(2, { status: LATE, changed: at(2 * DAY) }),
    onTime(3, { status: "Reopened - 2 days late -  - ", changed: at(2 * DAY) }),
    onTime(4, { status: "No submission" }),
    onTime(5, { files: {} }),
  ];
  const space = course({}, moodleWorksheet(students), { latePolicy: { percentPerDay: 10 } });
  const { stderr, results } = await space
    .write({ download: zip(moodleDownload(students)) })
    .json(GRADE);
  expect(results.submissions.map(({ score }) => score)).toEqual([4, 4, 4, 4]);
  expect(await inMoodle(space)).toMatchObject({ grades: { 1: 100 }, pages: { 1: "10000001" } });
  expect(stderr).toMatch(/Filled in 1 of 5 rows/);
  expect(stderr).toMatch(/download is older.*: Example Student 2 \(2\)\n.*--ignore-dates/);
  expect(stderr).toMatch(/reopened.*: Example Student 3 \(3\)\n/);
  expect(stderr).toMatch(/sheet is older.*: Example Student 4 \(4\)\n/);
  expect(stderr).toMatch(/though the sheet has one.*: Example Student 5 \(5\)\n/);

  await run(space, [...AGAIN, "--ignore-dates"]);
  expect((await inMoodle(space)).grades).toEqual({ 1: 100, 2: 70, 4: 100 });
  await run(space.write({ "adjustments.csv": "id,set\n10000003,2\n" }), GRADE);
  expect((await inMoodle(space)).grades).toEqual({ 1: 100, 3: 50 });
});
