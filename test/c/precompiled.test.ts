// In a class, most solutions are built on precompiled headers. None may be able to tell.

import fc from "fast-check";
import { expect, test } from "vitest";
import { makeScratch } from "../../src/common/scratch.js";
import { BuildFolder } from "../../src/runtime/c/build-folder.js";
import { opensWithDiskHeader, precompiledFor } from "../../src/runtime/c/precompiled.js";
import { stopResidents } from "../../src/runtime/c/resident.js";
import { prepareToolchain } from "../../src/runtime/c/toolchain.js";
import { CORRECT_C, cSubmission, describeC, describeLinuxC, OPS_HEADER } from "../support/c.js";
import { inject } from "../support/solutions.js";
import { SMALL_SUITE } from "../support/suites.js";
import { workspace } from "../support/workspace.js";

const HARMLESS = [
  "",
  "  ",
  "// #define NDEBUG",
  "/* Name:\n#define NDEBUG\n*/",
  "#include <stdbool.h>",
  "# include<stdio.h> // for printf",
  "#pragma once",
  "#ifndef SIMPLEFS_OPS_H\n#define SIMPLEFS_OPS_H",
];
const TELLING = [
  "#define NDEBUG",
  "#define _GNU_SOURCE",
  "#ifndef NDEBUG\n#define NDEBUG",
  "#ifndef OPS\n#define OPS 1",
  "#if 0",
  "#pragma pack(1)",
  "#include <sys/param.h>",
  '#include "mine.h"',
  "typedef int off_t;",
  "// The next line is in this comment too. \\",
];

test("only what cannot change the headers may come before them", () => {
  const opening = fc.array(fc.constantFrom(...HARMLESS, ...HARMLESS, ...TELLING), { maxLength: 3 });
  const property = fc.property(opening, opening, (inMain, inHeader) => {
    const files = new Map([
      ["a/main.c", [...inMain, '#include "../ops.h"', "int x;"].join("\n")],
      ["ops.h", [...inHeader, "#include <simplefs-disk.h>", ...TELLING].join("\n")],
      ["a/mine.h", '#include "mine.h"\n'],
    ]);
    const isHarmless = [...inMain, ...inHeader].every((line) => HARMLESS.includes(line));
    expect(opensWithDiskHeader("a/main.c", files)).toBe(isHarmless);
  });
  fc.assert(property, { seed: 12, numRuns: 500 });
});

describeLinuxC("the confined compiler", () => {
  test("takes the precompiled header, once a few solutions have been built", async () => {
    const scratch = makeScratch();
    try {
      const options = { sandbox: "if-offered", sanitize: false };
      const toolchain = await prepareToolchain(scratch.path, options);
      const sources = { main: "a.c", files: new Map([["a.c", "#include <simplefs-ops.h>\n"]]) };
      const headers = [];
      while (headers.length < 6) headers.push(await precompiledFor(sources, toolchain));
      const precompiled = headers[5];
      expect(headers).toEqual([...new Array(4).fill(undefined), precompiled, expect.any(String)]);

      const folder = new BuildFolder(toolchain, sources.files);
      folder.flags.push("-H");
      const { failed, stderr } = await folder.link(["a.c"], "a.so", { precompiled, warn: true });
      // -H lists each header that is read as text.
      expect([failed, stderr]).toEqual([false, expect.stringContaining("simplefs-ops.h")]);
      expect(stderr).not.toContain("stdio.h");
    } finally {
      await stopResidents(scratch.path);
      scratch.remove();
    }
  });
});

describeC("in a class", () => {
  test("a solution gets what it would get alone", async () => {
    const asserting = inject(CORRECT_C, "write", "assert(0);");
    const solutions = {
      asserts: [asserting],
      "no-asserts": [`#define NDEBUG\n${asserting}`],
      "no-asserts-in-header": [asserting, { "simplefs-ops.h": `#define NDEBUG\n${OPS_HEADER}` }],
      "no-header": [CORRECT_C, { "simplefs-ops.h": undefined }],
      "no-include": [CORRECT_C, { "simplefs-ops.h": "int simplefs_open(char *);\n" }],
      clashes: [`${CORRECT_C}\nchar *simplefs_allocInode(double d) { return 0; }`],
      "needs-allowance": [`${CORRECT_C}\nbool done = true;`],
      warned: [inject(CORRECT_C, "write", "int unset; if (unset) return -1;")],
    };
    const space = workspace(SMALL_SUITE);
    for (const id of [1, 2, 3, 4]) space.write(cSubmission(`class/${id}`, CORRECT_C));
    for (const [id, files] of Object.entries(solutions)) {
      space.write(cSubmission(`class/${id}`, ...files));
    }
    const { byId } = await space.json(["grade", "class", "--jobs", "1"]);
    for (const id of Object.keys(solutions)) {
      const { first } = await space.json(["grade", `class/${id}`]);
      expect(byId[id]).toEqual(first);
    }
    expect(Object.keys(solutions).map((id) => byId[id].score)).toEqual([2, 3, 3, 3, 3, 0, 3, 3]);
  });
});
