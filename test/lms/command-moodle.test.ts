// Moodle's downloads and worksheets, through the built command.

import { expect, test } from "vitest";
import { within } from "../support/archives.js";
import { MOODLE_LAYOUTS, moodleDownload, moodleWorksheet } from "../support/moodle.js";
import { writeCsvAsPhp } from "../support/moodle.js";
import { course, GRADE, inMoodle, work } from "./support.js";

async function grade(download, sheet, { config, args = [], ...options } = {}) {
  const space = course(download, sheet, config);
  const { exitCode, stderr } = await space.run([...GRADE, ...args]);
  expect(exitCode, stderr).toBe(0);
  return { stderr, ...(await inMoodle(space, options)) };
}
const sent = (name, id, score) => ({ name, id, files: work(score) });
const folders = (scores) =>
  Object.assign({}, ...Object.entries(scores).map(([id, score]) => within(id, work(score))));

test("a number joins its row in every layout, unless the name contradicts it", async () => {
  const [a, b, c] = MOODLE_LAYOUTS;
  const download = {
    ...moodleDownload([sent("Zoë D'Souza", 1, 4), sent("Example Two", 2, 3)], a),
    ...moodleDownload([sent("Participant", 3, 3), sent("Example Nine", 4, 4)], b),
    ...moodleDownload([sent("e5 Example Five", 5, 0), sent("例子 六", 6, 4)], c),
  };
  const names = ["D'Souza, Zoe", "Example Two Suspended", "Example Three", "Example Four"];
  const rows = [...names, "Example Five", "例子 七"].map((name, n) => ({ id: n + 1, name }));
  const { grades, pages, stderr } = await grade(download, moodleWorksheet(rows));
  expect(grades).toEqual({ 1: 100, 2: 75, 3: 75, 5: 0 });
  expect(Object.keys(pages)).toEqual(["1", "2", "3", "5"]);
  expect(stderr).toMatch(
    /from "Example Nine", but has the number of Example Four \(4\)\. Download/,
  );
});

test("groups are joined under the names that the download gives them", async () => {
  const groups = ["Bits & Bytes", "Why? <3", "C#", "C++", "A/B", "AB", "Red", "red", "Blue"];
  const rows = groups.flatMap((group, n) =>
    [10 + n, 20 + n].map((id) => ({ id, name: `Example Student ${id}`, group })),
  );
  const download = {
    ...moodleDownload([sent("Bits amp; Bytes", 11, 4), sent("C#", 13, 0), sent("AB", 14, 4)]),
    ...moodleDownload([sent("red", 15, 3), sent("Dissolved", 18, 4)]),
    ...within("Why_ lt;3_10_assignsubmission_file", work(3)),
  };
  const { grades, pages, stderr } = await grade(download, moodleWorksheet(rows));
  expect(grades).toEqual({ 10: 100, 20: 100, 11: 75, 21: 75, 12: 0, 22: 0, 17: 75, 27: 75 });
  expect(pages).toEqual({
    10: "Why_ lt;3_10",
    11: "Bits amp; Bytes_11",
    13: "C#_13",
    15: "red_15",
  });
  expect(stderr).toMatch(/one name for the groups "A\/B" and "AB"\. Rename one/);
  expect(stderr).toMatch(/from "Dissolved", but has the number of .* in "Blue"/);
});

const FRENCH = {
  config: { worksheetColumns: { identifier: "Identifiant", grade: "Note", maximum: "Note max" } },
  words: { identifier: "Identifiant", grade: "Note", modified: "Modifiée" },
  maximum: 20,
};
const frenchSheet = (without) =>
  writeCsvAsPhp(
    [
      ["Identifiant", "Nom complet", "Statut", "Groupe", "Note", "Note max", "Modifiée"],
      ["Participant 7", "Exemple Un", "Remis", "Équipe 2", "", "20,000", "-"],
      ["Participant 8", "Exemple Deux", "Remis", "Équipe 1", "", "20,000", "-"],
      ["Participant 9", "Exemple Trois", "Remis", "Équipe 1", "", "20,000", "-"],
    ].map((cells) => cells.filter((_, at) => at !== without)),
  );
const TEAMS = moodleDownload([sent("Équipe 1", 7, 4), sent("Équipe 2", 8, 3)]);

test.each([
  ["with names", undefined],
  ["under blind marking", 1],
])("in another language, the column of groups is found %s", async (_, without) => {
  const { grades, pages, stderr } = await grade(TEAMS, frenchSheet(without), FRENCH);
  expect(grades).toEqual({ 7: 15, 8: 20, 9: 20 });
  expect(pages).toEqual({ 7: "Équipe 1_7", 8: "Équipe 2_8" });
  expect(stderr).toMatch(/Tick .*, or Moodle may skip\s+graded rows: .* or language/);
});

