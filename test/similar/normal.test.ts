import fc from "fast-check";
import { expect, test } from "vitest";
import { Skipped } from "../../src/similar/limits.js";
import { parseSolution } from "../../src/similar/solution.js";
import { C, parsers, TS } from "./support.js";

function read(text, language = "c") {
  const main = `simplefs-ops.${language}`;
  return parseSolution({ language, main, files: new Map([[main, text]]) }, parsers);
}

/** The fragments of a write that has this body. What follows "@" goes before the function. */
function fragments(source, language = "c") {
  const [body, before = ""] = source.split("@");
  const head =
    language === "c"
      ? "int simplefs_write(int h, char *buf, int n)"
      : "export function simplefs_write(h, buf, n)";
  const text = `${before}\n${head} { simplefs_freeInode(h * NUM_INODES + BLOCKSIZE / 2 + 1); ${body} }`;
  return read(text, language).operations.get("write").fragments;
}

const FREE = "simplefs_freeDataBlock";

test.each([
  ["names", `int i = n * 2; ${FREE}(i);`, `int offset = n * 2; ${FREE}(offset);`],
  [
    "for and while",
    `for (int i = 0; i < n; i++) ${FREE}(i);`,
    `int i = 0; while (n > i) { ${FREE}(i); i = 1 + i; }`,
  ],
  [
    "a break for a condition",
    `while (n < 4) ${FREE}(n++);`,
    `for (;;) { if (n >= 4) break; ${FREE}(n++); }`,
  ],
  [
    "a step before continue",
    `for (; n; n--) { if (h) continue; ${FREE}(n); }`,
    `while (n != 0) { if (h) { n--; continue; } ${FREE}(n); n--; }`,
  ],
  [
    "swapped branches",
    `if (h < 1 && n) ${FREE}(1); else ${FREE}(2);`,
    `if (n == 0 && 0 || h >= 1 || !n) ${FREE}(2); else ${FREE}(1);`,
  ],
  [
    "a guard and a nest",
    `if (!n) return -1; ${FREE}(h); return 0;`,
    `if (n) { ${FREE}(h); return 0; } return -1;`,
  ],
  ["a choice and an if", "return n < h ? n : h;", "if (h <= n) return h; else return n;"],
  [
    "independent assignments",
    "buf[0] = n; file_handle_array[h].offset = 0;",
    "file_handle_array[h].offset = 0; buf[0] = n;",
  ],
  ["a wrapper", `${FREE}(n + 1);`, `drop(n + 1); @ void drop(int b) { ${FREE}(b); }`],
  [
    "a helper with a pointer",
    "n += h; return n;",
    "add(&n, h); return n; @ void add(int *a, int b) { *a += b; }",
  ],
  [
    "a whole body moved",
    "if (n) return -1; return h;",
    "return f(n, h); @ int f(int a, int b) { if (a) return -1; return b; }",
  ],
  [
    "macros",
    "return n - h * 256;",
    "return LESS(n, h * LIMIT); @ #define LIMIT (4 * 64)\n#define LESS(a, b) ((a) - (b))",
  ],
  ["a variable for a variable", `${FREE}(n);`, `int copy = n; ${FREE}(copy);`],
  ["prints", "return n;", 'printf("%d", n); if (h) puts("x"); assert(n); return n;'],
  [
    "unused variables",
    "return n;",
    "int a = n; volatile int b[2] = {0}; a++; b[1] = a; (void)b; g++; rand(); return n; @ int g;",
  ],
  [
    "statements that change nothing",
    "return n;",
    `n = n; n += 0; n = n * 1; int z = 0; if (z) ${FREE}(1); do {} while (0); return n; ${FREE}(2);`,
  ],
  ["disabled code", "return n;", `\n#if 0\n${FREE}(1);\n#endif\nreturn n;`],
  ["invisible characters", "return n + h;", "return\u00a0n +\u200b h;"],
  [
    "an error in another function",
    "return n + h;",
    "return n + h; @ int simplefs_open(char *s) { if (s) { return 1;",
  ],
  ["a brace too many", `${FREE}(n); ${FREE}(h);`, `${FREE}(n); } ${FREE}(h);`],
])("in C, it sees through %s", (_, plain, disguised) => {
  expect(fragments(plain)).not.toEqual(fragments(""));
  expect(fragments(disguised)).toEqual(fragments(plain));
});

