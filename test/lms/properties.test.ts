import fc from "fast-check";
import { expect, test } from "vitest";
import { SetupError } from "../../src/common/errors.js";
import { printableLine } from "../../src/common/printable.js";
import { readSheet } from "../../src/lms/read.js";
import { importWorksheet, moodleWorksheet } from "../support/moodle.js";
import { workspace } from "../support/workspace.js";
import { fillIn, graded } from "./support.js";

const SEED = 20_260_302;
const MOODLE = moodleWorksheet([1, 2].map((id) => ({ id, name: `Example Student ${id}` })));
const CANVAS = "Student,ID,Section,Lab 3 (1)\nPoints Possible,,,10\nOne,30417,A,\n";
const piece = fc.constantFrom(...'",;\t\n\r\\\0\x1b=- 0é<'.split(""), "Grade", "\ufeff");

test("any bytes give a sheet or a clear error", async () => {
  const space = workspace();
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(12), piece), { maxLength: 5 });
  const edited = fc.tuple(fc.constantFrom(MOODLE, CANVAS), edits).map(([sheet, changes]) =>
    changes.reduce((text, [place, length, inserted]) => {
      const at = place % (text.length + 1);
      return text.slice(0, at) + inserted + text.slice(at + length);
    }, sheet),
  );
  const property = fc.asyncProperty(fc.oneof(edited, edited, fc.uint8Array()), async (bytes) => {
    const outcome = await readSheet(space.write({ x: bytes }).path("x"), {}).catch(
      (error) => error,
    );
    if (outcome instanceof Error) {
      expect(outcome).toBeInstanceOf(SetupError);
      expect(printableLine(outcome.message)).toBe(outcome.message);
    } else if (outcome.site === "moodle") importWorksheet(Buffer.from(outcome.toCsv()));
    else expect(outcome.people[0].maximum).toBeGreaterThan(0);
  });
  await fc.assert(property, { seed: SEED, numRuns: 1000 });
});

test("whatever students wrote, Moodle takes every grade", async () => {
  const space = workspace();
  const text = fc.string({ unit: piece });
  const property = fc.asyncProperty(text, text, fc.nat(100), async (name, message, score) => {
    const sheet = moodleWorksheet(
      [1, 2].map((id) => ({ id, name: `x ${name}`, comment: ` ${name}` })),
    );
    const broken = graded(1, 0, { status: "build-error", problem: { message } });
    const { saved } = await fillIn(sheet, [broken, graded(2, score)], {}, space);
    const stored = importWorksheet(saved("moodle-worksheet.csv"));
    expect([stored[1].grade, stored[2].grade]).toEqual([0, score]);
    expect(stored[1].comment).not.toMatch(/^\s*[=+@-]/);
  });
  await fc.assert(property, { seed: SEED, numRuns: 60 });
});
