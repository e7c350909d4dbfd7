// What was built before a solution makes no difference to it.

import { expect, test } from "vitest";
import { CORRECT_C, cSubmission, describeC, OPS_HEADER } from "../support/c.js";
import { inject } from "../support/solutions.js";
import { SMALL_SUITE } from "../support/suites.js";
import { workspace } from "../support/workspace.js";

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
      "needs-workaround": [`${CORRECT_C}\nbool done = true;`],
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

  test("solutions that repeat their header's guard all get the same warning", async () => {
    const guarded = (text) => `#ifndef MY_OPS_H\n#define MY_OPS_H\n${text}#endif\n`;
    const space = workspace(SMALL_SUITE);
    const source = guarded(CORRECT_C.slice(CORRECT_C.indexOf("#include")));
    for (let id = 1; id <= 7; id++) {
      const files = { "simplefs-ops.h": guarded(OPS_HEADER) };
      space.write(cSubmission(`class/${id}`, `${source}int student${id};\n`, files));
    }
    const { results } = await space.json(["grade", "class", "--jobs", "1"]);
    expect(results.submissions.map(({ score, warnings }) => [score, warnings])).toEqual(
      new Array(7).fill([3, [expect.stringContaining("needs simplefs-disk.h")]]),
    );
  });
});
