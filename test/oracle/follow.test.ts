// The lines that a failure names, through the built command.

import { beforeAll, describe, expect, test } from "vitest";
import { asSubmission, librarySources } from "../../src/grader/solution/library-sources.js";
import { labOf } from "../../src/oracle/lab.js";
import { statesOf } from "../../src/results/replay.js";
import { findProgram } from "../../src/runtime/c/compiler.js";
import { testcase } from "../kit/support.js";
import { COMPILER } from "../support/c.js";
import { edit, lineOf } from "../support/solutions.js";
import { workspace } from "../support/workspace.js";

const PLAIN = librarySources(labOf()).find(({ name }) => name === "plain").body;
const SIZE = "if (end > inode.file_size) inode.file_size = end;";

/** Each has one edit. `line` is the text on the line to name, and `trail` is in what is said of others. */
const BUGS = {
  "size-grows": {
    edit: [SIZE, "inode.file_size += nbytes;"],
    evidence: "set",
    line: "+= nbytes",
    trail: ["the size became 74", "inode 0 was saved"],
  },
  "size-changed-twice": {
    edit: [SIZE, "inode.file_size += nbytes - 1;\ninode.file_size++;"],
    evidence: "set",
    line: "file_size++",
    trail: ["the size was changed", "the size became 74"],
  },
  "wrong-argument": {
    edit: ["allocate(held, blocksFor(end))", "allocate(held, blocksFor(end) + 1)"],
    evidence: "set",
    line: "blocksFor(end) + 1",
    trail: ["`slot < needed` was true", "pointer 2 became 2"],
  },
  "size-skipped-in-switch": {
    edit: [SIZE, "switch (held) {\ncase 0:\nbreak; // new\ndefault:\n" + SIZE + "\n}"],
    evidence: "never-set",
    line: "// new",
    trail: ["the switch chose its case", "the size was not changed in the branch that ran"],
  },
  "offset-moves": {
    edit: [SIZE, `${SIZE}\nfile_handle_array[handle].offset = end;`],
    evidence: "set",
    line: ".offset = end",
    trail: ["the offset of handle 0 became 70"],
  },
  "wrong-data": {
    edit: ["copy(block, start, buf, done, length)", "copy(block, start, buf, 0, length)"],
    evidence: "set",
    trail: ["`start` was set", "`length` was set", "byte 0 of block 1 was set"],
  },
  terminator: {
    edit: ["return 0; // read", "buf[nbytes] = 0;\nreturn 0;"],
    evidence: "set-as-string",
    line: "buf[nbytes]",
    trail: ["byte 70 of the buffer was set"],
  },
  "size-stays": {
    edit: ["if (end > inode.file_size)", "if (end < inode.file_size)\n"],
    evidence: "never-set",
    line: "end < inode",
    trail: ["`end < inode.file_size` was false", "inode 0 was saved"],
  },
  unsaved: {
    edit: ["storeInode(number);", ""],
    evidence: "never-saved",
    line: "// written",
    trail: ["the size was changed in a copy", "the call ended"],
  },
  unallocated: {
    edit: ["slot = held; slot < needed", "slot = held; slot > needed"],
    evidence: "never-allocated",
    line: "slot > needed",
    trail: ["`slot > needed` was false", "the call crashed"],
  },
  leak: {
    edit: ["direct_blocks[slot] >= 0)", "direct_blocks[slot] > 0)\n"],
    evidence: "never-freed",
    line: "[slot] > 0",
    trail: ["`inode.direct_blocks[slot] > 0` was false", "inode 0 was freed"],
  },
  "seek-bound": {
    edit: ["to > inode.file_size) ", "\nto >= inode.file_size)\n"],
    evidence: "returned",
    line: "to >= inode",
    trail: ["`to >= inode.file_size` was true", "it returned -1"],
  },
  "read-unbounded": {
    edit: ["from + nbytes > inode.file_size", "from + nbytes > 128"],
    evidence: "returned",
    line: "> 128",
    trail: ["`from + nbytes > 128` was false", "it returned 0"],
  },
  "no-return": {
    edit: [
      /if \(to < 0[^]*?moved\n\}/.exec(PLAIN)[0],
      "if (to <= inode.file_size) {\nfile_handle_array[seeking].offset = to;\nreturn 0;\n}\n} // end",
    ],
    evidence: "no-return",
    line: "// end",
    trail: ["simplefs_seek ended without a return"],
  },
  crash: {
    edit: ["simplefs_freeInode(doomed);", "simplefs_freeInode(doomed + 8);"],
    evidence: "crashed",
    line: "doomed + 8",
    trail: ["the call crashed"],
  },
};

const STORY = `fs.create("a");
  const handle = fs.open("a");
  const buffer = new Uint8Array(80).fill(95);
  console.log(fs.write(handle, "0123456789".repeat(7)), fs.write(handle, "abcd"));
  console.log(fs.read(handle, buffer, 70), String(buffer), fs.read(handle, buffer, 71), fs.seek(handle, 70));
  console.log(fs.seek(handle, 1));
  fs.state();
  fs.close(handle);
  fs.delete("a");
  fs.state();`;

function sourceOf(name, language) {
  const { main, files } = asSubmission(edit(PLAIN, ...BUGS[name].edit), language);
  return { main, text: files.get(main) };
}

const space = workspace({ "testcases/story.ts": testcase({}, STORY) });
beforeAll(() => space.run(["expect"]));

async function explanationOf(files, args = []) {
  const { first } = await space.json(["check", workspace(files).dir, ...args]);
  return first.tests[0].explanation;
}

const CLANG = COMPILER && !COMPILER.includes("clang") && findProgram("clang");
const WAYS = [
  ["TypeScript", "ts"],
  COMPILER && ["C", "c"],
  CLANG && ["C with clang", "c", CLANG],
].filter(Boolean);

