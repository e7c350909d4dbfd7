// Machines that lack something, and the cache.

import { chmodSync, existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { adviceFor } from "../../src/runtime/c/isolation.js";
import {
  COMPILER,
  CORRECT_C,
  cSubmission,
  describeC,
  describeLinuxC,
  withoutSystemCall,
} from "../support/c.js";
import { CORRECT_TS, inject } from "../support/solutions.js";
import { SMALL_SUITE } from "../support/suites.js";
import { workspace } from "../support/workspace.js";

const CLASS = {
  ...SMALL_SUITE,
  ...cSubmission("submissions/in-c", CORRECT_C),
  "submissions/in-ts/simplefs-ops.ts": CORRECT_TS,
};

test("with no compiler, TypeScript is graded, and C gets no zero but the way to install one", async () => {
  const space = workspace(CLASS);
  const env = { PATH: space.dir, CC: undefined };
  const { byId, exitCode, stderr } = await space.json(["grade"], { env });
  expect(byId["in-ts"].score).toBe(3);
  expect(byId["in-c"]).toMatchObject({ status: "error", score: null, language: "c" });
  expect([exitCode, stderr]).toEqual([2, expect.stringMatching(/install|pacman|apk/)]);
  expect((await space.run(["check", "submissions/in-ts"], { env })).exitCode).toBe(0);
});

test.skipIf(process.platform === "win32")(
  "a compiler that CC names and is not there is named",
  async () => {
    const env = { CC: "no-such-cc" };
    expect((await workspace(CLASS).run(["check", "submissions/in-c"], { env })).stderr).toContain(
      '"no-such-cc", which CC names',
    );
  },
);

describeC("the harness", () => {
  const check = async (space, env) =>
    (await space.json(["check", "submissions/in-c"], { env })).first;

  test("is built by two graders at once on a cold cache, and again if it is damaged", async () => {
    const space = workspace(CLASS);
    const env = { XDG_CACHE_HOME: space.path("cache") };
    expect(
      (await Promise.all([check(space, env), check(space, env)])).map(({ score }) => score),
    ).toEqual([3, 3]);
    const [built, ...others] = readdirSync(space.path("cache/simplefs-grader"));
    expect([readdirSync(space.path("cache/simplefs-grader", built)), others]).toEqual([
      ["facts.json", "harness"],
      ["kept"],
    ]);

    writeFileSync(space.path("cache/simplefs-grader", built, "harness"), "");
    expect((await check(space, env)).score).toBe(3);
    expect(space.read(`cache/simplefs-grader/${built}/harness`)).not.toBe("");
  });

  test("needs no home that can be written, and leaves no temporary files", async () => {
    const space = workspace({
      ...CLASS,
      "tmp/.keep": "",
      home: "a file, in which even root can make nothing",
    });
    const env = { HOME: space.path("home"), XDG_CACHE_HOME: undefined, TMPDIR: space.path("tmp") };
    expect((await check(space, env)).score).toBe(3);
    expect(readdirSync(space.path("tmp"))).toEqual([".keep"]);
  });

  test("is not kept where another user could swap it", async () => {
    const space = workspace(CLASS);
    mkdirSync(space.path("simplefs-grader"));
    chmodSync(space.path("simplefs-grader"), 0o777);
    expect((await check(space, { XDG_CACHE_HOME: space.dir })).score).toBe(3);
    expect(readdirSync(space.path("simplefs-grader"))).toEqual([]);
  });

  test("tells a broken compiler from a broken solution", async () => {
    const space = workspace(CLASS);
    const script = `#!/bin/sh\ncase "$*" in *solution.so*) echo "No space left on device" >&2; exit 1;; esac\nexec ${COMPILER} "$@"\n`;
    writeFileSync(space.path("failing-cc"), script, { mode: 0o755 });
    const result = await check(space, { CC: space.path("failing-cc"), XDG_CACHE_HOME: space.dir });
    expect(result).toMatchObject({
      status: "error",
      score: null,
      problem: { message: expect.stringContaining("cannot build even a correct solution") },
    });
  });
});

describeLinuxC("on a kernel without Landlock", () => {
  test("check runs with a notice, and grade refuses C with advice that holds in a container", async () => {
    const run = await withoutSystemCall(workspace(CLASS), "landlock_create_ruleset");
    expect(await run("check", "submissions/in-c")).toMatchObject({
      exitCode: 0,
      stderr: expect.stringContaining("Notice"),
      results: [{ isolation: "seccomp" }],
    });
    const refused = await run("grade");
    expect(refused).toMatchObject({
      exitCode: 2,
      stderr: expect.stringMatching(/A container has only[^]*--no-sandbox. That keeps seccomp/),
      results: [{ score: null }, { score: 3 }],
    });
    expect(refused.stderr).not.toMatch(/docker/i);
  });

  test("--no-sandbox keeps seccomp", async () => {
    const space = workspace(SMALL_SUITE);
    const writes = `if (mkdir("${space.path("made")}", 0700) == 0) return -1;`;
    space.write(cSubmission("submissions/a", inject(CORRECT_C, "write", writes)));
    const run = await withoutSystemCall(space, "landlock_create_ruleset");
    expect(await run("grade", "--no-sandbox")).toMatchObject({
      exitCode: 0,
      stderr: expect.stringContaining("could read your files"),
      results: [{ score: 3, isolation: "seccomp" }],
    });
    expect(existsSync(space.path("made"))).toBe(false);
  });

  test("--no-sandbox still cures a compiler that seccomp stops", async () => {
    const space = workspace(CLASS);
    const script = `#!/bin/sh\nkill -0 $$ && exec ${COMPILER} "$@"\n`;
    writeFileSync(space.path("fussy-cc"), script, { mode: 0o755 });
    const env = { CC: space.path("fussy-cc"), XDG_CACHE_HOME: space.dir };
    const run = await withoutSystemCall(space, "landlock_create_ruleset", { env });
    expect(await run("grade", "--no-sandbox")).toMatchObject({
      exitCode: 0,
      results: [{ score: 3, isolation: "none" }, { score: 3 }],
    });
  });
});

test("Docker is advised on a Mac, where it brings another kernel", () => {
  expect(adviceFor(0, "darwin")).toMatch(/--no-sandbox[^]*^docker run .* node:24 sh \S+ grade$/m);
});
