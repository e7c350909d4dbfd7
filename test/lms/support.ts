import { readFileSync } from "node:fs";
import { openWorksheet } from "../../src/lms/worksheet.js";
import { workspace } from "../support/workspace.js";

/** A submission from Moodle with `score` out of 100, as its entry and its result at once. */
export function graded(siteId, score, more = {}) {
  const name = `Example Student ${siteId}`;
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
export async function fillIn(sheet, submissions, columns = {}, space = workspace()) {
  space.write({ "sheet.csv": sheet });
  const entries = submissions.map(({ id, student }) => ({ id, student }));
  const worksheet = await openWorksheet(space.path("sheet.csv"), columns, entries);
  const results = {
    schemaVersion: 1,
    tool: { name: "simplefs-grader", version: "0.0.0" },
    suite: { hash: "0", ignoreWhitespace: false },
    limits: { cpuSeconds: 1, memoryMegabytes: 64, outputKilobytes: 64 },
    submissions,
  };
  const said = (await worksheet.save(results, space.path("out"))).join("\n");
  return { entries, said, saved: (name) => readFileSync(space.path("out", name)) };
}
