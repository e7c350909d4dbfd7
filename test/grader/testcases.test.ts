// Testcases, expected outputs and the commands around them.

import { existsSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { CORRECT_TS, inject } from "../support/solutions.js";
import { ALL_PASSED, SMALL_SUITE, statuses, testcase } from "../support/suites.js";
import { ROOT, workspace } from "../support/workspace.js";

const SOLUTION = { "simplefs-ops.ts": CORRECT_TS };
const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");

/** One testcase for each entry, which prints `printed` and expects `saved`. */
function printing(cases) {
  return Object.fromEntries(
    Object.entries(cases).flatMap(([name, [printed, saved]]) => [
      [`testcases/${name}.ts`, testcase(`process.stdout.write(${JSON.stringify(printed)});`)],
      [`expected_output/${name}.out`, saved],
    ]),
  );
}

describe("an expected output", () => {
  test("gives the clean file's result however it was saved", async () => {
    const text = "café\tx\n\nend\n";
    const saved = {
      crlf: text.replaceAll("\n", "\r\n"),
      cr: text.replaceAll("\n", "\r"),
      bom: `\ufeff${text}`,
      utf16le: utf16(text.replaceAll("\n", "\r\n")),
      utf16be: utf16(text).swap16(),
      "utf16-no-bom": Buffer.from(text, "utf16le"),
      "windows-1252": Buffer.from(text, "latin1"),
      "no-last-newline": text.trimEnd(),
      "blank-lines-after": `${text}\n\r\n`,
    };
    const cases = Object.fromEntries(
      Object.entries(saved).map(([name, bytes]) => [name, [text, bytes]]),
    );
    const { first } = await workspace({ ...SOLUTION, ...printing(cases) }).json(["check"]);
    expect(first.tests.filter((each) => each.status !== "passed")).toEqual([]);
    expect(first.score).toBe(9);
  });

  test("is otherwise exact, unless white space is to be ignored", async () => {
    const space = workspace({
      ...SOLUTION,
      ...printing({
        blank: ["a\n\nb\n", "a\nb\n"],
        joined: ["ab\n", "a\nb\n"],
        tab: ["a b\n", "a\tb\n"],
        trailing: ["a \n", "a\n"],
      }),
    });
    const { stdout, exitCode } = await space.run(["check"]);
    expect(exitCode).toBe(1);
    expect(stdout).toContain("    - a→b\n    + a·b\n       ^");
    expect(stdout).toContain("    - a\n    + a·\n       ^");
    expect(stdout).toContain("+ (empty line)");
    const { first } = await space.json(["check", "--ignore-whitespace"]);
    expect(statuses(first)).toEqual(["passed", "failed", "passed", "passed"]);
  });

  test("is shown where it parts from the output, however far along a line that is", async () => {
    const long = "x".repeat(900);
    const space = workspace({
      ...SOLUTION,
      ...printing({ long: [`${long}got\n`, `${long}wanted\n`] }),
    });
    const { stdout } = await space.run(["check"]);
    expect(stdout).toMatch(/- \S+xwanted\n +\+ \S+xgot\n/);
    expect(Math.max(...stdout.split("\n").map((line) => line.length))).toBeLessThanOrEqual(80);
  });

  test("may hold bytes that are no text", async () => {
    const body =
      'fs.create("a"); fs.write(fs.open("a"), Uint8Array.of(0xe9, 13, 10, 0xff)); fs.dump();';
    const space = workspace({ ...SOLUTION, "testcases/raw.ts": testcase(body) });
    await space.run(["expect"]);
    expect(readFileSync(space.path("expected_output/raw.out"), "latin1")).toContain("\xe9\r\n\xff");
    expect((await space.run(["check"])).exitCode).toBe(0);
  });
});

describe("a broken suite is status 2 before anyone is graded", () => {
  const broken = (text) => ({
    ...SMALL_SUITE,
    "testcases/bad.ts": text,
    "expected_output/bad.out": "",
  });

  test.each([
    [
      "throws on the reference",
      broken(testcase('throw new Error("oops");')),
      /bad\.ts does not finish on the reference.*oops \(bad\.ts:3\)/,
    ],
    [
      "loops",
      broken(testcase("while (process.cpuUsage().user < 60e6);")),
      /bad\.ts .*its own code ran for over/,
    ],
    [
      "calls for ever",
      broken(testcase('for (let i = 0; i < 1e5; i++) fs.open("a");')),
      /over 20000 calls/,
      ["--cpu-limit", "600"],
    ],
    [
      "throws as it loads",
      broken("throw new Error('early');"),
      /bad\.ts throws as it loads.*early/,
    ],
    ["does not compile", broken("export default function ( {"), /does not compile.*bad\.ts:1/],
    ["has no function", broken("export const x = 1;"), /no default export/],
    ["is async", broken("export default async function () {}"), /is async/],
    [
      "misspells hidden",
      broken(testcase("", { hiden: true })),
      /meta\.hiden is not one of title, points, hidden/,
    ],
    [
      "has negative points",
      broken(testcase("", { points: -1 })),
      /meta\.points must be a number, 0 or more/,
    ],
    [
      "lacks its expected output",
      { ...SMALL_SUITE, "testcases/new.ts": testcase("") },
      /no expected output for new .*simplefs-grader expect/,
    ],
    ["is only helpers", { "testcases/_helper.ts": "" }, /no testcases in testcases/],
  ])("a testcase that %s", async (_, files, message, flags = []) => {
    const result = await workspace({ ...files, "submissions/a/simplefs-ops.ts": CORRECT_TS }).run([
      "grade",
      ...flags,
    ]);
    expect(result).toMatchObject({
      exitCode: 2,
      stdout: "",
      stderr: expect.stringMatching(message),
    });
  });
});

test("testcases may have helpers, constants and any encoding, and start afresh", async () => {
  const body =
    'import { BLOCKSIZE } from "simplefs-grader";\nimport { next } from "../_count.js";\n' +
    testcase("console.log(next(), BLOCKSIZE);", { points: 0.1 });
  const { first } = await workspace({
    ...SOLUTION,
    "testcases/_count.ts": utf16("let count: number = 0; export const next = () => ++count;"),
    ...Object.fromEntries(
      ["g/t10", "g/t2", "g/[é] -x"].flatMap((name) => [
        [`testcases/${name}.ts`, utf16(body)],
        [`expected_output/${name}.out`, "1 64\n"],
      ]),
    ),
  }).json(["check"]);
  expect(first.tests.map(({ name }) => name)).toEqual(["g/[é] -x", "g/t2", "g/t10"]);
  expect(first).toMatchObject({ score: 0.3, maxScore: 0.3 });
});

test("a testcase cannot hide a crash, and one that throws on a student's answer fails", async () => {
  const { first } = await workspace({
    "simplefs-ops.ts": inject(inject(CORRECT_TS, "open", "throw 1;"), "create", "return 5;"),
    "testcases/asserts.ts": testcase('if (fs.create("a") !== 0) throw new Error("not inode 0");'),
    "testcases/catches.ts": testcase('try { fs.open("a"); } catch {}'),
    "expected_output/asserts.out": "",
    "expected_output/catches.out": "",
  }).json(["check"]);
  expect(statuses(first)).toEqual(["failed", "crashed"]);
  expect(first.tests[0].problem.message).toContain("not inode 0");
});

test("a hidden testcase shows students its title and verdict, and nothing else", async () => {
  const space = workspace({
    "simplefs-ops.ts": inject(
      CORRECT_TS,
      "create",
      "console.log(filename); simplefs_readInode(-1); throw filename;",
    ),
    "testcases/secret.ts": testcase('console.log("WHISPER"); fs.create("WHISPER");', {
      title: "The title",
      hidden: true,
    }),
    "expected_output/secret.out": "WHISPER\n",
  });
  const table = await space.run(["check", "--out", "out"]);
  const json = await space.json(["check"]);
  expect(table.stdout).toContain("The title (crashed)");
  expect(json.first.warnings).toEqual([]);
  for (const shown of [table.stdout, table.stderr, json.stdout, space.read("out/results.json")]) {
    expect(shown).not.toContain("WHISPER");
  }
  expect((await space.run(["check", "--show-hidden"])).stdout).toContain("WHISPER");
});

describe("run", () => {
  test("prints a testcase's stdout and nothing else, and can keep the disk", async () => {
    const space = workspace();
    const { stdout, exitCode } = await space.run([
      "run",
      "write/overwrite-middle",
      "--disk",
      "kept.img",
    ]);
    expect([stdout, exitCode]).toEqual([
      readFileSync(`${ROOT}/expected_output/write/overwrite-middle.out`, "utf8"),
      0,
    ]);
    expect(space.read("kept.img")).toContain("n000.pu.n0WXYZl.");
  });

  test("keeps a solution's prints apart, and is 1 if it does not finish", async () => {
    const space = workspace({
      ...SMALL_SUITE,
      "mine.ts": inject(CORRECT_TS, "read", 'console.log("mine"); throw 1;'),
      "bad.ts": "(",
    });
    const result = await space.run(["run", "testcases/2-write.ts", "mine.ts"]);
    expect(result).toMatchObject({
      exitCode: 1,
      stdout: "write: 0\n",
      stderr: expect.stringMatching(/mine\n.*call 4, read/),
    });
    expect(await space.run(["run", "2-write", "bad.ts"])).toMatchObject({
      exitCode: 1,
      stdout: "",
    });
    expect(await space.run(["run", "nothing"])).toMatchObject({
      exitCode: 2,
      stderr: expect.stringContaining("No testcase matches"),
    });
  });
});

describe("expect", () => {
  test("finds stale and missing outputs, and then writes just those", async () => {
    const crlf = "create: 0\r\n";
    const space = workspace({
      ...SOLUTION,
      ...SMALL_SUITE,
      "expected_output/1-create.out": crlf,
      "expected_output/3-delete.out": "old\n",
      "testcases/new.ts": testcase("fs.state();"),
    });
    const stale = await space.run(["expect", "--check"]);
    expect(stale).toMatchObject({
      exitCode: 1,
      stdout: expect.stringMatching(/stale \S+3-delete.out\nmissing \S+new.out/),
    });
    expect(existsSync(space.path("expected_output/new.out"))).toBe(false);

    expect((await space.run(["expect"])).stdout).toContain("2 written, 2 up to date");
    expect(space.read("expected_output/new.out")).toBe(
      "disk: free inodes 8, free blocks 30\n  consistent\n",
    );
    expect(space.read("expected_output/1-create.out")).toBe(crlf);
    expect((await space.run(["expect", "--check"])).exitCode).toBe(0);
  });

  test("takes another solution, and grading then says that the reference differs", async () => {
    const space = workspace({
      ...SMALL_SUITE,
      "mine.ts": inject(CORRECT_TS, "write", "return 7;"),
    });
    await space.run(["expect", "--from", "mine.ts"]);
    const { first, stderr } = await space.json(["check", "mine.ts"]);
    expect(statuses(first)).toEqual(ALL_PASSED);
    expect(stderr).toContain("The reference does not give the expected output of 2-write");
  });

  test("never writes into the installed package, whose outputs are up to date", async () => {
    const space = workspace();
    expect((await space.run(["expect"])).exitCode).toBe(2);
    expect((await space.run(["expect", "--check"])).stdout).toBe(
      "57 expected outputs: 0 out of date, 57 up to date.\n",
    );
  });
});

test("two long lines of a diff never look the same", async () => {
  const long = "x".repeat(150);
  const { stdout } = await workspace({
    "simplefs-ops.ts": CORRECT_TS,
    "testcases/long.ts": testcase(`console.log("a\\nsame\\n${long}2\\nsame\\nc d");`),
    "expected_output/long.out": `b\nsame\n${long}1\nsame\nc\td\n`,
  }).run(["check"]);
  expect(stdout).toMatch(
    /- b\n +\+ a\n +\^\n +same\n +- …x+1\n +\+ …x+2\n +same\n +- c→d\n +\+ c·d\n/,
  );
});
