// What is left of check's output on a terminal of 80 by 24, above the prompt.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { expect, test } from "vitest";
import { COMPILER, CORRECT_C } from "../support/c.js";
import { CORRECT_TS, edit, inject, lineOf } from "../support/solutions.js";
import { BIN, ROOT, workspace } from "../support/workspace.js";

const lastScreen = (output) =>
  output
    .trimEnd()
    .split("\n")
    .flatMap((line) => line.match(/.{1,80}/g) ?? [""])
    .slice(-23)
    .join("\n");

async function check(language, source, ...args) {
  const space = workspace({ [`simplefs-ops.${language}`]: source });
  return lastScreen((await space.run(["check", ...args], { all: true })).all);
}

/** The source without the return that ends seek. */
const withoutReturn = (source) =>
  source.replace(/(simplefs_seek\([^]*?)^ {2}return (0|OK);\n/m, "$1");

const CHATTY = inject(
  edit(CORRECT_C, "inode->file_size = size;", "inode->file_size = size + 1;"),
  "write",
  'for (int i = 0; i < 30; i++) printf("debug %d: %0150d\\n", i, nbytes);',
);
const CRASHING = inject(CORRECT_C, "seek", "*(volatile int *)0 = nseek;");
const starter = (language) =>
  readFileSync(join(ROOT, `kit/${language}/simplefs-ops.${language}`), "utf8");

const CASES = [
  [
    "a hang among stubs",
    "ts",
    inject(starter("ts"), "open", "for (;;);"),
    ["open/missing", "write"],
    /open\("\w+"\): the solution never returned/,
  ],
  ["a missing return in TypeScript", "ts", withoutReturn(CORRECT_TS), ["seek"], /Rule run\.return/],
  ["a missing return in C", "c", withoutReturn(CORRECT_C), ["seek"], /without a return/],
  [
    "a crash",
    "c",
    CRASHING,
    ["seek"],
    new RegExp(`SIGSEGV[^]*ops.c:${lineOf(CRASHING, "volatile")}`),
  ],
  ["a hang", "ts", inject(CORRECT_TS, "delete", "for (;;);"), ["delete/missing"], /never returned/],
  [
    "a chatty solution",
    "c",
    CHATTY,
    ["write/small"],
    /printed:\n +│ debug 0: 0+…\n[^]*repro write/,
  ],
].filter(([, language]) => COMPILER || language === "ts");

test.for(CASES)("%s ends with what to fix first", async ([, language, source, groups, said]) => {
  const screen = await check(language, source, ...groups.flatMap((group) => ["--filter", group]));
  const closing = screen.slice(screen.indexOf("Fix this first"));
  expect(closing).toMatch(/^Fix this first \(up to [\d.]+ points? in \d+ testcases?\)\n/);
  expect(closing).toMatch(/\n {2}call \d+, \w+\([^]*simplefs-ops\.(c|ts):\d+/);
  expect(closing).toMatch(said);
  expect(screen).not.toContain("they cost no points)\n  - simplefs_seek");
});

test.for(COMPILER ? ["ts", "c"] : ["ts"])(
  "the %s starter fits, and says where to begin",
  async (language) => {
    const space = workspace({ [`simplefs-ops.${language}`]: starter(language) });
    const { all } = await space.run(["check"], { all: true });
    expect(lastScreen(all)).toBe(all.trimEnd());
    expect(all).toContain("Not written yet: create, open, close, write, read, seek, delete (up to");
    expect(all).toMatch(
      /create is not written yet. Begin there[^]*simplefs_create[^]*--filter create\n/,
    );
  },
);

test("the stubs fold into one line, and the first of them is next", async () => {
  const stubbed = CORRECT_TS.replace(
    /(function simplefs_(?:seek|write)\(.*\{\n)[^]*?\n\}/g,
    "$1  return -1;\n}",
  );
  const space = workspace({ "simplefs-ops.ts": stubbed });
  const { stdout } = await space.run([
    "check",
    "--filter",
    "seek/past-end",
    "--filter",
    "close",
    "--filter",
    "write/small",
  ]);
  expect(stdout).toContain("\nNot written yet: write, seek (up to 5 points in 2 testcases).\n");
  expect(stdout).toMatch(/^passed .* close\//m);
  expect(stdout).not.toMatch(/^failed|seek is not written/m);
  expect(stdout).toMatch(/Fix this first \(up to 2 points in 1 testcase\)\n✗ write is not written/);
});

test.runIf(COMPILER)("the first of many compiler errors is said again at the end", async () => {
  const source = CORRECT_C.replaceAll("return NONE;", "return NONE").replaceAll(
    "&inode)",
    "&inod)",
  );
  expect(await check("c", source)).toMatch(
    /Fix this first.*\n {2}simplefs-ops\.c:1[01]:\d+: error/,
  );
});

test("a full pass points on to explore", async () => {
  expect(await check("ts", CORRECT_TS, "--filter", "close")).toMatch(/Next, run .*explore/);
});

test("with no call to name, the start of a long diff stays in view", async () => {
  const space = workspace({
    "simplefs-ops.ts": inject(CORRECT_TS, "create", 'console.log("chat\\n".repeat(40));'),
    "testcases/a.ts": 'export default (fs) => { fs.create("a"); fs.dump(); };',
    "expected_output/a.out": "something else\n",
  });
  const screen = lastScreen((await space.run(["check"])).stdout);
  expect(screen).toMatch(/Fix this first[^]*- something else/);
});

test("--watch ends the same way, with a command that works from where it was run", async () => {
  const halfWritten = inject(CORRECT_TS, "read", "nbytes--;").replace(
    /(function simplefs_write\(.*\{\n)[^]*?\n\}/,
    "$1  return -1;\n}",
  );
  const space = workspace({ "my work/simplefs-ops.ts": halfWritten });
  const watching = execa(
    process.execPath,
    [BIN, "check", "my work", "--watch", "--filter", "read"],
    {
      cwd: space.dir,
      all: true,
      reject: false,
      env: { NO_COLOR: "1" },
    },
  );
  let output = "";
  for await (const line of watching.iterable({ from: "all" })) {
    output += `${line}\n`;
    if (line.startsWith("Watching")) watching.kill();
  }
  expect(lastScreen(output)).toMatch(
    /Fix this first[^]*call \d+, read[^]*stood in for your write[^]*repro read\/\S+ 'my work' --to repro\.ts/,
  );
});
