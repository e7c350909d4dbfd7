// Students add to their copy of simplefs-disk.h, and their own compiler takes it.

import { readFileSync } from "node:fs";
import { execa } from "execa";
import { beforeAll, expect, test } from "vitest";
import { untar } from "../kit/support.js";
import { CORRECT_C, cSubmission, describeC, describeLinuxC } from "../support/c.js";
import { edit, inject, lineOf } from "../support/solutions.js";
import { ALL_PASSED, SMALL_SUITE, statuses } from "../support/suites.js";
import { ROOT, workspace } from "../support/workspace.js";

const OURS = readFileSync(`${ROOT}/native/include/simplefs-disk.h`, "utf8");
/** As in the lab's own kit. */
const UNGUARDED = OURS.replace(/#ifndef.*\n.*\n/, "").replace("#endif\n", "");
const adding = (code, header = OURS) =>
  header === OURS ? edit(header, "#endif", `${code}\n#endif`) : `${header}${code}\n`;
const needing = (condition) => inject(CORRECT_C, "write", `if (!(${condition})) return -1;`);
const own = (condition, header, more) => [
  needing(condition),
  { "simplefs-disk.h": header, ...more },
];
const ONE = "#define ONE 1";

const BUILT = {
  macro: own("LEAST(3, 4) == 3", adding("#define LEAST(a, b) \\\n  ((a) < (b) ? (a) : (b))")),
  crlf: own("ONE", adding(ONE, UNGUARDED).replaceAll("\n", "\r\n")),
  extern: own("DISK_FD >= 0", adding("extern int DISK_FD;")),
  globals: own("++calls && base == 7 && DISK_FD >= 0", adding("int calls, DISK_FD, base = 7;")),
  "system-include": own("sizeof(struct tm)", adding("#include <time.h>")),
  "own-include": own("ONE", adding('#include "lib/one.h"'), { "lib/one.h": ONE }),
  types: own(
    "sizeof(node) == 32 && sizeof(struct span) == 8 && LAST",
    edit(
      edit(UNGUARDED, "struct inode_t {", "typedef struct inode_t {"),
      "unused */\n}",
      "unused */\n} node",
    ) + "struct span { int from, to; };\nenum { FIRST, LAST };",
  ),
  inline: own(
    "one() && two()",
    adding("static inline int one() { return 1; }\ninline int two() { return 2; }"),
  ),
  prototype: [
    `${needing("*greeting()")}\nchar *greeting(void) { return "hi"; }`,
    { "simplefs-disk.h": adding("char *greeting(void);") },
  ],
  "only-additions": own("ONE", ONE),
  "own-guard": own("ONE", `#ifndef DISK_H\n#define DISK_H\n${adding(ONE, UNGUARDED)}#endif`),
  "constant-as-guard": own("ONE", `#if !defined(BLOCKSIZE)\n${adding(ONE, UNGUARDED)}#endif`),
  twice: [
    `#include "simplefs-disk.h"\n#include <simplefs-disk.h>\n${needing("one()")}`,
    { "simplefs-disk.h": adding("int one() { return 1; }", UNGUARDED) },
  ],
  "no-ops-header": own("ONE", adding(ONE), { "simplefs-ops.h": undefined }),
  elsewhere: [needing("ONE"), { "include/simplefs-disk.h": adding(ONE) }],
  "in-a-helper": own("one()", adding(ONE), {
    "util.c": '#include "simplefs-disk.h"\nint one() { return ONE; }',
  }),
  "in-a-split-operation": [
    CORRECT_C.replace(/^int simplefs_open/m, "int my_open"),
    {
      "simplefs-disk.h": adding(ONE),
      "open.c":
        '#include "simplefs-ops.h"\nint simplefs_open(char *n) { return my_open(n) * ONE; }',
    },
  ],
  "changed-prototype": own("ONE", adding(ONE).replaceAll("char *buf", "const void *buf")),
  "changed-layout": own(
    "ONE && BLOCKSIZE == 64 && sizeof(struct inode_t) == 32",
    edit(
      edit(adding(ONE), "BLOCKSIZE 64", "BLOCKSIZE 128 /* more\n room */"),
      "int status;",
      "char status;",
    ),
  ),
};

const OTHERS = {
  unused: [CORRECT_C, { "simplefs-disk.h": adding("#define strlen(text) 99") }],
  "new-field": own("(struct inode_t){0}.links", edit(OURS, "int status;", "int status, links;")),
  "broken-addition": own("ONE", adding(`${ONE}\nint broken = ;`)),
  "in-their-disk": own("simplefs_count()", adding("int simplefs_count();"), {
    "simplefs-disk.c": '#include "simplefs-disk.h"\nint simplefs_count() { return 1; }',
  }),
  "other-error": own("ONE + nothing", adding(ONE)),
  "lab-copy": own("nothing", UNGUARDED),
};

describeC("a changed simplefs-disk.h", () => {
  const space = workspace(SMALL_SUITE);
  let byId;
  beforeAll(async () => {
    for (const [id, files] of Object.entries({ ...BUILT, ...OTHERS })) {
      space.write(cSubmission(`class/${id}`, ...files));
    }
    ({ byId } = await space.json(["grade", "class"]));
  });

  test.each(Object.keys(BUILT))("%s is built, with a warning, and kept in the record", (id) => {
    const { problem, warnings, files } = byId[id];
    expect([problem, statuses(byId[id])]).toEqual([undefined, ALL_PASSED]);
    expect(warnings).toContainEqual(expect.stringContaining("What you added to it was used"));
    expect(files.map(({ path }) => path)).toContainEqual(expect.stringMatching(/simplefs-disk.h$/));
  });

  test("names what was overruled, and only that", () => {
    expect(byId["changed-layout"].warnings[0]).toContain("own BLOCKSIZE, struct inode_t did not");
    expect(byId.types.warnings[0]).not.toContain("did not count");
  });

  test("is left out of a solution that builds without it", () => {
    expect(statuses(byId.unused)).toEqual(ALL_PASSED);
    expect(byId.unused.warnings).toEqual([expect.stringContaining("was left out")]);
  });

  test.each([
    ["new-field", /links[^]*changes struct inode_t, but the grader[^]*as it was handed out/],
    ["broken-addition", /int broken = ;[^]*Only what you added/],
    ["in-their-disk", /simplefs_count: it is in your simplefs-disk.c.* Move it to simplefs-ops.c/],
  ])("%s is an error with its cause and cure", (id, message) => {
    expect(byId[id].problem.message).toMatch(message);
  });

  test("has errors at the student's own lines", () => {
    const line = lineOf(OTHERS["broken-addition"][1]["simplefs-disk.h"], "broken");
    expect(byId["broken-addition"].problem.location).toEqual({ file: "simplefs-disk.h", line });
  });

  test.each(["other-error", "lab-copy"])("is not blamed for %s", (id) => {
    expect(byId[id].problem.message).toMatch(/error: .*nothing/);
    expect(byId[id].problem.message).not.toMatch(/error: .*ONE|simplefs-disk/);
  });

  test("is packed", async () => {
    await space.run(["pack", "123", "class/own-include"]);
    expect(Object.keys(await untar(readFileSync(space.path("123.tar.gz"))))).toEqual(
      expect.arrayContaining(["123/simplefs-disk.h", "123/lib/one.h"]),
    );
    expect((await space.json(["check", "123.tar.gz"])).first.score).toBe(3);
  });

  describeLinuxC("in a repro", () => {
    test.each(["globals", "no-ops-header", "elsewhere"])("%s builds and passes", async (id) => {
      const { stdout } = await space.run(["repro", "2-write", `class/${id}`, "--to", `${id}.c`]);
      const commands = stdout.match(/^ {2}(cp|gcc) .*/gm).join(" && ");
      const run = await execa("sh", ["-c", commands], { cwd: space.dir, reject: false });
      expect(run.exitCode, run.stderr + run.stdout).toBe(0);
    });

    test("what was overruled is to be put back first", async () => {
      const { stdout } = await space.run(["repro", "2-write", "class/changed-layout"]);
      expect(stdout).toContain("First put back the grader's own BLOCKSIZE");
    });
  });
});
