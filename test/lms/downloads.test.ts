import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { openClass } from "../../src/lms/sites.js";
import { tarGz, within, zip } from "../support/archives.js";
import { solutionC, takeInClass } from "../support/intake.js";
import { MOODLE_LAYOUTS, moodleDownload } from "../support/moodle.js";
import { workspace } from "../support/workspace.js";

const packed = (name, mark) => tarGz({ [`${name}/simplefs-ops.c`]: solutionC(mark) });
const takeInZip = (files) => takeInClass(workspace({ "download.zip": zip(files) }), "download.zip");

/** The ways in which an instructor may keep a download, and the path that they then give. */
const KEPT = [
  ["zipped", (files) => ({ "OS-Lab 3-77.zip": zip(files) }), "OS-Lab 3-77.zip"],
  ["unpacked", (files) => within("class", files), "class"],
  ["zipped in the class folder", (files) => ({ "class/OS-Lab 3-77.zip": zip(files) }), "class"],
  ["unpacked in the class folder", (files) => within("class/OS-Lab 3-77", files), "class"],
];

describe("Moodle", () => {
  const student = (n, files, more) => ({
    id: 500 + n,
    name: `Example Student ${n}`,
    files,
    ...more,
  });
  const STUDENTS = [
    student(
      1,
      { "CS24B001.tar.gz": packed("CS24B001", "1"), "my_report.pdf": "x" },
      { text: "Hi" },
    ),
    student(2, { "12345678.tar.gz": packed("12345678", "2") }),
    student(3, { "12345678.tar.gz": packed("12345678", "3") }),
    student(4, { "simplefs-ops.c": solutionC("4"), "my_util.h": "" }, { name: "Étudiant 4" }),
    student(5, {}, { text: "I ran out of time" }),
    student(6, { "CS24B006.tar.gz": packed("CS24B006").subarray(0, 40) }),
    student(7, { "CS24B007.zip": zip({ "CS24B007/simplefs-ops.c": solutionC("7") }) }),
  ];

  describe.each(MOODLE_LAYOUTS)("in the layout %s", (layout) => {
    test.each(KEPT)("%s gives every student one row", async (_, keep, path) => {
      const space = workspace(keep(moodleDownload(STUDENTS, layout)));
      const { marks, byId, notes } = await takeInClass(space, path);
      expect(marks).toEqual({
        CS24B001: "1",
        "12345678_502": "2",
        "12345678_503": "3",
        "Étudiant 4_504": "4",
        "Example Student 5_505": "invalid",
        CS24B006: "invalid",
        CS24B007: "7",
      });
      expect({ ...byId.CS24B001.student, dates: undefined }).toEqual({
        site: "moodle",
        siteId: "501",
        name: "Example Student 1",
        filePrefix: "Example Student 1_501",
      });
      expect(Object.values(byId).flatMap((each) => each.warnings)).toEqual([]);
      expect(byId["Étudiant 4_504"].paths).toEqual(["my_util.h", "simplefs-ops.c"]);
      expect(byId["Example Student 5_505"].reason).toMatch(/No file was uploaded/);
      expect(notes).toEqual([expect.stringMatching(/^2 students .* named 12345678/)]);
    });
  });

  test("groups, blind marking and archives that all have one name", async () => {
    const upload = (mark) => ({ "lab3.tar.gz": packed("lab3", mark) });
    const { marks } = await takeInZip(
      moodleDownload([
        { id: 917, name: "Team 4", files: upload("team") },
        { name: "Default group", files: upload("default") },
        { id: 501, name: "Participant", files: upload("blind") },
      ]),
    );
    expect(marks).toEqual({
      "Team 4_917": "team",
      "Default group": "default",
      Participant_501: "blind",
    });
  });

  test("nothing in one student's name or files costs anyone their row", async () => {
    const good = (mark) => ({ "simplefs-ops.c": solutionC(mark) });
    const modules = Array.from({ length: 80_000 }, (_, n) => [`node_modules/${n}`, ""]);
    const { marks } = await takeInZip(
      moodleDownload([
        student(1, { "10000001.zip": { contents: "x", size: 2 ** 31 } }),
        student(2, { ...Object.fromEntries(modules), ...good("2") }),
        student(3, good("3"), { name: ". Student" }),
        student(4, { ".hidden": "" }),
        student(5, within("a/".repeat(500), good("5"))),
      ]),
    );
    expect(marks).toEqual({
      10000001: "invalid",
      "Example Student 2_502": "2",
      ". Student_503": "3",
      "Example Student 4_504": "invalid",
      "Example Student 5_505": "invalid",
    });
  });

  test("a download beside its unpacked copy still gives one row each", async () => {
    const files = moodleDownload(STUDENTS);
    const space = workspace({ "download.zip": zip(files), ...within("download", files) });
    expect((await takeInClass(space, ".")).ids).toHaveLength(STUDENTS.length);
  });

  test("a student cannot add rows by uploading a download", async () => {
    const upload = { "all.zip": zip(moodleDownload(STUDENTS)) };
    expect((await takeInZip(moodleDownload([student(9, upload)]))).ids).toEqual(["all"]);
  });

  test("two uploads with different solutions are never a silent pick", async () => {
    const { byId } = await takeInZip(
      moodleDownload([
        student(1, { "10000001.tgz": packed("10000001", "a"), "simplefs-ops.c": solutionC("b") }),
        student(2, {
          "10000002.tgz": packed("10000002"),
          "10000002 (1).tgz": packed("10000002", "b"),
        }),
      ]),
    );
    expect(byId[10000001].reason).toMatch(/2 different solutions: simplefs-ops.c, 10000001.tgz/);
    expect(byId[10000002]).toMatchObject({
      mark: "b",
      warnings: [expect.stringMatching(/latest/)],
    });
  });

  test("damage to the download is not the student's zero", async () => {
    const upload = { "10000001.tgz": { contents: packed("10000001"), checksum: 1 } };
    await expect(takeInZip(moodleDownload([student(1, upload)]))).rejects.toThrow(
      /Download it again/,
    );
  });

  test.runIf(process.platform === "linux")("a large download leaves no file open", async () => {
    const upload = { "simplefs-ops.c": solutionC() };
    const students = Array.from({ length: 2000 }, (_, n) => student(n, upload));
    const space = workspace({ "download.zip": zip(moodleDownload(students)) });
    const openBefore = readdirSync("/proc/self/fd").length;
    const { entries } = await openClass([space.path("download.zip")]);
    const results = await Promise.all(entries.map((entry) => entry.read()));
    expect(results.filter((result) => result.main === "simplefs-ops.c")).toHaveLength(2000);
    expect(readdirSync("/proc/self/fd").length).toBeLessThanOrEqual(openBefore);
  });
});