test.each([
  [
    "an import's other name",
    `${FREE}(n);`,
    `drop(n); @ import { ${FREE} as drop } from "./simplefs-disk.js";`,
  ],
  ["a namespace", `${FREE}(BLOCKSIZE);`, `disk.${FREE}(disk.BLOCKSIZE);`],
  [
    "destructuring",
    "const at = file_handle_array[h].offset; return at;",
    "const { offset: at } = file_handle_array[h]!; return at as number;",
  ],
  ["an inner function", "return n + h === 4;", "const sum = () => n + h; return sum() == 4;"],
  ["a method", `${FREE}(n);`, `Disk.drop(n); @ class Disk { static drop(b) { ${FREE}(b); } }`],
  ["a log", "return n;", "const log = []; log.push(n); console.log(log); return n;"],
])("in TypeScript, it sees through %s", (_, plain, disguised) => {
  expect(fragments(plain, "ts")).not.toEqual(fragments("", "ts"));
  expect(fragments(disguised, "ts")).toEqual(fragments(plain, "ts"));
});

test.each([
  [
    "which variable is which",
    "int a = n + 1, b = h + 1; a = a * b; return a;",
    "int a = n + 1, b = h + 1; a = b * b; return a;",
  ],
  ["a bound", `if (n < h) ${FREE}(n);`, `if (n <= h) ${FREE}(n);`],
  [
    "the order of dependent assignments",
    "n = h + 1; h = n * 2; return h;",
    "h = n * 2; n = h + 1; return h;",
  ],
  ["a write through a pointer", "char *p = buf + 1; *p = 0;", "char *p = buf + 1;"],
  ["a call whose result is unused", "int b = simplefs_allocDataBlock();", "int b;"],
  [
    "a global that another operation reads",
    "g = n; @ int g; int simplefs_open() { return g; }",
    "g = n; @ int g;",
  ],
])("it does not lose %s", (_, one, other) => {
  expect(fragments(one)).not.toEqual(fragments(other));
});

test("any simplefs_ function is an operation, however it is exported, but the disk layer's is not", () => {
  const c =
    "int simplefs_rename(char *a, char *b) { return -1; } void simplefs_dump() {} int main() {}";
  expect([...read(c).operations.keys()]).toEqual(["rename"]);
  const ts =
    "function f(h) { return h; } export { f as simplefs_truncate }; export const simplefs_seek = f;";
  const { operations } = read(ts, "ts");
  expect([...operations].map(([name, { tokens }]) => [name, tokens.length])).toEqual([
    ["truncate", 2],
    ["seek", 2],
  ]);
});

test("no damage to a source makes reading it fail", () => {
  const sources = [
    [C.gotos, "c"],
    [C.terse, "c"],
    [TS["ts-class"], "ts"],
    [TS["ts-exceptions"], "ts"],
  ];
  const scraps = [
    "",
    "{",
    "}",
    "(",
    ")",
    ";",
    "/*",
    '"',
    "`",
    "\n#define ",
    "=>",
    "else ",
    "for (",
    "?",
    "=",
    "\0",
    "😀",
  ];
  const edit = fc.tuple(fc.nat(3000), fc.nat(40), fc.constantFrom(...scraps));
  const property = fc.property(
    fc.constantFrom(...sources),
    fc.array(edit, { maxLength: 12 }),
    ([source, language], edits) => {
      const text = edits.reduce(
        (text, [at, cut, scrap]) => text.slice(0, at) + scrap + text.slice(at + cut),
        source,
      );
      try {
        const tokens = [...read(text, language).operations.values()].flatMap((each) => each.tokens);
        // A repair may add one line of braces.
        expect(Math.max(0, ...tokens.map(({ line }) => line))).toBeLessThanOrEqual(
          text.split("\n").length + 1,
        );
      } catch (error) {
        if (!(error instanceof Skipped)) throw error;
      }
    },
  );
  fc.assert(property, { seed: 13, numRuns: Number(process.env.RUNS ?? 150) });
});
