import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { within } from "../support/archives.js";
import { CORRECT_C, describeC, OPS_HEADER } from "../support/c.js";
import { CORRECT_TS, inject } from "../support/solutions.js";
import { TINY_SUITE } from "../support/tiny-suite.js";
import { ROOT, workspace } from "../support/workspace.js";
import { untar } from "./support.js";

/** Packs, and proves that the archive alone gets full marks with no warning. */
async function packed(files, ...args) {
  const space = workspace({ ...TINY_SUITE, ...files });
  const result = await space.run(["pack", "0012", ...args]);
  expect(result.exitCode, result.stderr).toBe(0);
  const { first } = await space.json(["check", "0012.tar.gz"]);
  expect(first).toMatchObject({ id: "0012", score: 4, warnings: [] });
  const archive = await untar(readFileSync(space.path("0012.tar.gz")));
  return { ...result, archive, paths: Object.keys(archive) };
}

test("packs the solution and what it imports, and nothing else", async () => {
  const source = `import "./lib/util.js";\nimport type { T } from "./types.js";\n${CORRECT_TS}`;
  const { paths, archive, stdout } = await packed({
    "simplefs-ops.ts": source,
    "lib/util.ts": "export const one = 1;\n",
    "types.ts": "export type T = number;\n",
    "scratch.ts": "",
    "simplefs-disk.ts": "",
    "package.json": "{}",
    "notes.pdf": "",
    "0012.tar.gz": "earlier",
  });
  expect(paths).toEqual(["0012/lib/util.ts", "0012/simplefs-ops.ts", "0012/types.ts"]);
  expect(String(archive["0012/simplefs-ops.ts"])).toBe(source);
  expect(stdout).toMatch(/^Replaced 0012\.tar\.gz/);
});

test("a solution in src, in another folder and encoding, ends up at the top as it was", async () => {
  const source = Buffer.from(`\ufeff${CORRECT_TS.replaceAll("\n", "\r\n")}`, "utf16le");
  const { archive } = await packed({ "my work/src/simplefs-ops.ts": source }, "my work");
  expect(archive).toEqual({ "0012/simplefs-ops.ts": source });
});

test("a file that builds but lacks an operation draws a warning", async () => {
  const space = workspace({ "simplefs-ops.ts": CORRECT_TS.replace("simplefs_seek", "seek") });
  expect(await space.run(["pack", "12"])).toMatchObject({
    exitCode: 0,
    stderr: "Warning: The solution has no simplefs_seek.\n",
  });
});

describeC("in C", () => {
  test("packs the helpers that are linked, and no testcase, spare copy or disk layer", async () => {
    const files = {
      "simplefs-ops.c": `#include "util.h"\n${inject(CORRECT_C, "create", "help();")}`,
      "simplefs-ops.h": OPS_HEADER,
      "util.h": "void help(void);\n",
      "util.c": "void help(void) {}\n",
      "simplefs-ops-old.c": CORRECT_C,
      "testcase.c": '#include "simplefs-ops.h"\nint main() { simplefs_formatDisk(); }\n',
      "simplefs-disk.c": readFileSync(join(ROOT, "native/simplefs-disk.c")),
    };
    const { paths, stderr } = await packed(within("work", files), "work");
    expect(paths).toEqual(
      ["simplefs-ops.c", "simplefs-ops.h", "util.c", "util.h"].map((name) => `0012/${name}`),
    );
    expect(stderr).toContain("not simplefs-ops-old.c");
  });

  test("a build error is reported, and nothing is written", async () => {
    const space = workspace({ "simplefs-ops.c": "\nint simplefs_create(char *name) { oops }\n" });
    const { exitCode, stderr } = await space.run(["pack", "12"]);
    expect([exitCode, stderr]).toEqual([1, expect.stringContaining("simplefs-ops.c:2:")]);
    expect(readdirSync(space.dir)).toEqual(["simplefs-ops.c"]);
  });
});

test("a build error leaves the earlier archive as it was, and says so", async () => {
  const space = workspace({ "simplefs-ops.ts": "export function {", "12.tar.gz": "earlier" });
  const { exitCode, stderr } = await space.run(["pack", "12"]);
  expect(exitCode).toBe(1);
  expect(stderr).toMatch(/simplefs-ops\.ts:1:[^]*12\.tar\.gz is still the earlier one/);
  expect(space.read("12.tar.gz")).toBe("earlier");
});

test.each([
  [["../12"], 2, "is no roll number"],
  [["12.tar.gz"], 2, "is no roll number"],
  [["12", "nowhere"], 2, "nowhere"],
  [["12", "empty"], 1, "There is no simplefs-ops.c"],
])("pack %j exits with %i", async (args, exitCode, cause) => {
  const space = workspace({ "simplefs-ops.ts": CORRECT_TS, "empty/notes.txt": "" });
  const result = await space.run(["pack", ...args]);
  expect(result).toMatchObject({ exitCode, stderr: expect.stringContaining(cause) });
  expect(readdirSync(space.dir).sort()).toEqual(["empty", "simplefs-ops.ts"]);
});
