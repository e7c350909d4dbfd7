// The week after the deadline, with every number worked out by hand.

import { readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { Ajv } from "ajv";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { tarGz, zip } from "../support/archives.js";
import {
  importFeedbackZip,
  importWorksheet,
  moodleDownload,
  moodleWorksheet,
} from "../support/moodle.js";
import { CORRECT_TS, inject } from "../support/solutions.js";
import { testcase } from "../support/suites.js";
import { ROOT, workspace } from "../support/workspace.js";

/** 50 points, which the config scales to 20. */
const SUITE = {
  "testcases/create/one.ts": testcase('console.log(fs.create("a"));', { points: 25 }),
  "testcases/open/missing.ts": testcase('console.log(fs.open("a"));', { points: 15 }),
  "testcases/seek/past-end.ts": testcase('fs.create("a"); console.log(fs.seek(fs.open("a"), 1));', {
    points: 10,
  }),
  "expected_output/create/one.out": "0\n",
  "expected_output/open/missing.out": "-1\n",
  "expected_output/seek/past-end.out": "-1\n",
};
const CONFIG = { total: 20, manualPoints: 5, latePolicy: { percentPerDay: 10 } };

const BAD_SEEK = inject(CORRECT_TS, "seek", "return 0;");
const BAD_OPEN = inject(
  CORRECT_TS,
  "open",
  "if (simplefs_readInode(0).name !== filename) return 7;",
);
const REPAIRED = inject(BAD_SEEK, "close", "Math.abs(fileHandle);");
const BROKEN = inject(BAD_SEEK, "close", "Math.abs(fileHandle;");

const [ANA, BEN, CAI, DEE, ELI] = ["10000001", "10000002", "10000003", "10000004", "10000005"];
const archive = (id, source) => ({
  [`${id}.tar.gz`]: tarGz({ [`${id}/simplefs-ops.ts`]: source }),
});
const late = (time) => `Submitted for grading - ${time} late`;
const STUDENTS = [
  { files: archive(ANA, CORRECT_TS) },
  { files: archive(BEN, BAD_SEEK), status: late("2 hours") },
  { files: archive(CAI, CORRECT_TS), status: late("1 day 2 hours") },
  { files: archive(DEE, BROKEN) },
  { files: archive(ELI, BAD_OPEN) },
].map((student, at) => ({ ...student, id: 501 + at, name: `Example Student ${at + 1}` }));

test("grade, resubmission, extension, repair, style marks, a dropped testcase and upload", async () => {
  const space = workspace();
  expect((await space.run(["init", "."])).exitCode).toBe(0);
  for (const folder of ["testcases", "expected_output"])
    rmSync(space.path(folder), { recursive: true });
  space.write({
    ...SUITE,
    "simplefs.config.json": JSON.stringify(CONFIG),
    "download.zip": zip(moodleDownload(STUDENTS)),
    "sheet.csv": moodleWorksheet(STUDENTS, { maximum: "50.00" }),
  });
  const record = () => JSON.parse(space.read("results/results.json"));
  const uploaded = () =>
    importWorksheet(readFileSync(space.path("results/moodle-worksheet.csv")), { maximum: 50 });
  const decide = (rows) =>
    space.write({ "adjustments.csv": `${space.read("adjustments.csv")}${rows}\n` });
  const OUT = ["--out", "results", "--include-unmarked"];
  const WHOLE = ["download.zip", "--worksheet", "sheet.csv"];

  /** Every view that is saved must have these scores. Returns what the run said, unwrapped. */
  async function grade(args, scores) {
    const { exitCode, stdout, stderr } = await space.run(["grade", ...args, ...OUT]);
    expect(exitCode, stderr).toBe(0);
    expect(record().submissions.map(({ score, maxScore }) => [score, maxScore])).toEqual(
      scores.map((score) => [score, 25]),
    );
    const rows = Papa.parse(space.read("results/grades.csv").trim(), { header: true }).data;
    expect(rows.map(({ score }) => Number(score))).toEqual(scores);
    expect(rows.map((row) => row.rawScore - row.latePenalty + Number(row.adjustment))).toEqual(
      scores.map((score) => expect.closeTo(score, 6)),
    );
    expect(Object.values(uploaded()).map(({ grade }) => grade)).toEqual(
      scores.map((score) => score * 2),
    );
    return { stdout, rows, said: stderr.replace(/\n {4}/g, " ") };
  }

  // The testcases are worth 10, 6 and 4, and a day costs 2.
  await grade(WHOLE, [20, 14, 16, 0, 14]);

  // Ben sends his fix by mail. He stays late, and everyone else stays in the record.
  const annasPage = space.read(`results/feedback/${ANA}.html`);
  space.write(archive(BEN, CORRECT_TS));
  let { said } = await grade([`${BEN}.tar.gz`], [20, 18, 16, 0, 14]);
  expect(said).toContain("Kept the results of 4 other students.");
  expect(said).toContain(
    `1 score changed:\n  - ${BEN}: 14 → 18, other files (now passes seek/past-end)`,
  );
  expect(space.read(`results/feedback/${ANA}.html`)).toBe(annasPage);

  // The download still has his old files, so a row makes the resubmission last.
  decide(`${BEN},,,,,${BEN}.tar.gz,Resubmitted\n${CAI},,,,0,,Extension`);
  ({ said } = await grade(WHOLE, [20, 18, 20, 0, 14]));
  expect(said).toContain("Reused 5 of 5 results");
  expect(said).toContain(`1 score changed:\n  - ${CAI}: 16 → 20, lateness costs 0 and not 4`);

  space.write({ [`repaired/${DEE}/simplefs-ops.ts`]: REPAIRED });
  decide(`${DEE},,10,,,repaired/${DEE},A missing bracket was added`);
  ({ said } = await grade(WHOLE, [20, 18, 20, 14.4, 14]));
  expect(said).toContain("Reused 4 of 5 results");
  expect(said).toMatch(
    new RegExp(`${DEE}: 0 → 14.4, other files, with a repair.*an adjustment: repaired, 10% off`),
  );

  decide(`${ANA},6,,,,,"Clear <b>helpers</b>, well named"\n${DEE},2.5,,,,,\n${ELI},1,,,,,`);
  const { stdout, rows } = await grade(WHOLE, [25, 18, 20, 16.9, 15]);
  expect(stdout).toContain(`${ANA}: +6 (Clear <b>helpers</b>, well named)`);
  expect(rows[0]).toMatchObject({
    rawScore: "20",
    adjustment: "5",
    comment: "Clear <b>helpers</b>, well named",
  });

  // Without seek/past-end, the other two are worth 12.5 and 7.5.
  space.write({
    "simplefs.config.json": JSON.stringify({ ...CONFIG, points: { "seek/past-end": 0 } }),
  });
  ({ said } = await grade(WHOLE, [25, 18, 20, 20.5, 13.5]));
  expect(said).toContain("Reused 5 of 5 results");
  expect(said).toMatch(/2 scores changed:[^]*no points now for testcase seek\/past-end/);
  expect(record().submissions[3].steps).toEqual([
    { kind: "suite", score: 20 },
    { kind: "percentOff", percent: 10, score: 18 },
    { kind: "add", score: 20.5 },
  ]);

  expect(uploaded()[504].comment).toContain("A missing bracket was added");
  const pages = await importFeedbackZip(readFileSync(space.path("results/moodle-feedback.zip")));
  const page = (id) => pages[id]["feedback.html"];
  expect(page(501)).toContain("Clear &lt;b>helpers");
  expect(page(503)).toContain("Late by 1 day 2 hours, which staff excused");
  expect(page(504)).toBe(space.read(`results/feedback/${DEE}.html`));
  expect(page(504)).toMatch(/− <\/b>Math.abs\(fileHandle;.*\+ <\/b>Math.abs\(fileHandle\);/);

  // Someone then types a grade into Moodle. It outlives the next run, unless the flag is given.
  const grades = [50, 36, 40, 41, 33];
  const typedIn = STUDENTS.map((student, at) => ({ ...student, grade: grades[at].toFixed(2) }));
  space.write({ "sheet.csv": moodleWorksheet(typedIn, { maximum: "50.00" }) });
  const again = await space.run(["grade", ...WHOLE, ...OUT]);
  expect(again.stderr).toMatch(/Example Student 5[^]*No score changed/);
  expect(Object.values(uploaded()).map(({ grade }) => grade)).toEqual([50, 36, 40, 41]);
  await grade([...WHOLE, "--replace-grades"], [25, 18, 20, 20.5, 13.5]);

  // Each record that was replaced is there, and runs that changed nothing added none.
  expect(readdirSync(space.path("results/history"))).toHaveLength(5);
  const compared = await space.run([
    "compare",
    "results/history/results-001.json",
    "results",
    "--format",
    "json",
  ]);
  expect(compared.exitCode).toBe(1);
  const kinds = (reasons) => [...new Set(reasons.map(({ kind }) => kind))].join(" ");
  expect(
    JSON.parse(compared.stdout).changes.map(({ id, before, after, reasons }) => [
      id,
      before,
      after,
      kinds(reasons),
    ]),
  ).toEqual([
    [ANA, 20, 25, "weights adjustment"],
    [BEN, 14, 18, "files weights adjustment"],
    [CAI, 16, 20, "weights lateness adjustment"],
    [DEE, 0, 20.5, "files weights adjustment"],
    [ELI, 14, 13.5, "weights adjustment"],
  ]);

  const ajv = new Ajv({ allowUnionTypes: true });
  ajv.validate(JSON.parse(readFileSync(join(ROOT, "schema/results.schema.json"))), record());
  expect(ajv.errors).toBeNull();
});
