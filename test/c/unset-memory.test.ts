import { beforeAll, expect, test } from "vitest";
import { OWN_SUITE, testcase } from "../kit/support.js";
import { CORRECT_C, cSubmission, describeLinuxC, UNHURRIED } from "../support/c.js";
import { edit, inject, lineOf } from "../support/solutions.js";
import { workspace } from "../support/workspace.js";

/** A create that takes its file's size from `size`, which `declaration` may leave unset. */
const sized = (declaration, size) =>
  edit(
    CORRECT_C,
    "memcpy(inode.name, filename, length);",
    `memcpy(inode.name, filename, length); ${declaration} inode.file_size = ${size};`,
  );

const SOURCES = {
  stack: sized("struct inode_t fresh[1];", "fresh[length - length].file_size"),
  heap: sized("int *size = malloc(sizeof *size);", "*size"),
  grown: sized("int *size = realloc(calloc(1, 4), 4000);", "size[0] + size[900]"),
  zeroed: sized("int *size = realloc(calloc(2, 4), 16);", "size[1]"),
  secret: inject(CORRECT_C, "open", "int *n = malloc(4); if (*n) return filename[1];"),
  crash: inject(CORRECT_C, "create", "abort();"),
};

describeLinuxC("--sanitize", () => {
  const space = workspace({
    ...OWN_SUITE,
    "testcases/create/one.ts": testcase({ points: 3 }, 'fs.create("a"); fs.state();'),
    ...Object.assign({}, ...Object.entries(SOURCES).map(([id, c]) => cSubmission(`all/${id}`, c))),
  });
  let byId;
  beforeAll(async () => {
    await space.run(["expect"]);
    ({ byId } = await space.json(["grade", "all", "--sanitize", "--no-sandbox", ...UNHURRIED]));
  });

  test.each(["stack", "heap", "grown"])("finds unset memory (%s), at no cost", (id) => {
    expect(byId[id].score).toBe(5);
    expect(byId[id].sanitizer).toEqual([
      {
        message: expect.stringMatching(
          /before it is set.*create\/one fails at call 1, create\("a"\): the size should be 0, and is -\d+/,
        ),
        location: { file: "simplefs-ops.c", line: lineOf(SOURCES[id], "memcpy(inode.name") },
      },
    ]);
  });

  test("leaves calloc's memory zero", () => expect(byId.zeroed.sanitizer).toEqual([]));

  test("says of a hidden testcase only that it fails", () => {
    expect(byId.secret.sanitizer).toEqual([
      { message: expect.stringMatching(/^[^"\d]* a hidden testcase fails\.$/) },
    ]);
  });

  test("does not pass a crash over in silence", () => {
    expect(byId.crash.sanitizer).toEqual([
      expect.objectContaining({ message: expect.stringContaining("SIGABRT") }),
    ]);
  });

  test("gives no all-clear beside a testcase that it could not run", async () => {
    const chatty = 'for (int i = 0; i < 1000; i++) puts("a line of debugging");';
    space.write(cSubmission("chatty", inject(CORRECT_C, "create", chatty)));
    const { stdout } = await space.run(["check", "chatty", "--sanitize", "--output-limit", "4"]);
    expect(stdout).toContain("cannot vouch for the 1 testcase");
    expect(stdout).not.toContain("Nothing found");
  });
});
