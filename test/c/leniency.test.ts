// Correct work that one compiler, or a leftover from debugging, would cost its points.

import { readdirSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { findProgram } from "../../src/runtime/c/compiler.js";
import { CORRECT_C, cSubmission, describeC, describeLinuxC, UNHURRIED } from "../support/c.js";
import { inject } from "../support/solutions.js";
import { ALL_PASSED, SMALL_SUITE, statuses } from "../support/suites.js";
import { workspace } from "../support/workspace.js";

const inWrite = (code, before = "") => before + inject(CORRECT_C, "write", code);
const needs = (condition, before) => inWrite(`if (!(${condition})) return -1;`, before);

/** Each row is an id, the source, the one warning that it gets, and its other files. */
function gradesInFull(rows, env = {}) {
  const space = workspace(SMALL_SUITE);
  const graded = { space };
  beforeAll(async () => {
    for (const [id, source, , more] of rows) space.write(cSubmission(`class/${id}`, source, more));
    Object.assign(graded, await space.json(["grade", "class", ...UNHURRIED], { env }));
  });
  test.each(rows)("%s gets full marks", (id, _, warning) => {
    const result = graded.byId[id];
    expect([result.problem, statuses(result)]).toEqual([undefined, ALL_PASSED]);
    if (warning) expect(result.warnings).toContainEqual(expect.stringContaining(warning));
    else if (warning === undefined) expect(result.warnings).toEqual([]);
  });
  return graded;
}

describeLinuxC("a leftover from debugging", () => {
  const outside = workspace({ "kept.log": "mine" });
  const [WAITS, OPENS] = ["waits for input", "goes with its prints"];
  const LOGS = `
    FILE *log = fopen("${outside.path("kept.log")}", "w"); fputs("one ", log); fclose(log);
    log = fopen("${outside.path("new.log")}", "ab+"); fprintf(log, "two "); fflush(log);
    int file = open("${outside.path("kept.log")}", O_WRONLY | O_CREAT | O_TRUNC, 0644);
    write(file, "three ", 6); close(file);
    dprintf(creat("${outside.path("made.log")}", 0644), "four ");
    fputs("five", freopen("${outside.path("err.log")}", "w", stderr));`;
  const { space } = gradesInFull([
    ["getchar", needs("getchar() == EOF && getchar() == EOF"), WAITS],
    ["scanf", needs('scanf("%*d") == EOF'), WAITS],
    ["fgets", needs("!fgets((char[9]){0}, 9, stdin)"), WAITS],
    ["read", needs("read(0, (char[9]){0}, 9) == 0"), WAITS],
    ["until-enter", inWrite("while (getchar() != '\\n'); while (getc(stdin) != '\\n');"), WAITS],
    ["conio", inWrite("getch();", "#include <conio.h>\n"), WAITS],
    ["logs", inWrite(LOGS), OPENS],
    ["large-file-logs", inWrite(LOGS, "#define _FILE_OFFSET_BITS 64\n"), OPENS],
    ["many-logs", inWrite('for (int n = 0; n < 3000; n++) fclose(fopen("a", "a"));'), OPENS],
    ["reads-a-file", needs(`!fopen("${outside.path("missing")}", "r")`), "any other such call"],
  ]);

  test("a log is among the prints, and touches no file even without the sandbox", async () => {
    space.write(cSubmission("failing", inWrite(`${LOGS} return -1;`)));
    const { first } = await space.json(["grade", "failing", "--no-sandbox"]);
    expect(first.tests[1].prints).toBe("one two three four five");
    expect([readdirSync(outside.dir), outside.read("kept.log")]).toEqual([["kept.log"], "mine"]);
  });
});

const USES_ANSWER = needs("answer() == 42", "int answer(void);\n");
const DIALECTS = [
  ["bool", needs("yes() == true", "static bool yes(void) { return !false; }\n"), "<stdbool.h>"],
  ["own-bool", needs("(bool)2 == 2 && true", "typedef int bool;\nenum { false, true };\n")],
  [
    "own-bool-and-sized-types",
    needs("(bool)2 == 2 && (uint8_t)257 == 1 && INT_MAX > 1", "typedef int bool;\n"),
    null,
  ],
  ["bool-in-helper", USES_ANSWER, null, { "util.c": "int answer(void) { return 41 + true; }" }],
  ["own-bool-alone", needs("(bool)2 == 2 && true", "typedef int bool;\n"), "<stdbool.h>"],
  [
    "saved-as-cpp",
    undefined,
    "some C++",
    {
      "simplefs-ops.cpp": inWrite(
        "inode_t spare; bool done = false; filehandle_t *none = nullptr;",
        "#include <iostream>\n#include <cstring>\nusing namespace std;\n",
      ),
    },
  ],
  ["gnu-inline", needs("one()", "__inline__\nint one(void) { return 1; }\n")],
  ["c23", inWrite("constexpr int two = 2; char *none = nullptr;"), "nullptr is new in C23"],
  ["inline", needs("twice(2) == 4", "inline int twice(int n) { return 2 * n; }\n")],
  [
    "inline-like-libc",
    needs("ffs(8) == 9", "#define ffs y0\ninline int y0(int n) { return n + 1; }\n"),
  ],
  ["extern-inline", needs("one()", "extern inline int one(void) { return 1; }\n")],
  [
    "own-hpp",
    needs("SEVEN == 7", '#include "Limits.hpp"\n'),
    undefined,
    { "inc/limits.hpp": "#define SEVEN 7\n" },
  ],
  ["header-of-a-mac", `#include <malloc/nothing.h>\n${CORRECT_C}`, "builds without it"],
  [
    "strlcpy",
    inWrite(
      'char to[4]; strlcpy(to, "a", 4); if (strlcat(to, "bcd", 4) != 4 || strcmp(to, "abc")) return -1;',
    ),
  ],
  ["void-called-early", `${inWrite("later(1);")}\nvoid later(int n) {}\n`, null],
  [
    "const-as-size",
    inWrite(
      "char all[WHOLE] = {0}; switch (sizeof all) { case WHOLE: break; default: return -1; }",
      "const int HALF = 4;\nstatic const int WHOLE = 2 * HALF;\nint table[HALF];\n",
    ),
    null,
  ],
  [
    "not-fortified",
    `#if !defined _FORTIFY_SOURCE || _FORTIFY_SOURCE\n#error\n#endif\n${CORRECT_C}`,
  ],
];

const CLANG = ["", ...Array.from({ length: 20 }, (_, n) => `-${30 - n}`)]
  .map((version) => findProgram(`clang${version}`))
  .find(Boolean);

describeC("C that some usual compiler takes", () => {
  const { space } = gradesInFull(DIALECTS);

  test("is not blamed for an error beside it", async () => {
    space.write(cSubmission("typo", inWrite("bool done = true; return nbyte;")));
    const { message } = (await space.json(["check", "typo"])).first.problem;
    expect(message).toMatch(/error: .*nbyte/);
    expect(message).not.toMatch(/error: .*(bool|true)/);
  });

  test.runIf(process.platform === "linux")(
    "may share an inline function between files",
    async () => {
      const include = '#include "half.h"\n';
      space.write(
        cSubmission("shared", include + USES_ANSWER, {
          "half.h": "inline int half(void) { return 21; }\n",
          "util.c": `${include}int answer(void) { return 2 * half(); }`,
        }),
      );
      expect((await space.json(["check", "shared"])).first.score).toBe(3);
    },
  );

  describe.runIf(CLANG)("under clang", () => {
    const { space } = gradesInFull(DIALECTS, { CC: CLANG });

    test("a nested function is told that the compiler differs", async () => {
      space.write(cSubmission("nested", inWrite("int inner(void) { return 1; }")));
      const { first } = await space.json(["check", "nested"], { env: { CC: CLANG } });
      expect(first.problem.message).toMatch(
        /here is clang, which differs from gcc.* Move a function/,
      );
    });
  });
});
