import { chmodSync, readdirSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { tar, tarGz, within, zip } from "../support/archives.js";
import { CORRECT_C, cSubmission, describeC } from "../support/c.js";
import { CORRECT_TS, inject } from "../support/solutions.js";
import { THREE_OF_FOUR_TS, TINY_SUITE } from "../support/tiny-suite.js";
import { workspace } from "../support/workspace.js";

const GOOD = { "simplefs-ops.ts": CORRECT_TS };
const WORSE = { "simplefs-ops.ts": THREE_OF_FOUR_TS };
const JUNK = within(".", { "._simplefs-ops.ts": "\0", ".DS_Store": "", "node_modules/x/i.js": "" });
const importing = (path) => ({ "simplefs-ops.ts": `export * from "${path}";` });

test("a class of awkward submissions gives each its row, and the rest are graded as usual", async () => {
  const space = workspace({ ...TINY_SUITE, "secret.ts": `${CORRECT_TS} SECRET` });
  const modules = {
    "src/simplefs-ops.ts": 'export * from "../lib/ops.js";',
    "lib/ops.ts": CORRECT_TS,
  };
  const link = { ...importing("./ops.js"), "ops.ts": { link: space.path("secret.ts") } };
  const escapes = { "../made.ts": "", [space.path("made.ts")]: "" };
  const entries = Array.from({ length: 100_000 }, (_, n) => [`x/${n}`, ""]);
  // Each is [file, contents, id, the score or the problem, the warning].
  const cases = [
    ["10000001.tar.gz", tarGz(within("10000001", { ...GOOD, ...JUNK })), "10000001", 4],
    ["10000002-1.tar.gz", zip(within("10000002", GOOD)), "10000002", 4],
    ["10000003.tar-1.gz", tar(within("10000003", WORSE)), "10000003", 3],
    ["10000004 (1).tgz", gzipSync(tarGz(within("10000004", modules))), "10000004", 4],
    ["-é [x]/simplefs-ops.ts", Buffer.from(`\ufeff${CORRECT_TS}`, "utf-16le"), "-é [x]", 4],
    ["flat.zip", zip(GOOD), "flat", 4, /should hold one folder/],
    ["deep.zip", zip(within("a/b/c", GOOD)), "deep", 4, /a\/b\/c/],
    ["case/SimpleFS-Ops.TS", CORRECT_TS, "case", 4, /should be named/],
    [
      "spare.zip",
      zip(within("spare", { ...GOOD, ...within("old", WORSE) })),
      "spare",
      4,
      /not old/,
    ],
    ["twice (1).zip", zip(within("twice", GOOD)), "twice", 4, /highest copy number/],
    ["out.tgz", tarGz({ ...within("out", GOOD), ...escapes }), "out", 4, /leaves the archive/],
    ["two.zip", zip({ ...within("a", GOOD), ...within("b", WORSE) }), "two", /2 different/],
    ["empty.tar.gz", "", "empty", /is empty/],
    ["cut.tar.gz", tarGz(GOOD).subarray(0, 200), "cut", /cut off/],
    ["locked.zip", zip({ "simplefs-ops.ts": { encrypted: true } }), "locked", /encrypted/],
    ["rar.tar.gz", "Rar!\x1a\x07\0", "rar", /cut off/],
    ["none.zip", zip({ "report.pdf": "" }), "none", /no simplefs-ops/],
    ["bomb.tgz", tarGz({ zeros: { size: 2 ** 32 } }), "bomb", /512 MB/],
    ["many.zip", zip(entries), "many", /75,000/],
    ["link.tgz", tarGz(within("link", link)), "link", /ops\.js/],
    ["peek.ts", importing("./10000009.js")["simplefs-ops.ts"], "peek", /10000009/],
    ["10000009.ts", CORRECT_TS, "10000009", 4],
  ];
  space.write(within("submissions", Object.fromEntries(cases)));
  space.write(within("submissions", { "twice.zip": zip(WORSE), "README.md": "" }));
  const before = readdirSync(space.dir, { recursive: true });

  const { byId, exitCode, stdout, stderr } = await space.json(["grade"]);
  expect(exitCode).toBe(0);
  expect(Object.keys(byId).sort()).toEqual(cases.map(([, , id]) => id).sort());
  for (const [, , id, outcome, warning] of cases) {
    const problem = outcome instanceof RegExp && { message: expect.stringMatching(outcome) };
    expect(byId[id], id).toMatchObject({
      ...(problem ? { score: 0, maxScore: 4, problem } : { status: "graded", score: outcome }),
      warnings: warning ? [expect.stringMatching(warning)] : [],
    });
  }
  expect(stdout).not.toContain("SECRET");
  expect(stderr).toMatch(/Skipped, as not a submission: submissions.README.md/);
  expect(readdirSync(space.dir, { recursive: true })).toEqual(before);
});

test("check takes an archive, and a missing path is status 2", async () => {
  const space = workspace({ ...TINY_SUITE, "12345678.tar.gz": tarGz(within("12345678", GOOD)) });
  const { first, exitCode } = await space.json(["check", "12345678.tar.gz"]);
  expect([first.id, first.score, exitCode]).toEqual(["12345678", 4, 0]);
  expect(await space.run(["grade"])).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining('no file or folder "submissions"'),
  });
});

// Root can read any file.
test.runIf(process.getuid?.() > 0)(
  "a file that we may not read is an error, not a zero",
  async () => {
    const files = { "red.zip": zip(GOOD), "blue.zip": zip(GOOD) };
    const space = workspace({ ...TINY_SUITE, ...within("submissions", files) });
    chmodSync(space.path("submissions/red.zip"), 0);
    const { byId, exitCode } = await space.json(["grade"]);
    expect([byId.red.status, byId.red.score, byId.blue.score, exitCode]).toEqual([
      "error",
      null,
      4,
      2,
    ]);
  },
);

describeC("a solution in C", () => {
  const source = `#include "lib/util.h"\n${inject(CORRECT_C, "create", "help();")}`;
  const files = cSubmission("12345678", source, {
    "lib/util.h": "void help(void);\r\n",
    "lib/util.c": Buffer.from("// café\nvoid help(void) {}\n", "latin1"),
    "simplefs-ops-old.c": inject(CORRECT_C, "create", "return -1;"),
    "simplefs-disk.h.gch": "stale",
  });

  test("is built with its helpers and without its spare copy, packed or named", async () => {
    const space = workspace({ ...TINY_SUITE, ...files, "12345678.tar.gz": tarGz(files) });
    expect((await space.json(["check", "12345678.tar.gz"])).first).toMatchObject({
      score: 4,
      warnings: [expect.stringContaining("not simplefs-ops-old.c")],
    });
    const { first } = await space.json(["check", "12345678/simplefs-ops.c"]);
    expect(first).toMatchObject({ id: "12345678", language: "c", score: 4, warnings: [] });
  });
});
