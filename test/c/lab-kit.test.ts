// An instructor's existing kit: C testcases, compared as the lab's script does.

import { cpSync } from "node:fs";
import { execa } from "execa";
import { beforeAll, expect, test } from "vitest";
import { COMPILER, CORRECT_C, cSubmission, describeC } from "../support/c.js";
import { CORRECT_TS, edit, inject, lineOf } from "../support/solutions.js";
import { statuses, testcase } from "../support/suites.js";
import { ROOT, workspace } from "../support/workspace.js";

const main = (body) =>
  `#include "simplefs-ops.h"\nint main() {\n simplefs_formatDisk();\n${body}\n}\n`;
const KIT = {
  "testcases/testcase0.c": main(
    'printf("Create: %d\\n", simplefs_create("a")); simplefs_dump(); return 3;',
  ),
  // Like two of the lab's own, this one writes a byte past a local array.
  "testcases/testcase1.c": main(`
    char buf[5];
    simplefs_create("a");
    int fd = simplefs_open("a");
    printf("Write: %d\\n", simplefs_write(fd, "hello", 5));
    printf("Read: %d\\n", simplefs_read(fd, buf, 5));
    buf[5] = 0;
    printf("Data: %.5s\\n", buf);
    simplefs_delete("a");
    simplefs_dump();
    exit(0);`).replaceAll("\n", "\r\n"),
};
const SOLUTIONS = {
  correct: CORRECT_C,
  "blank-prints": inject(CORRECT_C, "write", 'printf(" \\n\\t\\n"); fputs("to stderr", stderr);'),
  "debug-prints": inject(CORRECT_C, "write", 'puts("here");'),
  wrong: inject(CORRECT_C, "read", "return -1;"),
  crashes: inject(CORRECT_C, "read", "*(volatile int *)0 = 0;"),
  exits: inject(CORRECT_C, "write", "exit(0);"),
  "no-delete": edit(CORRECT_C, "void simplefs_delete", "void other"),
  "does-not-build": "int",
};

/** The lab's method: compile everything for each testcase, run it, and diff. */
async function labVerdict(space, id, name) {
  const folder = workspace();
  for (const from of [
    space.path("class", id),
    `${ROOT}/native/include/simplefs-disk.h`,
    `${ROOT}/native/simplefs-disk.c`,
    space.path("testcases", `${name}.c`),
  ]) {
    cpSync(from, from.endsWith(id) ? folder.dir : folder.path(from.split("/").at(-1)), {
      recursive: true,
    });
  }
  const script = `"$0" -w -fno-stack-protector ${name}.c simplefs-ops.c simplefs-disk.c && ./a.out > out; diff -w -B out "$1"`;
  const { failed } = await execa(
    "sh",
    ["-c", script, COMPILER, space.path("expected_output", `${name}.out`)],
    { cwd: folder.dir, reject: false },
  );
  return !failed;
}

