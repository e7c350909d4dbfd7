import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { renderClassReport, renderStudentPage } from "../../src/report/html/index.js";
import { resultsOf } from "../report/html-records.js";
import { workspace } from "../support/workspace.js";
import { launchChromium } from "./browser.js";

let browser;
beforeAll(async () => void (browser = await launchChromium()));
afterAll(() => browser?.close());

/**
 * Opens a file. The test fails if the page logs an error, opens a dialog or loads anything else,
 * except the `others` that the test will go to.
 */
export async function openFile(path, { others = [], ...options } = {}) {
  const page = await browser.newPage({ viewport: { width: 1320, height: 900 }, ...options });
  const urls = [path, ...others].map((each) => pathToFileURL(each).href);
  const surprises = [];
  page.on("console", (message) => surprises.push(message.text()));
  page.on("pageerror", (error) => surprises.push(error.message));
  page.on("dialog", (dialog) => surprises.push(dialog.message()) && dialog.dismiss());
  page.on(
    "request",
    (request) => urls.some((url) => request.url().startsWith(url)) || surprises.push(request.url()),
  );
  onTestFinished(async () => {
    await page.close();
    expect(surprises).toEqual([]);
  });
  await page.goto(urls[0]);
  return page;
}

function openHtml(html, options) {
  return openFile(workspace({ "page.html": html }).path("page.html"), options);
}

export function openReport(submissions, options) {
  return openHtml([...renderClassReport(resultsOf(submissions))].join(""), options);
}

export function openFeedback(submission, options) {
  return openHtml(renderStudentPage(resultsOf([submission]), submission), options);
}

/** Follows a student's link in the class report, and waits until they are unpacked. */
export async function openStudent(page, id) {
  await page.getByRole("link", { name: id, exact: true }).click();
  await page.getByRole("heading", { name: id, exact: true }).waitFor();
}
