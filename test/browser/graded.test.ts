// The pages as the real command writes them.

import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { CORRECT_TS, edit, inject } from "../support/solutions.js";
import { UNFINISHED_CLASS } from "../support/unfinished-class.js";
import { workspace } from "../support/workspace.js";
import { openFile, openStudent } from "./pages.js";

const MARKUP = "<img src=x onerror=alert(1)>";

const overwrite = (name, hidden) => `
export const meta = { title: "Overwriting ${hidden ? "in private" : "keeps the size"}", hidden: ${hidden} };
export default function (fs) {
  fs.create("${name}");
  const handle = fs.open("${name}");
  fs.write(handle, "0123456789");
  fs.write(handle, "<!--");
  fs.state();
}`;

const addsToSize = edit(
  inject(CORRECT_TS, "write", `console.log("</script>${MARKUP}");`),
  "  simplefs_writeInode(handle.inode_number, inode);",
  "if (end < inode.file_size) inode.file_size += nbytes; simplefs_writeInode(handle.inode_number, inode);",
);

test("grade --out shows a real bug on the disk, to the instructor and to its author", async () => {
  const space = workspace({
    "testcases/public.ts": overwrite("<b>", false),
    "testcases/private.ts": overwrite("secret", true),
    "submissions/classmate/simplefs-ops.ts": CORRECT_TS,
    [`submissions/${MARKUP}/simplefs-ops.ts`]: addsToSize,
  });
  expect((await space.run(["expect"])).exitCode).toBe(0);
  expect((await space.run(["grade", "--out", "out"])).exitCode).toBe(0);

  const report = await openFile(space.path("out/report.html"));
  expect(await report.locator(".rule code").allTextContents()).toEqual(["write.size"]);
  await openStudent(report, MARKUP);
  expect(await report.locator("main").textContent()).toContain("secret");

  const name = readdirSync(space.path("out/feedback")).find((each) => each !== "classmate.html");
  expect(space.read(`out/feedback/${name}`)).not.toMatch(/secret|classmate/);
  const feedback = await openFile(space.path("out/feedback", name));
  expect(await feedback.locator("main").textContent()).toContain("Overwriting in private");

  for (const page of [report, feedback]) {
    const differences = page.locator(".differences tbody tr > *");
    expect(await differences.allTextContents()).toEqual(["size of inode 0", "10", "14"]);
    expect(await page.locator(".inode .name").first().textContent()).toBe('"<b>"');
    expect(await page.locator(".prints").first().textContent()).toContain(`</script>${MARKUP}`);
    expect(await page.locator("img").count()).toBe(0);
  }
});

test("a call that crashed is said once, and shown as never having returned", async () => {
  const space = workspace({
    "simplefs-ops.ts": inject(CORRECT_TS, "delete", "simplefs_freeInode(5);"),
    "testcases/ghost.ts": `export default (fs) => { fs.delete("ghost"); fs.state(); };`,
  });
  await space.run(["expect"]);
  await space.run(["check", "--out", "out"]);
  const page = await openFile(
    space.path("out/feedback", readdirSync(space.path("out/feedback"))[0]),
  );
  expect(await page.locator(".message").textContent()).toMatch(
    /^call 1, .*\nthe call crashed at simplefs-ops\.ts:\d+\.$/,
  );
  expect(await page.locator(".differences").textContent()).toContain("never returned");
});

test("the class report tells the terminal's story of hand marks and build errors", async () => {
  const space = workspace(UNFINISHED_CLASS);
  const { stdout } = await space.run(["grade", "--out", "out"]);
  const report = await openFile(space.path("out/report.html"));
  const heading = await report.locator(".masthead").textContent();
  expect(heading).toContain("Hand marks are still to come for 5 students");
  expect(heading).toMatch(/every testcase passed/);
  expect(heading).toContain(/Mean (\S+%)/.exec(stdout)[1]);
  expect(await report.locator("tbody .points").allTextContents()).toEqual(
    [0, 0, 0, 0, 4.5, 4].map((score) => `${score}/5`),
  );
  const listed = await report.locator(".attention li").allTextContents();
  expect(listed.slice(0, 4).map((text) => /^.*?\)/.exec(text)[0])).toEqual([
    "d-one (1 error)",
    "c-two (2 errors)",
    "b-nine (9 errors)",
    "a-countless (50 errors or more)",
  ]);
});
