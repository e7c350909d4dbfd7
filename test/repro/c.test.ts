import { rmSync } from "node:fs";
import { execa } from "execa";
import { beforeAll, expect, test } from "vitest";
import { install, untar } from "../kit/support.js";
import { CORRECT_C, cSubmission, describeC } from "../support/c.js";
import { edit, inject, lineOf } from "../support/solutions.js";
import { workspace } from "../support/workspace.js";
import { paste, wrongLines } from "./support.js";
import { readFileSync } from "node:fs";

const hasGdb = !(await execa("gdb", ["--version"], { reject: false })).failed;
if (!hasGdb) console.warn("Skipping the test with gdb, which is not installed.");

const LEAKING = inject(CORRECT_C, "write", "  if (nbytes == 150) simplefs_allocDataBlock();");

describeC("repro in a student's kit", () => {
  const kit = workspace();
  let grader, written;
  beforeAll(async () => {
    await kit.run(["handout", ".", "--lang", "c"]);
    grader = await install(kit.dir);
    kit.write({ "simplefs-ops.c": LEAKING });
    written = await grader("repro", "write/all-or-nothing", "--to", "repro.c");
  });

  test("builds with the handout's line, and shows a mistake that is only on the disk", async () => {
    expect(written.exitCode).toBe(0);
    expect(written.stdout).toMatch(
      / -g (\S+auto-var-init\S+ )*repro.c simplefs-ops.c simplefs-disk.c && .\/a.out/,
    );
    const run = await paste(kit, written, "Build", (line) => line.replace(" -g", " -Wall -Werror"));
    expect(run.stdout).toContain("Call 24, write(handle 7, 150 bytes)");
    expect(wrongLines(run)).toEqual(["free blocks: expected 2, got 1"]);
    expect(run.exitCode).toBe(1);
    expect(kit.read("repro.c").split("int main")[1].split("\n").length).toBeLessThan(25);
  });

  test.skipIf(!hasGdb)("gdb stops in the student's function, at the failing call", async () => {
    await paste(kit, written, "Build");
    const { stdout } = await paste(kit, written, "Debug", (line) =>
      line.replace("gdb", "gdb -batch -nx").replace("./a.out", "-ex bt ./a.out"),
    );
    const line = lineOf(LEAKING, "nbytes == 150");
    expect(stdout).toMatch(
      new RegExp(
        `Breakpoint 2, simplefs_write \\(.*nbytes=150\\) at simplefs-ops.c:${line}\n`,
        "s",
      ),
    );
  });

  test("what it leaves in the folder changes nothing for check and pack", async () => {
    await paste(kit, written, "Build");
    const check = () => grader("check", "--filter", "write/small", "--format", "json");
    const beside = await check();
    expect((await grader("pack", "12345678")).exitCode).toBe(0);
    const packed = Object.keys(await untar(readFileSync(kit.path("12345678.tar.gz"))));
    expect(packed.filter((name) => /repro|a\.out/.test(name))).toEqual([]);
    const program = kit.read("repro.c");
    for (const name of ["repro.c", "a.out", "simplefs", "12345678.tar.gz"]) rmSync(kit.path(name));
    expect(beside.stdout).toBe((await check()).stdout);
    kit.write({ "repro.c": program });
  });

  test("the same program finds nothing wrong once the solution is mended", async () => {
    kit.write({ "simplefs-ops.c": CORRECT_C });
    const run = await paste(kit, written, "Build");
    expect(run.stdout).toContain("free blocks: expected 2, got 2");
    expect(run.exitCode).toBe(0);
  });
});

describeC("repro in C, with the full package", () => {
  test("stands in where check did, and ends at the call that check names", async () => {
    const unwritten = inject(CORRECT_C, "write", "return -1;");
    const space = workspace(cSubmission("a b", inject(unwritten, "read", "nbytes--;")));
    const { first } = await space.json(["check", "a b", "--filter", "read/whole-file"]);
    const written = await space.run(["repro", "read/whole-file", "a b", "--to", "out/r.c"]);
    const run = await paste(space, written, "Build");
    expect(first.tests[0].stoodIn).toEqual(["write"]);
    expect(run.stdout).toContain(`Call ${first.tests[0].explanation.call}, read(`);
    expect(wrongLines(run)).toEqual([expect.stringMatching(/^the buffer from byte \d+:$/)]);
  });

  test("a pointer that is never set crashes in the call that is announced", async () => {
    // What the first function leaves on the stack would pass for a pointer.
    const source = edit(
      inject(CORRECT_C, "create", "litter(filename); careless();"),
      "int simplefs_create(",
      "static struct inode_t spare;\n" +
        "static void litter(char *name) { struct inode_t *volatile all[8]; for (int i = 0; i < 8; i++) all[i] = &spare; }\n" +
        "static void careless(void) { struct inode_t *unset; simplefs_readInode(0, unset); }\n" +
        "int simplefs_create(",
    );
    const space = workspace(cSubmission("s", source));
    const written = await space.run(["repro", "create/new-files", "s"]);
    expect(written.stdout).toMatch(/ends with call 1, create[^]*SIGSEGV/);
    const run = await paste(space, written, "Build");
    expect(run.stdout).toMatch(/^Call 1, create.*:$/);
    expect(run.failed).toBe(true);
  });

  test.for([
    ["includes the disk layer's source", '#include "simplefs-disk.c"\n', ""],
    ["defines the handles itself", "", "struct filehandle_t file_handle_array[MAX_OPEN_FILES];"],
    ["needs the maths library", "#include <math.h>\n", "double up(double x) { return pow(x, x); }"],
  ])("builds a solution that %s", async ([, first, last]) => {
    const space = workspace(cSubmission("s", first + CORRECT_C + last));
    const run = await paste(space, await space.run(["repro", "write/small", "s"]), "Build");
    expect(run.all).toContain("write returns: expected 0, got 0");
    expect(run.exitCode).toBe(0);
  });

  test("builds with a helper file, a main of the student's own, and awkward bytes", async () => {
    const source = edit(
      inject(CORRECT_C, "seek", "help();"),
      "int simplefs_create(",
      "void help(void);\nint main(void) { return 9; }\nint simplefs_create(",
    );
    const space = workspace({
      ...cSubmission("s", source, { "help.c": "void help(void) {}\n" }),
      "odd.ts": String.raw`export const meta = { title: "ends in \\" };
        export default (fs) => {
          fs.create('é"??/%s');
          fs.create("é??/%s");
          const handle = fs.open("é??/%s");
          fs.write(handle, Uint8Array.from({ length: 90 }, (_, at) => (at % 2 ? 49 : at * 3)));
          fs.seek(handle, 2);
          fs.read(handle, new Uint8Array(80));
        };`,
    });
    const written = await space.run(["repro", "odd.ts", "s"]);
    expect(written.stdout).toContain("None of its 6 calls broke a rule.");
    const run = await paste(space, written, "Build");
    expect(run.all).toContain('got      "\\x061\\x0c1');
    expect(run.exitCode).toBe(0);
  });
});