describe("Canvas", () => {
  const DOWNLOAD = {
    "studentone_30417_5520931_CS24B017.tar.gz": packed("CS24B017", "1"),
    "studenttwo_LATE_30418_5521007_CS24B018-1.tar.gz": packed("CS24B018", "2"),
    "studentthree_late_30419_5521008_CS24B019.tar-1.gz": packed("CS24B019", "3"),
    "team_1_30420_5521009_simplefs-ops-2.c": solutionC("4"),
    "team_1_30420_5521010_util-2.h": "",
    "studentfive_30421_text.html": "",
    "LATE_anon_Qw7Zt_5521050_CS24B020.tar.gz": packed("CS24B020", "6"),
  };

  test.each(KEPT)("%s gives every student one row", async (_, keep, path) => {
    const { marks, byId } = await takeInClass(workspace(keep(DOWNLOAD)), path);
    expect(marks).toEqual({
      CS24B017: "1",
      CS24B018: "2",
      CS24B019: "3",
      team_1_30420: "4",
      studentfive_30421: "invalid",
      CS24B020: "6",
    });
    expect(byId.CS24B018.student).toEqual({ site: "canvas", siteId: "30418", name: "studenttwo" });
    expect(Object.keys(byId).filter((id) => byId[id].late)).toEqual([
      "CS24B018",
      "CS24B019",
      "CS24B020",
    ]);
    expect(byId.team_1_30420.paths).toEqual(["simplefs-ops.c", "util-2.h", "util.h"]);
    expect(Object.values(byId).flatMap((each) => each.warnings)).toEqual([]);
  });

  test("of two downloads in one folder, the later upload counts", async () => {
    const later = { "studentone_30417_5529999_CS24B017-1.tar.gz": packed("CS24B017", "later") };
    expect((await takeInZip({ ...DOWNLOAD, ...later })).marks.CS24B017).toBe("later");
  });

  test.each([
    ["cs_2021_101_lab", "cs_2021_102_lab"],
    ["cs_2021_101_red", "cs_2021_102_blue"],
    ["red_2021_101_lab", "blue_2021_102_lab"],
  ])("%s and %s only look like Canvas's, and are two students", async (a, b) => {
    const files = { [`${a}.tgz`]: packed(a, "a"), [`${b}.tgz`]: packed(b, "b") };
    expect((await takeInZip(files)).marks).toEqual({ [a]: "a", [b]: "b" });
  });

  test("one student's odd uploads do not hide whose the others are", async () => {
    const odd = { "studentone_30417_5529999_other.tgz": packed("other", "other") };
    const { byId } = await takeInZip({ ...DOWNLOAD, ...odd });
    expect(byId.CS24B018.student.siteId).toBe("30418");
  });
});

