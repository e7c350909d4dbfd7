// The sheets in an --out folder, as each release stored them, and from one run to the next.

import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { within } from "../support/archives.js";
import { moodleDownload, moodleWorksheet } from "../support/moodle.js";
import { ROOT } from "../support/workspace.js";
import { AGAIN, course, GRADE, inMoodle, run, student } from "./support.js";

// In each, 1 was late, 2 had 61 from a teacher, and 3 had 90 typed into the upload. 4 sent nothing.
test.each(["whole-sheet", "with-export"])("a folder stored as %s opens whole", async (name) => {
  const download = moodleDownload([1, 2, 3].map((id) => student(id, 3)));
  const space = course(download, "", { latePolicy: { percentPerDay: 25 } });
  cpSync(join(ROOT, "test/fixtures/sheets", name), space.path("out"), { recursive: true });
  expect(await run(space, AGAIN)).toMatch(/Example Student 2 \(2\) has 61.00, not 75/);
  expect((await inMoodle(space)).grades).toEqual({ 1: 50, 3: 90 });

  space.write(within("download", moodleDownload([student(1, 4), student(4, 4)])));
  await run(space, AGAIN);
  const { grades, comments } = await inMoodle(space);
  expect(grades).toEqual({ 1: 75, 3: 90, 4: 100 });
  expect(comments[1]).toMatch(/^Is i &lt; n\?<br><br>Autograder: 75 of 100 [^A]*passed\.$/);
});

test("a change that may have been uploaded is sent again when it is taken back", async () => {
  const comment = "Autograder: 3 of 4 points.Not passed: Opening a missing file.";
  const students = [1, 2].map((id) => student(id, 3, { grade: "75.00", comment }));
  const space = course(moodleDownload(students), moodleWorksheet(students));
  expect(await run(space, GRADE)).toContain("nothing to upload");
  await run(space.write({ "adjustments.csv": "id,add\n10000001,1\n" }), AGAIN);
  expect((await inMoodle(space)).grades).toEqual({ 1: 100 });
  for (const args of [AGAIN, GRADE]) {
    await run(space.write({ "adjustments.csv": "id,add\n10000001,0\n" }), args);
    expect((await inMoodle(space)).grades).toEqual({ 1: 75 });
  }
});
