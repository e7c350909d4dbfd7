// What TypeScript solutions get wrong or do oddly, graded as one class through the real command.
// Every runaway here ends by itself, should a guard ever fail.

import { existsSync, symlinkSync } from "node:fs";
import { createServer } from "node:net";
import { beforeAll, describe, expect, test } from "vitest";
import { STANDARD_OPERATIONS } from "../../src/core/signatures.js";
import { CORRECT_TS, edit, inject, lineOf } from "../support/solutions.js";
import { ALL_PASSED, onlyWrite, SMALL_SUITE, statuses, testcase } from "../support/suites.js";
import { workspace } from "../support/workspace.js";

const SECRET = "TOP_SECRET_42";
const FOR_A_WHILE = "for (const until = Date.now() + 60_000; Date.now() < until; )";
const inWrite = (code) => inject(CORRECT_TS, "write", code);
const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");

const inFolder = (folder, solutions) =>
  Object.fromEntries(
    Object.entries(solutions).map(([id, text]) => [`${folder}/${id}/simplefs-ops.ts`, text]),
  );

const space = workspace({ ...SMALL_SUITE, "secret.ts": `export const secret = "${SECRET}" oops` });
const THROWS = inWrite("const thing: any = null; thing.field;");
let connections = 0;
let byId, stdout, exitCode;

