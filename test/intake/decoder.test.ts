import { cpSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { expect, test } from "vitest";
import { openArchive } from "../../src/intake/archive/index.js";
import { openTypedPath } from "../../src/intake/disk.js";
import { Budget, DecoderFailure, LIMITS } from "../../src/intake/limits.js";
import { rar5, tar, within, zip } from "../support/archives.js";
import { PACKED, solutionC, takeInClass, takeInFrom } from "../support/intake.js";
import { CORRECT_TS } from "../support/solutions.js";
import { TINY_SUITE } from "../support/tiny-suite.js";
import { ROOT, workspace } from "../support/workspace.js";

test.each([
  ["crashes", 'throw new WebAssembly.RuntimeError("unreachable");'],
  ["vanishes", ""],
])("a decoder that %s costs one row, which gets no score", async (_, decoder) => {
  const space = workspace({
    ...TINY_SUITE,
    "submissions/seven.7z": readFileSync(join(PACKED, "seven.7z")),
    "submissions/plain.zip": zip({ "simplefs-ops.ts": CORRECT_TS }),
  });
  for (const part of ["bin", "dist", "package.json"]) {
    cpSync(join(ROOT, part), space.path("copy", part), { recursive: true });
  }
  for (const part of ["node_modules", "native", "src"]) {
    symlinkSync(join(ROOT, part), space.path("copy", part), "junction");
  }
  space.write({ "copy/dist/decoder.js": decoder });
  const command = ["copy/bin/simplefs-grader.js", "grade", "--format", "json"];
  const { stdout } = await execa(process.execPath, command, { cwd: space.dir, reject: false });
  const problem = { message: expect.stringMatching(/decoder failed.*Unpack it by hand/) };
  expect(JSON.parse(stdout).submissions).toMatchObject([
    { id: "plain", score: 4 },
    { id: "seven", status: "error", score: null, problem },
  ]);
});

test("a decoder is stopped when its time is up", async () => {
  const budget = new Budget({ ...LIMITS, decodingSeconds: 0 });
  const opening = openArchive(openTypedPath(join(PACKED, "xz.tar.xz")), budget);
  await expect(opening).rejects.toThrow(DecoderFailure);
  await expect(opening).rejects.toThrow(/more than 0 seconds/);
});

test("the limit on entries holds for what 7-Zip lists", async () => {
  const space = workspace({ "x.rar": rar5(Array.from({ length: 30 }, (_, n) => [`${n}`, ""])) });
  const budget = new Budget({ ...LIMITS, entries: 20 });
  await expect(openArchive(openTypedPath(space.path("x.rar")), budget)).rejects.toThrow(
    /more than 20 files/,
  );
});

const CLASS = {
  "11110001/simplefs-ops.c": solutionC("one"),
  "11110002.zip": zip({ "simplefs-ops.c": solutionC("two") }),
};

test.each([
  ["RAR", rar5(CLASS)],
  ["zip from another folder", zip(within("../class", CLASS))],
])("a whole class may come as a %s", async (_, bytes) => {
  const { marks } = await takeInClass(workspace({ "all.zip": bytes }), "all.zip");
  expect(marks).toEqual({ 11110001: "one", 11110002: "two" });
});

test("a class's tar that stops between two files is not graded in part", async () => {
  const space = workspace({ "all.tar": tar(CLASS).subarray(0, -1024) });
  await expect(takeInClass(space, "all.tar")).rejects.toThrow(/Could not read all.tar.*cut off/);
});

test("a path from outside never replaces a file inside", async () => {
  const files = { ...CLASS, "11110002/../11110001/simplefs-ops.c": solutionC("other") };
  const { marks } = await takeInClass(workspace({ "all.zip": zip(files) }), "all.zip");
  expect(marks[11110001]).toBe("one");
});

test("a zip near the end of one that is cut off does not pass for it", async () => {
  const cut = Buffer.concat([zip({ "a.txt": "a" }).subarray(0, 38), CLASS["11110002.zip"]]);
  expect((await takeInFrom({ "x.zip": cut })).reason).toMatch(/cut off/);
});
