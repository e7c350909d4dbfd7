import { readdirSync, symlinkSync, utimesSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { SetupError } from "../../src/common/errors.js";
import { tarGz, within, zip } from "../support/archives.js";
import { solutionC, solutionTs, takeInClass } from "../support/intake.js";
import { workspace } from "../support/workspace.js";

const folder = (name, mark = name) => ({ [`${name}/simplefs-ops.c`]: solutionC(mark) });
const packed = (name, mark) => tarGz(folder(name, mark));
const takeInFolder = (files) => takeInClass(workspace(within("class", files)), "class");

const MIXED = {
  "10000002.tar.gz": packed("10000002", "archive"),
  ...folder("10000001", "folder"),
  "10000003.ts": solutionTs("loose"),
  "10000004.rar": "Rar!\x1a\x07",
  "10000005.pdf": "%PDF",
  "10000002.pdf": "%PDF",
  "README.md": "",
  "Grades-OS-Lab 3-48213.csv": "",
  ".DS_Store": "",
};
const MIXED_MARKS = {
  10000001: "folder",
  10000002: "archive",
  10000003: "loose",
  10000004: "invalid",
  10000005: "invalid",
};

describe("a class", () => {
  test.each([
    ["a folder", within("class", MIXED), "class"],
    ["a zip", { "class.zip": zip(MIXED) }, "class.zip"],
    ["a tar.gz with a top folder", { "all.tgz": tarGz(within("class", MIXED)) }, "all.tgz"],
    ["an archive in a folder", { "class/all.tgz": tarGz(MIXED) }, "class"],
    ["a folder in a folder", within("class/section", MIXED), "class"],
  ])("may be %s: students get a row, and strays a note", async (_, files, path) => {
    const { marks, notes, byId } = await takeInClass(workspace(files), path);
    expect(marks).toEqual(MIXED_MARKS);
    expect(byId[10000003].paths).toEqual(["10000003.ts"]);
    expect(notes).toEqual([expect.stringMatching(/^Skipped.*10000002.pdf.*Grades.*README.md\.$/)]);
  });

  test("may be given entry by entry, as a shell expands it", async () => {
    const space = workspace(MIXED);
    const { marks } = await takeInClass(space, ...readdirSync(space.dir), "10000001");
    expect(marks).toEqual(MIXED_MARKS);
  });

  test("needs no roll numbers", async () => {
    const files = { ...folder("red"), ...folder("green/src", "green"), "blue.tgz": packed("blue") };
    const expected = { red: "red", green: "green", blue: "blue" };
    expect((await takeInFolder(files)).marks).toEqual(expected);
    expect((await takeInClass(workspace({ "x.zip": zip(files) }), "x.zip")).marks).toEqual(
      expected,
    );
  });

  test("may be named as a roll number is", async () => {
    const space = workspace(within("20260302", { ...folder("red"), ...folder("blue") }));
    expect((await takeInClass(space, "20260302")).ids).toEqual(["blue", "red"]);
  });

  test("is not hidden by a bare solution among its entries", async () => {
    const { marks } = await takeInFolder({ ...MIXED, "simplefs-ops.c": solutionC("bare") });
    expect(marks).toEqual({ ...MIXED_MARKS, class: "bare" });
  });

  test("keeps a loose file from its classmates' files, however it is given", async () => {
    const space = workspace({ "red.ts": 'import "./blue.js";', "blue.ts": solutionTs() });
    expect((await takeInClass(space, ".")).byId.red.paths).toEqual(["red.ts"]);
    expect((await takeInClass(space, "red.ts", "blue.ts")).byId.red.paths).toEqual(["red.ts"]);
  });

  test("does not follow a link among its entries", async () => {
    const space = workspace({ ...folder("class/10000001"), ...folder("elsewhere") });
    symlinkSync(space.path("elsewhere"), space.path("class/10000002"));
    expect((await takeInClass(space, "class")).byId[10000002].reason).toMatch(/is a link/);
  });

  test("does not take an earlier run's output for a student", async () => {
    const output = within("marks", { "results.json": "", "grades.csv": "" });
    expect((await takeInFolder({ ...folder("red"), ...output })).ids).toEqual(["red"]);
  });

  test.each([
    ["missing", {}],
    ["empty", { "class/.DS_Store": "" }],
    ["only strays", { "class/README.md": "" }],
  ])("that is %s is a set-up error", async (_, files) => {
    await expect(takeInClass(workspace(files), "class")).rejects.toThrow(SetupError);
  });

  test("is not stopped by one entry that looks like a broken download", async () => {
    const broken = { "submission_metadata.yml": "", ...folder("submission_1", "red") };
    const { marks, notes } = await takeInFolder({ "red.zip": zip(broken), ...folder("blue") });
    expect(marks).toEqual({ red: "red", blue: "blue" });
    expect(notes).toEqual([expect.stringMatching(/red.zip.* names no submitter/)]);
  });

  test("in a cut-off archive is a set-up error, not a row of zeros", async () => {
    const space = workspace({ "all.tgz": tarGz(MIXED).subarray(0, -4) });
    await expect(takeInClass(space, "all.tgz")).rejects.toThrow(/cut off.*Download it again/);
  });
});

test.each([
  ["a solution", { ...folder("mine"), "mine/helper.c": "" }, "mine"],
  ["a project", { ...folder("mine/src"), ...folder("mine/backup"), "mine/lib/x.h": "" }, "mine"],
  ["a kit", { ...folder("mine"), "mine/checker.tgz": "", "mine/12345678.tar.gz": "" }, "mine"],
  ["a nested solution", folder("12345678/lab3"), "12345678"],
  ["two versions", { "12345678.zip": zip({ ...folder("a"), ...folder("b") }) }, "12345678.zip"],
  ["a backup", { "mine.zip": zip({ ...folder("lab"), ...folder("old") }) }, "mine.zip"],
])("a path that holds %s is one submission", async (_, files, path) => {
  expect((await takeInClass(workspace(files), path)).ids).toEqual([path.replace(".zip", "")]);
});

describe("ids", () => {
  test("lose a download's suffix, and keep a number of their own", async () => {
    const flat = (mark) => tarGz({ "simplefs-ops.c": solutionC(mark) });
    const { ids } = await takeInFolder({
      "example-1.tar.gz": flat(),
      "2021-12345.tar.gz": flat(),
      "team-1.tar.gz": packed("team"),
      "team-2.tar.gz": packed("team"),
      "202110-1.tar.gz": packed("202110-1"),
      "CS24B018-1.tar.gz": flat(),
      "green-1.tar.gz": packed("green"),
      "j.doe.tar-3.gz": flat(),
      "CS24B019-123e4567-e89b-42d3-a456-426614174000.tar.gz": flat(),
      ...folder("10000001-1"),
      ...folder("10000002 (1)"),
    });
    expect(ids).toEqual(
      ["2021-12345", "202110-1", "10000001-1", "10000002", "CS24B018", "CS24B019"].concat([
        "example-1",
        "green",
        "j.doe",
        "team-1",
        "team-2",
      ]),
    );
  });

  test("of two submissions for one, the highest copy counts, and both are named", async () => {
    const { byId, ids, notes } = await takeInFolder({
      "12345678.tar.gz": packed("12345678", "first"),
      "12345678 (1).tar.gz": packed("12345678", "second"),
    });
    expect(ids).toEqual(["12345678"]);
    expect(byId[12345678]).toMatchObject({
      mark: "second",
      warnings: [
        expect.stringMatching(/^Graded class.12345678 \(1\).tar.gz and not class.12345678/),
      ],
    });
    expect(notes).toHaveLength(1);
  });

  test("then the newest, of those that hold a solution", async () => {
    const space = workspace({
      "12345678.tgz": packed("12345678", "old"),
      "12345678.zip": packed("12345678", "new"),
      "12345678-1.tar.gz": "",
    });
    utimesSync(space.path("12345678.tgz"), 1000, 1000);
    const { byId } = await takeInClass(space, ".");
    expect(byId[12345678]).toMatchObject({
      mark: "new",
      warnings: [expect.stringMatching(/^Graded 12345678.zip and not/)],
    });
  });
});
