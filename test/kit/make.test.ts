// A C kit, as a student who has no Node uses it.

import { cpSync, existsSync, readFileSync, rmSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { COMPILER, CORRECT_C, describeC } from "../support/c.js";
import { sourceOf } from "../support/labs.js";
import { inject } from "../support/solutions.js";
import { ROOT, workspace } from "../support/workspace.js";
import { makeWithoutNode, runIn, testcase, untar } from "./support.js";

async function kitOf(files, ...flags) {
  const space = workspace(files);
  const handout = await space.run(["handout", "kit", "--lang", "c", ...flags]);
  expect(handout.exitCode, handout.stderr).toBe(0);
  const make = makeWithoutNode(space.path("kit"));
  const check = (source, ...args) => {
    space.write({ "kit/simplefs-ops.c": source });
    return make("check", ...args);
  };
  return { space, handout, make, check };
}

describeC("a kit of the shipped testcases", () => {
  let kit;
  beforeAll(async () => {
    const filters = [
      "create/new-files",
      "write/{small,keeps-offset,overwrite-middle}",
      "open/starts-at-zero",
    ];
    kit = await kitOf({}, "--cpu-limit", "0.2", ...filters.flatMap((each) => ["--filter", each]));
  });

  test("the starter's many failures are told as one", async () => {
    const { stdout, stderr, failed } = await kit.make();
    expect(failed).toBe(true);
    expect(stderr).not.toContain("warning");
    expect(stdout.match(/^FAILED.*/gm)).toEqual([expect.stringContaining("create/new-files")]);
    expect(stdout).toContain("The same rule is broken in 4 more testcases.");
    expect(stdout).toContain("With Node.js");
  });

  test.each(["highest-handle-first", "highest-inode-first", "junk-past-the-end"])(
    "%s passes",
    async (name) => {
      expect(await kit.check(sourceOf(name, "c"))).toMatchObject({
        exitCode: 0,
        stdout: expect.stringContaining("5 of 5 public testcases pass"),
      });
    },
  );

  test("a bug that the testcases undo fails only the one about it", async () => {
    const { stdout } = await kit.check(sourceOf("write-moves-offset", "c"));
    expect(stdout).toContain("4 of 5 public");
    expect(stdout).toContain(`FAILED write/keeps-offset: A write does not move the offset
  Call 3, write(handle 0, 40 bytes) at offset 0 of "notes":
    the offset in file_handle_array[0] should be 0, and is 40.
  Rule write.offset: A write does not move the offset.`);
  });

  test("the docs show what it prints", async () => {
    const [, shown] = /```text\n([^]*?)```/.exec(
      readFileSync(`${ROOT}/docs/handing-out.md`, "utf8"),
    );
    expect(
      (await kit.check(sourceOf("size-adds-length", "c"), "ONLY=write/overwrite-middle")).stdout,
    ).toContain(shown);
  });

  test.each([
    ['puts("here"); *(volatile int *)0 = 0;', /it crashed[^]*run\.crash[^]*\| here/],
    ["exit(0);", /ended the program with exit\(0\)/],
    // It would end by itself, were there no limit.
    ["for (volatile long n = 0; n < 10000000000; n++);", /limit of 0.2 s[^]*run\.timeout/],
  ])("a write that runs %s is named", async (code, report) => {
    const { stdout, failed } = await kit.check(
      inject(CORRECT_C, "write", code),
      "ONLY=write/small",
    );
    expect([failed, stdout]).toEqual([true, expect.stringMatching(report)]);
    expect(stdout).toContain("Call 3, write(handle 0, 11 bytes)");
  });

  test("the command that it gives runs one testcase by hand", async () => {
    const { stdout } = await kit.check(sourceOf("write-moves-offset", "c"));
    const command = /^ {2}\S+ (-g .*)/m.exec(stdout)[1];
    const byHand = () => runIn(kit.space.path("kit"), ["sh", "-c", `${COMPILER} ${command}`]);
    expect(await byHand()).toMatchObject({
      exitCode: 1,
      stdout: expect.stringContaining("Rule write.offset"),
    });
    kit.space.write({ "kit/simplefs-ops.c": CORRECT_C });
    expect(await byHand()).toMatchObject({ exitCode: 0, stdout: expect.stringMatching(/PASSED$/) });
  });

  test("helpers are built and packed, and spare files are not", async () => {
    const space = workspace();
    cpSync(kit.space.path("kit"), space.dir, { recursive: true });
    const helper = '#include <stdio.h>\nvoid trace(void) { puts("debugging"); }\n';
    space.write({
      "simplefs-ops.c": `#include "lib/trace.h"\n${inject(CORRECT_C, "create", "trace();")}\nint main(void) { return 1; }`,
      "lib/trace.h": "void trace(void);\n",
      "lib/my trace.c": helper,
      "lib/my trace old.c": helper,
      "simplefs-ops-old.c": CORRECT_C,
      "notes.c": "not C at all",
      "mine.c": '#include "simplefs-ops.h"\nint main() { simplefs_formatDisk(); }',
    });
    const make = makeWithoutNode(space.dir);
    expect(await make("check")).toMatchObject({ exitCode: 0, stderr: "" });
    expect((await make("pack", "ROLL=123")).exitCode).toBe(0);
    const packed = async (name) =>
      Object.keys(await untar(readFileSync(space.path(name))))
        .filter((path) => !path.endsWith("/"))
        .sort();
    const files = ["lib/my trace.c", "lib/trace.h", "simplefs-ops.c", "simplefs-ops.h"];
    expect(await packed("123.tar.gz")).toEqual(files.map((path) => `123/${path}`));

    space.write({ "simplefs-ops.c": CORRECT_C });
    expect((await make("456.tar.gz")).exitCode).toBe(0);
    const { first } = await space.json(["grade", "456.tar.gz"]);
    expect(first).toMatchObject({ id: "456", score: first.maxScore, warnings: [] });
    rmSync(space.path("456.tar.gz"));

    space.write({ "simplefs-ops.c": "broken" });
    expect((await make("ROLL=456")).stderr).toContain("does not compile");
    expect((await make("pack", "ROLL=../456")).stderr).toContain("make pack ROLL=12345678");
    expect(existsSync(space.path("456.tar.gz"))).toBe(false);
  });
});

describeC("an instructor's own testcases", () => {
  test("are judged by what they print, or are named as needing Node", async () => {
    const { handout, check } = await kitOf({
      "testcases/number.ts": testcase({}, 'fs.create("a"); console.log(fs.open("a"));'),
      "expected_output/number.out": "0\n",
      "testcases/quiet.ts": testcase(
        {},
        'fs.create("a"); fs.seek(fs.open("a"), 5); console.log("done");',
      ),
      "expected_output/quiet.out": "done\n",
      "testcases/dump.ts": testcase({}, "fs.dump();"),
      "expected_output/dump.out": "",
      "testcases/stale.ts": testcase({}, 'console.log(fs.create("a"));'),
      "expected_output/stale.out": "7\n",
      "testcases/native.c":
        '#include "simplefs-ops.h"\nint main() { simplefs_formatDisk(); printf("open: %d\\n", simplefs_open("a")); }',
      "expected_output/native.out": "\r\nopen:  -1\r\n",
    });
    expect(handout.stdout.match(/(?<=cannot run )\w+/g)).toEqual(["dump", "stale"]);
    expect(await check(inject(CORRECT_C, "seek", "return 0;"))).toMatchObject({
      exitCode: 0,
      stdout: expect.stringMatching(/3 of 3 public[^]*only with Node.js: dump, stale/),
    });
    const { stdout } = await check(inject(CORRECT_C, "open", "return 3;"));
    expect(stdout).toContain(
      "it should return 0, since that is the lowest free handle, and returned 3",
    );
    expect(stdout).toContain('it should print "open:  -1", and printed "open: 3"');
  });
});
