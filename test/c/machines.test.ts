// What other machines do differently, as far as this one can be made to do the same.

import { readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter } from "node:path";
import { execa, execaSync } from "execa";
import glob from "fast-glob";
import { describe, expect, test } from "vitest";
import { findProgram } from "../../src/runtime/c/compiler.js";
import { describeLoadFailure } from "../../src/runtime/c/diagnostics.js";
import { OPTIMISING } from "../../src/runtime/ts/engine-module.js";
import {
  COMPILER,
  CORRECT_C,
  cSubmission,
  describeC,
  describeLinuxC,
  UNHURRIED,
  withoutSystemCall,
} from "../support/c.js";
import { inject } from "../support/solutions.js";
import { ALL_PASSED, onlyWrite, SMALL_SUITE, statuses, testcase } from "../support/suites.js";
import { BIN, ROOT, workspace } from "../support/workspace.js";

const withSolution = (source = CORRECT_C, more = {}) =>
  workspace({ ...SMALL_SUITE, ...cSubmission("student", source), ...more });
const check = async (space, env) => (await space.json(["check", "student"], { env })).first;

test.each([
  ["18.19.1", ""],
  ["20.18.3", ""],
  ["22.2.0", "delete process.getBuiltinModule;"],
])("Node %s is told the version that is needed, and where to get it", async (version, more) => {
  const space = workspace({
    "old.cjs": `Object.defineProperty(process.versions, "node", { value: "${version}" }); ${more}`,
  });
  const env = { NODE_OPTIONS: "--require ./old.cjs" };
  expect(await space.run(["--help"], { env })).toMatchObject({
    exitCode: 2,
    stdout: "",
    stderr: expect.stringMatching(
      `needs Node.js 20.19 or later.* is ${version}.\n.*nodejs.org.*\n$`,
    ),
  });
});

