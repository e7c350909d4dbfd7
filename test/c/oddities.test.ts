// The ways in which real C solutions arrive and go wrong, graded as one class.
// Every runaway here ends by itself, should a guard ever fail.

import { readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { CORRECT_C, cSubmission, describeC, OPS_HEADER, UNHURRIED } from "../support/c.js";
import { edit, inject, lineOf } from "../support/solutions.js";
import { ALL_PASSED, onlyWrite, SMALL_SUITE, statuses } from "../support/suites.js";
import { ROOT, workspace } from "../support/workspace.js";

const inWrite = (code, before = "") => before + inject(CORRECT_C, "write", code);
const crlf = (text) => text.replaceAll("\n", "\r\n");
const A_WHILE = "for (volatile long turn = 0; turn < 20000000000L; turn++)";
const LINE = lineOf(inWrite("HERE"), "HERE");
const NO_DISK_INCLUDE = OPS_HEADER.replace('#include "simplefs-disk.h"', "");
const NEEDS_HELPER = inWrite("if (answer() != 42) return -1;");
const WITHOUT_WRITE = edit(CORRECT_C, "int simplefs_write(", "int unused_write(");

/** Each is a source, or a source and the other files of its folder. */
const SOLUTIONS = {
  correct: CORRECT_C,
  "no-return": inWrite("helper();", "static int helper(void) {\n}\n"),
  "no-header": [CORRECT_C, { "simplefs-ops.h": undefined }],
  "header-without-disk": [
    `#include "simplefs-disk.h"\n${CORRECT_C}`,
    { "simplefs-ops.h": NO_DISK_INCLUDE },
  ],
  "no-disk-anywhere": [CORRECT_C, { "simplefs-ops.h": NO_DISK_INCLUDE }],
  "lost-header": `#include "notes.h"\n${CORRECT_C}`,
  "own-headers": [
    inWrite("if (!YES) return -1;"),
    {
      "simplefs-ops.h": crlf(`${OPS_HEADER}#include "INC\\More.h"\n`),
      "inc/more.h": crlf("#define YES \\\n 1\nint shared;\n"),
    },
  ],
  "own-disk": [
    CORRECT_C,
    {
      "simplefs-disk.c": "#error not ours",
      "simplefs-disk.h": "#error not ours",
      "simplefs-disk.h.gch": "stale",
    },
  ],
  "kits-disk": [CORRECT_C, { "simplefs-disk.c": readFileSync(`${ROOT}/native/simplefs-disk.c`) }],
  "own-main": `#include "simplefs-disk.c"\n${CORRECT_C}\nint main() { abort(); }`,
  "own-array": edit(CORRECT_C, "extern struct", "struct"),
  "own-names": inWrite(
    "bool yes = true; if (MIN(1, 2) != yes) return -1;",
    "typedef int bool;\nenum { false, true };\nint MIN(int a, int b) { return a; }\n",
  ),
  "shadows-libc": inWrite(
    "if (strfry(3) != 4 || ++y1 != 1) return -1;",
    "int y1;\nint strfry(int n) { return n + 1; }\n",
  ),
  "old-style": inWrite("int *p = 0; long n = p; later(1);") + "\nlater(x) { return; }",
  superblock: inWrite(
    "struct superblock_t s; simplefs_readSuperBlock(&s); if (s.inode_freelist[0] != '1') return -1;",
  ),
  "disk-fd": inWrite(
    'extern int DISK_FD; char name[8]; lseek(DISK_FD, 0, SEEK_SET); if (read(DISK_FD, name, 8) != 8 || memcmp(name, "simplefs", 8)) return -1;',
  ),
  "reads-minus-one": inWrite("char junk[BLOCKSIZE]; simplefs_readDataBlock(-1, junk);"),
  "reads-unwritten-block": inWrite("char junk[BLOCKSIZE]; simplefs_readDataBlock(29, junk);"),
  "debug-prints": inWrite('printf("n = %d\\n", nbytes); fputs("oh", stderr); simplefs_dump();'),
  maths: inWrite("if (ceil(nbytes / 64.0) != 1) return -1;", "#include <math.h>\n"),
  "static-libc": inWrite("atexit(abort);"),
  uninitialised: inWrite(
    "int never, junk[50]; char *old = malloc(40); memset(old, 1, 40); free(old); char *heap = realloc(malloc(40), 4000); if (never || junk[25] || heap[20] || heap[3000]) return -1;",
  ),
  "small-slips": inject(
    inWrite(
      "char copy[300]; memcpy(copy, buf, 300); char *b = malloc(24); memset(b, 1, 40); free(b); free(malloc(24));",
    ),
    "create",
    "char name[8]; memcpy(name, filename, 8); if (name[7]) return -1;",
  ),
  overruns: inject(CORRECT_C, "read", "buf[nbytes] = 0;"),
  helper: [
    NEEDS_HELPER,
    {
      "util.c": "int base(void); int answer(void) { return base() + 2; }",
      "lib/base.c": "int base(void) { return 40; }\nint main() {}",
      "util-old.c": "int answer(void) { return 0; }",
      "broken.c": "not C",
      "simplefs-ops-old.c": `${CORRECT_C}\nint answer(void) { return 0; }`,
      "t.c": "int answer(void) { return 0; }\nint main() { simplefs_formatDisk(); }",
    },
  ],
  "spare-copy": [WITHOUT_WRITE, { "simplefs-ops-old.c": CORRECT_C }],
  split: [
    WITHOUT_WRITE,
    { "write.c": "int simplefs_write(int h, char *b, int n) { return unused_write(h, b, n); }" },
  ],
  "utf-16": Buffer.from(`\ufeff${crlf(CORRECT_C)}`, "utf16le"),
  "latin-1": Buffer.from(`/* caf\xe9 */\n${CORRECT_C}`, "latin1"),

  "compile-error": inWrite("int x = \x1b[31m nothing;"),
  "undefined-name": NEEDS_HELPER,
  "broken-helper": [NEEDS_HELPER, { "util.c": "int answer(void) { return }" }],
  "macro-bomb": `#define A0 1+\n${Array.from({ length: 27 }, (_, n) => `#define A${n + 1} A${n} A${n}\n`).join("")}int x = A27 1;`,
  "huge-object": `char big[200000000] = {1};\n${CORRECT_C}`,

  segfaults: inWrite("*(volatile int *)0 = 1;"),
  "segfaults-in-libc": inWrite("memcpy((char *)(long)nbytes, buf, nbytes);"),
  divides: inWrite("nbytes /= nbytes - 5; raise(8);"),
  asserts: inWrite("assert(nbytes == 0);"),
  exits: inWrite("exit(0);"),
  "kills-itself": inWrite("raise(9);"),
  "misuses-disk": inWrite("simplefs_freeDataBlock(7);"),
  "long-overrun": inWrite("memset(buf, 1, 1000000);"),
  "meddles-with-pipes": inWrite(
    'for (int fd = 3; fd < 20; fd++) if (lseek(fd, 0, SEEK_CUR) < 0) write(fd, "xx", 2); sleep(20);',
  ),
  loops: inWrite(`${A_WHILE};`),
  "ignores-signals": inWrite(
    `for (int n = 1; n < 32; n++) signal(n, SIG_IGN); ${A_WHILE};`,
    "#include <signal.h>\n",
  ),
  sleeps: inWrite("sleep(60);"),
  floods: inWrite('puts("the start"); for (int i = 0; i < 1000000; i++) printf("%99d\\n", i);'),
  allocates: inWrite("for (int i = 0; i < 500; i++) memset(malloc(1000000), 1, 1000000);"),
  recurses: inWrite(
    "down(0);",
    "int down(int n) { char frame[100]; return n > 1000000 ? 0 : 1 + down(n + 1); }\n",
  ),
  "prints-answer": inWrite('printf("write: 0\\nread: 0 hello\\n\\xff\\x1b%c", 0); return -1;'),
  "keeps-state": inject(CORRECT_C, "create", "static int calls; if (calls++) return -1;"),
};

/** These alone are graded against the clock, so that no other can meet that limit before its own. */
const OUT_OF_TIME = ["loops", "ignores-signals", "sleeps"];

describeC("C solutions", () => {
  let byId, exitCode, stdout, results;
  const space = workspace(SMALL_SUITE);
  const writeTest = (id) => byId[id].tests[1];

  beforeAll(async () => {
    for (const [id, files] of Object.entries(SOLUTIONS)) {
      const folder = OUT_OF_TIME.includes(id) ? "timed" : "class";
      space.write(cSubmission(`${folder}/${id}`, ...(Array.isArray(files) ? files : [files])));
    }
    ({ byId, exitCode, stdout, results } = await space.json(["grade", "class", ...UNHURRIED]));
    Object.assign(byId, (await space.json(["grade", "timed"])).byId);
  });

  test("all get a result, which names the compiler and shows none of our paths", () => {
    expect(exitCode).toBe(0);
    expect(results.compiler).toMatch(/\d+\.\d+/);
    expect(stdout).not.toMatch(/simplefs-grader-|native\/include/);
  });

  test.each(
    `correct header-without-disk own-headers kits-disk own-array own-names shadows-libc
     reads-unwritten-block debug-prints maths static-libc small-slips split utf-16
     latin-1 keeps-state`.split(/\s+/),
  )("%s passes, with no warning", (id) => {
    expect(byId[id].problem).toBeUndefined();
    expect(statuses(byId[id])).toEqual(ALL_PASSED);
    expect(byId[id].warnings).toEqual([]);
  });

  test.each([
    ["no-return", "simplefs-ops.c:2: the compiler warns: "],
    ["old-style", "the compiler warns: "],
    ["uninitialised", "uninitialized"],
    ["no-header", "simplefs-ops.h is missing"],
    ["no-disk-anywhere", "needs simplefs-disk.h"],
    ["lost-header", "notes.h is included, but was not submitted"],
    ["own-disk", "simplefs-disk.c was left out"],
    ["own-main", "has a main function"],
    ["helper", "lib/base.c has a main function"],
    ["superblock", "The handout allows only the functions in simplefs-disk.h"],
    ["disk-fd", "uses DISK_FD"],
    ["reads-minus-one", "simplefs_readDataBlock(-1) reads outside the data blocks"],
    ["overruns", "simplefs_read wrote past the end of the caller's buffer"],
  ])("%s costs a warning, not the grade", (id, warning) => {
    expect(statuses(byId[id])).toEqual(ALL_PASSED);
    expect(byId[id].warnings).toContainEqual(expect.stringContaining(warning));
  });

  test.each([
    ["compile-error", new RegExp(`^simplefs-ops.c:${LINE}:\\d+: error`, "m")],
    ["undefined-name", new RegExp(`^simplefs-ops.c:${LINE}: error: undefined reference to answer`)],
    ["broken-helper", /^util\.c:1:\d+: error/m],
    ["macro-bomb", /went past its limits/],
    ["huge-object", /went past its limits/],
  ])("%s is a build error, said once", (id, message) => {
    expect(byId[id]).toMatchObject({
      status: "build-error",
      score: 0,
      problem: { message: expect.stringMatching(message) },
    });
    expect(byId[id].problem.message).not.toContain("\x1b");
    expect(byId[id].tests.filter((each) => each.problem)).toEqual([]);
  });

  test.each([
    ["segfaults", "crashed", "crashed with SIGSEGV", LINE],
    ["segfaults-in-libc", "crashed", "crashed with SIGSEGV", LINE],
    ["divides", "crashed", "crashed with SIGFPE", LINE],
    ["asserts", "crashed", "crashed with SIGABRT", LINE],
    ["exits", "crashed", "called exit(0)", LINE],
    ["kills-itself", "crashed", "crashed with SIGKILL"],
    [
      "misuses-disk",
      "crashed",
      "misused the disk in simplefs_freeDataBlock(7): this data block is already free",
      LINE,
    ],
    ["long-overrun", "crashed", "crashed with SIGSEGV", LINE],
    ["meddles-with-pipes", "crashed", "wrote over the harness's memory or used its pipes"],
    ["spare-copy", "crashed", "has no function simplefs_write"],
    ["loops", "timeout", "never returned", LINE],
    ["ignores-signals", "timeout", "never returned"],
    ["sleeps", "timeout", "never returned", LINE],
    ["floods", "limit", "printed more than 1024 KB", LINE],
    ["allocates", "limit", "used more than 64 MB of memory", LINE],
    ["recurses", "limit", "ran out of stack", 1],
  ])("%s: %s, naming the call, and later testcases still run", (id, status, words, line) => {
    expect(statuses(byId[id])).toEqual(onlyWrite(status));
    const { message, location } = writeTest(id).problem;
    expect(message).toContain(`call 3, write(handle 0, 5 bytes): the solution ${words}`);
    if (line && process.platform === "linux")
      expect(location).toEqual({ file: "simplefs-ops.c", line });
  });

  test("prints earn nothing, keep their start, and show stray bytes", () => {
    expect(writeTest("prints-answer")).toMatchObject({
      status: "failed",
      prints: "write: 0\nread: 0 hello\n\\xff\\x1b\\x00",
    });
    expect(writeTest("floods").prints).toMatch(/^the start\n/);
    expect(writeTest("asserts").prints).toContain("nbytes == 0");
  });

  // Lines come from addr2line.
  test.runIf(process.platform === "linux")(
    "--sanitize gives advice with file and line, and changes no score",
    async () => {
      const source = inject(
        inWrite("volatile int big = 2147483647; big += nbytes;"),
        "create",
        "char name[8]; volatile int eight = 8; memcpy(name, filename, eight);",
      );
      space.write({
        ...cSubmission("sanitized/slips", source),
        ...cSubmission("sanitized/clean", CORRECT_C),
      });
      const sanitized = await space.json([
        "grade",
        "sanitized",
        "--sanitize",
        "--no-sandbox",
        ...UNHURRIED,
      ]);
      const confined = await space.json(["check", "sanitized/slips", "--sanitize", ...UNHURRIED]);
      expect(sanitized.byId.clean.sanitizer).toEqual([]);
      for (const { score, sanitizer } of [sanitized.byId.slips, confined.first]) {
        expect(score).toBe(3);
        expect(sanitizer).toEqual([
          {
            message: expect.stringContaining("past the end of"),
            location: { file: "simplefs-ops.c", line: lineOf(source, "eight") },
          },
          {
            message: expect.stringContaining("signed integer overflow"),
            location: { file: "simplefs-ops.c", line: lineOf(source, "big") },
          },
        ]);
      }
    },
  );

  test.runIf(process.platform === "linux")(
    "--sanitize names each halt for what it is",
    async () => {
      const halts = {
        pointer: ["struct inode_t *unset; simplefs_readInode(0, unset);", "crashed with SIGSEGV"],
        assertion: ["assert(!filename);", "crashed with SIGABRT"],
        misuse: ["simplefs_freeInode(9);", "misused the disk"],
      };
      for (const [id, [code]] of Object.entries(halts)) {
        space.write(cSubmission(`halting/${id}`, inject(CORRECT_C, "create", code)));
      }
      const { byId } = await space.json(["grade", "halting", "--sanitize", ...UNHURRIED]);
      for (const [id, [code, said]] of Object.entries(halts)) {
        expect(byId[id].sanitizer).toContainEqual({
          message: expect.stringContaining(`Under the sanitizers, the solution ${said}`),
          location: {
            file: "simplefs-ops.c",
            line: lineOf(inject(CORRECT_C, "create", code), code),
          },
        });
      }
    },
  );
});
