// The trail and the path of a failing call, on the pages that the real command writes.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { edit, lineOf } from "../support/solutions.js";
import { ROOT, workspace } from "../support/workspace.js";
import { openFile, openStudent } from "./pages.js";

const BUG = 'inode.file_size += nbytes; // </script><img src=x onerror="alert(1)">';
const SOURCE = edit(
  edit(
    readFileSync(join(ROOT, "library/base.ts"), "utf8"),
    "if (end > inode.file_size) inode.file_size = end;",
    BUG,
  ),
  "  if (end > MAX_FILE_SIZE * BLOCKSIZE) return -1;",
  "  if (end > MAX_FILE_SIZE * BLOCKSIZE) {\n    console.log(\n      'too long');\n    return -1;\n  }",
);
const at = (text) => lineOf(SOURCE, text);

const space = workspace({ "submissions/a/simplefs-ops.ts": SOURCE });
beforeAll(() => space.run(["grade", "--out", "out", "--filter", "write/overwrite-middle"]));

const studentsPage = (options) => openFile(space.path("out/feedback/a.html"), options);
async function inReport(options) {
  const page = await openFile(space.path("out/report.html"), options);
  await openStudent(page, "a");
  return page;
}
const linesOf = (locator) => locator.evaluateAll((all) => all.map((each) => +each.dataset.line));
const currentLine = async (page) => (await linesOf(page.locator(".path [aria-current]")))[0];

describe.each([
  ["a student's page", studentsPage],
  ["the class report", inReport],
])("%s", (_, open) => {
  test("shows the trail, with the student's text as text", async () => {
    const page = await open();
    expect(await page.locator(".trail mark").textContent()).toBe(`${BUG}the size became 54`);
    expect(await page.locator(".trail .line").last().textContent()).toContain("inode 0 was saved");
    expect(await page.locator(".path .to-blame").textContent()).toContain(BUG);
  });

  test("dims the lines that did not run, and says how each condition came out", async () => {
    const page = await open();
    const dimmed = await linesOf(page.locator(".path .listing").first().locator(".not-run"));
    expect(dimmed).toEqual([0, 1, 2].map((more) => at("console.log(") + more));
    const outcomes = (text) => page.locator(`.path [data-line="${at(text)}"] small`).textContent();
    expect(await outcomes("if (end > MAX_FILE_SIZE")).toBe("false");
    expect(await outcomes("for (let done")).toBe("true, false");
  });

  test("opens on the line to blame, and steps by keyboard beside the disk", async () => {
    const page = await open();
    const size = () => page.locator(".stepper .inodes > li").first().textContent();
    expect(await currentLine(page)).toBe(at(BUG));
    expect(await size()).toContain("50");

    await page.locator(".path-source").focus();
    for (let left = 3; left > 0 && !(await size()).includes("54"); left--) {
      await page.keyboard.press("ArrowDown");
    }
    expect(await size()).toContain("54");
    expect(await page.locator(".path-status").textContent()).toMatch(/size.*: 50 → 54/);
    await page.keyboard.press("End");
    expect(await currentLine(page)).toBe(at("// written"));
    await page.keyboard.press("Home");
    expect(await page.locator(".path .pane-title b").textContent()).toMatch(/^Step 1 of/);
    expect(await size()).toContain("50");

    await page.getByRole("button", { name: "Likely mistake" }).press("Enter");
    expect(await currentLine(page)).toBe(at(BUG));
    // The first click goes to the loop's start, and the second to its condition.
    await page.locator(`.path [data-line="${at("for (let done")}"]`).click({ clickCount: 2 });
    expect(await page.locator(".path-status").textContent()).toContain("the condition was true");
  });

  test("fits a phone, with the current line in view", async () => {
    const page = await open({ viewport: { width: 360, height: 700 } });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    const box = await page.locator(".path-source").boundingBox();
    const top = async () => (await page.locator(".path [aria-current]").boundingBox()).y - box.y;
    await expect.poll(top).toBeLessThan(box.height);
    expect(await top()).toBeGreaterThan(0);
  });
});

test("the path can be read where scripts are blocked", async () => {
  const page = await studentsPage({ javaScriptEnabled: false });
  expect(await page.locator(".path .to-blame").isVisible()).toBe(true);
  expect(await page.locator(".path .not-run").count()).toBeGreaterThan(0);
});