describe.each(WAYS)("in %s", (_, language, CC) => {
  let byId;
  beforeAll(async () => {
    for (const name of Object.keys(BUGS)) {
      const { main, text } = sourceOf(name, language);
      space.write({ [`${language}/${name}/${main}`]: text.replaceAll("\n", "\r\n") });
    }
    ({ byId } = await space.json(["grade", language], { env: CC && { CC } }));
  });

  test.each(Object.entries(BUGS))("%s", (name, { evidence, line, trail }) => {
    const { main, text } = sourceOf(name, language);
    const { explanation } = byId[name].tests[0];
    expect(explanation.evidence).toBe(evidence);
    if (line) expect(explanation.location).toEqual({ file: main, line: lineOf(text, line) });
    expect(explanation.blame).toContain(`${main}:${explanation.location.line}`);
    expect(
      explanation.trail.map(({ what }) => what).filter((what) => trail.includes(what)),
    ).toEqual(trail);
    expect(explanation.trail.length).toBeLessThanOrEqual(4);
  });

  test("the path has each condition's outcome, and its changes add up to the call's", () => {
    const { path, replay } = byId["offset-moves"].tests[0].explanation;
    const { text } = sourceOf("offset-moves", language);
    const loop = path.steps.filter(
      ({ line, outcome }) => line === lineOf(text, "done < nbytes") && outcome !== undefined,
    );
    expect(loop.map(({ outcome }) => outcome)).toEqual([true, true, false]);
    const changes = path.steps.flatMap((step) => step.changes ?? []);
    const stepwise = { ...replay, steps: replay.steps.with(-1, { changes }) };
    expect(statesOf(stepwise).actual.at(-1)).toEqual(statesOf(replay).actual.at(-1));
  });
});

test.each(WAYS.slice(0, 2))(
  "in %s, a hang names its loop, and none inside it",
  async (_, language) => {
    const spinning = "for (let turn = 0; turn < 3; turn++) done += 0;";
    const { main, files } = asSubmission(edit(PLAIN, "done += length;", spinning), language);
    const text = files.get(main);
    const { location, blame } = await explanationOf({ [main]: text });
    expect(location.line).toBe(lineOf(text, "done < nbytes"));
    expect(blame).toContain("the loop never ended");
  },
);

test("an error that is thrown and caught leads to the argument that raised it", async () => {
  const { main, files } = asSubmission(
    edit(
      PLAIN,
      "if (to < 0 || to > inode.file_size) return -1;",
      "try {\ninsist(to < inode.file_size);\n} catch {\nreturn -1;\n}",
    ),
    "ts",
  );
  const text = `${files.get(main)}\nfunction insist(holds) {\nif (!holds) throw new Error();\n}`;
  const { location } = await explanationOf({ [main]: text });
  expect(location.line).toBe(lineOf(text, "insist(to <"));
});

describe.skipIf(!COMPILER)("C in other styles", () => {
  const { text } = sourceOf("size-grows", "c");

  test("a copy from malloc is followed into a helper in another file", async () => {
    const helper =
      '#include "simplefs-ops.h"\nvoid grow(struct inode_t *node, int by) {\n  node->file_size += by;\n}\n';
    const growing = "struct inode_t *own = malloc(sizeof own); *own = inode; grow(own, nbytes);";
    const main = edit(
      edit(text, "inode.file_size += nbytes;", growing),
      "storeInode(number);",
      "simplefs_writeInode(number, own); free(own);",
    );
    const { location } = await explanationOf({ "simplefs-ops.c": main, "grow.c": helper });
    expect(location).toEqual({ file: "grow.c", line: 3 });
  });

  test("a pointer that was never set is named where it is declared", async () => {
    const main = edit(
      text,
      "loadInode(fresh);",
      "struct inode_t *wild;\nsimplefs_readInode(fresh, wild);",
    );
    const { evidence, location, trail } = await explanationOf({ "simplefs-ops.c": main });
    const line = lineOf(main, "*wild");
    expect([evidence, location.line, trail.at(-1).line]).toEqual(["unset-pointer", line, line + 1]);
  });

  test("a file_handle_array of the wrong type is named where it is declared", async () => {
    const main = edit(text, "file_handle_array[MAX_OPEN_FILES];", "*file_handle_array;");
    const { location, trail } = await explanationOf({ "simplefs-ops.c": main });
    const line = lineOf(main, "*file_handle_array");
    expect([location.line, trail[0].line, trail[1].what]).toEqual([line, line, "the call crashed"]);
  });

  test.each([
    ["does not build", `${text}\nint simplefs_grader_step;`],
    ["answers otherwise", edit(text, "+= nbytes;", "+= nbytes + (nbytes == 4) * __LINE__;")],
  ])("if the instrumented solution %s, the disk call is named", async (_, main) => {
    const { location, trail, diskCalls } = await explanationOf({ "simplefs-ops.c": main });
    expect([location.line, trail]).toEqual([lineOf(main, "storeInode(number);"), undefined]);
    expect(diskCalls.at(-1)).toEqual({ call: "simplefs_writeInode(0)", location, blamed: true });
  });
});

test("a student is shown nothing of a hidden testcase's call", async () => {
  const { main, text } = sourceOf("size-grows", "ts");
  const course = workspace({
    "testcases/story.ts": testcase({ hidden: true }, STORY),
    "expected_output/story.out": space.read("expected_output/story.out"),
    [`class/a/${main}`]: text,
  });
  await course.run(["grade", "class", "--out", "out"]);
  expect(course.read("out/results.json")).toContain("the size became 74");
  expect(course.read("out/feedback/a.html")).not.toContain("the size became");
});
