import { readFileSync, renameSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { shareOf } from "../../src/report/html/class/marker.js";
import { renderClassReport } from "../../src/report/html/index.js";
import { scoreAll } from "../../src/gradebook/score.js";
import { resultsOf, submissionOf, testOf } from "../report/html-records.js";
import { CORRECT_TS } from "../support/solutions.js";
import { TINY_SUITE } from "../support/tiny-suite.js";
import { workspace } from "../support/workspace.js";
import { openFile, openStudent } from "./pages.js";

const LAPTOP = { viewport: { width: 1366, height: 768 } };
const box = (page, id) => page.getByLabel(`Mark for ${id}`);
const about = (page) => page.locator("#about-mark").textContent();

async function startMarking(page, name, share, shares) {
  await page.getByLabel("Number of markers").selectOption(`${shares}`);
  await page.getByLabel("Your share").selectOption(`${share}`);
  await page.getByLabel("Your name").fill(name);
  await page.getByRole("link", { name: "Start marking" }).press("Enter");
  await page.locator(".mark-box").waitFor();
}

/** Returns the name of the file that `action` downloads, after putting it in the folder marks. */
async function save(page, space, action = () => page.getByText("Save my marks").click()) {
  const [download] = await Promise.all([page.waitForEvent("download"), action()]);
  space.write({ [`marks/${download.suggestedFilename()}`]: readFileSync(await download.path()) });
  return download.suggestedFilename();
}

/** A report of students who all passed, with a hash that is made from `version`. */
function report(ids, { version = "1", marks, adjustments, manualPoints = 5 } = {}) {
  const rows = ids.map((id) => submissionOf(id, [testOf("read/a")], { hash: version.repeat(64) }));
  const [byId, marked] = [adjustments, marks].map((each) => new Map(Object.entries(each ?? {})));
  return [...renderClassReport(scoreAll(resultsOf(rows), { manualPoints }, byId, marked))].join("");
}

test("two markers mark their shares by keyboard and save their files, and grade counts them", async () => {
  const space = workspace({
    ...TINY_SUITE,
    ...Object.fromEntries(
      [..."abcd"].map((id) => [`submissions/${id}/simplefs-ops.ts`, CORRECT_TS]),
    ),
    "submissions/a-empty/simplefs-ops.txt": "",
    "simplefs.config.json": '{ "manualPoints": 5 }',
  });
  const grade = () => space.json(["grade", "--out", "out", "--jobs", "1"]);
  const scores = ({ results }) => results.submissions.map(({ score }) => score);
  await grade();

  const first = await openFile(space.path("out/report.html"), LAPTOP);
  await startMarking(first, "Marker Ö", 1, 2);
  await first.keyboard.type("4");
  await first.keyboard.press("Tab");
  await first.keyboard.type('=Long, and "odd"\n45\n');
  expect(await about(first)).toContain("A mark is a number from 0 to 5.");
  await first.keyboard.type("4,5\n");
  expect(await save(first, space, () => first.keyboard.press("Enter"))).toBe("marks-marker-ö.csv");

  const second = await openFile(space.path("out/report.html"), LAPTOP);
  await startMarking(second, "Two", 2, 2);
  await second.keyboard.type("0\n5");
  await second.keyboard.press("PageDown");
  expect(await second.locator(".files").evaluate((files) => files.scrollTop)).toBeGreaterThan(0);
  await second.evaluate("scrollTo(0, 1e6)");
  const { y, height } = await box(second, "d").boundingBox();
  expect([y >= 0, y + height <= 768]).toEqual([true, true]);
  await second.reload();
  expect(await box(second, "d").inputValue()).toBe("5");
  await save(second, space);

  const marked = await grade();
  expect(scores(marked)).toEqual([8, 0, 8.5, 4, 9]);
  expect(marked.byId.a.mark).toMatchObject({ comment: '=Long, and "odd"', by: "Marker Ö" });
  expect(marked.stderr).toContain("Unmarked: 0 of 4 students.");

  // The first marker corrects a mark in another browser, and the second has new files to read.
  space.write({ "submissions/d/simplefs-ops.ts": `${CORRECT_TS}// More\n` });
  const elsewhere = await openFile(space.path("out/report.html"), LAPTOP);
  await elsewhere.getByLabel("Your name").fill("marker ö");
  await openStudent(elsewhere, "a");
  expect(await about(elsewhere)).toContain("Present mark: 4, by Marker Ö in marks-marker-ö.csv.");
  await box(elsewhere, "a").fill("2");
  await save(elsewhere, space);
  const corrected = await grade();
  expect(scores(corrected)).toEqual([6, 0, 8.5, 4, 9]);
  expect(corrected.stderr).toContain("the files of d have changed since they were marked");

  await second.reload();
  await second.getByRole("button", { name: "Keep the mark" }).click();
  await save(second, space);
  expect((await grade()).stderr).not.toContain("have changed");
});

test("drafts outlast a regrade and a moved report, and stay out of another lab's", async () => {
  const space = workspace({
    "1.html": report(["a", "b"]),
    "3.html": report(["a"], { version: "3" }),
  });
  const page = await openFile(space.path("1.html"), {
    others: [space.path("2.html"), space.path("3.html")],
  });
  const open = (name) => page.goto(`${pathToFileURL(space.path(name))}#mark=a`);
  await startMarking(page, "One", 1, 1);
  await page.keyboard.type("3");

  renameSync(space.path("1.html"), space.path("2.html"));
  await open("2.html");
  expect(await box(page, "a").inputValue()).toBe("3");
  await open("3.html");
  expect(await box(page, "a").inputValue()).toBe("");
  space.write({ "1.html": report(["0", "a"], { version: "2" }) });
  await open("1.html");
  expect(await box(page, "a").inputValue()).toBe("3");
  expect(await about(page)).toContain("The files have changed since this mark was given.");
});

test("a file holds only its own marker's marks, and none that is out of range", async () => {
  const marks = { c: { points: 1, by: "Three", file: "three.csv" } };
  const space = workspace({ "report.html": report(["a", "b", "c"], { marks }) });
  const page = await openFile(space.path("report.html"));
  await startMarking(page, "One", 1, 3);
  await page.keyboard.type("45");
  await page.getByText("Save my marks").click();
  expect(await page.locator(".save .wrong").textContent()).toContain("Not saved: the mark of a");
  await box(page, "a").fill("4");
  await save(page, space);

  await page.getByRole("link", { name: "Whole class" }).click();
  await startMarking(page, "Two", 2, 3);
  await page.keyboard.type("2");
  await save(page, space);
  const rowsOf = (name) => space.read(`marks/marks-${name}.csv`).trim().split("\r\n").slice(1);
  expect(["one", "two"].map(rowsOf)).toEqual([
    ["a,4,,One,sha256:111111111111"],
    ["b,2,,Two,sha256:111111111111"],
  ]);
  await page.evaluate('location.hash = "mark=c"');
  await box(page, "c").fill("2");
  expect(await about(page)).toContain("Yours counts only once that row is removed.");
});

test("what an earlier release's report stored becomes marks, or else rows of adjustments", async () => {
  const adjustments = { c: [{ add: 2, comment: "Pasted" }] };
  const space = workspace({ "report.html": report(["a", "b", "c"], { adjustments }) });
  const page = await openFile(space.path("report.html"));
  const stored =
    '[["a",{"add":"4.5","comment":"Tidy"}],["b",{"add":"-1.5","comment":"Long, odd"}],' +
    '["c",{"add":"2","comment":"Pasted"}]]';
  await page.evaluate(
    (text) => localStorage.setItem(`simplefs-marks ${location.pathname}`, text),
    stored,
  );
  await page.reload();
  expect(await page.locator(".waiting pre").textContent()).toBe('b,-1.5,,,,,"Long, odd"\n');
  await page.getByLabel("Your name").fill("One");
  expect(space.read(`marks/${await save(page, space)}`)).toBe(
    "\ufeffid,mark,comment,by,files_hash\r\na,4.5,Tidy,One,sha256:111111111111\r\n",
  );
});

test("a draft that this release stored still opens", async () => {
  const page = await openFile(workspace({ "report.html": report(["a"]) }).path("report.html"));
  await page.evaluate(() => {
    localStorage.setItem(
      'simplefs-mark ["a","111111111111"]',
      '{"mark":"3,5","comment":"Tidy","hash":"111111111111","id":"a","report":"/report.html","time":1}',
    );
  });
  await page.reload();
  await openStudent(page, "a");
  expect(await box(page, "a").inputValue()).toBe("3,5");
});

test("shares are even, and cover the class once", () => {
  for (let size = 0; size < 30; size++) {
    for (let shares = 1; shares < 9; shares++) {
      const all = [...Array(size).keys()];
      const parts = Array.from({ length: shares }, (_, at) =>
        shareOf(all, { share: at + 1, shares }),
      );
      const sizes = parts.map(({ length }) => length);
      expect([parts.flat(), Math.max(...sizes) - Math.min(...sizes) <= 1]).toEqual([all, true]);
    }
  }
});
