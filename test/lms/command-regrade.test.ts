// A sheet through several runs into one folder.

import { readdirSync, renameSync } from "node:fs";
import { expect, test } from "vitest";
import { within } from "../support/archives.js";
import { exportComment, moodleDownload, moodleWorksheet } from "../support/moodle.js";
import { canvasGradebook, course, GRADE, inCanvas, inMoodle, SOLUTIONS, work } from "./support.js";
import { AGAIN, run, student } from "./support.js";

test("in Moodle, our comment tells our grade from the teacher's, in any folder", async () => {
  const before = [student(1, 3), student(2, 0), student(3, 3, { grade: "60.00" })];
  const first = course(moodleDownload(before), moodleWorksheet(before));
  expect(await run(first, GRADE)).toMatch(/--replace-grades \(1\): .* \(3\) has 60.00, not 75\n/);
  const { grades, comments, pages } = await inMoodle(first);
  expect([grades, Object.keys(pages)]).toEqual([{ 1: 75, 2: 0 }, ["1", "2"]]);

  const after = [
    student(1, 4, { grade: "75.00", comment: exportComment(comments[1]) }),
    student(2, 4, { grade: "40.00", comment: `${exportComment(comments[2])}Viva: 40` }),
  ];
  const second = course(moodleDownload(after), moodleWorksheet(after));
  await run(second, GRADE);
  expect((await inMoodle(second)).grades).toEqual({ 1: 100 });
  expect(await run(second, [...GRADE, "--replace-grades"])).toMatch(/replaced .*had 40.00/);
  const replaced = await inMoodle(second);
  expect(replaced.grades).toEqual({ 1: 100, 2: 100 });
  expect(replaced.comments[2]).toMatch(/^[^<]*<br>Every testcase passed.<br><br>Viva: 40$/);
  expect(readdirSync(second.path("out")).join()).not.toContain("outdated");
});

test("Moodle's files follow the record, and keep what was typed into them", async () => {
  const late = { status: "Submitted for grading - 3 hours late" };
  const students = [student(1, 3, late), student(2, 3), student(3, 3)];
  const config = { latePolicy: { percentPerDay: 25 }, manualPoints: 1 };
  const space = course(moodleDownload(students), moodleWorksheet(students), config);
  await run(space.write({ "marks/a.csv": "id,mark\n10000001,0\n10000002,0\n10000003,0" }), GRADE);
  expect((await inMoodle(space)).grades).toEqual({ 1: 40, 2: 60, 3: 60 });

  space.write({
    "out/moodle-worksheet.csv": space
      .read("out/moodle-worksheet.csv")
      .replace(/(s3@.*),60,/, "$1,90,"),
    "adjustments.csv": "id,add,percent_off,comment\n10000002,1,50,Clear <helpers>\n",
    ...student(1, 4).files,
  });
  await run(space, ["grade", "10000001.tgz", "--out", "out"]);
  const { grades, comments, pages } = await inMoodle(space);
  expect(grades).toEqual({ 1: 60, 2: 50, 3: 90 });
  expect(pages).toEqual({ 1: "10000001", 2: "10000002" });
  expect(comments[2]).toBe(
    "Autograder: 50 of 100 (2.5 of 5 points).<br>That is 3, less 1.5 (50% off) from the staff, plus 1 from " +
      "the staff.<br>From the staff: Clear &lt;helpers&gt;<br>Not passed: Opening a missing file.",
  );

  await run(space, [...AGAIN, "--worksheet", "out/moodle-worksheet.csv"]);
  expect(await inMoodle(space)).toMatchObject({
    grades: { 1: 40, 2: 50, 3: 90 },
    comments: { 2: comments[2] },
  });
  const [, aside] = /grades set by hand .* kept as (\S+)\.\n/.exec(await run(space, GRADE));
  expect(space.read(aside)).toContain(",90,");
});

const fromCanvas = (...scores) =>
  Object.fromEntries(
    scores.map((score, n) => [`example_${101 + n}_900${n}_simplefs-ops.ts`, SOLUTIONS[score]]),
  );
const gradebook = (...grades) => canvasGradebook(grades.map((grade, n) => ["Ex", 101 + n, grade]));

test("in Canvas, the earlier records tell our grade from the teacher's", async () => {
  const space = course(fromCanvas(3, 3, 3), gradebook("", "", "", "8.00"));
  await run(space, GRADE);
  await run(space.write(within("download", fromCanvas(0, 0, 3))), AGAIN);
  expect(inCanvas(space)).toEqual({ 101: "0", 102: "0", 103: "15" });

  space.write({ ...within("download", fromCanvas(4, 4, 4)) });
  const said = await run(
    space.write({ "sheet.csv": gradebook("15.00", "17.50", "EX", "8") }),
    GRADE,
  );
  expect(inCanvas(space)).toEqual({ 101: "20" });
  expect(said).toMatch(/--replace-grades \(1\): Ex \(102\) has 17.50, not 20\n/);
});

test("a grade typed into Canvas's sheet stays, even one that an older record had", async () => {
  const space = course(fromCanvas(3, 3), gradebook("", ""));
  const ours = "out/canvas-gradebook.csv";
  await run(space, GRADE);
  await run(space.write(within("download", fromCanvas(4, 4))), GRADE);
  space.write({ [ours]: space.read(ours).replace(",20\n", ",15\n") });
  await run(space, [...AGAIN, "--worksheet", ours]);
  expect(inCanvas(space)).toEqual({ 101: "15", 102: "20" });

  space.write({ "copy.csv": space.read(ours).replace(",20\n", ",19\n") });
  await run(space, [...AGAIN, "--worksheet", "copy.csv"]);
  expect(inCanvas(space)[102]).toBe("19");
});

test("no file to upload outlives the record that it was made from", async () => {
  const space = course(fromCanvas(3), gradebook(""));
  const ours = "out/canvas-gradebook.csv";
  await run(space, GRADE);
  const stale = space.read(ours);

  // A folder in the report's place stops the run just after the record is replaced.
  renameSync(space.path("out/report.html"), space.path("report.html"));
  space.write({ "out/report.html/x": "", ...within("download", fromCanvas(4)) });
  expect((await space.run(AGAIN)).exitCode).toBe(2);
  expect(readdirSync(space.path("out"))).not.toContain("canvas-gradebook.csv");
  renameSync(space.path("out/report.html"), space.path("folder"));
  await run(space, AGAIN);
  expect(inCanvas(space)).toEqual({ 101: "20" });

  space.write({ [ours]: stale.replace("Section", "Room") });
  expect(await run(space, AGAIN)).toMatch(/can no longer be read. It is not for upload/);
  expect(readdirSync(space.path("out"))).not.toContain("canvas-gradebook.csv");
});

test("our grade is taken out of our sheet once it is not sure whose it is", async () => {
  const rows = [1, 2].map((id) => ({ id, name: `Example ${id}`, comment: "Seen" }));
  const space = course(
    { ...within("s1", work(3)), ...within("s2", work(3)) },
    moodleWorksheet(rows),
  );
  await run(space, GRADE);
  const said = await run(space.write(within("download/s1@example.edu", work(4))), AGAIN);
  expect(said).toMatch(
    /Taken out of the upload.*: Example 1 \(1\)\n.*\nNo row for s1: .* could be any of/,
  );
  const { grades, comments, pages } = await inMoodle(space);
  expect([grades, Object.keys(comments), pages]).toEqual([{ 2: 75 }, ["2"], { 2: "s2" }]);
});
