import { readFileSync } from "node:fs";
import { saveUploads } from "../../src/lms/uploads.js";
import { checkWorksheet } from "../../src/lms/worksheet.js";
import { renderStudentPage } from "../../src/report/html/index.js";
import Papa from "papaparse";
import { expect } from "vitest";
import { tarGz, within } from "../support/archives.js";
import { importFeedbackZip, importWorksheet } from "../support/moodle.js";
import { CORRECT_TS } from "../support/solutions.js";
import { THREE_OF_FOUR_TS, TINY_SUITE } from "../support/tiny-suite.js";
import { workspace } from "../support/workspace.js";

/** A submission from Moodle with `score` out of 100, as its entry and its result at once. */
export function graded(siteId, score, more = {}) {
  const name = `Étudiant ${siteId}`;
  const test = { name: "write/one", title: "Writing", hidden: false, score, maxScore: 100 };
  return {
    id: `roll-${siteId}`,
    source: "download.zip",
    student: { site: "moodle", siteId: String(siteId), name, filePrefix: `${name}_${siteId}` },
    language: "c",
    status: "graded",
    score,
    maxScore: 100,
    warnings: [],
    tests: [{ ...test, status: score === 100 ? "passed" : "failed" }],
    ...more,
  };
}

/** Fills in `sheet`. `saved(name)` reads what was written, and `said` is what the instructor sees. */
export async function fillIn(sheet, submissions, options = {}) {
  const { columns = {}, space = workspace(), ...flags } = options;
  space.write({ "sheet.csv": sheet });
  const entries = submissions.map(({ id, student }) => ({ id, student }));
  const job = { path: space.path("sheet.csv"), folder: space.path("out"), columns, ...flags };
  await checkWorksheet(job, entries);
  const results = {
    schemaVersion: 1,
    tool: { name: "simplefs-grader", version: "0.0.0" },
    suite: { hash: "0", ignoreWhitespace: false },
    limits: { cpuSeconds: 1, memoryMegabytes: 64, outputKilobytes: 64 },
    submissions,
  };
  const said = (
    await saveUploads(job, results, { all: [], uploadSources: [] }, (row) =>
      renderStudentPage(results, row),
    )
  ).join("\n");
  return { entries, said, saved: (name) => readFileSync(space.path("out", name)) };
}

/** Solutions for the tiny suite, by their score out of 4. */
export const SOLUTIONS = { 4: CORRECT_TS, 3: THREE_OF_FOUR_TS, 0: "export function (" };
export const work = (score) => ({ "simplefs-ops.ts": SOLUTIONS[score] });
export const AGAIN = ["grade", "download", "--out", "out"];
export const GRADE = ["grade", "download", "--worksheet", "sheet.csv", "--out", "out"];

/** A student of Moodle whose archive is named for their roll number. */
export const student = (id, score, more) => ({
  id,
  name: `Example Student ${id}`,
  files: { [`1000000${id}.tgz`]: tarGz(within(`1000000${id}`, work(score))) },
  ...more,
});

/** Runs the command, which must succeed, and returns what it told the instructor. */
export async function run(space, args) {
  const { exitCode, stderr } = await space.run(args);
  expect(exitCode, stderr).toBe(0);
  return stderr;
}

/** A course folder with the tiny suite, a site's download and its sheet. */
export function course(download, sheet, config = {}) {
  return workspace({
    ...TINY_SUITE,
    ...within("download", download),
    "sheet.csv": sheet,
    "simplefs.config.json": JSON.stringify(config),
  });
}

/** What Moodle would store from the files in `out`, each by the participant's or group's number. */
export async function inMoodle(space, options) {
  const saved = (name) => readFileSync(space.path("out", name));
  const stored = Object.entries(importWorksheet(saved("moodle-worksheet.csv"), options));
  const column = (key) => Object.fromEntries(stored.map(([id, row]) => [id, row[key]]));
  const pages = Object.entries(await importFeedbackZip(saved("moodle-feedback.zip")));
  const ownerOf = (files) => /<title>(.*): SimpleFS/.exec(files["feedback.html"])[1];
  return {
    grades: column("grade"),
    comments: column("comment"),
    pages: Object.fromEntries(pages.map(([id, files]) => [id, ownerOf(files)])),
  };
}

/** The cells that Canvas would post from the file in `out`, by user id. */
export function inCanvas(space) {
  const [, , ...rows] = Papa.parse(space.read("out/canvas-gradebook.csv").trim()).data;
  return Object.fromEntries(rows.map((cells) => [cells[1], cells.at(-1)]));
}

/** `rows` are [name, user id, this assignment's grade, SIS user id, SIS login id]. */
export function canvasGradebook(rows) {
  const header = ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", "Lab 3 (88123)"];
  return Papa.unparse([
    [...header, "Current Score", "Override Score"],
    ["    Points Possible", "", "", "", "", "20.00", "(read only)", ""],
    ...rows.map(([name, id, grade, user, login]) => [name, id, user, login, "A", grade, "50", ""]),
  ]);
}
