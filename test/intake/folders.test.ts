import { execFileSync } from "node:child_process";
import { rmSync, symlinkSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { SetupError } from "../../src/common/errors.js";
import { openSubmission } from "../../src/intake/index.js";
import { tarGz, within } from "../support/archives.js";
import { solutionC, solutionTs, takeIn, takeInFrom } from "../support/intake.js";
import { workspace } from "../support/workspace.js";

const takeInFolder = (files) => takeInFrom(within("12345678", files));
const [C, TS] = [solutionC("mine"), solutionTs("mine")];

describe("choosing the solution", () => {
  test.each([
    ["C", { "simplefs-ops.c": C }],
    ["JavaScript", { "simplefs-ops.js": TS }],
    ["a type declaration beside it", { "simplefs-ops.ts": TS, "simplefs-ops.d.ts": solutionTs() }],
    ["a project", { "src/simplefs-ops.ts": TS, "dist/simplefs-ops.js": solutionTs("built") }],
    ["a clone", { ".git/HEAD": "", "labs/3/simplefs-ops.c": C }],
    ["its own archive beside it", { "simplefs-ops.c": C, "12345678.tar.gz": "broken" }],
    [
      "operations in another module",
      {
        "simplefs-ops.ts": '// mine\nexport * from "./ops/index.js";',
        "ops/index.ts": solutionTs(),
      },
    ],
  ])("%s needs no warning", async (_, files) => {
    expect(await takeInFolder(files)).toMatchObject({ id: "12345678", mark: "mine", warnings: [] });
  });

  test.each([
    ["simplefs-ops.c", "simplefs-ops-old.c", "the file named simplefs-ops counts"],
    ["simplefs-ops.c", "simplefs-ops (1).c", "the file named simplefs-ops counts"],
    ["src/simplefs-ops.c", "backup/simplefs-ops.c", "a backup or build folder does not count"],
    ["simplefs-ops.c", "old version/simplefs-ops.ts", "a backup or build folder does not count"],
    ["simplefs-ops.c", "v1/simplefs-ops.c", "the file nearest the top counts"],
    ["simplefs-ops.ts", "simplefs-ops.js", "JavaScript counts only by itself"],
  ])("%s is graded and %s is not", async (main, spare, rule) => {
    const source = (path, mark) => (path.endsWith(".c") ? solutionC(mark) : solutionTs(mark));
    const files = { [spare]: source(spare, "spare"), [main]: source(main, "mine") };
    expect(await takeInFolder(files)).toMatchObject({
      paths: [main],
      mark: "mine",
      warnings: [`Graded ${main} and not ${spare}: ${rule}.`],
    });
  });

  test.each([
    [{ "simplefs-ops.c": C, "simplefs-ops.ts": TS }],
    [{ "simplefs-ops.c": C, "src/simplefs-ops.ts": TS }],
    [{ "a/simplefs-ops.c": C, "b/simplefs-ops.c": solutionC("other") }],
    [{ "final.c": C, "final2.c": solutionC("other") }],
    [{ "a.tgz": tarGz({ "simplefs-ops.c": C }), "b.tgz": tarGz({ "simplefs-ops.ts": TS }) }],
  ])("equal candidates are listed, and none is picked (%#)", async (files) => {
    const { reason } = await takeInFolder(files);
    expect(reason).toContain(`2 different solutions: ${Object.keys(files).join(", ")}.`);
  });

  test("a misnamed solution is known by what it defines", async () => {
    const testcase = 'int main() {\n  int file = simplefs_create("a");\n}';
    const files = {
      "simplefs_ops.c": C,
      "test.c": testcase,
      "x.c": "int simplefs_create(char *);",
    };
    expect(await takeInFolder(files)).toMatchObject({
      main: "simplefs_ops.c",
      warnings: ["Graded simplefs_ops.c, which should be named simplefs-ops.c."],
    });
  });

  test("files are rooted at the folder, without what was compiled from them", async () => {
    const files = { "src/simplefs-ops.ts": TS, "lib/x.ts": "", "lib/x.js": "", "lib/y.js": "" };
    expect((await takeInFolder(files)).paths).toEqual([
      "lib/x.ts",
      "lib/y.js",
      "src/simplefs-ops.ts",
    ]);
  });

  test("a name with terminal escapes is shown as text", async () => {
    const { id, warnings } = await takeInFrom({ "a\x1b[2J/b\x1b\n/simplefs-ops.c": C });
    expect(id).toBe("a\\x1b[2J");
    expect(warnings).toEqual([expect.stringContaining("b\\x1b\\x0a/simplefs-ops.c")]);
  });
});

test.each([
  ["CRLF and a BOM", (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`],
  ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf-16le")],
  ["Windows-1252", (text) => Buffer.from(text, "latin1")],
])("source saved with %s reads as the clean file", async (_, save) => {
  const { files } = await takeInFolder({ "simplefs-ops.c": save(solutionC("é")) });
  expect(files.get("simplefs-ops.c")).toBe(solutionC("é"));
});

describe.skipIf(process.platform === "win32")("special files", () => {
  test("links are not followed and a FIFO is not opened, but a typed path may be a link", async () => {
    const space = workspace({ "mine/simplefs-ops.c": C, "elsewhere/secret.h": "secret" });
    symlinkSync(space.path("elsewhere/secret.h"), space.path("mine/util.h"));
    symlinkSync(space.path("elsewhere"), space.path("mine/include"));
    symlinkSync(space.path("mine"), space.path("12345678"));
    execFileSync("mkfifo", [space.path("mine/pipe.h")]);
    expect(await takeIn(space.path("12345678"))).toMatchObject({
      id: "12345678",
      paths: ["simplefs-ops.c"],
      links: ["include", "util.h"],
    });
    expect((await takeIn(space.path("mine/pipe.h"))).reason).toMatch(/device or a pipe/);

    space.write({ "mine/x.c": '#include "include/secret.h"\n#include "pipe.h"' });
    expect(await takeIn(space.path("mine/x.c"))).toMatchObject({
      paths: ["x.c"],
      links: ["include"],
    });
  });

  test.runIf(process.platform === "linux")("a file name need not be UTF-8", async () => {
    const space = workspace({ "simplefs-ops.c": C });
    writeFileSync(Buffer.concat([Buffer.from(space.dir), Buffer.from("/é.h", "latin1")]), "");
    expect((await takeIn(space.dir)).paths).toEqual(["simplefs-ops.c", "é.h"]);
  });
});

describe("a file named on the command line", () => {
  test("is the main file, with what it imports from beside and below, and nothing else", async () => {
    const files = {
      "home/mine.ts": 'import "./lib/a.js"; import b from "./b"; import "../up.js";',
      "home/lib/a.ts": 'export * from "../c.js";',
      "home/b/index.ts": "",
      "home/c.ts": "",
      "home/simplefs-ops.ts": TS,
      "home/huge/data.json": " ".repeat(5_000_000),
      "up.ts": "",
    };
    expect(await takeInFrom(files, "home/mine.ts")).toMatchObject({
      id: "mine",
      main: "mine.ts",
      paths: ["b/index.ts", "c.ts", "lib/a.ts", "mine.ts"],
      warnings: [],
    });
  });

  test("in C has its headers and helpers, never another solution, and its folder's id", async () => {
    const files = within("12345678", {
      "simplefs-ops.c": '#include "lib/util.h"',
      "simplefs-ops.h": "",
      "simplefs-ops-old.c": C,
      "helper.c": "",
      "lib/util.h": "",
      "lib/util.c": "",
      "lib/unused.h": "",
    });
    expect(await takeInFrom(files, "12345678/simplefs-ops.c")).toMatchObject({
      id: "12345678",
      paths: ["helper.c", "lib/util.c", "lib/util.h", "simplefs-ops.c", "simplefs-ops.h"],
    });
  });

  test("may have any extension", async () => {
    expect(await takeInFrom({ "mine.txt": C })).toMatchObject({ language: "c", mark: "mine" });
  });
});

test("a missing path is a set-up error", async () => {
  await expect(openSubmission(workspace().path("absent"))).rejects.toThrow(SetupError);
  await expect(openSubmission("")).rejects.toThrow(SetupError);
});

test.each([
  ["12345678", within("12345678", { "simplefs-ops.c": C })],
  ["12345678.tar.gz", { "12345678.tar.gz": tarGz({ "simplefs-ops.c": C }) }],
])("failing to read %s is the grader's failure, not the student's", async (name, files) => {
  const space = workspace(files);
  const entry = await openSubmission(space.path(name));
  rmSync(space.path(name), { recursive: true });
  await expect(entry.read()).rejects.toMatchObject({ code: "ENOENT" });
});
