// pull and push hold a few students' files at a time, however large the class is.

import { randomBytes } from "node:crypto";
import { expect, test } from "vitest";
import { moodleCourse } from "../lms/service/support.js";
import { work } from "../lms/support.js";

const REPORT = randomBytes(2 ** 20);
const SAY_PEAK = `--import=data:text/javascript,${encodeURIComponent(
  'process.on("exit", () => console.error("peak", process.resourceUsage().maxRSS))',
)}`;

/** The most megabytes that each command holds, where every student also hands in a megabyte. */
async function peaksFor(size) {
  const course = await moodleCourse(Array(size).fill({}));
  for (const { id } of course.site.students)
    course.site.handIn(id, { ...work(3), "report.pdf": REPORT });
  const peakOf = async (args) =>
    Math.round(/peak (\d+)/.exec(await course.run(args, 0, { NODE_OPTIONS: SAY_PEAK }))[1] / 1024);
  const pull = await peakOf(course.PULL);
  await course.grade();
  const push = await peakOf(["push", "out", "--yes"]);
  expect(course.grades()).toEqual(Array(size).fill(75));
  expect(course.site.mostAtOnce).toBeLessThanOrEqual(4);
  return { pull, push };
}

test("500 students take little more memory than 100", async () => {
  const [small, large] = [await peaksFor(100), await peaksFor(500)];
  console.log("Peak megabytes:", { 100: small, 500: large });
  for (const command of ["pull", "push"]) expect(large[command] - small[command]).toBeLessThan(60);
});
