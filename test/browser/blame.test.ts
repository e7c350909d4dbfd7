// The student's own line, disk calls and prints, on the pages that the real command writes.

import { beforeAll, describe, expect, test } from "vitest";
import { CORRECT_TS, inject, lineOf } from "../support/solutions.js";
import { workspace } from "../support/workspace.js";
import { openFile, openStudent } from "./pages.js";

const LEAK =
  "for (let n = 0; n < 8; n++) simplefs_readInode(n);\nsimplefs_allocDataBlock(); // <b>";
const SOURCE = inject(
  inject(inject(CORRECT_TS, "write", LEAK), "open", 'console.log("opening", filename);'),
  "create",
  'throw new Error("later");',
);
const LINE = lineOf(SOURCE, "// <b>");

const space = workspace({ "submissions/a/simplefs-ops.ts": SOURCE });
const filters = ["write/small", "open/right-file"].flatMap((name) => ["--filter", name]);
beforeAll(() => space.run(["grade", "--out", "out", ...filters]));

async function inReport(options) {
  const page = await openFile(space.path("out/report.html"), options);
  await openStudent(page, "a");
  return page;
}

describe.each([
  ["a student's page", (options) => openFile(space.path("out/feedback/a.html"), options)],
  ["the class report", inReport],
])("%s", (_, open) => {
  const leakIn = (page) => page.locator(".cause", { hasText: "never freed" });

  test("marks the line to blame, in the source and among the disk calls", async () => {
    const card = leakIn(await open());
    expect(await card.locator(".listing mark").getAttribute("data-line")).toBe(String(LINE));
    expect(await card.locator(".listing mark").textContent()).toContain("// <b>");
    expect(await card.locator(".disk-calls .culprit").textContent()).toBe(
      `simplefs_allocDataBlock() → 0 to blame simplefs-ops.ts:${LINE}`,
    );
    expect(await card.locator(".disk-calls summary").textContent()).toBe("3 earlier calls");
  });

  test("puts prints beside their call, and marks where the grader stood in", async () => {
    const page = await open();
    const calls = await leakIn(page).locator(".calls button").allTextContents();
    expect(calls[0]).toMatch(/create.*grader stood in$/);
    expect(calls[1]).toMatch(/open.*printed opening notes$/);
    expect(await leakIn(page).textContent()).toContain('In call 2, open("notes"), the solution');
    expect(await page.locator("main").textContent()).toContain("stood in for your create");
  });

  test.each([390, 1280])("fits %i pixels, and breaks no word of the legend", async (width) => {
    const page = await open({ viewport: { width, height: 800 } });
    const card = leakIn(page);
    await card.locator(".replay").evaluate((details) => (details.open = true));
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    expect((await card.locator(".legend .problem").boundingBox()).height).toBeLessThan(24);
  });
});
