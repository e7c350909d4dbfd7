import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { definitionsIn } from "../../src/intake/stubs.js";
import { ROOT } from "../support/workspace.js";

const shipped = (path) => readFileSync(join(ROOT, path), "utf8");
const stubsIn = (source) => definitionsIn(source).filter(({ isStub }) => isStub);
const SEVEN = "create delete open close read write seek".split(" ").map((op) => `simplefs_${op}`);

test.each(["c", "ts"])("every operation of the kit's %s starter is a stub", (language) => {
  const source = shipped(`kit/${language}/simplefs-ops.${language}`);
  const stubs = stubsIn(source);
  expect(stubs.map(({ name }) => name)).toEqual(expect.arrayContaining(SEVEN));
  for (const stub of stubs) {
    expect(stub.language).toBe(language);
    expect(source.split("\n")[stub.line - 1]).toContain(`${stub.name}(`);
  }
});

test("no operation of the reference is a stub", () => {
  const source = shipped("src/core/simplefs-ops.ts");
  expect(definitionsIn(source).map(({ name }) => name)).toEqual(expect.arrayContaining(SEVEN));
  expect(stubsIn(source)).toEqual([]);
});

test.each([
  ["c", true, "int simplefs_write(int h, char *b, int n){\n\t/*\n\t don't } */\n return -1;\n}"],
  ["c", true, "int\nsimplefs_truncate (int h, int n)\n{ (void)h; (void) n; return (0); }"],
  ["c", true, 'int simplefs_rename(char *a, char *b) { puts("to do; soon"); return -1; }'],
  ["c", true, "void simplefs_close(int h __attribute__((unused))) {}"],
  ["c", false, "void simplefs_close(int h) { file_handle_array[h].offset = 0; }"],
  ["c", false, "int simplefs_open(char *name);\nint simplefs_open(char *n) { return find(n); }"],
  ["c", false, "int simplefs_seek(int h, int n) { if (h < 0) { return -1; } return 0; }"],
  ["c", false, "int simplefs_seek(int h, int n) { return n; }"],
  ["ts", true, 'export function simplefs_open(n: string): number { throw new Error("TODO") }'],
  ["ts", true, "function simplefs_open(name) {\n  void name\n  return -1\n}"],
  ["ts", true, "export const simplefs_open = (name: string): number => -1;"],
  ["ts", true, 'export const simplefs_close: Ops["close"] = (h) => {};'],
  ["ts", false, "export const simplefs_open = (name) => -1 + find(name);"],
  ["ts", false, "export const simplefs_open = function (name) { return find(name); };"],
])("in %s, being a stub is %s of: %s", (language, isStub, source) => {
  expect(definitionsIn(source)).toMatchObject([{ language, isStub }]);
});

test.each([
  "int simplefs_create(char *name);",
  'int main() { if (simplefs_create("a")) { return 1; } }',
  "// int simplefs_create(char *name) {}",
  'const text = "function simplefs_create() {}";',
  "export declare function simplefs_create(name: string): number;\ninterface A {}",
])("nothing is defined by: %s", (source) => {
  expect(definitionsIn(source)).toEqual([]);
});

test("comments and blank lines move a stub's line, and change nothing else", () => {
  const words = fc.string({ unit: fc.constantFrom(..."{};'\"`(\n", "x = 1", "simplefs_open() {") });
  const gap = fc.oneof(
    fc.constantFrom(" ", "\n\n", "\t", "\u00a0"),
    words.map((text) => `/*${text}*/`),
    words.map((text) => `//${text.replaceAll("\n", "")}\n`),
  );
  const tokens = "int simplefs_open ( char * name ) { return - 1 ; }".split(" ");
  const gaps = fc.array(gap, { minLength: tokens.length, maxLength: tokens.length });
  const property = fc.property(gaps, (between) => {
    const source = tokens.map((token, at) => between[at] + token).join("");
    const line = (between[0] + between[1]).split("\n").length;
    expect(stubsIn(source)).toEqual([{ name: "simplefs_open", line, language: "c", isStub: true }]);
  });
  fc.assert(property, { seed: 20_261_219, numRuns: 500 });
});

test("text of the largest size, made to be slow to search, defines nothing", () => {
  for (const unit of ["()", "(", '"', "\\x", " ", "simplefs_open:=(", "`"]) {
    expect(definitionsIn(`simplefs_open(${unit.repeat(4_000_000 / unit.length)}`)).toEqual([]);
  }
  expect(definitionsIn(`simplefs_open("${"x".repeat(4_000_000)}`)).toEqual([]);
});
