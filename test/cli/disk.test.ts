import { stripVTControlCharacters } from "node:util";
import fc from "fast-check";
import { expect, test } from "vitest";
import { SetupError } from "../../src/common/errors.js";
import { dumpDisk } from "../../src/core/dump.js";
import { imageOf } from "../../src/core/machine-state.js";
import { parseImage } from "../../src/report/disk-map-file.js";
import { drawDisk } from "../../src/report/disk-map-text.js";
import { addFile, damage, stateAfter } from "../report/html-records.js";
import { CORRECT_TS } from "../support/solutions.js";
import { workspace } from "../support/workspace.js";

const sound = stateAfter((disk) => {
  addFile(disk, "notes", `${"n".repeat(64)}end\xff\x1b[0m##[error]`);
  addFile(disk, "old");
  disk.freeInode(1);
});
const SOUND = imageOf(sound);
const DAMAGED = imageOf(stateAfter(damage, sound));
const FORMATTED = imageOf(stateAfter(() => {}));

const show = (image, flags = [], options) =>
  workspace({ image }).run(["disk", "image", ...flags], options);

test("draws a sound disk, without colour in a pipe", async () => {
  const { stdout, stderr, exitCode } = await show(SOUND, [], { env: { NO_COLOR: undefined } });
  expect(stdout).toMatchInlineSnapshot(`
    "Superblock  "simplefs"
      inode free list  1xxxxxxx
      block free list  11xxxxxxxx xxxxxxxxxx xxxxxxxxxx   (1 used, x free)

    Inodes  7 of 8 free
      0  "notes"     size 81    blocks   0    1    -    -
      1  free, was "old"
      2  free
      3  free
      4  free
      5  free
      6  free
      7  free

    Data blocks  28 of 30 free
    ┌────────────┬────────────┬────────────┬────────────┬────────────┬────────────┐
    │ 0 notes    │ 1 notes    │ 2 ·        │ 3 ·        │ 4 ·        │ 5 ·        │
    │ 6 ·        │ 7 ·        │ 8 ·        │ 9 ·        │10 ·        │11 ·        │
    │12 ·        │13 ·        │14 ·        │15 ·        │16 ·        │17 ·        │
    │18 ·        │19 ·        │20 ·        │21 ·        │22 ·        │23 ·        │
    │24 ·        │25 ·        │26 ·        │27 ·        │28 ·        │29 ·        │
    └────────────┴────────────┴────────────┴────────────┴────────────┴────────────┘

    Contents
      block 0, bytes 0 to 63 of notes
        "nnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnn"
      block 1, bytes 64 to 80 of notes
        "end\\xff\\x1b[0m##\\x5berror]"

    The disk is consistent.
    "
  `);
  expect([stderr, exitCode]).toEqual(["", 0]);
});

test("names each fault in words, and exits 1", async () => {
  const { stdout, exitCode } = await show(DAMAGED);
  expect(stdout).toContain("│ 2 !shared  │ 3 !freed   │ 4 !leaked  │");
  expect(stdout).toContain("The disk is inconsistent: 5 problems.");
  expect(stdout).toContain('"notes" points to data block 1234567, which does not exist');
  expect(exitCode).toBe(1);
});

test("colour adds to the text and changes none of it", async () => {
  const forced = await show(DAMAGED, [], { env: { NO_COLOR: undefined, FORCE_COLOR: "1" } });
  expect(forced.stdout).toContain("\x1b[31m");
  expect(stripVTControlCharacters(forced.stdout)).toBe((await show(DAMAGED)).stdout);
});

test("reads the lab kit's short images, whatever bytes 46 to 63 hold", async () => {
  for (const [whole, length] of [
    [FORMATTED, 320],
    [SOUND, 448],
  ]) {
    const short = await show(whole.slice(0, length).fill(0xab, 46, 64));
    expect([short.stdout, short.stderr, short.exitCode]).toEqual([
      (await show(whole)).stdout,
      "",
      0,
    ]);
  }
});

test("says so if an image has lost its end", async () => {
  const { stderr } = await show(SOUND.slice(0, 385));
  expect(stderr).toContain("ends in the middle of a block");
  expect(stderr).toContain("1 block in use (1)");
});

test("shows a disk whose superblock was overwritten", async () => {
  const { stdout, exitCode } = await show(SOUND.slice().fill(0x41, 0, 64));
  expect(stdout).toContain('the disk is named "AAAAAAAA"');
  expect(exitCode).toBe(1);
});

test("--dump prints the lab's dump to the byte, and keeps problems out of it", async () => {
  const { stdout, stderr, exitCode } = await show(DAMAGED, ["--dump"], { encoding: "latin1" });
  expect(stdout).toBe(dumpDisk(DAMAGED));
  expect(stderr).toContain("data block 4 is allocated, but no file points to it");
  expect(exitCode).toBe(1);
});

test("reads the image that run --disk keeps", async () => {
  const space = workspace({
    "simplefs-ops.ts": CORRECT_TS,
    "testcases/one.ts": `export default (fs) => { fs.create("a"); fs.write(fs.open("a"), "hi"); };`,
  });
  await space.run(["run", "testcases/one.ts", "simplefs-ops.ts", "--disk", "my [dísk].img"]);
  const { stdout, exitCode } = await space.run(["disk", "my [dísk].img"]);
  expect(stdout).toContain('block 0, bytes 0 to 1 of a\n    "hi"');
  expect(exitCode).toBe(0);
});

test.each([
  ["missing", "there is no such file"],
  ["folder", "it is a folder"],
  ["empty", "320 to 2240 bytes, and this file has 0"],
  ["large", "this file has more"],
  ["text", "no superblock and no inodes"],
])("refuses %s with the cause and the cure", async (name, cause) => {
  const space = workspace({
    "folder/simplefs": SOUND,
    empty: "",
    large: Buffer.concat([SOUND, SOUND]),
    text: "simplefs is a lab.\n".repeat(30),
  });
  const { stdout, stderr, exitCode } = await space.run(["disk", name]);
  expect(stderr).toContain(cause);
  expect(stderr).toContain("Give the file that");
  expect([stdout, exitCode]).toEqual(["", 2]);
});

test("any bytes give a safe map of 80 columns, or a clear error", () => {
  const poke = fc.tuple(fc.oneof(fc.nat(127), fc.nat(600)), fc.oneof(fc.nat(4), fc.nat(255)));
  const poked = fc
    .tuple(fc.array(poke, { maxLength: 200, size: "max" }), fc.nat(2600))
    .map(([pokes, length]) => {
      const image = DAMAGED.slice();
      for (const [at, byte] of pokes) image[at] = byte;
      return image.subarray(0, length);
    });
  const outcomes = { drawn: 0, refused: 0 };
  const property = fc.property(
    fc.oneof(poked, fc.uint8Array({ maxLength: 2400, size: "max" })),
    (bytes) => {
      let file;
      try {
        file = parseImage(bytes, "image");
      } catch (error) {
        expect(error).toBeInstanceOf(SetupError);
        outcomes.refused++;
        return;
      }
      const text = drawDisk(file.map, false);
      expect(text).toMatch(/^([ -~·─-╋]{0,80}\n)+$/);
      const squeeze = (words) => words.replace(/\s/g, "");
      for (const { message } of file.map.problems)
        expect(squeeze(text)).toContain(squeeze(message));
      outcomes.drawn++;
    },
  );
  fc.assert(property, { seed: 1, numRuns: 600 });
  expect(Math.min(outcomes.drawn, outcomes.refused)).toBeGreaterThan(100);
});
