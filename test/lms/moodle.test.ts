import { stringify } from "csv-stringify/sync";
import { describe, expect, test } from "vitest";
import { SetupError } from "../../src/common/errors.js";
import { zip } from "../support/archives.js";
import { importFeedbackZip, importWorksheet } from "../support/moodle.js";
import { moodleWorksheet, readCsvAsPhp } from "../support/moodle.js";
import { fillIn, graded } from "./support.js";

const row = (id, more) => ({ id, name: `Étudiant ${id}`, ...more });
const SHEET = "moodle-worksheet.csv";

async function upload(sheet, submissions, options) {
  const filled = await fillIn(sheet, submissions, options);
  const stored = importWorksheet(filled.saved(SHEET), options);
  const grades = Object.fromEntries(Object.entries(stored).map(([id, { grade }]) => [id, grade]));
  return { ...filled, stored, grades };
}

test("grades are joined on the participant's id and scaled, and no other cell changes", async () => {
  const rows = [row(1), row(2), row(3, { grade: "4.50", comment: "Seen, in person" }), row(4)];
  const sheet = moodleWorksheet(rows, { maximum: "15.00" });
  const submissions = [graded(2, 100), graded(1, 66.7), graded(4, 0), graded(9, 50)];
  const { grades, saved, said } = await upload(sheet, submissions, { maximum: 15 });
  expect(grades).toEqual({ 1: 10.01, 2: 15, 4: 0 });

  const [before, after] = [Buffer.from(sheet), saved(SHEET)].map(readCsvAsPhp);
  const untouched = (table) => table.map((cells) => cells.filter((_, at) => at !== 4 && at !== 9));
  expect(untouched(after)).toEqual(untouched(before.toSpliced(3, 1)));
  expect(said).toMatch(/no submission.*: Étudiant 3 \(3\)\n.*\n.*with no row \(1\): roll-9\n/);
  expect(said).toMatch(
    /2\. .*moodle-worksheet.csv[^]*3\. .*moodle-feedback.zip\n.*their 0.*: Étudiant 4/,
  );
});

test("a failure of the grader, a suite that did not apply and a lock leave the cell alone", async () => {
  const rows = [row(1, { grade: "7" }), row(2), row(3, { locked: true }), row(4, { grade: "7" })];
  const { grades, said, saved } = await upload(
    moodleWorksheet(rows),
    [
      graded(1, null, { status: "error" }),
      graded(2, 0, { maxScore: 0 }),
      graded(3, 50),
      graded(4, 50),
    ],
    { replaceGrades: true },
  );
  expect(grades).toEqual({ 4: 50 });
  expect(said).toMatch(/no grade for them \(2\).*\n.*locked \(1\).*\n.*replaced \(1\).* had 7/);
  expect(Object.keys(await importFeedbackZip(saved("moodle-feedback.zip")))).toEqual(["4"]);
});

