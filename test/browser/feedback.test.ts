import { describe, expect, test } from "vitest";
import { fullSubmission } from "../report/html-records.js";
import { openFeedback, openReport, openStudent } from "./pages.js";

const PLAIN = fullSubmission((field) => field);

async function openInReport(submission, options) {
  const page = await openReport([submission], options);
  await openStudent(page, submission.id);
  return page;
}

describe.each([
  ["a student's page", openFeedback],
  ["a student in the class report", openInReport],
])("%s", (_, open) => {
  test("shows markup in names and output as text", async () => {
    const markup = `</script></title><!--"'><img src=x onerror=alert(1)>&amp;#%`;
    const fields = new Set();
    const page = await open(fullSubmission((field) => fields.add(field) && `${field} ${markup}`));
    const text = await page.locator("main").textContent();
    if (open === openFeedback) fields.delete("source");
    for (const field of fields) expect(text).toContain(`${field} ${markup}`);
    expect(await page.locator("img").count()).toBe(0);
  });

  test("shows lateness, places in the source and how it was graded", async () => {
    const text = await (await open(PLAIN)).locator("main").textContent();
    for (const fact of [
      "Late by 1 day 2 hours: 2 before a penalty of 0.5.",
      "crash file:7",
      "sanitizer file:7",
      "--seed 42",
      "simplefs-grader 1.2.3",
      "2 s of CPU time, 64 MB of memory",
      "landlock+seccomp",
      PLAIN.hash,
    ]) {
      expect(text).toContain(fact);
    }
  });

  test("makes a difference in white space visible, and marks its column", async () => {
    const diff = (await open(PLAIN)).locator(".diff");
    expect(await diff.locator(".line.actual").textContent()).toBe("+ size·64·⇥‹U+00A0›");
    expect(await diff.locator("mark").allTextContents()).toEqual(["↵", "·"]);
    expect(await diff.textContent()).toContain("line 3, column 8");
  });

  test("fits a phone, even with long words", async () => {
    const long = fullSubmission((field) => field.repeat(30));
    const page = await open(long, { viewport: { width: 340, height: 700 } });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(340);
  });
});

test("a student's page has the score and the messages where scripts are blocked", async () => {
  const page = await openFeedback(PLAIN, { javaScriptEnabled: false });
  const text = await page.locator("main").innerText();
  expect(text).toContain("1.5 / 6");
  expect(text).toContain("message of write.size");
  expect(text).toContain("Hint for write.size.");
  expect(text).toContain("download this page");
});

test("the pages follow the system's light or dark setting", async () => {
  const page = await openFeedback(PLAIN);
  const brightness = (property) =>
    page.evaluate((name) => Number(/\d+/.exec(getComputedStyle(document.body)[name])), property);
  expect(await brightness("backgroundColor")).toBeGreaterThan((await brightness("color")) + 150);
  await page.emulateMedia({ colorScheme: "dark" });
  expect(await brightness("color")).toBeGreaterThan((await brightness("backgroundColor")) + 150);
});