test("without that column, groups' numbers are refused before anyone is graded", async () => {
  const result = await course(TEAMS, frenchSheet(3), FRENCH.config).run(GRADE);
  expect(result).toMatchObject({ exitCode: 2, stdout: "" });
  expect(result.stderr).toMatch(/"Équipe 1", but has the number of Exemple Un.*worksheetColumns/);
});

test("in another language, students are joined by number", async () => {
  const download = moodleDownload([sent("Exemple Un", 7, 4), sent("Exemple Trois", 9, 3)]);
  expect((await grade(download, frenchSheet(3), FRENCH)).grades).toEqual({ 7: 20, 9: 15 });
});

test("by roll number, a team shares its grade and no page goes into the zip", async () => {
  const groups = ["A", "A", "B", "B", "B", undefined, undefined, "C", "C", "C"];
  const rows = groups.map((group, id) => ({ id, name: `Example Student ${id}`, group }));
  const download = folders({ s0: 3, s2: 4, s3: 0, s5: 4, s7: 4, s8: 4 });
  const { grades, pages, stderr } = await grade(download, moodleWorksheet(rows));
  expect(grades).toEqual({ 0: 75, 1: 75, 2: 100, 3: 0, 5: 100, 7: 100, 8: 100, 9: 100 });
  expect(pages).toEqual({});
  expect(stderr).toMatch(/teammates sent work with different grades \(1\): Example Student 4 /);
  expect(stderr).not.toContain("Upload multiple feedback files");
});

test("ids are joined across lost zeros and letter case, where only one row fits", async () => {
  const ids = [
    ["70001"],
    ["ab70002"],
    ["70003"],
    ["070003"],
    ["70005.0"],
    ["", "cd70006"],
    ["70007"],
  ];
  const sheet = writeCsvAsPhp([
    ["Identifier", "ID number", "Username", "Grade", "Maximum Grade", "Last modified (grade)"],
    ...ids.map(([id, user = ""], n) => [`Participant ${n + 1}`, id, user, "", "4.000", "-"]),
  ]);
  const scores = { "0070001": 4, AB70002: 3, "0070003": 4, 70005: 0, CD70006: 3 };
  const download = folders({ ...scores, "070007": 4, "0070007": 3 });
  const { grades, pages, stderr } = await grade(download, sheet);
  expect(grades).toEqual({ 1: 4, 2: 3, 5: 0, 6: 3 });
  expect(pages).toEqual({ 1: "0070001", 2: "AB70002", 5: "70005", 6: "CD70006" });
  expect(stderr).toMatch(/No row for 0070003: its id fits each of Participant 3, Participant 4/);
  expect(stderr).toMatch(/No row for 070007: Participant 7 could be any of/);
});

test("a teacher's comment stays text, in its place, and online text shifts no cell", async () => {
  const cells = [
    ['puts(\\"a\\", b);', "Well done.Autograder: 3 of 4 points.Not passed: Opening.   Is i<n?"],
    ["C:\\lab\\", "Autograder: 0 of 4 points.It did not build:x.c:1: no   See <stdio.h> & me"],
    ['\\",\\",', "No work: use <br> & try"],
  ];
  const sheet = writeCsvAsPhp([
    ["Identifier", "Grade", "Maximum Grade", "Online text", "Last modified (grade)"].concat(
      "Feedback comments",
    ),
    ...cells.map(([text, said], n) => [`Participant ${n}`, "", "100.000", text, "2 March", said]),
  ]);
  const download = moodleDownload(["0", 1, 2].map((id) => sent("Participant", id, 4)));
  const { grades, comments } = await grade(download, sheet);
  const ours = "Autograder: 100 of 100 (4 of 4 points).<br>Every testcase passed.";
  expect(grades).toEqual({ 0: 100, 1: 100, 2: 100 });
  expect(comments).toEqual({
    0: `Well done.<br><br>${ours}<br><br>Is i&lt;n?`,
    1: `${ours}<br><br>See &lt;stdio.h&gt; &amp; me`,
    2: `No work: use &lt;br&gt; &amp; try<br><br>${ours}`,
  });
});

test("a filter's share of the suite is named beside the upload steps", async () => {
  const student = sent("Example One", 1, 3);
  const sheet = moodleWorksheet([student])
    .replace(/,(?! )/g, ";")
    .replace("100.00", "12,5");
  const saved = Buffer.from(sheet, "utf-16le");
  const args = ["--filter", "create"];
  const { grades, stderr } = await grade(moodleDownload([student]), saved, { args });
  expect(grades).toEqual({ 1: 12.5 });
  expect(stderr).toMatch(/Warning: --filter .*1 of 2 testcases, worth 3 of 4 points.*\nIn Moodle/);
});
