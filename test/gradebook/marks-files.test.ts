// Reading the markers' files. LibreOffice Calc saved the workbooks among the fixtures, except
// never-calculated.xlsx, which is as the library openpyxl writes one.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { SetupError } from "../../src/common/errors.js";
import { readAdjustments } from "../../src/gradebook/adjustments.js";
import { readMarks } from "../../src/gradebook/marks.js";
import { findMarks } from "../../src/gradebook/marks-folder.js";
import { marksFile } from "../../src/report/html/class/marks-file.js";
import { zip } from "../support/archives.js";
import { ROOT, workspace } from "../support/workspace.js";

const { utils, write } = createRequire(import.meta.url)("@e965/xlsx");

const IDS = ["00123", "12345678", "12345679", "12345680", "=odd"];
const STUDENTS = IDS.map((id) => [id, id]);
const fixture = (path) => readFileSync(join(ROOT, "test/fixtures", path));

async function read(files, manualPoints = 5) {
  const entries = Object.entries(files).map(([name, contents]) => [`marks/${name}`, contents]);
  const { folder, warnings } = findMarks([workspace(Object.fromEntries(entries)).dir]);
  const { byId, notes } = await readMarks(folder, STUDENTS, manualPoints);
  const points = Object.fromEntries([...byId].map(([id, mark]) => [id, mark.points]));
  return { byId, points, notes: notes.join("\n"), warnings };
}

function workbook(sheets) {
  const book = utils.book_new();
  for (const [name, rows] of Object.entries(sheets)) {
    utils.book_append_sheet(book, utils.aoa_to_sheet(rows), name);
  }
  return write(book, { type: "buffer", bookType: "xlsx" });
}

test.each(["45", "5.01", "-1", "4/5", "80%", "four", "4.5.", "4,125"])(
  "%s is no mark out of 5",
  async (cell) => {
    await expect(read({ "a.csv": `id,mark\n00123,1\n12345678,"${cell}"` })).rejects.toThrow(
      `a.csv, line 3: mark takes a number from 0 to 5, not "${cell}".`,
    );
  },
);

test("two different marks for one student name every file and row", async () => {
  const files = {
    "a.csv": "id,mark\n00123,4\n123,2",
    "b.xlsx": workbook({ Lab: [["id", "mark"], [], [123, 4]] }),
  };
  await expect(read(files)).rejects.toThrow(
    /00123 has different marks: 4 in \S+a.csv, line 2; 2 in \S+a.csv, line 3; 4 in \S+b.xlsx, sheet "Lab", row 3\./,
  );
});

test("the same mark counts once, and keeps each comment once", async () => {
  const row = "id,mark,comment\n00123,4,Tidy";
  const { byId } = await read({
    "a.csv": row,
    "a (1).csv": row,
    "b.csv": "id;mark;comment\n123;4,0;Short",
  });
  expect([...byId.values()]).toMatchObject([{ points: 4, comment: "Tidy; Short" }]);
});

test("an empty cell is no mark, and 0 is one", async () => {
  const { points, notes } = await read({
    "a.csv": "id,mark,comment\n00123,0,\nleft,,\n12345678,,Ask",
  });
  expect(points).toEqual({ "00123": 0 });
  expect(notes).toMatch(/not used, for lack of a mark: line 4\./);
});

test.each([
  ["id,mark\n12345677,1", /line 2: no student has the id "12345677"/],
  ["id,mark\n,1", /line 2: there is no id/],
  ["id,score\n00123,1", /has no column "id" or no column "mark"/],
  ["id,mark,coment\n00123,1,Tidy", /nearly comment/],
  ["id,mark\n00123,4,5", /3 cells on line 2/],
  ["id,mark,files_hash\n00123,4,1.2E+11", /files_hash is "1.2e\+11"/],
])("%j stops the run", async (text, message) => {
  await expect(read({ "a.csv": text })).rejects.toThrow(message);
});

test("markers may keep columns of their own", async () => {
  const { notes } = await read({ "a.csv": "id,Q1,Bx,File name,mark\n00123,1,2,a.c,3" });
  expect(notes).toContain("are not read: Q1, Bx, File name.");
});

test("without manualPoints a mark stops the run, and a folder of other sheets does not", async () => {
  await expect(read({ "a.csv": "id,mark\n00123,1" }, 0)).rejects.toThrow(
    /config has no manualPoints/,
  );
  expect((await read({ "exam.csv": "id,score\n00123,1" }, 0)).notes).toMatch(
    /exam.csv is not read/,
  );
});

test("lock files are passed over, and other files that are not read are named", async () => {
  const { points, warnings } = await read({
    "A.CSV": "id,mark\n00123,1",
    "~$b.xlsx": "Someone has it open",
    ".~lock.A.CSV#": "",
    "._A.CSV": "\0\x05",
    "README.txt": "",
    "c.ods": "",
    "old/d.csv": "id,mark\n00123,2",
  });
  expect(points).toEqual({ "00123": 1 });
  expect(warnings.map((line) => /marks.(\S+) is not read/.exec(line)[1])).toEqual(["c.ods", "old"]);
});