describe("comments", () => {
  test("keep a student's text as text, and are never formulas", async () => {
    const problem = { message: '=cmd() <script>&\nprintf(\\", x\\' };
    const rows = [row(1), row(2, { comment: "=1+1" }), row(3, { name: "a\\ b\\" })];
    const sheet = moodleWorksheet(rows);
    const submissions = [
      graded(1, 0, { status: "build-error", problem }),
      graded(2, 100),
      graded(3, 50, { student: { site: "moodle", siteId: "3" } }),
    ];
    const { stored } = await upload(sheet, submissions);
    expect(stored[1].comment).toBe(
      "Autograder: 0 of 100 points.<br>It did not build:<br>" +
        "=cmd() &lt;script&gt;&amp;<br>printf(&#92;&quot;, x&#92;<br>(End of the grader's message.)",
    );
    expect(stored[2].comment).toMatch(/^&#61;1\+1<br><br>Autograder/);
    expect(Object.keys(stored)).toEqual(["1", "2", "3"]);
  });

  test("with a quote that PHP left undoubled do not spoil the sheet", async () => {
    const sheet = moodleWorksheet([row(1, { comment: 'f(\\"a\\", b)' }), row(2)]);
    const { grades } = await upload(sheet, [graded(2, 50)]);
    expect(grades).toEqual({ 2: 50 });
  });

  test("keep the teacher's words and replace our own on a second run", async () => {
    const first = await upload(moodleWorksheet([row(1, { comment: "See me" })]), [graded(1, 50)]);
    const second = await upload(first.saved(SHEET), [graded(1, 100)]);
    expect(second.stored[1].comment).toBe(
      "See me<br><br>Autograder: 100 of 100 points.<br>Every testcase passed.",
    );
  });
});

test("each student's page is theirs alone, under a name that Moodle takes", async () => {
  const hidden = { name: "x", title: "Hidden one", hidden: true, status: "failed", score: 0 };
  const tests = [{ ...hidden, maxScore: 100, prints: "SECRET", problem: { message: "SECRET" } }];
  const student = { site: "moodle", siteId: "2", filePrefix: "~user_Étudiant 2_2" };
  const { saved, stored } = await upload(moodleWorksheet([row(1), row(2)]), [
    graded(1, 0, { tests }),
    graded(2, 100, { student }),
  ]);
  const pages = await importFeedbackZip(saved("moodle-feedback.zip"));
  expect(pages[1]["feedback.html"]).toContain("Hidden one");
  expect(pages[1]["feedback.html"] + stored[1].comment).not.toMatch(/SECRET|roll-2/);
  expect(pages[2]["feedback.html"]).toContain("roll-2");
});

describe("groups", () => {
  const rows = [
    row(1, { group: "Team_4" }),
    row(2, { group: "Team_4" }),
    row(917, { group: "Team 5" }),
    row(4),
  ];
  const from = (name, siteId, score) => {
    const filePrefix = siteId ? `${name}_${siteId}` : name;
    return graded(siteId, score, {
      id: name,
      student: { site: "moodle", name, siteId, filePrefix },
    });
  };

  test("Moodle 4's are joined by name, never by a number that a participant also has", async () => {
    const submissions = [from("Team 4", "917", 80), from("Default group", undefined, 30)];
    const { grades, saved, said } = await upload(moodleWorksheet(rows), submissions);
    expect(grades).toEqual({ 1: 80, 2: 80, 4: 30 });
    expect(Object.keys(await importFeedbackZip(saved("moodle-feedback.zip")))).toEqual(["917"]);
    expect(said).toMatch(/No feedback page.* for Default group/);
  });

  test("Moodle 3's are joined member by member", async () => {
    const submissions = [from("Team 4-Étudiant 1", "1", 80), from("Team 4-Étudiant 2", "2", 70)];
    expect((await upload(moodleWorksheet(rows), submissions)).grades).toMatchObject({
      1: 80,
      2: 70,
    });
  });
});

test("a roll number joins only what did not come through the site", async () => {
  const submissions = [
    graded(0, 80, { id: "S1", student: undefined }),
    graded(9, 100, { id: "s2" }),
  ];
  const { grades } = await upload(moodleWorksheet([row(1), row(2)]), submissions);
  expect(grades).toEqual({ 1: 80 });
});

test.each([
  ["Submitted for grading -  - ", undefined],
  ["Submitted for grading - 2 hours 14 mins late", { seconds: 8040 }],
  ["Submitted for grading - 1 day late - Graded -  - ", { seconds: 86_400 }],
  ["Submitted for grading - 1 min 5 secs late - ", { seconds: 65 }],
  ["Draft (not submitted) - Assignment is overdue by: 3 days 1 hour", undefined],
])("the status %j gives its lateness", async (status, late) => {
  const { entries } = await fillIn(moodleWorksheet([row(1, { status })]), [graded(1, 50)]);
  expect(entries[0].late).toEqual(late);
});

describe("a worksheet that went through a spreadsheet gives the same grades", () => {
  const rows = [row(1), row(2, { grade: "7.50", comment: "Très; bien" })];
  const clean = moodleWorksheet(rows, { maximum: "12.50" }).slice(1);
  const cells = readCsvAsPhp(Buffer.from(clean));
  const changed = (change, options) =>
    stringify(
      cells.map((each) => each.map(change)),
      options,
    );
  const withComma = (cell) => cell.replace(/^(\d+)\.(\d+)$/, "$1,$2");

  test.each([
    ["semicolons and decimal commas", changed(withComma, { delimiter: ";" })],
    ["a separator line", `sep=;\r\n${changed(String, { delimiter: ";" })}`],
    ["tabs in UTF-16", Buffer.from(`\ufeff${changed(String, { delimiter: "\t" })}`, "utf-16le")],
    ["a legacy code page", Buffer.from(clean, "latin1")],
    ["a title and empty rows", `Lab 3, "final"\n,,,\n${clean.replaceAll("\n", "\r\n,,\r\n\r\n")}`],
    ["other letter case", clean.replace(/.*/, (header) => header.toUpperCase())],
    ["empty columns", clean.replace(/^.+$/gm, ",$&,,")],
    ["no empty last cell", clean.replace(/,$/m, "")],
    ["padded cells", changed((cell) => (cell.includes(";") ? cell : ` ${cell} `))],
    ["another order", stringify(cells.map((each) => each.toReversed()))],
    ["wide digits and brackets", clean.replace("7.50", "７．５０").replace("(grade)", "（grade）")],
    ["a total", `${clean}Average,,,,7.5\n`],
  ])("%s", async (_, sheet) => {
    const submissions = [graded(1, 50), graded(2, 50)];
    const { stored, said } = await upload(sheet, submissions, {
      maximum: 12.5,
      replaceGrades: true,
    });
    const ours = "Autograder: 6.25 of 12.5 (50 of 100 points).<br>Not passed: Writing.";
    expect(stored).toEqual({
      1: { grade: 6.25, comment: ours },
      2: { grade: 6.25, comment: `Très; bien<br><br>${ours}` },
    });
    expect(said).toMatch(/replaced \(1\): .* had 7.50/);
  });
});

describe("a worksheet in another language", () => {
  const sheet =
    'ID,Status,Bewertung,Bestwertung,"Zuletzt geändert (Bewertung)","Feedback als Kommentar"\n' +
    'Teilnehmer/in1,"Zur Bewertung abgegeben",,"10,00",-,\n';
  const names = { identifier: "ID", grade: "Bewertung", feedback: "Feedback als Kommentar" };

  test("asks for its columns' names", async () => {
    await expect(fillIn(sheet, [graded(1, 75)])).rejects.toThrow(/name its columns under/);
    await expect(fillIn(sheet, [graded(1, 75)], { columns: names })).rejects.toThrow(
      /worksheetColumns.maximum/,
    );
  });

  test("is filled in once they are given", async () => {
    const words = {
      ...names,
      modified: "Zuletzt geändert (Bewertung)",
      participant: "Teilnehmer/in",
    };
    const columns = { ...names, maximum: "Bestwertung" };
    const { stored } = await upload(sheet, [graded(1, 75)], { columns, words, maximum: 10 });
    expect(stored[1]).toEqual({ grade: 7.5, comment: expect.stringContaining("75 of 100") });
  });
});

const GOOD = moodleWorksheet([row(1)]);
test.each([
  ["", /is empty/],
  [zip({ "xl/workbook.xml": "" }), /Save the sheet as CSV/],
  [moodleWorksheet([]), /lists no students/],
  [moodleWorksheet([row(2)]), /No row .* matches a submission/],
  [GOOD.slice(0, -12), /cut off or damaged from line 2/],
  [`${GOOD.trimEnd()},extra`, /11 cells on line 2, but 10 columns/],
  [GOOD.replace("Maximum Grade", "Scale"), /on a scale/],
  [GOOD.replace("Status", "grade"), /2 columns named "Grade"/],
  [GOOD.replace("(grade)", ""), /no column "Last modified \(grade\)"/],
  [GOOD.replace("Participant 1", "1"), /bare number "1" .* line 2/],
  [GOOD.replace("100.00", '"1,000"'), /"1,000" as the maximum grade on line 2/],
  [GOOD.replace("100.00", "1.000").replace(/,(?! )/g, ";"), /"1.000" as the maximum/],
  [GOOD.replace('"Submitted', '"a\\",b"c'), /a \\" on line 2 that leaves its cells unclear/],
  [GOOD.replace("100.00", "0"), /"0" as the maximum/],
])("a worksheet that would not work is refused, with the cause (%#)", async (sheet, cause) => {
  const error = await fillIn(sheet, [graded(1, 50)]).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(SetupError);
  expect(error.message).toMatch(cause);
});
