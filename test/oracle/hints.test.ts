// Each bug gets the hint for its own symptom, or none.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { HINTS } from "../../src/oracle/hints/hints.js";
import { viewFailures } from "../../src/results/failure-view.js";
import { CORRECT_C, cSubmission, describeC } from "../support/c.js";
import { sourceOf } from "../support/labs.js";
import { edit, inject, lineOf } from "../support/solutions.js";
import { ROOT, workspace } from "../support/workspace.js";

const BASE = readFileSync(join(ROOT, "library/base.ts"), "utf8");
const GROW = "if (end > inode.file_size) inode.file_size = end;";
const PUT = "copy(block, start, buf, done, length);";
const GET = "copy(buf, got, block, skip, count);";
const LANDING = "to < 0 || to > inode.file_size";

/** By symptom: what to change in the library's correct solution, and to what. */
const BUGS = {
  "grew-by-count": [GROW, "inode.file_size += nbytes;"],
  "cut-short": [GROW, "inode.file_size = end;"],
  "size-untouched": [GROW, ""],
  "never-saved": ["  storeInode(number);\n", ""],
  "as-string": [PUT, "copy(block, start, buf, done, least(length, textLength(buf)));"],
  terminator: ["  return 0; // read", "  buf[nbytes] = 0;\n  return 0;"],
  "never-allocated": ["if (!allocate(held, blocksFor(end))) return -1;", ""],
  "no-block": ["inode.direct_blocks[slot];", "inode.direct_blocks[slot + 1];"],
  "not-imported": ["  simplefs_writeDataBlock,\n", ""],
  "not-declared": ["storeInode(number);", "storeInode(nubmer);"],
  "lost-neighbours": ["simplefs_readDataBlock(target, block);", "block.fill(0);"],
  "wrong-source": [PUT, "copy(block, start, buf, 0, length);"],
  "wrong-place": [GET, "copy(buf, got, block, 0, count);"],
  "kept-blocks": ["let undo = held;", "let undo = slot;"],
  "early-block": ["storeInode(fresh);", "allocate(0, 1); storeInode(fresh);"],
  "returned-count": ["return 0; // written", "return nbytes;"],
  "seek-to-edge": [LANDING, "to < 0 || to >= inode.file_size"],
  "seek-before-start": [LANDING, "to > inode.file_size"],
  none: [GROW, "if (end > inode.file_size) inode.file_size = end + 1;"],
};
const TESTCASES = [
  ...["small", "binary", "overwrite-middle", "block-edges", "all-or-nothing"].map(
    (name) => `write/${name}`,
  ),
  ...[
    "create/new-files",
    "read/unaligned",
    "read/exact-bytes",
    "seek/to-both-ends",
    "seek/before-start",
  ],
];

const gradeOn = (testcases, files) =>
  workspace(files).json(["grade", ".", ...testcases.flatMap((name) => ["--filter", name])]);
const leadOf = (submission) => viewFailures(submission).causes[0].lead;

describe("in TypeScript", () => {
  let byId;
  beforeAll(async () => {
    const files = Object.entries(BUGS).map(([id, [before, after]]) => [
      `${id}/simplefs-ops.ts`,
      edit(BASE, before, after),
    ]);
    ({ byId } = await gradeOn(TESTCASES, Object.fromEntries(files)));
  });

  test.for(Object.keys(BUGS))("%s", (symptom) => {
    expect(leadOf(byId[symptom]).rule.hint).toBe(HINTS[symptom] ?? "");
  });
});