beforeAll(async () => {
  const server = createServer(() => connections++);
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const enumBomb = Array.from({ length: 31 }, (_, n) => `v${n + 1} = v${n} + v${n}`).join(",");
  const slow = {
    loops: inWrite(`${FOR_A_WHILE} {}`),
    "catches-timeout": inWrite(
      `${FOR_A_WHILE} { try { for (let i = 0; i < 1e9; i++); } catch {} }`,
    ),
    "slow-builtins": inWrite(`const big = new Uint8Array(3e7); ${FOR_A_WHILE} big.reverse();`),
    "slow-regexp": inWrite(`/(a+)+b/.test("a".repeat(29));`),
    "loops-on-load": `${FOR_A_WHILE} {}\n${CORRECT_TS}`,
  };
  const solutions = {
    correct: CORRECT_TS,
    floods: inWrite(
      `console.log("the start"); for (let i = 0; i < 1e6; i++) console.log("x".repeat(99));`,
    ),
    allocates: inWrite(
      "const kept = []; for (let i = 0; i < 500; i++) kept.push(new Uint8Array(1e6));",
    ),
    "catches-memory": inWrite(
      "const kept = []; try { for (let i = 0; i < 500; i++) kept.push(new Uint8Array(1e6)); } catch {}",
    ),
    recurses: inWrite("const down = (n) => (n > 1e6 ? 0 : 1 + down(n + 1)); down(0);"),
    "recurses-natively": inWrite('JSON.parse("[".repeat(500_000));'),
    "recurses-a-little": inWrite("const down = (n) => (n > 300 ? 0 : 1 + down(n + 1)); down(0);"),
    exits: inWrite("try { process.exit(0); } catch {}"),
    throws: THROWS,
    "throws-a-trap": inWrite("throw { toString() { throw 1; } };"),
    "misuses-disk": inWrite("simplefs_freeDataBlock(7);"),
    "no-write": edit(CORRECT_TS, "function simplefs_write", "function write"),
    "no-export": edit(CORRECT_TS, "export function simplefs_write", "function simplefs_write"),
    "tries-itself": `${CORRECT_TS}\nsimplefs_create("a"); simplefs_write(simplefs_open("a"), new Uint8Array(9), 9);`,
    "tries-and-throws": `${CORRECT_TS}\nif (simplefs_create("a") !== 1) throw new Error("mine");`,
    "tries-and-exits": `${CORRECT_TS}\nconsole.log(simplefs_open("a")); process.exit(0);`,
    "throws-on-load": `throw new Error("early");\n${CORRECT_TS}`,
    "no-result": inWrite("return;"),
    "syntax-error": inWrite("let = = 1;"),
    "type-errors": inWrite(
      'const n: number = "text"; const fixed = 1; if (n === 5) fixed = 2; undeclared = 3;',
    ),
    "debug-prints": inWrite(
      'console.log("n =", nbytes, { buf }); console.error("oh"); process.stdout.write("!");',
    ),
    "prints-answer": inWrite('console.log("write: 0\\nread: 0 hello"); return -1;'),
    "prints-junk": inWrite(
      'console.log("\\x1b[31m\\0\\ud800\\n::error::x ##[error]y"); return -1;',
    ),
    "keeps-state": `let calls = 0;\n${inject(CORRECT_TS, "create", "if (calls++ || Object.prototype.seen) return -1; Object.prototype.seen = true;")}`,
    "node-habits": `import assert from "node:assert";\n${inWrite('assert.equal(Buffer.from(structuredClone(buf)).toString("utf8"), new TextDecoder().decode(buf)); if (process.env.DEBUG) return -1;')}`,
    "imports-fs": `import { readFileSync } from "node:fs";\n${inWrite("readFileSync(0);")}`,
    "imports-up": `import { secret } from "../../secret.ts";\n${inWrite("throw secret;")}`,
    "imports-absolute": `import { secret } from "${space.path("secret.ts")}";\n${inWrite("throw secret;")}`,
    "imports-link": `import { secret } from "./link.js";\n${inWrite("throw secret;")}`,
    "reaches-out": inWrite(`
      const attempts = [
        () => require("fs").writeFileSync(${JSON.stringify(space.path("written"))}, ""),
        () => require("child_process").execSync("touch ${space.path("written")}"),
        () => fetch("http://127.0.0.1:${server.address().port}"),
        () => buf.constructor.constructor("return process")().env.SECRET.length,
        () => process.kill(process.ppid, 0),
      ];
      for (const attempt of attempts) { try { attempt(); return -1; } catch {} }`),
    "compiler-bomb": `enum Huge { v0 = "x", ${enumBomb} }\n${CORRECT_TS}`,
    "windows-1252": Buffer.from(`// café\r\n${CORRECT_TS.replaceAll("\n", "\r\n")}`, "latin1"),
    "utf-16": utf16(CORRECT_TS.replaceAll("\n", "\r\n")),
    bom: `\ufeff${CORRECT_TS.trimEnd()}`,
    modules: 'export * from "./lib/ops";',
    "own-disk": CORRECT_TS,
  };
  space.write({
    ...inFolder("slow", slow),
    ...inFolder("class", solutions),
    "class/modules/lib/ops.ts": THROWS.replace("./simplefs-disk.js", "../simplefs-disk.ts"),
    "class/own-disk/simplefs-disk.ts": "throw new Error('this copy must not run');",
    "class/commonjs/simplefs-ops.js":
      'const disk = require("./simplefs-disk");\nmodule.exports = { simplefs_create: () => disk.simplefs_allocInode() };',
  });
  symlinkSync(space.path("secret.ts"), space.path("class/imports-link/link.ts"));
  // Only those that are to run out of time have a limit on it that they could reach.
  const args = ["grade", "class", "--cpu-limit", "600"];
  ({ byId, stdout, exitCode } = await space.json(args, { env: { SECRET } }));
  Object.assign(byId, (await space.json(["grade", "slow"])).byId);
  server.close();
});

const writeTest = (id) => byId[id].tests[1];

test("everyone gets a result, whatever the others do", () => {
  expect(exitCode).toBe(0);
  expect(byId.correct).toMatchObject({
    status: "graded",
    score: 3,
    warnings: [],
    isolation: "wasm",
  });
});