describe("Gradescope", () => {
  const METADATA = `---
submission_101:
  :submitters:
  - :name: Example Student 1
    :sid: 00123456
    :email: s1@example.edu
  :created_at: &1 2026-03-02 15:35:10.000000000 Z
  :results:
    output: |-
      submission_999:
      :submitters:
submission_102:
  :created_at: *1
  :submitters:
  - :name: 'Example: Student 2'
    :sid: CS24B002
    :email: s2@example.edu
  - :name: Example Student 3
    :sid:
    :email: s3@example.edu
submission_103:
  :submitters:
  - :name: Example Student 4
    :sid: CS24B004
`;
  const EXPORT = within("assignment_44_export", {
    "submission_metadata.yml": METADATA,
    "submission_101/simplefs-ops.c": solutionC("alone"),
    "submission_102/lab3.tar.gz": packed("lab3", "pair"),
  });

  test.each(KEPT)("%s gives every submitter one row", async (_, keep, path) => {
    const { marks, byId } = await takeInClass(workspace(keep(EXPORT)), path);
    expect(marks).toEqual({
      "00123456": "alone",
      CS24B002: "pair",
      "s3@example.edu": "pair",
      CS24B004: "invalid",
    });
    expect(byId.CS24B002.student).toMatchObject({ site: "gradescope", name: "Example: Student 2" });
  });

  test.each(["utf-16le", "latin1"])(
    "metadata saved as %s with CRLF reads the same",
    async (code) => {
      const text = METADATA.replace("Example Student 1", "Étudiant 1").replaceAll("\n", "\r\n");
      const metadata = { "assignment_44_export/submission_metadata.yml": Buffer.from(text, code) };
      const { byId } = await takeInZip({ ...EXPORT, ...metadata });
      expect(byId["00123456"].student.name).toBe("Étudiant 1");
    },
  );

  test("metadata that names nobody is a set-up error", async () => {
    const metadata = { "assignment_44_export/submission_metadata.yml": "" };
    await expect(takeInZip({ ...EXPORT, ...metadata })).rejects.toThrow(/names no submitter/);
  });
});
