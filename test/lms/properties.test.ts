import fc from "fast-check";
import { expect, test } from "vitest";
import { SetupError } from "../../src/common/errors.js";
import { printableLine } from "../../src/common/printable.js";
import { readNames } from "../../src/lms/canvas/file-names.js";
import { commentFor } from "../../src/lms/moodle/comment.js";
import { readTable } from "../../src/lms/table.js";
import { readSheet } from "../../src/lms/read.js";
import {
  exportComment,
  importWorksheet,
  moodleWorksheet,
  writeCsvAsPhp,
} from "../support/moodle.js";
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
    } else if (outcome.site === "moodle") {
      const changes = new Map(outcome.people.map((row) => [row, { ...row, grade: "1" }]));
      const { files } = outcome.upload({ changes, withheld: new Set(), folder: "" });
      importWorksheet(Buffer.from(files.get("moodle-worksheet.csv")));
    } else for (const { maximum } of outcome.people) expect(maximum).toBeGreaterThan(0);
  });
  await fc.assert(property, { seed: SEED, numRuns: 1000 });
});

test("whatever students wrote, Moodle takes every grade", async () => {
  const space = workspace();
  const text = fc.string({ unit: piece });
  const property = fc.asyncProperty(text, text, fc.nat(100), async (name, message, score) => {
    const sheet = moodleWorksheet(
      [1, 2].map((id) => ({ id, name: `Étudiant ${id} ${name}`, comment: ` ${name}` })),
    );
    const broken = graded(1, 0, { status: "build-error", problem: { message } });
    const { saved } = await fillIn(sheet, [broken, graded(2, score)], { space });
    const stored = importWorksheet(saved("moodle-worksheet.csv"));
    expect([stored[1].grade, stored[2].grade]).toEqual([0, score]);
    expect(stored[1].comment).not.toMatch(/^\s*[=+@-]/);
  });
  await fc.assert(property, { seed: SEED, numRuns: 60 });
});

test("cells that PHP wrote are read in their columns, whatever backslashes and quotes they hold", () => {
  const text = fc.string({ unit: fc.constantFrom("\\", '"', ",", " ", "a", '\\",') });
  const property = fc.property(fc.array(fc.tuple(text, text), { maxLength: 4 }), (texts) => {
    const rows = texts.map(([online, comment], n) => [`Row ${n}`, online, `9 PM ${n}`, comment]);
    const csv = writeCsvAsPhp([["Identifier", "Online text", "Modified", "Comment"], ...rows]);
    const table = readTable(Buffer.from(csv), (cells) => cells[0] === "Identifier");
    expect(table.rows.map(({ cells }) => cells)).toEqual(rows);
  });
  fc.assert(property, { seed: SEED, numRuns: 500 });
});

test("a teacher's words outlast any comment of ours, through Moodle or through our own sheet", () => {
  const word = fc.constantFrom("See", "me.", "i<n", "a&b", "<b>", '"x"', "3.5", "\\", "(why?)");
  const words = fc.array(word, { maxLength: 4 }).map((each) => ["Note", ...each].join(" "));
  const line = fc.string({ unit: fc.constantFrom("a", ".", " ", "   ", "<", "&", "X", "\\") });
  const result = fc.oneof(
    line.map((title) => graded(1, 40, { tests: [{ title: `T${title}`, status: "failed" }] })),
    line.map((comment) => graded(1, 100, { adjustments: [{ comment }] })),
    line.map((x) => graded(1, 0, { status: "build-error", problem: { message: `${x}\n${x}` } })),
  );
  const replaceOurComment = (comment, result) => commentFor({ grade: "5", comment, result }, 20);
  const property = fc.property(words, words, result, result, (above, below, old, submission) => {
    const first = replaceOurComment(above, { submission: old, earlier: [] });
    const fresh = replaceOurComment(above, { submission, earlier: [] });
    const exported = exportComment(first);
    for (const cell of [`${exported}   ${below}`, exported + below, `${first}\n${below}`]) {
      const second = replaceOurComment(cell, { submission, earlier: [old] });
      expect(exportComment(second)).toBe(exportComment(fresh) + below);
      expect(replaceOurComment(second)).toBe(second);
    }
  });
  fc.assert(property, { seed: SEED, numRuns: 500 });
});

test("the true reading of a name from Canvas is always among its readings", () => {
  const part = fc.oneof(fc.constantFrom("team", "é", "lab"), fc.nat(99_999).map(String));
  const parts = fc.array(part, { minLength: 1, maxLength: 3 }).map((each) => each.join("_"));
  const late = fc.constantFrom("", "LATE_", "late_");
  const property = fc.property(parts, late, fc.nat(), parts, (name, mark, id, stem) => {
    const node = { kind: "file", name: `${name}_${mark}${id}_5520931_${stem}.zip` };
    expect(readNames([node]).get(node)).toContainEqual(
      expect.objectContaining({ name, siteId: `${id}`, fileName: `${stem}.zip` }),
    );
  });
  fc.assert(property, { seed: SEED, numRuns: 500 });
});