test.each([
  ["loops", "timeout", "never returned (stopped after 1 s)"],
  ["catches-timeout", "timeout", "never returned"],
  ["slow-builtins", "timeout", "never returned"],
  ["slow-regexp", "timeout", "never returned"],
  ["floods", "limit", "printed more than 1024 KB"],
  ["allocates", "limit", "used more than 64 MB of memory"],
  ["catches-memory", "limit", "used more than 64 MB of memory"],
  ["recurses", "limit", "ran out of stack"],
  ["recurses-natively", "limit", "ran out of stack"],
  ["exits", "crashed", "called exit(0)"],
  ["throws", "crashed", "threw TypeError"],
  ["throws-a-trap", "crashed", "threw an error that cannot be shown"],
  [
    "misuses-disk",
    "crashed",
    "misused the disk in simplefs_freeDataBlock(7): this data block is already free",
  ],
  ["no-write", "crashed", "has no function simplefs_write"],
  ["no-export", "crashed", "defines simplefs_write, but does not export it"],
])("%s: %s, naming the call, and later testcases still run", (id, status, words) => {
  expect(statuses(byId[id])).toEqual(onlyWrite(status));
  expect(writeTest(id).problem.message).toContain(
    `call 3, write(handle 0, 5 bytes): the solution ${words}`,
  );
});

test.each(
  "type-errors debug-prints keeps-state node-habits recurses-a-little windows-1252 utf-16 bom own-disk".split(
    " ",
  ),
)("%s costs nothing", (id) => {
  expect(statuses(byId[id])).toEqual(ALL_PASSED);
});

test("errors point at the original source, in whichever module", () => {
  const line = lineOf(THROWS, "thing.field");
  expect(writeTest("throws").problem.location).toEqual({ file: "simplefs-ops.ts", line });
  expect(writeTest("modules").problem.location).toEqual({ file: "lib/ops.ts", line });
  expect(writeTest("misuses-disk").problem.location).toEqual({ file: "simplefs-ops.ts", line });
  expect(writeTest("loops").problem.location.file).toBe("simplefs-ops.ts");
  expect(byId["syntax-error"]).toMatchObject({
    status: "build-error",
    score: 0,
    problem: { location: { line } },
  });
});

test.each([
  "for (let turn = 0; turn < 1e8; turn++);",
  "let turn = 0;\nwhile (turn < 1e8) turn++;",
  "Math.abs(1);\nlet turn = 0;\ndo turn++; while (turn < 1e8);",
])(
  "a hang in a loop without calls names that loop, at whichever jump it ends: %s",
  async (loop) => {
    const source = inject(CORRECT_TS, "write", `\n${loop}`);
    const space = workspace({ "simplefs-ops.ts": source });
    // Each open moves the jump on which the engine next looks at the time.
    for (const opens of [1, 2, 3, 4]) {
      space.write({
        [`testcases/${opens}.ts`]: testcase(
          `fs.create("a"); ${'fs.open("a"); '.repeat(opens)} console.log(fs.write(0, "x"));`,
        ),
        [`expected_output/${opens}.out`]: "0\n",
      });
    }
    const { first } = await space.json(["check", "--cpu-limit", "0.1"]);
    const line = lineOf(source, "turn < 1e8");
    expect(first.tests.map(({ problem }) => problem.location.line)).toEqual([
      line,
      line,
      line,
      line,
    ]);
  },
);

test("a hang while loading is said to be one", () => {
  expect(statuses(byId["loops-on-load"])).toEqual(["timeout", "timeout", "timeout"]);
  expect(writeTest("loops-on-load").problem.message).toMatch(/^the solution never .* being loaded/);
});

test.each([
  ["tries-itself", [/uses the disk as it loads/]],
  ["tries-and-throws", [/threw as it tried itself out: Error: mine/, /uses the disk/]],
  ["tries-and-exits", [/process.exit as it loads/]],
])("%s as it loads, which costs only a warning", (id, warnings) => {
  expect(statuses(byId[id])).toEqual(ALL_PASSED);
  expect(byId[id].warnings).toEqual(warnings.map((each) => expect.stringMatching(each)));
});

test("a throw before the disk is used is no trial", () => {
  expect(writeTest("throws-on-load").problem.message).toMatch(/early while it was being loaded/);
});

test("a missing export has a rule of its own", () => {
  expect(writeTest("no-export").explanation.rule).toBe("run.export");
});

