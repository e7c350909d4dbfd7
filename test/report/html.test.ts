import { readdirSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { setHandle, STATE_SIZE } from "../../src/core/machine-state.js";
import { machineRows, outcomeRows, mapMachine } from "../../src/report/html/disk/differences.js";
import { renderClassReport, renderStudentPage } from "../../src/report/html/index.js";
import { savePages } from "../../src/report/html/save.js";
import { workspace } from "../support/workspace.js";
import {
  addFile,
  editInode,
  explanationOf,
  fullSubmission,
  replayOf,
  resultsOf,
  stateAfter,
  submissionOf,
  testOf,
} from "./html-records.js";

const pageOf = (submission) => renderStudentPage(resultsOf([submission]), submission);

describe("a student's page", () => {
  test("holds nothing of other students, and of a hidden testcase only the title and verdict", () => {
    const hidden = testOf("write/secret-name", "crashed", {
      title: "A title that may be shown",
      hidden: true,
      problem: { message: "secret problem" },
      prints: "secret prints",
      diff: { line: 1, omitted: 0, lines: [{ kind: "expected", text: "secret" }] },
      explanation: explanationOf("secret.rule", {
        replay: replayOf(() => {}, undefined, "secret"),
      }),
    });
    const own = submissionOf("1", [hidden], { source: "/secret/folder/1" });
    const page = renderStudentPage(resultsOf([own, submissionOf("secret-student", [])]), own);
    expect(page).toContain("A title that may be shown");
    expect(page).toContain("crashed");
    expect(page).not.toContain("secret");
  });

  test("does not say what the suite missed", () => {
    expect(pageOf(fullSubmission((field) => field))).not.toMatch(/missed/i);
  });

  test("has no script unless it has a disk to show", () => {
    expect(pageOf(submissionOf("1", [testOf("a")]))).not.toContain("<script");
  });

  test("says one cause once", () => {
    const tests = ["a", "b", "c"].map((name) =>
      testOf(name, "failed", { explanation: explanationOf("write.size") }),
    );
    const page = pageOf(submissionOf("1", tests));
    expect(page.match(/Hint for write\.size/g)).toHaveLength(1);
    expect(page).toContain("6 points in 3 testcases");
  });
});

test("neither page holds the reference solution", () => {
  const submission = fullSubmission((field) => field);
  for (const page of [
    pageOf(submission),
    [...renderClassReport(resultsOf([submission]))].join(""),
  ]) {
    expect(page).not.toMatch(/simplefs_(create|write)\b|file_handle_array/);
  }
});

test("every id gets a page of its own, inside the feedback folder, on any file system", async () => {
  const ids = ["12345678", "é ok", "../up", "a/b", "a:b", "Ab", "aB", "con", "😀".repeat(99)];
  const space = workspace();
  await savePages(resultsOf(ids.map((id) => submissionOf(id, []))), space.dir);
  expect(readdirSync(space.dir).sort()).toEqual(["feedback", "report.html"]);
  const names = readdirSync(space.path("feedback"));
  expect(names).toEqual(expect.arrayContaining(["12345678.html", "é ok.html"]));
  expect(new Set(names.map((name) => name.toLowerCase())).size).toBe(ids.length);
  expect(names.filter((name) => /^\.|^con\b|:/.test(name))).toEqual([]);
});

describe("two states", () => {
  const base = stateAfter((disk) => addFile(disk, "notes", "hello"));
  const differences = (change) =>
    machineRows(mapMachine(base), mapMachine(stateAfter(change, base))).map(
      ({ subject, from, to }) => `${subject}: ${from} → ${to}`,
    );

  test.each([
    ["bytes past a file's end", (disk) => disk.writeDataBlock(0, Buffer.from("hello junk"))],
    ["a free block's bytes", (disk) => disk.writeDataBlock(9, Buffer.from("junk"))],
    ["a free inode's name", (disk) => editInode(disk, 3, { name: "old" })],
    ["a free handle's offset", (_, state) => setHandle(state, 2, { inode_number: -1, offset: 9 })],
  ])("do not differ by %s", (_, change) => {
    expect(differences(change)).toEqual([]);
  });

  test.each([
    [
      'block 0, 1 byte from byte 4: "o" → "\\x00"',
      (disk) => disk.writeDataBlock(0, Buffer.from("hell")),
    ],
    ["size of notes: 5 → 9", (disk) => editInode(disk, 0, { file_size: 9 })],
    ['inode 0: "notes" → "note"', (disk) => editInode(disk, 0, { name: "note" })],
    ["inode 1: free → free, listed as in use", (disk) => disk.allocInode()],
    ["block 1: free → leaked", (disk) => disk.allocDataBlock()],
    ["block 0: notes[0] → freed (notes[0])", (disk) => disk.freeDataBlock(0)],
    [
      "handle 2: free → inode 0, offset 3",
      (_, state) => setHandle(state, 2, { inode_number: 0, offset: 3 }),
    ],
  ])("differ by %s", (expected, change) => {
    expect(differences(change)).toEqual([expected]);
  });

  test("differ in the same parts whichever comes first, however damaged", () => {
    const pokes = fc.array(fc.tuple(fc.oneof(fc.nat(127), fc.nat(STATE_SIZE - 1)), fc.nat(255)));
    const partsOf = (a, b) => machineRows(a, b).flatMap(({ parts }) => parts);
    const property = fc.property(pokes, (changes) => {
      const state = base.slice();
      for (const [at, byte] of changes) state[at] = byte;
      const [sound, damaged] = [mapMachine(base), mapMachine(state)];
      expect(partsOf(damaged, sound)).toEqual(partsOf(sound, damaged));
      expect(partsOf(damaged, mapMachine(state))).toEqual([]);
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });
});

test("two buffers are quoted from the first byte that differs", () => {
  const read = (last) => ({ returned: "0", buffer: `"${"\\xff".repeat(200)}${last}.."` });
  expect(outcomeRows(read("."), read("."))).toEqual([]);
  expect(outcomeRows(read("."), read("\\x00"))).toMatchObject([
    { subject: "buffer, from byte 200", from: '"..."', to: '"\\x00.."' },
  ]);
});