test("this Node knows every V8 flag that the grader sets", () => {
  const known = execaSync(process.execPath, ["--v8-options"]).stdout;
  const sources = glob.sync("src/**/*.ts", { cwd: ROOT, absolute: true });
  const named = sources.flatMap((path) =>
    Array.from(
      readFileSync(path, "utf8").matchAll(/setFlagsFromString\("--(?:no-)?([\w-]+)/g),
      ([, flag]) => flag,
    ),
  );
  expect(named).toContain("heap-growing-percent");
  expect([...named, ...OPTIMISING].filter((flag) => !known.includes(`  --${flag} (`))).toEqual([]);
});

test.each([
  ["glibc", ": undefined symbol: find_inode"],
  ["musl", "Error relocating /tmp/a_b/solution.so: find_inode: symbol not found"],
  [
    "macOS 13",
    "dlopen(/a_b/solution.so, 0x000A): symbol not found in flat namespace '_find_inode'",
  ],
  [
    "macOS 11",
    "dlopen(/a_b/solution.so, 10): Symbol not found: _find_inode\n  Referenced from: /a",
  ],
])("a missing name is recognised in the words of %s", (_, reason) => {
  expect(describeLoadFailure(reason, { includes: new Map() }, []).message).toContain(
    "undefined reference to find_inode:",
  );
});

describeC("a compiler", () => {
  test.each([
    ["first on the PATH", (bin) => ({ PATH: bin + delimiter + process.env.PATH, CC: undefined })],
    ["before it in CC", (bin) => ({ CC: `${bin}/ccache ${COMPILER}` })],
    ["named in CC by its link", (bin) => ({ CC: `${bin}/gcc` })],
  ])("is found behind ccache %s", async (_, environment) => {
    const space = withSolution(CORRECT_C, { "bin/.keep": "" });
    const [ccache, real] = [space.path("bin/ccache"), findProgram("/usr/bin/ccache")];
    if (real) symlinkSync(real, ccache);
    else writeFileSync(ccache, "#!/bin/sh\nexit 1\n", { mode: 0o755 });
    symlinkSync("ccache", space.path("bin/gcc"));
    expect((await check(space, environment(space.path("bin")))).score).toBe(3);
  });
});

describeLinuxC("a build", () => {
  test("has link errors that begin with the student's own", async () => {
    const space = withSolution(inject(CORRECT_C, "write", "help();") + "int twice = 1;", {
      "student/util.c": "int twice = 2; void help(void) {}",
    });
    expect((await check(space)).problem.message.split("\n")[0]).toMatch(/multiple definition/);
  });

  test("reads nothing where the grader is installed, which Landlock cannot grant on 9p", async () => {
    const header = `#define OURS "${ROOT}/native/include/simplefs-ops.h"\n#include OURS\n`;
    const space = withSolution(header + CORRECT_C);
    expect((await check(space)).problem.message).toContain("Permission denied");
  });
});

describeC("the harness", () => {
  test.each([
    ["the rounding mode", "fegetround() != FE_TONEAREST", "fesetround(FE_UPWARD)"],
    ["a raised flag", "fetestexcept(FE_DIVBYZERO)", "feraiseexcept(FE_DIVBYZERO)"],
    ["flushing to zero", "tiny / 2 == 0", "FLUSH_TO_ZERO"],
  ])("puts back %s for the next testcase", async (_, isChanged, change) => {
    const preface = `#include <fenv.h>
      static volatile float tiny = 1.2e-38f;
      #ifdef __x86_64__
      #define FLUSH_TO_ZERO __builtin_ia32_ldmxcsr(__builtin_ia32_stmxcsr() | 0x8000)
      #else
      #define FLUSH_TO_ZERO __asm__ volatile("msr fpcr, %0" : : "r"(1L << 24))
      #endif\n`;
    // Every testcase creates one file, and the second test shows that the change took hold.
    const code = `if (${isChanged}) return -1; ${change}; if (!(${isChanged})) return -1;`;
    const space = withSolution(preface + inject(CORRECT_C, "create", code));
    expect(statuses(await check(space))).toEqual(ALL_PASSED);
  });

  test("takes requests that are larger than a pipe holds", async () => {
    const space = withSolution(CORRECT_C, {
      "testcases/4-large.ts": testcase(`fs.create("a"); const handle = fs.open("a");
        for (let n = 0; n < 5; n++) console.log(fs.write(handle, "x".repeat(60000), 1));`),
      "expected_output/4-large.out": "0\n".repeat(5),
    });
    expect((await check(space)).score).toBe(4);
  });
});

describeLinuxC("where address space cannot be limited, as on macOS", () => {
  test("memory is limited by what is resident", async () => {
    const hoard = "for (int n = 0; n < 200; n++) memset(malloc(1000000), 1, 1000000); sleep(30);";
    const space = withSolution(inject(CORRECT_C, "write", hoard));
    const run = await withoutSystemCall(space, "prlimit64", { secondArgument: "RLIMIT_AS" });
    const [result] = (await run("check", "student", ...UNHURRIED)).results;
    expect(statuses(result)).toEqual(onlyWrite("limit"));
    // The other limit would have named the line of the malloc that failed.
    expect(result.tests[1].problem).toEqual({
      message: expect.stringContaining("than 64 MB"),
      call: 3,
      operation: "write",
    });
  });
});

/** The mounts are in a namespace of the command's own, and go with it. */
const UNSHARE = ["--mount", ...(process.getuid?.() === 0 ? [] : ["--map-root-user"])];
const canMount =
  COMPILER &&
  process.platform === "linux" &&
  !execaSync("unshare", [...UNSHARE, "mount", "-t", "tmpfs", "none", workspace().dir], {
    reject: false,
  }).failed;

describe.runIf(canMount)("with a temporary folder that is mounted noexec", () => {
  const space = withSolution(CORRECT_C, { "tmp/.keep": "", "cache/.keep": "" });
  const checkWithNoexec = (...folders) => {
    const mounts = folders.map((folder) => `mount -t tmpfs -o noexec none ${folder} && `).join("");
    const command = ["sh", "-c", `${mounts}exec "$0" "$1" check student`, process.execPath, BIN];
    const env = { TMPDIR: space.path("tmp"), XDG_CACHE_HOME: space.path("cache") };
    return execa("unshare", [...UNSHARE, ...command], { cwd: space.dir, env, reject: false });
  };

  test("C is graded on a cold cache and a warm one, and nothing is left behind", async () => {
    expect((await checkWithNoexec("tmp")).exitCode).toBe(0);
    expect((await checkWithNoexec("tmp")).exitCode).toBe(0);
    expect(readdirSync(space.path("cache/simplefs-grader"))).toEqual([
      expect.stringMatching(/^harness-/),
      "kept",
    ]);
  });

  test("and a cache that is too, the cause is named", async () => {
    expect(await checkWithNoexec("tmp", "cache")).toMatchObject({
      exitCode: 2,
      stderr: expect.stringMatching(/mounted noexec[^]*TMPDIR/),
    });
  });
});
