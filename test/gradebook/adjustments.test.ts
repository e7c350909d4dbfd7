import { existsSync } from "node:fs";
import fc from "fast-check";
import Papa from "papaparse";
import { describe, expect, test } from "vitest";
import { SetupError } from "../../src/common/errors.js";
import { readAdjustments } from "../../src/gradebook/adjustments.js";
import { CORRECT_TS } from "../support/solutions.js";
import { THREE_OF_FOUR_TS, TINY_SUITE } from "../support/tiny-suite.js";
import { workspace } from "../support/workspace.js";

const IDS = ["00123", "12345678", "12345679", "CS24b017"];
const HEADER = "id,add,percent_off,set,days_late,use,comment\n";
const CLEAN = `${HEADER}12345678,-1.5,,,,,Très clair\n00123,,10,,0,fixed/a,\nCS24b017,,,7,,,\n`;
const MEANT = {
  12345678: [{ add: -1.5, comment: "Très clair" }],
  "00123": [{ percentOff: 10, daysLate: 0, use: "fixed/a" }],
  CS24b017: [{ set: 7 }],
};

const space = workspace();
const spelt = (ids) => ids.map((id) => [id, id]);
const read = async (contents, ids = IDS) =>
  Object.fromEntries(
    (await readAdjustments(space.write({ "a.csv": contents }).path("a.csv"), spelt(ids))).byId,
  );
const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");

test.each([
  ["as it is", CLEAN],
  ["Excel's CSV UTF-8", `\ufeff${CLEAN.replaceAll("\n", "\r\n")}`],
  ["Excel's plain CSV", Buffer.from(CLEAN, "latin1")],
  ["Excel's Unicode text", utf16(CLEAN.replaceAll(",", "\t"))],
  ["UTF-16, high byte first", utf16(CLEAN).swap16()],
  ["an old Mac's line ends", CLEAN.replaceAll("\n", "\r")],
  ["semicolons and decimal commas", `sep=;\n${CLEAN.replaceAll(",", ";").replace("1.5", "1,5")}`],
  ["every cell quoted", CLEAN.replace(/[^,\n]+/g, '"$&"')],
  ["spaces after commas", CLEAN.replaceAll(",", ", ")],
  ["a title, and empty rows and columns", `Lab 3,,\n\n${CLEAN.replaceAll("\n", ",,\n")},,,,,,,,\n`],
  ["two files joined", CLEAN.replace("\nCS", `\n${HEADER}CS`)],
  ["retyped headers", CLEAN.replace(HEADER, "ID,Add ,% off,SET,Days late,Use,Comments\n")],
  ["ids taken for numbers", CLEAN.replace("00123", "123").replace("12345678", '"12,345,678.00"')],
  ["ids kept as text", CLEAN.replace("00123", "'00123").replace("CS24b", "cs24B")],
  ["formatted numbers", CLEAN.replace("-1.5", "−1.50").replace("10", "10.0%").replace(",7", ",+7")],
  ["a path from Windows", CLEAN.replace("fixed/a", "fixed\\a")],
  [
    "a column of names, and a row that decides nothing",
    `${CLEAN.replace(/^(?=.)/gm, "name,")}x,12345679\n`,
  ],
])("%s", async (_, contents) => expect(await read(contents)).toEqual(MEANT));

test.each(["", "\ufeff\r\n", HEADER, "id\n"])("%j holds no adjustments", async (contents) => {
  expect(await read(contents)).toEqual({});
});

test.each([
  ["id,add\n\n12345687,1", /line 3: no student has the id "12345687". The nearest is 12345678\./],
  ["id,add\n,1", /line 2: there is no id/],
  ["id,add\n1.23457E+07,1", /line 2: the spreadsheet has cut an id/],
  ["id,add\n00123,four\n00123,5%", /line 2: add takes a number.*"four".\n {2}line 3: .*"5%"/],
  ['id,add\n00123,"1,000"', /line 2: add takes/],
  ["id,percent_off\n00123,110", /from 0 to 100/],
  ["id,set\n00123,-1", /set takes a number, 0 or more/],
  ["id,days_late\n00123,-1", /days_late takes/],
  ["id,set\n00123,1\n123,2", /line 3: 00123 has a value for set on line 2 too/],
  ["id,use\n00123,a\n00123,b", /line 3: .* for use on line 2/],
  ["id,comment\n00123,Good, but slow", /3 cells on line 2.*double quotes/],
  ['id,comment\n00123,"Good', /damaged from line 2/],
  ["id,percent_of\n00123,5", /"percent_of", which is nearly percent_off/],
  ["id,add,Add\n00123,1,2", /two columns named add/],
  ["roll,add\n00123,1", /no column "id"/],
  ["PK\x03\x04", /cannot be opened as a workbook/],
])("%j is refused", async (contents, message) => {
  await expect(read(contents)).rejects.toThrow(SetupError);
  await expect(read(contents)).rejects.toThrow(message);
});

