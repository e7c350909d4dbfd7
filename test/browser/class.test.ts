import { expect, test } from "vitest";
import { explanationOf, fullSubmission, submissionOf, testOf } from "../report/html-records.js";
import { openReport, openStudent } from "./pages.js";

const broke = (name, rule) => testOf(name, "failed", { explanation: explanationOf(rule) });
const notRun = [testOf("read/a", "failed"), testOf("write/b", "failed")];
const CLASS = [
  submissionOf("s10", [testOf("read/a"), testOf("write/b")]),
  submissionOf("s2", [testOf("read/a"), broke("write/b", "write.size")], {
    student: { site: "moodle", name: "Exämple Student 2" },
  }),
  submissionOf("s3", [broke("read/a", "read.end"), broke("write/b", "write.size")]),
  submissionOf("s4", notRun, { status: "invalid", problem: { message: "It is empty." } }),
  submissionOf("s5", notRun, { status: "error", score: null, problem: { message: "No room." } }),
  submissionOf("s6", notRun, { status: "build-error", problem: { message: "Expected ;" } }),
];

const idsIn = (page) => page.locator("tbody a").allTextContents();
const press = (page, name) => page.getByRole("button", { name }).click();

test("the grid sorts by id, by score and by a testcase", async () => {
  const page = await openReport(CLASS);
  expect(await idsIn(page)).toEqual(["s2", "s3", "s4", "s5", "s6", "s10"]);
  await press(page, "Score");
  await press(page, "Score");
  expect(await idsIn(page)).toEqual(["s10", "s2", "s3", "s4", "s6", "s5"]);
  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("Enter");
  expect(await idsIn(page)).toEqual(["s3", "s10", "s2", "s4", "s5", "s6"]);
  expect(await page.locator("[aria-sort=ascending]").textContent()).toBe("a");
});

test("a search, a rule and a band of scores each narrow the grid", async () => {
  const page = await openReport(CLASS);
  await page.getByRole("searchbox").fill("EXAMPLE student");
  expect(await idsIn(page)).toEqual(["s2"]);
  await page.getByRole("searchbox").fill("");
  expect(await page.locator(".rule b").allTextContents()).toEqual(["2 students", "1 student"]);
  await press(page, /^write\.size/);
  expect(await idsIn(page)).toEqual(["s2", "s3"]);
  expect(await page.locator(".rates td").allTextContents()).toEqual(["50", "100"]);
  await press(page, "3 at 0+ percent");
  expect(await idsIn(page)).toEqual(["s3", "s4", "s6"]);
  await press(page, "Remove the filter");
  expect(await idsIn(page)).toHaveLength(6);
});

test.each([
  ["s4", "invalid", "0/4", "It is empty."],
  ["s5", "grader error", "–", "No room."],
  ["s6", "build error", "0/4", "Expected ;"],
])("%s shows as %s, with the score %s", async (id, label, score, problem) => {
  const page = await openReport(CLASS);
  const row = page.getByRole("row", { name: id });
  expect(await row.textContent()).toContain(label);
  expect(await row.locator(".points").textContent()).toBe(score);
  await openStudent(page, id);
  expect(await page.locator(".score").textContent()).toBe(label);
  expect(await page.locator(".notice pre").textContent()).toBe(problem);
});

test("the keyboard opens a student, and Back returns to their row with the search kept", async () => {
  const page = await openReport(CLASS);
  await page.getByRole("searchbox").fill("read.end");
  for (const key of ["Tab", "Tab", "Enter"]) await page.keyboard.press(key);
  await page.locator("h1:focus", { hasText: "s3" }).waitFor();
  await page.goBack();
  expect(await page.locator("a:focus").textContent()).toBe("s3");
  expect(await idsIn(page)).toEqual(["s3"]);
});

test("every student of a large class can be reached, and their address reloaded", async () => {
  const page = await openReport(
    Array.from({ length: 1001 }, (_, n) => submissionOf(`s${n}`, [broke("a", `rule.${n % 7}`)])),
  );
  await press(page, "Next page");
  expect(await page.getByRole("status").textContent()).toBe("51 to 100 of 1001 students");
  expect((await idsIn(page))[0]).toBe("s50");
  await page.getByRole("searchbox").fill("s999");
  await openStudent(page, "s999");
  await page.reload();
  await page.getByRole("link", { name: "Next student" }).click();
  await page.getByRole("heading", { name: "s1000" }).waitFor();
  expect(await page.locator(".message").textContent()).toContain("broke rule.6");
});

test("an empty class has a report too", async () => {
  const page = await openReport([]);
  expect(await page.getByRole("status").textContent()).toBe("0 students");
  expect(await page.locator("main").textContent()).not.toMatch(/NaN|undefined/);
});

test("the instructor sees hidden testcases, and what the suite missed", async () => {
  const submission = fullSubmission((field) => (field === "source" ? "-it's $(here)" : field));
  submission.tests[1].hidden = true;
  delete submission.student;
  const page = await openReport([submission]);
  expect(await page.locator(".missed .rule code").allTextContents()).toEqual(["seek.range"]);
  await openStudent(page, "id");
  const text = await page.locator("main").textContent();
  expect(text).toContain("message of write.size");
  expect(text).toContain("missed by the suite");
  expect(text).toContain("simplefs-grader explore './-it'\\''s $(here)' --seed 42");
});
