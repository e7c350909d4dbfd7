// Small records, for the cases that a real run gives rarely or slowly.

import { Disk } from "../../src/core/disk.js";
import { FORMATTED_STATE, imageOf, setHandle } from "../../src/core/machine-state.js";
import { changesBetween } from "../../src/results/replay.js";

export function resultsOf(submissions) {
  return {
    schemaVersion: 1,
    tool: { name: "simplefs-grader", version: "1.2.3" },
    suite: { hash: "5".repeat(64), ignoreWhitespace: false },
    limits: { cpuSeconds: 2, memoryMegabytes: 64, outputKilobytes: 16 },
    submissions,
  };
}

export function submissionOf(id, tests, more = {}) {
  const total = (key) => tests.reduce((sum, test) => sum + test[key], 0);
  return {
    id,
    language: "ts",
    status: "graded",
    score: total("score"),
    maxScore: total("maxScore"),
    warnings: [],
    tests,
    source: `submissions/${id}`,
    ...more,
  };
}

export function testOf(name, status = "passed", more = {}) {
  const maxScore = status === "skipped" ? 0 : 2;
  const score = status === "passed" ? maxScore : 0;
  return { name, title: `Title of ${name}`, hidden: false, status, score, maxScore, ...more };
}

export function explanationOf(rule, more = {}) {
  return {
    rule,
    statement: `Statement of ${rule}.`,
    hint: `Hint for ${rule}.`,
    call: 1,
    message: `call 1 broke ${rule}.`,
    ...more,
  };
}

/** A copy of `before` after `change(disk, state)`. */
export function stateAfter(change, before = FORMATTED_STATE) {
  const state = before.slice();
  change(new Disk(imageOf(state)), state);
  return state;
}

/** Stores a file in the lowest free inode and blocks. */
export function addFile(disk, name, text = "") {
  const pieces = text.match(/.{1,64}/gs) ?? [];
  const direct_blocks = pieces.map((piece) => {
    const block = disk.allocDataBlock();
    disk.writeDataBlock(block, Buffer.from(piece, "latin1"));
    return block;
  });
  disk.writeInode(disk.allocInode(), { status: "1", name, file_size: text.length, direct_blocks });
}

export function editInode(disk, number, fields) {
  disk.writeInode(number, { ...disk.readInode(number), ...fields });
}

/** Create, open, then a write that does `wrong` to the disk where it should have done `right`. */
export function replayOf(wrong, right = () => {}, name = "notes") {
  const created = stateAfter((disk) => addFile(disk, name, "0123456789".repeat(10)));
  const opened = stateAfter(
    (_, state) => setHandle(state, 0, { inode_number: 0, offset: 10 }),
    created,
  );
  const write = (change, returned) => ({
    call: "write(handle 0, 4 bytes)",
    returned,
    changes: changesBetween(opened, stateAfter(change, opened)),
  });
  return {
    steps: [
      {
        call: `create("${name}")`,
        returned: "0",
        changes: changesBetween(FORMATTED_STATE, created),
      },
      { call: `open("${name}")`, returned: "0", changes: changesBetween(created, opened) },
      write(wrong, "0"),
    ],
    expected: write(right, "-1"),
  };
}

/** Has a file with junk for a size, and a leaked, a shared and a free but referenced block. */
export function damage(disk) {
  addFile(disk, "other", "o".repeat(70));
  disk.allocDataBlock();
  disk.freeDataBlock(3);
  editInode(disk, 0, { file_size: -2147483648, direct_blocks: [0, 1, 2, 1234567] });
  disk.writeDataBlock(2, Buffer.from("\0\xff<b>", "latin1"));
}

/** Every field of the record, with `text(field)` wherever a student or a testcase chooses words. */
export function fullSubmission(text) {
  const location = { file: text("file"), line: 7 };
  const explanation = (rule) =>
    explanationOf(rule, { message: text(`message of ${rule}`), replay: replayOf(damage) });
  const failed = testOf("write/size", "failed", {
    title: text("title"),
    explanation: explanation("write.size"),
    prints: text("prints"),
    diff: {
      line: 3,
      omitted: 4,
      lines: [
        { kind: "same", text: text("same") },
        { kind: "expected", text: "size 64" },
        { kind: "actual", text: "size 64 \t\u00a0" },
      ],
    },
  });
  failed.explanation.replay.steps[0].call = text("call");
  const tests = [
    testOf("create/one"),
    failed,
    testOf("read/crash", "crashed", { problem: { message: text("crash"), location } }),
    testOf("lab/zero", "skipped", { problem: { message: text("skip") } }),
  ];
  return submissionOf(text("id"), tests, {
    score: 1.5,
    warnings: [text("warning")],
    source: text("source"),
    hash: "a".repeat(64),
    isolation: "landlock+seccomp",
    student: { site: "moodle", name: text("name") },
    late: { seconds: 93_600, rawScore: 2, penalty: 0.5 },
    sanitizer: [{ message: text("sanitizer"), location }],
    discoveries: [
      {
        explanation: explanation("seek.range"),
        steps: [text("step")],
        seed: 42,
        location,
        missedBySuite: true,
      },
    ],
  });
}