test("a guessed code page and a column that is not read are both mentioned", async () => {
  space.write({ "a.csv": Buffer.from("id,bonus,comment\n00123,2,Très clair", "latin1") });
  expect((await readAdjustments(space.path("a.csv"), spelt(IDS))).notes).toEqual([
    expect.stringContaining("not read: bonus"),
    expect.stringContaining('Western European: "Très clair"'),
  ]);
});

test("an id that has lost its zeros is never given to one of two students", async () => {
  await expect(read("id,add\n7,1", ["07", "007"])).rejects.toThrow(/"7" may be 07 or 007/);
});

test("what another CSV writer wrote is read back, and damage gives a clear error", async () => {
  const row = fc.record({
    id: fc.constantFrom(...IDS),
    add: fc.integer({ min: -9999, max: 9999 }).map((hundredths) => hundredths / 100),
    comment: fc.stringMatching(/^[a-z][a-zé,;"|']{0,12}$/),
  });
  const delimiter = fc.constantFrom(",", ";", "\t");
  const property = fc.asyncProperty(
    fc.array(row, { minLength: 1 }),
    delimiter,
    fc.nat(),
    fc.string(),
    async (rows, delimiter, at, junk) => {
      const text = Papa.unparse(rows, { delimiter, columns: ["comment", "id", "add"] });
      const meant = {};
      for (const { id, add, comment } of rows) (meant[id] ??= []).push({ add, comment });
      expect(await read(text)).toEqual(meant);
      try {
        await read(text.slice(0, at % text.length) + junk + text.slice(at % text.length));
      } catch (error) {
        expect(error).toBeInstanceOf(SetupError);
      }
    },
  );
  await fc.assert(property, { seed: 10, numRuns: 150 });
});

describe("through the command", () => {
  const course = (more) =>
    workspace({ ...TINY_SUITE, "submissions/a1/simplefs-ops.ts": THREE_OF_FOUR_TS, ...more });

  test("the file is beside the config, or named in it, or named by the flag", async () => {
    const space = course({
      "adjustments.csv": "id,set\na1,0.5",
      "lab/beside.json": "{}",
      "lab/adjustments.csv": utf16("id\tuse\r\na1\tfixed\r\n"),
      "lab/fixed/simplefs-ops.ts": CORRECT_TS,
      "lab/named.json": '{ "adjustments": "named.csv" }',
      "lab/named.csv": "id,set\na1,1",
      "flag.csv": "id,set\na1,2",
    });
    const score = async (...args) => (await space.json(args)).first.score;
    expect(await score("grade", "--config", "lab/beside.json")).toBe(4);
    expect(await score("grade", "--config", "lab/named.json")).toBe(1);
    expect(await score("grade", "--config", "lab/named.json", "--adjustments", "flag.csv")).toBe(2);
    // The folder that check runs in may be the student's own.
    expect(await score("check", "submissions/a1")).toBe(3);
  });

  test.each([
    ["id,add\na2,1", [], /adjustments.csv:\n {2}line 2: .*nearest is a1/],
    ["id,use\na1,nowhere", [], /"use" in adjustments.csv, line 2: .*nowhere/],
    ["id,use\na1,expected_output", [], /"use" in adjustments.csv, line 2/],
    ["id", ["--adjustments", "missing.csv"], /Could not read the adjustments in missing.csv/],
  ])("%j %j stops the run before anyone is graded", async (contents, flags, message) => {
    const space = course({ "adjustments.csv": contents });
    const run = await space.run(["grade", "--out", "out", ...flags]);
    expect(run).toMatchObject({ exitCode: 2, stdout: "", stderr: expect.stringMatching(message) });
    expect(existsSync(space.path("out/results.json"))).toBe(false);
  });
});
