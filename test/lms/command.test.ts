import { existsSync, readFileSync } from "node:fs";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { tarGz, zip } from "../support/archives.js";
import { importFeedbackZip, importWorksheet } from "../support/moodle.js";
import { moodleDownload, moodleWorksheet } from "../support/moodle.js";
import { CORRECT_TS } from "../support/solutions.js";
import { THREE_OF_FOUR_TS, TINY_SUITE } from "../support/tiny-suite.js";
import { workspace } from "../support/workspace.js";

const packed = (source) => tarGz({ "12345678/simplefs-ops.ts": source });
const upload = (source) => ({ "12345678.tar.gz": packed(source) });
const STUDENTS = [
  { files: upload(CORRECT_TS) },
  { files: upload(THREE_OF_FOUR_TS), status: "Submitted for grading - 1 day 2 hours late" },
  { files: upload("export function (") },
  { text: "Sorry" },
  { status: "No submission" },
].map((student, n) => ({ id: 501 + n, name: `Example Student ${n + 1}`, ...student }));
const MOODLE = {
  ...TINY_SUITE,
  "download.zip": zip(moodleDownload(STUDENTS)),
  "grades.csv": moodleWorksheet(STUDENTS, { maximum: "20.00" }),
  "simplefs.config.json": JSON.stringify({ latePolicy: { percentPerDay: 12.5 } }),
};
const GRADE = ["grade", "download.zip", "--worksheet", "grades.csv", "--out", "results"];

test("a Moodle download becomes a worksheet and a zip that Moodle takes", async () => {
  const space = workspace(MOODLE);
  const { exitCode, stdout, stderr } = await space.run(GRADE);
  expect(exitCode).toBe(0);
  expect(stdout).toMatch(/12345678_502 +ts +2 .* late, was 3\n/);
  expect(stderr).toMatch(/Filled in 4 of 5 rows.\n.*no submission.*Example Student 5/);

  expect(stderr).toMatch(/keep Moodle 5's penalties off/);
  const stored = importWorksheet(readFileSync(space.path("results/moodle-worksheet.csv")));
  expect(Object.values(stored).map(({ grade }) => grade)).toEqual([20, 10, 0, 0]);
  expect(stored[502].comment).toBe(
    "Autograder: 10 of 20 (2 of 4 points).<br>That is 3, less 1 for being late.<br>" +
      "Not passed: Opening a missing file.",
  );
  const pages = await importFeedbackZip(readFileSync(space.path("results/moodle-feedback.zip")));
  expect(Object.keys(pages)).toEqual(["501", "502", "503", "504"]);
  expect(pages[502]["feedback.html"]).toContain("Late by 1 day 2 hours");
  expect(JSON.parse(space.read("results/results.json")).submissions[1]).toMatchObject({
    score: 2,
    late: { seconds: 93_600, rawScore: 3, penalty: 1 },
  });
  const rows = Papa.parse(space.read("results/grades.csv"), { header: true }).data;
  expect(rows[1]).toMatchObject({ score: "2", rawScore: "3", latePenalty: "1" });
  expect(space.read("grades.csv")).toBe(MOODLE["grades.csv"]);
});

test("a Canvas download fills in its column, and without a policy lateness only shows", async () => {
  const gradebook =
    "Student,ID,Section,Lab 2 (2),Lab 3 (3)\nPoints Possible,,,5,10\nOne,30417,A,4,";
  const space = workspace({
    ...TINY_SUITE,
    "download.zip": zip({ "one_LATE_30417_5520931_12345678-1.tar.gz": packed(THREE_OF_FOUR_TS) }),
    "grades.csv": gradebook,
  });
  const { stdout } = await space.run([...GRADE, "--grade-column", "Lab 3"]);
  expect(stdout).toMatch(/12345678 +ts +3 .* late\n/);
  expect(space.read("results/canvas-gradebook.csv")).toBe(
    "Student,ID,Section,Lab 3 (3)\nPoints Possible,,,10\nOne,30417,A,7.5\n",
  );
});

test.each([
  ["no --out", GRADE.slice(0, 4), {}, /Add --out DIR/],
  ["a wrong sheet", GRADE, { "grades.csv": "a,b\n" }, /worksheet grades.csv has neither/],
  [
    "a late policy that cannot be applied",
    GRADE,
    { "grades.csv": MOODLE["grades.csv"].replace("Status", "Estado") },
    /needs the worksheet's Status column/,
  ],
])("%s is status 2 before anyone is graded", async (_, args, files, message) => {
  const space = workspace({ ...MOODLE, ...files });
  expect(await space.run(args)).toMatchObject({
    exitCode: 2,
    stdout: "",
    stderr: expect.stringMatching(message),
  });
  expect(existsSync(space.path("results/results.json"))).toBe(false);
});
