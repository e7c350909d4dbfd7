import { readdirSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { create } from "tar";
import { describe, expect, test } from "vitest";
import { tar, tarGz, within, zip } from "../support/archives.js";
import { solutionC, takeIn, takeInFrom } from "../support/intake.js";
import { workspace } from "../support/workspace.js";

const FILES = { "simplefs-ops.c": solutionC("mine"), "simplefs-ops.h": "" };
const PROPER = within("12345678", FILES);
const MEGABYTE = 2 ** 20;
const FORMATS = Object.entries({ tarGz, zip });
const takeInArchive = (bytes) => takeInFrom({ "12345678.tar.gz": bytes });

describe("an archive is recognised by its content", () => {
  test.each([
    ["12345678.tar.gz", "tar.gz", tarGz(PROPER)],
    ["12345678.tgz", "tar.gz", tarGz(PROPER)],
    ["12345678.tar.gz", "zip", zip(PROPER)],
    ["12345678.tar.gz", "plain tar", tar(PROPER)],
    ["12345678.tar.gz", "tar gzipped twice", gzipSync(tarGz(PROPER))],
    ["12345678.zip.gz", "gzipped zip", gzipSync(zip(PROPER))],
    ["12345678.tar.gz", "tar.gz with padding", Buffer.concat([tarGz(PROPER), Buffer.alloc(900)])],
    ["12345678.ZIP", "tar.gz", tarGz(PROPER)],
    ["12345678.c", "zip", zip(PROPER)],
    ["12345678", "tar.gz", tarGz(PROPER)],
    ["12345678-1.tar.gz", "tar.gz", tarGz(PROPER)],
    ["12345678.tar-1.gz", "tar.gz", tarGz(PROPER)],
    ["12345678 (1).tar.gz", "tar.gz", tarGz(PROPER)],
    ["12345678.tar (2).gz", "tar.gz", tarGz(PROPER)],
    ["12345678.tar.gz", "tar of ./12345678", tarGz(within(".", PROPER))],
    [
      "12345678.zip",
      "zip with backslashes",
      zip({ "12345678\\simplefs-ops.c": solutionC("mine") }),
    ],
  ])("%s that is a %s", async (name, _, bytes) => {
    expect(await takeInFrom({ [name]: bytes })).toMatchObject({
      id: "12345678",
      language: "c",
      main: "simplefs-ops.c",
      mark: "mine",
      warnings: [],
    });
  });

  test("one packed from the disk, with long and accented names", async () => {
    const header = `[é] ${"long ".repeat(30)}/util.h`;
    const space = workspace(within("-é [1]", { ...FILES, [header]: "" }));
    await create({ gzip: true, file: space.path("-é [1].tar.gz"), cwd: space.dir }, ["-é [1]"]);
    expect(await takeIn(space.path("-é [1].tar.gz"))).toMatchObject({
      id: "-é [1]",
      paths: [header, "simplefs-ops.c", "simplefs-ops.h"],
      warnings: [],
    });
  });
});

describe.each(FORMATS)("in a %s", (_, pack) => {
  test.each([
    ["no top folder", FILES, /should hold one folder/],
    ["nested folders", within("home/me/12345678", FILES), /home\/me\/12345678\/, not in one/],
    ["another folder name", within("lab3", FILES), /another name, lab3\//],
    ["another letter case", { "12345678/SimpleFS-Ops.C": solutionC("mine") }, /should be named/],
    ["a second archive", { "12345678/12345678.zip": zip(PROPER) }, /found inside 12345678.zip/],
    ["a path that leaves it", { ...PROPER, "../up.h": "", "/root.h": "" }, /\.\.\/up.h, \/root.h/],
    [
      "a file stored twice",
      [["12345678/simplefs-ops.c", solutionC("earlier")], ...Object.entries(PROPER)],
      /more than once/,
    ],
  ])("%s is graded with one warning", async (_, files, warning) => {
    expect(await takeInArchive(pack(files))).toMatchObject({
      language: "c",
      mark: "mine",
      warnings: [expect.stringMatching(warning)],
    });
  });

  test("junk and build products are ignored without a word", async () => {
    const junk = ["._simplefs-ops.c", ".DS_Store", ".git/simplefs-ops.c", "a.out", "report.pdf"]
      .concat(["node_modules/x/simplefs-ops.js", "simplefs-disk.h.gch", "testcases/testcase0.c"])
      .map((name) => [`12345678/${name}`, solutionC("junk")]);
    const files = [...Object.entries(PROPER), ...junk, ["__MACOSX/12345678/simplefs-ops.c", "x"]];
    expect(await takeInArchive(pack(files))).toMatchObject({
      paths: ["simplefs-ops.c", "simplefs-ops.h"],
      warnings: [],
    });
  });

  test("links are listed and not followed, and nothing is written", async () => {
    const space = workspace({ "secret.h": "secret" });
    const link = { link: space.path("secret.h") };
    const escapes = { "../made.h": "x", [space.path("made.h")]: "x" };
    space.write({ "12345678.tar.gz": pack({ ...PROPER, ...escapes, "12345678/util.h": link }) });
    expect(await takeIn(space.path("12345678.tar.gz"))).toMatchObject({
      paths: [...Object.keys(PROPER), "made.h", expect.stringMatching(/^\w.*\/made.h$/)],
      links: ["12345678/util.h"],
    });
    expect(readdirSync(space.dir)).toEqual(["12345678.tar.gz", "secret.h"]);
  });

  test("a large node_modules and a large PDF are ordinary", async () => {
    const modules = Array.from({ length: 20_000 }, (_, n) => [`12345678/node_modules/${n}.js`, ""]);
    const report = ["12345678/report.pdf", Buffer.alloc(40 * MEGABYTE)];
    const result = await takeInArchive(pack([...modules, report, ...Object.entries(PROPER)]));
    expect(result).toMatchObject({ mark: "mine", warnings: [] });
  });

  test("a source file past the limit is left out, unless it is the solution", async () => {
    const huge = " ".repeat(4 * MEGABYTE + 1);
    expect(await takeInArchive(pack({ ...PROPER, "12345678/data.json": huge }))).toMatchObject({
      mark: "mine",
      warnings: [expect.stringMatching(/limit of 4 MB .*: data.json/)],
    });
    const { reason } = await takeInArchive(pack({ "simplefs-ops.c": huge }));
    expect(reason).toMatch(/simplefs-ops.c is past the limit of 4 MB/);
  });

  const nest = (times) => (times === 0 ? pack(PROPER) : pack({ "inner.zip": nest(times - 1) }));
  const many = (count, name, contents) =>
    Array.from({ length: count }, (_, n) => [name(n), contents]);

  test.each([
    ["nothing", () => ({}), /no simplefs-ops.c .* it is empty/],
    [
      "no solution",
      () => ({ "12345678/report.pdf": "x" }),
      /no simplefs-ops.c .* holds report.pdf/,
    ],
    ["a solution that is a link", () => ({ "simplefs-ops.c": { link: "../x.c" } }), /is a link/],
    ["100,000 entries", () => many(100_000, (n) => `x/${n}`, ""), /more than 75,000 files/],
    ["a declared bomb", () => ({ x: { contents: "x", size: 2 ** 31 } }), /more than 512 MB/],
    ["too much source", () => many(9, (n) => `${n}.h`, Buffer.alloc(4 * MEGABYTE)), /32 MB of/],
    ["deep folders", () => within("a/".repeat(70), FILES), /more than 64 deep/],
    ["deep archives", () => ({ "inner.zip": nest(3) }), /more than 4 times/],
  ])("%s is refused", async (_, files, reason) => {
    expect((await takeInArchive(pack(files()))).reason).toMatch(reason);
  });
});

describe("an archive that cannot be read is refused, with the cause and the cure", () => {
  const withFault = (fault) => zip({ "simplefs-ops.c": { contents: solutionC(), ...fault } });
  const flipped = tarGz(PROPER);
  flipped[flipped.length - 6] ^= 1;

  test.each([
    ["empty", "", /file is empty/],
    ["text", "see my email", /neither a tar or zip/],
    ["gzipped text", gzipSync("see my email"), /neither a tar or zip/],
    ["cut-off tar.gz", tarGz(PROPER).subarray(0, -30), /cut off/],
    ["cut-off tar", tar(PROPER).subarray(0, 520), /cut off/],
    ["cut-off zip", zip(PROPER).subarray(0, -30), /cut off/],
    ["gzip with a wrong checksum", flipped, /damaged/],
    ["zip with a wrong checksum", withFault({ checksum: 1 }), /checksum is wrong/],
    ["zip that understates a size", withFault({ size: 3 }), /larger than it claims/],
    ["encrypted", withFault({ encrypted: true }), /encrypted/],
    ["zip with a method that nobody knows", withFault({ method: 77 }), /unsupported method/],
    ["cut-off RAR", Buffer.from("Rar!\x1a\x07\x01\x00", "latin1"), /cut off/],
    ["cut-off 7z", Buffer.from("7z\xbc\xaf\x27\x1c\x00", "latin1"), /cut off/],
    ["cut-off xz", Buffer.from("\xfd7zXZ\x00\x00", "latin1"), /cut off/],
  ])("%s", async (_, bytes, cause) => {
    const { id, reason } = await takeInArchive(bytes);
    expect(id).toBe("12345678");
    expect(reason).toMatch(cause);
    expect(reason).toContain("tar -zcvf ROLL.tar.gz ROLL");
  });

  test("a bomb that hides after the tar's end", async () => {
    const zeros = gzipSync(Buffer.alloc(16 * MEGABYTE));
    const { reason } = await takeInArchive(
      Buffer.concat([tarGz(PROPER), ...Array(33).fill(zeros)]),
    );
    expect(reason).toMatch(/more than 512 MB/);
  });
});

test("a tar's devices and hard links are never read", async () => {
  const files = [
    ...Object.entries(PROPER),
    ["12345678/simplefs-ops.c", { hardLink: "12345678/simplefs-ops.c" }],
    ["12345678/zero.h", { device: true }],
    ["12345678/other.h", { hardLink: "../other.h" }],
  ];
  expect(await takeInArchive(tarGz(files))).toMatchObject({
    paths: ["simplefs-ops.c", "simplefs-ops.h"],
    links: ["other.h"],
    warnings: [],
  });
});
