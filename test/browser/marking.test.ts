import { expect, test } from "vitest";
import { readAdjustments } from "../../src/gradebook/adjustments.js";
import { ADJUSTMENT_COLUMNS } from "../../src/gradebook/names.js";
import { scored } from "../../src/gradebook/score.js";
import { renderClassReport } from "../../src/report/html/index.js";
import { resultsOf, submissionOf, testOf } from "../report/html-records.js";
import { workspace } from "../support/workspace.js";
import { openFile, openReport, openStudent } from "./pages.js";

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

test("marks typed into the report outlast a reload, and wait until the record has them", async () => {
  const report = (submissions) => ({
    "report.html": [...renderClassReport(resultsOf(submissions))].join(""),
  });
  const space = workspace(report(CLASS));
  const page = await openFile(space.path("report.html"));
  await openStudent(page, "=crash");
  await page.getByLabel("Marks to add").pressSequentially("-1.5");
  await page.getByLabel("Comment for the student").fill('Long, and "odd"');
  await page.getByRole("link", { name: "Whole class" }).click();
  await page.locator(".waiting").waitFor();
  await page.reload();
  const rows = await page.getByLabel("Rows for adjustments.csv").inputValue();
  space.write({ "adjustments.csv": `${ADJUSTMENT_COLUMNS}\n${rows}` });
  const adjustments = readAdjustments(space.path("adjustments.csv"), [
    ["=crash", "=crash"],
  ]).byId.get("=crash");
  expect(adjustments).toEqual([{ add: -1.5, comment: 'Long, and "odd"' }]);

  space.write(report([scored(CLASS[0], {}, adjustments)]));
  await page.reload();
  await page.getByRole("button", { name: "adjusted: 1" }).waitFor();
  expect(await page.locator(".waiting").count()).toBe(0);
});
