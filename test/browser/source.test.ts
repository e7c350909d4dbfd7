import { expect, test } from "vitest";
import { scored } from "../../src/gradebook/score.js";
import { submissionOf, testOf } from "../report/html-records.js";
import { openReport, openStudent } from "./pages.js";

const files = [{ path: "simplefs-ops.c", text: "/* </script><img src=x>\n*/\nint a = 1 / 0;\n" }];
const problem = { message: "It crashed.", location: { file: "simplefs-ops.c", line: 3 } };
const failed = [testOf("read/a", "failed")];
const CLASS = [
  submissionOf("=crash", [testOf("read/a", "crashed", { problem })], { files }),
  submissionOf("broken", failed, { status: "build-error", problem, files }),
  submissionOf("empty", failed, { status: "invalid", problem: { message: "It is empty." } }),
];

test.each([
  [1280, true],
  [390, false],
])("at %i pixels the source fits, with the line to blame marked", async (width, isBeside) => {
  const page = await openReport(CLASS, { viewport: { width, height: 800 } });
  await openStudent(page, "=crash");
  expect(await page.locator(".marking pre").textContent()).toBe(files[0].text);
  expect(await page.locator(".marking mark").textContent()).toBe("int a = 1 / 0;\n");
  const [cause, source] = await Promise.all(
    [".cause", ".marking"].map((part) => page.locator(part).boundingBox()),
  );
  expect(source.x >= cause.x + cause.width).toBe(isBeside);
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(width);
});

test("those who need a person are listed, and a grade set by hand shows", async () => {
  const byHand = scored(CLASS[1], {}, [{ set: 0.5, comment: "Read by hand" }]);
  const page = await openReport([CLASS[0], byHand, CLASS[2]]);
  expect(await page.locator(".attention li").allTextContents()).toEqual([
    "broken It crashed.",
    "empty It is empty.",
    "broken set to 0.5 (Read by hand)",
  ]);
  await page.getByRole("button", { name: "adjusted: 1" }).click();
  expect(await page.locator("tbody .points b").allTextContents()).toEqual(["0.5"]);
});