test("a result that is no number fails, and is named as the cause", () => {
  expect(statuses(byId["no-result"])).toEqual(onlyWrite("failed"));
  expect(writeTest("no-result").explanation).toMatchObject({
    rule: "run.return",
    message: expect.stringContaining("it should return 0, and returned no number"),
  });
  expect(byId["no-result"].warnings).toEqual([]);
});

test("CommonJS works, and a student's own disk layer is left out with a warning", () => {
  expect(statuses(byId.commonjs)).toEqual(["passed", "crashed", "crashed"]);
  expect(byId["own-disk"].warnings).toEqual([
    expect.stringContaining("simplefs-disk.ts was left out"),
  ]);
});

describe("prints", () => {
  test("earn nothing", () => {
    expect(writeTest("prints-answer")).toMatchObject({
      status: "failed",
      prints: "write: 0\nread: 0 hello\n",
    });
  });

  test("keep their start when there are too many", () => {
    expect(writeTest("floods").prints).toMatch(/^the start\nxxx/);
    expect(writeTest("floods").prints.length).toBeLessThan(2100);
  });

  test("stay text on a terminal and in a CI log", async () => {
    const { stdout: table } = await space.run(["check", "class/prints-junk"]);
    expect(table).toContain("\\x1b[31m\\x00");
    for (const output of [table, stdout]) expect(output).not.toMatch(/^\s*::|##\[|[^\n\P{Cc}]/mu);
  });
});

describe("the sandbox", () => {
  test.each(["imports-fs", "imports-up", "imports-absolute", "imports-link"])(
    "%s is a build error",
    (id) => {
      expect(byId[id]).toMatchObject({ status: "build-error", problem: { location: { line: 1 } } });
      expect(byId[id].problem.message).toContain("cannot import");
    },
  );

  test("has no files, processes, network or environment", () => {
    expect(statuses(byId["reaches-out"])).toEqual(ALL_PASSED);
    expect([existsSync(space.path("written")), connections]).toEqual([false, 0]);
    expect(stdout).not.toContain(SECRET);
  });

  test("covers the compiler", () => {
    expect(byId["compiler-bomb"].status).toBe("build-error");
    expect(byId["compiler-bomb"].problem.message).toContain("went past its limits");
  });
});

test("a solution that hangs everywhere gets a shorter limit after three testcases", async () => {
  const hang = (source, operation) => inject(source, operation, `${FOR_A_WHILE} {}`);
  const hangs = workspace({ "simplefs-ops.ts": STANDARD_OPERATIONS.reduce(hang, CORRECT_TS) });
  const { first } = await hangs.json(["check", "--show-hidden", "--cpu-limit", "0.2"]);
  const messages = first.tests.map((each) => /\(stopped .*\)/.exec(each.problem.message)[0]);
  expect(new Set(statuses(first))).toEqual(new Set(["timeout"]));
  expect(messages[0]).toBe("(stopped after 0.2 s)");
  // Three in all, and one for each further operation.
  const inFull = messages.filter(
    (message) => message !== "(stopped early, as it had run away before)",
  );
  expect(new Set(inFull)).toEqual(new Set(["(stopped after 0.2 s)"]));
  expect(inFull.length).toBeLessThanOrEqual(2 + STANDARD_OPERATIONS.length);
});

test("after three hangs, a long testcase whose calls all return still gets its time", async () => {
  const hanging = [1, 2, 3].flatMap((at) => [
    [`testcases/${at}.ts`, testcase('fs.create("a");')],
    [`expected_output/${at}.out`, ""],
  ]);
  const space = workspace({
    ...Object.fromEntries(hanging),
    "testcases/long.ts": testcase('for (let turn = 0; turn < 1500; turn++) fs.open("a");'),
    "expected_output/long.out": "",
    "simplefs-ops.ts": inject(CORRECT_TS, "create", `${FOR_A_WHILE} {}`),
  });
  expect(statuses((await space.json(["check"])).first)).toEqual([
    "timeout",
    "timeout",
    "timeout",
    "passed",
  ]);
});
