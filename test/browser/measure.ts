// Times the class report for large classes, made by repeating the students of a results.json.
// docs/performance.md has the command and the figures.

import { mkdtempSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { saveFile } from "../../src/common/save.js";
import { renderClassReport, renderStudentPage } from "../../src/report/html/index.js";
import { launchChromium } from "./browser.js";

const RUNS = 5;

const sample = JSON.parse(readFileSync(process.argv[2], "utf8"));
const folder = mkdtempSync(join(tmpdir(), "simplefs-measure-"));
const path = join(folder, "report.html");
const browser = await launchChromium();

async function milliseconds(action) {
  const start = performance.now();
  await action();
  return Math.round(performance.now() - start);
}

async function painted(page, selector) {
  await page.waitForSelector(selector, { state: "attached" });
  await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done))));
}

async function timeOneVisit() {
  const page = await browser.newPage();
  const report = await milliseconds(async () => {
    await page.goto(pathToFileURL(path).href);
    await painted(page, ".grid");
  });
  const student = await milliseconds(async () => {
    await page.evaluate(() => document.querySelector("tr:has(.failed) a").click());
    await painted(page, ".cause");
  });
  await page.close();
  return { report, student };
}

const rows = [];
for (const students of [1000, 5000]) {
  const submissions = Array.from({ length: students }, (_, n) => ({
    ...sample.submissions[n % sample.submissions.length],
    id: `${10_000_000 + n}`,
  }));
  const results = { ...sample, submissions };
  const writing = await milliseconds(() => saveFile(path, renderClassReport(results)));
  const pages = await milliseconds(() =>
    submissions.forEach((submission) => renderStudentPage(results, submission)),
  );
  const visits = [];
  for (let run = 0; run < RUNS; run++) visits.push(await timeOneVisit());
  const median = (key) => visits.map((visit) => visit[key]).sort((a, b) => a - b)[RUNS >> 1];
  rows.push({
    students,
    MB: Number((statSync(path).size / 1e6).toFixed(1)),
    "open ms": median("report"),
    "open a student ms": median("student"),
    "write ms": writing,
    "render all student pages ms": pages,
  });
}
console.table(rows);
await browser.close();
rmSync(folder, { recursive: true });