describe("for faults that only a few testcases show", () => {
  const SYMPTOMS = {
    "read-block-cached-for-handle": "stale-bytes",
    "write-block-cached-for-handle": "stale-bytes",
    "read-size-remembered-at-first-use": "stale-size",
    "write-size-remembered-until-seek": "stale-size",
    "read-size-outlives-file": "outlived-file",
    "full-disk-remembered": "after-failure",
    "duplicate-leaks-handle": "leaked-handle",
    "zeros-not-written-to-new-block": "skipped-zeros",
    "undo-assumes-adjacent-blocks": "not-neighbours",
    "read-assumes-adjacent-blocks": "not-neighbours",
    "seek-lands-in-16-bits": "far-seek",
    // These fail the same testcases, for plainer reasons.
    "write-truncates": "cut-short",
    "write-stops-at-zero-byte": "as-string",
    "seek-goes-below-0": "seek-before-start",
  };
  let byId;
  beforeAll(async () => {
    const files = Object.keys(SYMPTOMS).map((id) => [`${id}/simplefs-ops.ts`, sourceOf(id)]);
    const testcases = [
      "write/{two-handles,after-failure,binary}",
      "read/{after-changes,scattered-blocks}",
      "open/twenty-handles",
      "seek/before-start",
    ];
    ({ byId } = await gradeOn(testcases, Object.fromEntries(files)));
  });

  test.for(Object.entries(SYMPTOMS))("%s gets %s", ([id, symptom]) => {
    const hints = byId[id].tests.flatMap(({ explanation }) => explanation?.hint ?? []);
    expect(hints).toContain(HINTS[symptom]);
  });
});

describeC("in C", () => {
  const MISTYPED = CORRECT_C.replace("extern struct filehandle_t ", "$&*")
    .replace(/(?<!&)(file_handle_array\[\w+\])\./g, "$1->")
    .replace("file_handle_array[index] = ", "*$&")
    .replaceAll("&file_handle_array", "file_handle_array");
  const SOURCES = {
    "unset-pointer": inject(
      CORRECT_C,
      "open",
      "struct inode_t *first; simplefs_readInode(0, first);",
    ),
    "bad-address": inject(CORRECT_C, "open", "char *end; end = strchr(filename, '/'); *end = 0;"),
    "names-as-pointers": inject(
      CORRECT_C,
      "open",
      "struct inode_t a; if (a.name != filename) return -1;",
    ),
    "mistyped-handles": MISTYPED,
    "before-buffer": inject(CORRECT_C, "read", "buf[-1] = 0;"),
  };
  const withOpen = (body) =>
    `${CORRECT_C.replace("int simplefs_open(", "int real_open(")}int simplefs_open(char *name) {\n${body}\n}\n`;
  const ENDS_IN_A_LOOP = withOpen("for (int turn = 0; turn < 2; turn++) if (turn == 1) return -1;");
  const FALLS_OFF = withOpen("real_open(name);\nsimplefs_seek(-1, 0);");
  let byId;
  beforeAll(async () => {
    const files = Object.entries({
      ...SOURCES,
      "ends-in-a-loop": ENDS_IN_A_LOOP,
      "falls-off": FALLS_OFF,
    }).map(([id, source]) => cSubmission(id, source));
    ({ byId } = await gradeOn(
      ["open/starts-at-zero", "read/exact-bytes"],
      Object.assign({}, ...files),
    ));
  });

  test.for(Object.keys(SOURCES))("%s", (symptom) => {
    expect(leadOf(byId[symptom]).rule.hint).toBe(HINTS[symptom]);
  });

  test("a wrong -1 from a return is not put down to a missing return", () => {
    const { rule, blame, location } = leadOf(byId["ends-in-a-loop"]);
    expect(rule.name).toBe("open.existing");
    expect(blame).not.toContain("without a return");
    expect(location.line).toBe(lineOf(ENDS_IN_A_LOOP, "turn < 2"));
    expect(leadOf(byId["falls-off"]).rule.name).toBe("run.return");
  });

  test("a mistyped file_handle_array gets a warning with its line and the cure", () => {
    const line = lineOf(MISTYPED, "extern struct filehandle_t");
    expect(byId["mistyped-handles"].warnings).toContainEqual(
      expect.stringMatching(
        `^simplefs-ops.c:${line}: file_handle_array .* Declare it as "extern struct`,
      ),
    );
  });
});