test("a workbook may have formulas, numbers as ids, decimal commas and several sheets", async () => {
  const { points, byId, notes } = await read({ "a.xlsx": fixture("marked/marks/example.xlsx") });
  expect(points).toEqual({ "00123": 3.3, 12345679: 2.5 });
  expect(byId.get("00123").comment).toBe("Très clair");
  expect(notes).toContain('are read: "Monday", "Tuesday".');
  expect(notes).toContain('not read: "Rubric" (other columns), "Old" (hidden).');
});

test("a cell that only has a number behind it is no mark", async () => {
  await expect(read({ "a.xlsx": fixture("workbooks/not-numbers.xlsx") })).rejects.toThrow(
    /row 2: .*"#DIV\/0!"[^]*row 3: .*"the date 4.5"[^]*row 4: .*"80%"[^]*row 5: .*"true"/,
  );
  await expect(read({ "a.xlsx": fixture("workbooks/never-calculated.xlsx") })).rejects.toThrow(
    /"=1\+2". To have a formula worked out/,
  );
});

test.each([
  ["is cut off", fixture("marked/marks/example.xlsx").subarray(0, 3000)],
  ["is another zip", zip({ "notes.txt": "" })],
  ["has a password", Buffer.from("d0cf11e0a1b11ae1".padEnd(2048, "0"), "hex")],
])("a workbook that %s gets a cause and a cure", async (_, bytes) => {
  await expect(read({ "a.xlsx": bytes })).rejects.toThrow(
    /a.xlsx cannot be opened .* Save it again/,
  );
});

test("adjustments come from one sheet, since a copy would count twice", async () => {
  const sheet = [
    ["id", "add"],
    [123, 1],
  ];
  const adjust = async (sheets) =>
    (await readAdjustments(workspace({ "a.xlsx": workbook(sheets) }).path("a.xlsx"), STUDENTS))
      .byId;
  expect([...(await adjust({ Class: [["id", "name"]], Lab: sheet }))]).toEqual([
    ["00123", [{ add: 1 }]],
  ]);
  await expect(adjust({ Lab: sheet, "Lab (2)": sheet })).rejects.toThrow(/several sheets/);
});

const words = fc
  .array(fc.constantFrom(...`aé漢,;"'=+-@\\|#`, "a b", '\\"'), { maxLength: 8 })
  .map((parts) => parts.join(""));
const marks = fc.uniqueArray(
  fc.record({
    id: fc.constantFrom(...IDS),
    points: fc.integer({ min: 0, max: 5000 }).map((each) => each / 1000),
    comment: words,
    hash: fc.constantFrom("123456789012", "1234e5678901"),
  }),
  { selector: ({ id }) => id },
);

test("whatever the report saves is read back as it was typed", async () => {
  const property = fc.asyncProperty(marks, words, async (rows, name) => {
    const { byId } = await read({ "a.csv": marksFile(rows, `${name}x`) });
    const back = [...byId].map(([id, { points, comment = "", by, hashes }]) => {
      expect(by).toBe(`${name}x`);
      return { id, points, comment, hash: hashes[0] };
    });
    expect(back).toEqual(rows);
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});

test("marks are the same however they are split among files, and however often repeated", async () => {
  const places = fc.array(fc.subarray([0, 1, 2], { minLength: 1 }), { minLength: IDS.length });
  const property = fc.asyncProperty(marks, places, async (rows, places) => {
    const [first, second, third] = [0, 1, 2].map((file) =>
      rows.filter((_, at) => places[at].includes(file)),
    );
    const { points } = await read({
      "a.csv": marksFile(first, "A"),
      "b.csv": [
        "Mark;ID",
        ...second.map(({ id, points }) => `${points};${id}`.replace(".", ",")),
      ].join("\r\n"),
      "c.xlsx": workbook({
        Lab: [["id", "mark"], ...third.map(({ id, points }) => [Number(id) || id, points])],
      }),
    });
    expect(points).toEqual(Object.fromEntries(rows.map(({ id, points }) => [id, points])));
  });
  await fc.assert(property, { seed: 2, numRuns: 40 });
});

test("any damage gives marks within range, or a message", async () => {
  const samples = [
    Buffer.from("id,mark,comment\n00123,4.5,Tidy\n12345678,5,\n"),
    fixture("marked/marks/example.xlsx"),
  ];
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(127)), { minLength: 1, maxLength: 3 });
  const property = fc.asyncProperty(fc.constantFrom(...samples), edits, async (sample, edits) => {
    const bytes = Buffer.from(sample);
    for (const [at, byte] of edits) bytes[at % bytes.length] = byte;
    let points;
    try {
      ({ points } = await read({ "a.xlsx": bytes }));
    } catch (error) {
      return void expect(error).toBeInstanceOf(SetupError);
    }
    expect(Object.values(points).filter((each) => !(each >= 0 && each <= 5))).toEqual([]);
  });
  await fc.assert(property, { seed: 3, numRuns: 150 });
});