describeC("C testcases", () => {
  const space = workspace({ ...KIT, "class/in-ts/simplefs-ops.ts": CORRECT_TS });
  let graded;

  beforeAll(async () => {
    for (const [id, source] of Object.entries(SOLUTIONS))
      space.write(cSubmission(`class/${id}`, source));
    await space.run(["expect", "--from", "class/correct"], { reject: true });
    graded = await space.json([
      "grade",
      "class",
      "--testcases",
      "testcases",
      "--expected",
      "expected_output",
      "--no-sandbox",
    ]);
  });

  test("get their outputs from a C solution, or from the reference", async () => {
    expect(space.read("expected_output/testcase1.out")).toMatch(
      /^Write: 0\nRead: 0\nData: hello\n<<</,
    );
    expect((await space.run(["expect", "--check"])).exitCode).toBe(0);
    expect((await space.run(["expect", "--from", "class/in-ts"])).stderr).toContain(
      "needs a C solution",
    );
  });

  test.each(Object.keys(SOLUTIONS))("give the lab's own verdicts on %s", async (id) => {
    const lab = [
      await labVerdict(space, id, "testcase0"),
      await labVerdict(space, id, "testcase1"),
    ];
    expect(statuses(graded.byId[id]).map((status) => status === "passed")).toEqual(lab);
    expect(lab.every(Boolean)).toBe(["correct", "blank-prints"].includes(id));
  });

  test("say in which operation and line a solution crashed", () => {
    expect(graded.byId.crashes.tests[1]).toMatchObject({
      status: "crashed",
      problem: {
        message: expect.stringMatching(/^in simplefs_read: the solution crashed with SIGSEGV/),
        location: { line: lineOf(SOLUTIONS.crashes, "volatile") },
      },
    });
  });

  test("are skipped for TypeScript, with the reason, and are never a zero", async () => {
    expect(graded.byId["in-ts"]).toMatchObject({
      maxScore: 0,
      tests: [
        { status: "skipped", problem: { message: expect.stringContaining("TypeScript") } },
        {},
      ],
    });
    const mixed = workspace({
      ...KIT,
      "simplefs-ops.ts": CORRECT_TS,
      "testcases/own.ts": testcase("console.log(1);"),
    });
    await mixed.run(["expect"]);
    expect(await mixed.json(["check"])).toMatchObject({
      exitCode: 0,
      first: { score: 1, maxScore: 1 },
    });
  });

  test("run under `lab` with the script's arguments, folder and closing lines", async () => {
    const lab = (id) =>
      space.run(["lab", "../../testcases", "../../expected_output"], {
        cwd: space.path("class", id),
      });
    expect(await lab("correct")).toMatchObject({
      exitCode: 0,
      stdout: expect.stringMatching(/\nTest Cases Passed: 2\nTest Cases Total: 2\n$/),
    });
    expect(space.read("class/correct/myoutput/testcase1.out")).toBe(
      space.read("expected_output/testcase1.out"),
    );
    expect(await lab("wrong")).toMatchObject({
      exitCode: 1,
      stdout: expect.stringMatching(/Passed: 1\nTest Cases Total: 2\n$/),
    });
    expect(space.read("class/wrong/myoutput/testcase1.out")).toContain("Read: -1");
    expect(await lab("does-not-build")).toMatchObject({
      exitCode: 1,
      stdout: expect.stringMatching(/error[^]*Passed: 0\nTest Cases Total: 2\n$/),
    });
  });

  test("leave a disk that `run` can keep", async () => {
    await space.run(["run", "testcases/testcase0.c", "--disk", "kept.img"]);
    expect((await space.run(["disk", "kept.img", "--dump"])).stdout).toBe(
      space.read("expected_output/testcase0.out").replace("Create: 0\n", ""),
    );
  });

  test.each([
    ["does not compile", "int main( {", /testcase bad\.c does not compile/],
    ["crashes on the reference", main("abort();"), /bad\.c does not finish on the reference/],
    ["has no main", "int helper(void) { return 0; }", /has no main/],
  ])("stop the grading if one %s", async (_, source, message) => {
    const broken = workspace({
      "testcases/bad.c": source,
      "expected_output/bad.out": "",
      ...cSubmission("submissions/a", CORRECT_C),
    });
    expect(await broken.run(["grade", "--no-sandbox"])).toMatchObject({
      exitCode: 2,
      stdout: "",
      stderr: expect.stringMatching(message),
    });
  });
});

describeC("a testcase's file", () => {
  test("may have its extension in capitals", async () => {
    const space = workspace({
      "testcases/one.TS": testcase('const result: number = fs.create("a"); console.log(result);'),
      "testcases/two.C": main('printf("%d", simplefs_open("a"));'),
      "expected_output/one.out": "0",
      "expected_output/two.out": "-1",
      ...cSubmission("student", CORRECT_C),
    });
    expect(statuses((await space.json(["check", "student"])).first)).toEqual(["passed", "passed"]);
    expect((await space.run(["run", "testcases/two.C"])).stdout).toBe("-1");
  });

  test("sees a name of 8 bytes run on into the size, as the lab's dump prints it", async () => {
    const dumpAt = (size) => `simplefs_write(fd, text, ${size}); simplefs_dump();`;
    const space = workspace({
      "long.c": main(`char text[256] = ""; simplefs_create("eight888");
        int fd = simplefs_open("eight888"); ${[0, 65, 200, 256].map(dumpAt).join(" ")}`),
    });
    const { stdout } = await space.run(["run", "long.c"], { encoding: "latin1" });
    expect(stdout.match(/(?<=\tNAME\t).*(?=\tSIZE)/g)).toEqual(
      ["", "A", "\xc8", ""].map((size) => `eight888${size}`),
    );
  });

  test("that has no main is a broken set-up", async () => {
    const space = workspace({ "testcases/empty.c": "" });
    expect(await space.run(["expect"])).toMatchObject({
      exitCode: 2,
      stderr: expect.stringContaining("could not be loaded: the testcase has no main."),
    });
  });
});
