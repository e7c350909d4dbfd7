import { expect, test } from "vitest";
import { tarGz, within, zip } from "../support/archives.js";
import { CORRECT_C, describeC } from "../support/c.js";
import { expectRows, takeInClass, takeInFrom } from "../support/intake.js";
import { CORRECT_TS } from "../support/solutions.js";
import { THREE_OF_FOUR_TS } from "../support/tiny-suite.js";
import { workspace } from "../support/workspace.js";

/** Not the kit's: another lab's wording, with one more operation. */
const OPERATIONS = "create delete open close read write seek truncate".split(" ");
const starter = (head) =>
  OPERATIONS.map(
    (op) => `${head}simplefs_${op}(){\n\t/*\n\t${op} it\n\t*/\n\treturn -1;\n}\n`,
  ).join("");
const [STARTER_C, STARTER_TS] = [starter("int "), starter("export function ")];
const WORK = { "simplefs-ops.ts": CORRECT_TS };
const PASSED_OVER = /and not .*: a starter with nothing written does not count/;
const RENAME = /should be named simplefs-ops\.ts/;
const ONLY_STARTER = /^simplefs-ops\.\w+ is the starter: none of its operations is written/;

test("the work is graded and not the starter, and a starter by itself is called one", async () => {
  const kit = { "simplefs-ops.ts": STARTER_TS };
  await expectRows([
    ["language", { "simplefs-ops.c": STARTER_C, ...WORK }, 4, PASSED_OVER],
    ["text", { ...kit, "simplefs-ops.ts.txt": CORRECT_TS }, 4, RENAME, PASSED_OVER],
    ["copy", { ...kit, "simplefs-ops (2).ts": CORRECT_TS }, 4, RENAME, PASSED_OVER],
    ["bare", { ...kit, final: CORRECT_TS }, 4, RENAME, PASSED_OVER],
    ["blank", { "simplefs-ops.ts": "\n", "mine.ts": CORRECT_TS }, 4, RENAME, PASSED_OVER],
    ["backup", { ...kit, ...within("backup", WORK) }, 4, PASSED_OVER, /subfolder/],
    ["packed", { ...kit, "w.zip": zip(within("w", WORK)) }, 4, PASSED_OVER, /inside w.zip/],
    [
      "kits",
      { "kit.zip": zip(within("kit", kit)), "w.zip": zip(within("w", WORK)) },
      4,
      PASSED_OVER,
      /inside w.zip/,
    ],
    [
      "beside.tgz",
      tarGz(within("beside", { ...within("kit", kit), "answer.txt": CORRECT_TS })),
      4,
      RENAME,
      PASSED_OVER,
    ],
    ["alone", kit, 1, ONLY_STARTER],
    ["loose.ts", STARTER_TS, 1, /^loose.ts is the starter/],
    ["quoted", { ...kit, "README.md": `\`\`\`\n${CORRECT_TS}\`\`\`` }, 1, ONLY_STARTER],
    [
      "doubt",
      { ...kit, "a.txt": CORRECT_TS, "b.txt": THREE_OF_FOUR_TS },
      /2 different solutions: a.txt, b.txt\./,
    ],
  ]);
});

test("a solution is graded under any name, and a listing is true", async () => {
  const split = { "simplefs-ops.ts.txt": 'export * from "./ops.js";', "ops.ts.txt": CORRECT_TS };
  await expectRows([
    ["split.zip", zip(within("split", split)), 4, RENAME],
    ["own.tgz", tarGz(within("own", { "Lab 3": CORRECT_TS, "shots/": "" })), 4, RENAME],
    ["wrong", { "simplefs-ops.c": CORRECT_TS }, 4, RENAME],
    ["wide", { "mine.txt": Buffer.from(`\ufeff${CORRECT_TS}`, "utf-16le") }, 4, RENAME],
    ["nul", { "mine.txt": `// \0\n${CORRECT_TS}` }, 4, RENAME],
    ["editor", { ...WORK, "simplefs-ops.ts~": THREE_OF_FOUR_TS }, 4],
    ["both", { ...WORK, "simplefs-ops.ts.txt": THREE_OF_FOUR_TS }, 4, /not simplefs-ops.ts.txt/],
    ["alice.ts.txt", CORRECT_TS, 4],
    ["bob.txt", CORRECT_TS, 4],
    [
      "report.tgz",
      tarGz({ "x/report.pdf": "", "x/output/": "" }),
      /report.pdf, output\/ \(empty\)\./,
    ],
    ["notes.zip", zip({ "x/notes.txt": "", "x/logs/1.txt": "" }), /holds logs\/1.txt, notes.txt\./],
    ["locked.zip", zip({ "mine.txt": { encrypted: true } }), /encrypted/],
    ["hidden.zip", zip({ "x/.git/HEAD": "" }), /holds \.git \(ignored\)\./],
    ["unseen", { ".simplefs-ops.ts.swp": "" }, /holds \.simplefs-ops.ts.swp \(ignored\)\./],
  ]);
});

describeC("in C", () => {
  test("a solution saved as text or as C++ is built, with the files that it includes", async () => {
    const header = { "simplefs-ops.h": '#include "simplefs-disk.h"\n' };
    const including = `#include "lib/sizes.def"\n${CORRECT_C}\nint three = THREE;\n`;
    const included = { "lib/sizes.def": '#include "more"\n', "lib/more": "#define THREE 3\n" };
    await expectRows([
      [
        "plus.tgz",
        tarGz(within("plus", { ...header, "simplefs-ops.cpp": CORRECT_C })),
        4,
        /as C, not C\+\+/,
      ],
      [
        "text",
        { ...header, "simplefs-ops.c": STARTER_C, "simplefs-ops.c.txt": CORRECT_C },
        4,
        /should be named simplefs-ops\.c/,
        PASSED_OVER,
      ],
      [
        "parts.tgz",
        tarGz(within("parts", { ...header, ...included, "simplefs-ops.c": including })),
        4,
      ],
    ]);
  });
});

test("a file on the command line gets the text that it includes, but no junk", async () => {
  const names = ["util.hpp", "table.txt", ".env", "expected_output/a.out", "picture.bin"];
  const files = {
    "simplefs-ops.c": names.map((name) => `#include "${name}"\n`).join(""),
    ...Object.fromEntries([...names, "unused.txt"].map((name) => [name, "1"])),
    "picture.bin": "\x89PNG\0",
  };
  const { paths } = await takeInFrom(files, "simplefs-ops.c");
  expect(paths).toEqual(["simplefs-ops.c", "table.txt", "util.hpp"]);
});

test("two starters are no doubt, and a later starter does not displace the work", async () => {
  const space = workspace({
    "class/two/simplefs-ops.c": STARTER_C,
    "class/two/simplefs-ops.ts": STARTER_TS,
    "class/again.zip": zip({ "again/simplefs-ops.ts": CORRECT_TS }),
    "class/again (1).zip": zip({ "again/simplefs-ops.ts": STARTER_TS }),
  });
  const { byId } = await takeInClass(space, "class");
  expect(byId.two.warnings[0]).toMatch(ONLY_STARTER);
  expect(byId.again.files.get("simplefs-ops.ts")).toBe(CORRECT_TS);
});
