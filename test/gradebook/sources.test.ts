// The source that the record keeps, and the diff of a repair.

import { expect, test } from "vitest";
import { repaired } from "../../src/gradebook/repair.js";
import { keptSources } from "../../src/grader/class/kept-sources.js";
import { workspace } from "../support/workspace.js";

const solution = (files) => ({
  language: "c",
  main: Object.keys(files)[0],
  files: new Map(Object.entries(files)),
});

test("a solution's headers and helpers are kept, and its own tests and the disk layer are not", () => {
  const kept = keptSources(
    solution({
      "simplefs-ops.c": '#include "mine.h"\n#include "simplefs-disk.h"\nextern int help;\n\x1b[2J',
      "try.c": "int main() {}",
      "simplefs-disk.c": "",
      "simplefs-disk.h": "",
      "helper.c": "int help;",
      "mine.h": "",
    }),
  );
  expect(kept.map(({ path }) => path)).toEqual(["simplefs-ops.c", "mine.h", "helper.c"]);
  expect(kept[0].text).toMatch(/\n\\x1b\[2J\n$/);
});

test.each([
  ["a comment on main", "// not used by main()\nint help(void) { return 1; }"],
  ["a string about it", 'char *why = "main()"; int help(void) { return 1; }'],
  ["a main that tries it", "int help(void) { return 1; }\nint main() { return help(); }"],
  [
    "a testcase that is turned off",
    "int help() {}\n#if 0\nint main() { simplefs_formatDisk(); }\n#endif",
  ],
  ["only a table", "const int other = 1, help[2] = {1, 2};"],
  ["only a pointer to a function", "int (*help)(void) = 0;"],
  ["a macro to define it", "#define GIVES(name) int name(void)\nGIVES(help) { return 1; }"],
  ["a lost brace before it", "int first(void) { if (1) {\n}\nint help(void) { return 1; }"],
])("a helper with %s is kept, and its spare copy is not", (_, text) => {
  const kept = keptSources(
    solution({
      "simplefs-ops.c": "int simplefs_open(char *name) { return help(); }",
      "util-old.c": text,
      "util.c": text,
      "declares.c": "int help(void); extern int name; static int simplefs_seek() {}",
    }),
  );
  expect(kept.map(({ path }) => path)).toEqual(["simplefs-ops.c", "util.c"]);
});

test("a header that the build finds in another folder is kept", () => {
  const kept = keptSources(solution({ "simplefs-ops.c": '#include "mine.h"', "inc/mine.h": "" }));
  expect(kept.map(({ path }) => path)).toEqual(["simplefs-ops.c", "inc/mine.h"]);
});

test.each([
  ["many lines", "\n".repeat(500_000), 497_000],
  ["one long line", `a\n${"\x01".repeat(90_000)}\nb`, 2],
])("source of %s is cut", (_, text, omitted) => {
  const [file] = keptSources(solution({ "simplefs-ops.c": text }));
  expect(file.omitted).toBe(omitted);
  expect(file.text.length).toBeLessThan(100_000);
});

async function repairOf(sent, graded) {
  const path = workspace({ "simplefs-ops.c": graded }).dir;
  return (await repaired({ id: "a", read: async () => sent }, { path, place: "" })).repair;
}

test("a repair that renames the file shows only the lines that differ", async () => {
  const { hunks } = await repairOf(
    solution({ "lab/Ops.c": "int a;\nint b" }),
    "int a;\r\nint b;\r\n",
  );
  expect(hunks).toEqual([
    { file: "simplefs-ops.c", line: 1, lines: [" int a;", "-int b", "+int b;"] },
  ]);
});

test("a rewrite is cut short, and files that could not be read have no diff", async () => {
  const lines = (name) => Array.from({ length: 1500 }, (_, n) => `int ${name}${n};\n`).join("");
  const { hunks, omitted } = await repairOf(solution({ "simplefs-ops.c": lines("a") }), lines("b"));
  expect([hunks[0].lines.length, omitted]).toEqual([400, 2600]);
  expect(await repairOf({ reason: "It is empty." }, "int a;")).toEqual({
    problem: "It is empty.",
    hunks: [],
    omitted: 0,
  });
});
