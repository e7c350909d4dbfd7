import { expect, test } from "vitest";
import { workspace } from "../support/workspace.js";
import { canvasGradebook, fillIn, graded, inCanvas } from "./support.js";

const GRADEBOOK = `Student,ID,SIS User ID,SIS Login ID,Section,Lab 2 (88122),Lab 3 (88123),Current Score
,,,,,,Manual Posting,
    Points Possible,,,,,10.00,25.00,(read only)
"Student, One",30417,CS24B017,cs24b017,Lab A,8.50,,85.00
"Student, Two",30418,CS24B018,cs24b018,Lab A,9.00,EX,90.00
"Student, Three",30419,CS24B019,cs24b019,Lab A,,,
`;
const fromCanvas = (id, score) =>
  graded(id, score, { student: { site: "canvas", siteId: `${id}` } });
const SUBMISSIONS = [fromCanvas(30417, 50), fromCanvas(30418, 100)];
const FILLED = `Student,ID,SIS User ID,SIS Login ID,Section,Lab 3 (88123)
    Points Possible,,,,,25.00
"Student, One",30417,CS24B017,cs24b017,Lab A,12.5
`;

async function fill(sheet, grade, submissions = SUBMISSIONS) {
  const { saved, said } = await fillIn(sheet, submissions, { columns: { grade } });
  return { csv: saved("canvas-gradebook.csv").toString(), said };
}

test.each(["Lab 3 (88123)", "lab 3", "88123"])(
  "only the column %j and our rows are written",
  async (name) => {
    const { csv, said } = await fill(GRADEBOOK, name);
    expect(csv).toBe(FILLED);
    expect(said).toMatch(/no submission.*Student, Three.*\n.*excused.*Student, Two.*\n.*Import/);
  },
);

test("a gradebook with one assignment needs no name", async () => {
  const sheet = "Student,ID,Section,Lab 3 (1),Final Score\nPoints Possible,,,10,\nOne,30417,A,,\n";
  expect((await fill(sheet)).csv).toContain("One,30417,A,5\n");
});

test("columns that were moved go back to where Canvas needs them", async () => {
  const sheet = "Lab 3 (1),Section,ID,Student\n1.00E+01,,,Points Possible\n,A,30417,One\n";
  expect((await fill(sheet)).csv).toBe(
    "Student,ID,Section,Lab 3 (1)\nPoints Possible,,,1.00E+01\nOne,30417,A,5\n",
  );
});

test("a title, other letter case and UTF-16 are undone", async () => {
  const sheet = `\ufeffGrades\r\n\r\n${GRADEBOOK.replace("Student,ID", "STUDENT,id")}`;
  expect((await fill(Buffer.from(sheet, "utf-16le"), "Lab 3")).csv).toBe(FILLED);
});

test("semicolons and decimal commas, which Canvas reads, are kept throughout", async () => {
  const european = (csv) =>
    csv
      .replace(/,(?! [A-Z])/g, ";")
      .replaceAll(".", ",")
      .replaceAll('"', "");
  expect((await fill(european(GRADEBOOK), "Lab 3")).csv).toBe(european(FILLED));
});

test("a folder of roll numbers is joined on the SIS id", async () => {
  const submissions = [graded(0, 50, { id: "cs24b017", student: undefined })];
  expect((await fill(GRADEBOOK, "Lab 3", submissions)).csv).toBe(FILLED);
});

test.each([
  [GRADEBOOK, undefined, /2 assignments. Choose .*"Lab 2 \(88122\)", "Lab 3 \(88123\)"\.$/],
  [GRADEBOOK, "Current Score", /no assignment named "Current Score"/],
  [GRADEBOOK.replace(/.*Points.*\n/, ""), "Lab 3", /no "Points Possible" row/],
  [GRADEBOOK.replace("Section", "Room"), "Lab 3", /no column "Section"/],
])("a gradebook that would not work is refused (%#)", async (sheet, name, cause) => {
  await expect(fill(sheet, name)).rejects.toThrow(cause);
});

test.each([
  ["SIS User ID", "SIS User ID,SIS Login ID", "x,"],
  ["Integration ID", "SIS User ID,SIS Login ID,Integration ID", ",,x"],
  ["SIS Login ID", "SIS Login ID", "x"],
])("a header with only %s becomes one that Canvas takes", async (given, written, cells) => {
  const sheet = `Student,ID,${given},Section,Lab (1)\nPoints Possible,,,,10\nOne,30417,x,A,\n`;
  const [header, , row] = (await fill(sheet)).csv.split("\n");
  expect(header).toBe(`Student,ID,${written},Section,Lab (1)`);
  expect(row).toBe(`One,30417,${cells},A,5`);
});

test("the folder keeps no grade of another assignment", async () => {
  const { saved } = await fillIn(GRADEBOOK, SUBMISSIONS, { columns: { grade: "Lab 3" } });
  expect(saved("exports/canvas.csv").toString()).toContain("Three");
  expect(saved("exports/canvas.csv").toString()).not.toMatch(/Lab 2|8\.50|85\.00/);
});

test.each([
  [["cs-fs-li-wu", "cs-fs-li", "notes"], { 1: "1", 2: "2" }],
  [["cs-fs-li-wu", "cs-fs-li-xi"], { 1: "1", 4: "2" }],
  [["fs_LI", "fs_wu", "li-xi"], { 2: "1", 3: "2", 4: "3" }],
  [["cs-fs-li-wu"], { 1: "1" }],
  [["li", "li-wu", "left-wu"], { 2: "1", 1: "2" }],
])("the folders %j are joined without the prefix that they share", async (ids, expected) => {
  const sheet = canvasGradebook(
    ["li-wu", "li", "wu", "li-xi"].map((login, n) => ["Ex", n + 1, "", "", login]),
  );
  const space = workspace();
  await fillIn(
    sheet,
    ids.map((id, n) => graded(0, 5 * (n + 1), { id, student: undefined })),
    { space },
  );
  expect(inCanvas(space)).toEqual(expected);
});

test("a Moodle participant is not the Canvas user with the same number", async () => {
  await expect(fill(GRADEBOOK, "Lab 3", [graded(30417, 50)])).rejects.toThrow(/No row/);
});
