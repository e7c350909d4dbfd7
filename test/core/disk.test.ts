import { readFileSync } from "node:fs";
import { beforeEach, describe, expect, test, vi } from "vitest";
import { Disk } from "../../src/core/disk.js";
import { dumpDisk } from "../../src/core/dump.js";
import * as fs from "../../src/index.js";
import { workspace } from "../support/workspace.js";

const bytes = (text) => new TextEncoder().encode(text);
let image;
beforeEach(() => {
  image = Buffer.from(fs.mountImage().buffer);
});

function writeFile(name, text) {
  fs.simplefs_create(name);
  const handle = fs.simplefs_open(name);
  fs.simplefs_write(handle, bytes(text), text.length);
  fs.simplefs_close(handle);
}

describe("the layout", () => {
  test("of a formatted disk", () => {
    expect(image.toString("latin1", 0, 64)).toBe(`simplefs${"x".repeat(38)}${"\0".repeat(18)}`);
    const freeInode = `78000000${"00".repeat(12)}${"ff".repeat(16)}`;
    expect(image.toString("hex", 64, 320)).toBe(freeInode.repeat(8));
    expect(image.subarray(320)).toEqual(Buffer.alloc(1920));
    expect(fs.file_handle_array).toEqual(new Array(20).fill({ offset: 0, inode_number: -1 }));
  });

  test("of a file", () => {
    writeFile("first", "x");
    writeFile("b", "y".repeat(70));
    expect(image.toString("latin1", 8, 20)).toBe("11xxxxxx111x");
    expect(image.toString("hex", 96, 128)).toBe(
      "31000000" + "6200000000000000" + "46000000" + "01000000" + "02000000" + "ff".repeat(8),
    );
    expect(image.toString("latin1", 64 * 7, 64 * 7 + 7)).toBe("yyyyyy\0");
  });
});

describe("the disk functions", () => {
  test("allocate the lowest free number, then -1, and change only the free list", () => {
    const rest = Buffer.from(image.subarray(64));
    expect(Array.from({ length: 9 }, fs.simplefs_allocInode)).toEqual([0, 1, 2, 3, 4, 5, 6, 7, -1]);
    expect(Array.from({ length: 31 }, fs.simplefs_allocDataBlock).slice(28)).toEqual([28, 29, -1]);
    fs.simplefs_freeDataBlock(9);
    fs.simplefs_freeDataBlock(4);
    expect(fs.simplefs_allocDataBlock()).toBe(4);
    expect(image.subarray(64)).toEqual(rest);
  });

  test("leave a freed inode its name and its blocks, and a freed block its bytes", () => {
    writeFile("notes", "hello");
    fs.simplefs_freeInode(0);
    expect(fs.simplefs_readInode(0)).toEqual({
      status: "x",
      name: "notes",
      file_size: 0,
      direct_blocks: [-1, -1, -1, -1],
    });
    expect(fs.simplefs_allocDataBlock()).toBe(1);
    fs.simplefs_freeDataBlock(0);
    expect(image.toString("latin1", 320, 325)).toBe("hello");
  });

  test.each([
    [() => fs.simplefs_freeInode(3), "simplefs_freeInode(3): this inode is already free"],
    [
      () => fs.simplefs_freeDataBlock(30),
      "simplefs_freeDataBlock(30): data blocks are numbered 0 to 29",
    ],
    [() => fs.simplefs_readInode(8), "simplefs_readInode(8): inodes are numbered 0 to 7"],
    [
      () => fs.simplefs_writeDataBlock(-1, new Uint8Array(64)),
      "simplefs_writeDataBlock(-1): data blocks",
    ],
    [
      () => fs.simplefs_readDataBlock(-6, new Uint8Array(64)),
      "simplefs_readDataBlock(-6): data blocks",
    ],
    [
      () => fs.simplefs_readDataBlock(1.5, new Uint8Array(64)),
      "simplefs_readDataBlock(1.5): data blocks",
    ],
    [() => fs.simplefs_writeDataBlock(0, "text"), "the buffer must be a Uint8Array"],
  ])("say which call was misused, and why (%#)", (misuse, message) => {
    expect(misuse).toThrow(fs.DiskMisuse);
    expect(misuse).toThrow(message);
  });

  test("let a negative read within the image pass, with a warning", () => {
    const warn = vi.fn();
    const disk = new Disk(undefined, { warn });
    const block = new Uint8Array(64);
    disk.readDataBlock(-1, block);
    expect(block).toEqual(disk.image.slice(256, 320));
    expect(warn).toHaveBeenCalledWith("simplefs_readDataBlock(-1) reads outside the data blocks");
  });
});

test("the dump counts slots, and shows a block up to its first NUL whatever the size", () => {
  writeFile("gone", "x");
  writeFile("eight888", `${"a".repeat(64)}b\0c`);
  fs.simplefs_delete("gone");
  expect(dumpDisk(image).split("\n").slice(1, -2)).toEqual([
    "DISK NAME: simplefs",
    "INODE FREELIST:\tx\t1\tx\tx\tx\tx\tx\tx\t",
    `DATA BLOCK FREELIST:\tx\t1\t1\t${"x\t".repeat(27)}`,
    "INODE 1",
    "STATUS:\t1\tNAME\teight888\tSIZE\t67\tDATABLOCK\t1\t2\t-1\t-1\t",
    `DATA BLOCK 0: ${"a".repeat(64)}`,
    "DATA BLOCK 1: b",
    "",
  ]);
});

describe("a disk in a file", () => {
  test("is up to date when each call returns, and can be mounted again", () => {
    const path = workspace().path("disk");
    const mounted = fs.mountFile(path);
    for (const change of [
      fs.simplefs_allocDataBlock,
      () => fs.simplefs_freeDataBlock(0),
      () => writeFile("a", "hi"),
    ]) {
      const before = readFileSync(path);
      change();
      expect(readFileSync(path)).not.toEqual(before);
      expect(readFileSync(path)).toEqual(Buffer.from(mounted));
    }
    fs.mountImage();
    fs.mountFile(path);
    const buf = new Uint8Array(2);
    fs.simplefs_read(fs.simplefs_open("a"), buf, 2);
    expect(buf).toEqual(bytes("hi"));
  });

  test("is never made out of some other file", () => {
    const space = workspace({ "thesis.txt": "x".repeat(1000) });
    expect(() => fs.mountFile(space.path("thesis.txt"))).toThrow("is not a SimpleFS image");
    expect(space.read("thesis.txt")).toBe("x".repeat(1000));
  });
});

describe("the consistency check", () => {
  const change = (number, fields) =>
    fs.simplefs_writeInode(number, { ...fs.simplefs_readInode(number), ...fields });

  test.each([
    [[], () => {}],
    [["leaked-block"], () => fs.simplefs_allocDataBlock()],
    [["free-block-in-use"], () => fs.simplefs_freeDataBlock(0)],
    [["shared-block", "leaked-block"], () => change(1, { direct_blocks: [0, -1, -1, -1] })],
    [["size"], () => change(0, { file_size: 65 })],
    [["size"], () => change(0, { file_size: 0 })],
    [["size"], () => change(0, { file_size: -1 })],
    [["size"], () => change(0, { direct_blocks: [-1, 0, -1, -1] })],
    [["bad-pointer", "leaked-block"], () => change(0, { direct_blocks: [30, -1, -1, -1] })],
    [["duplicate-name"], () => change(1, { name: "a" })],
    [["inode-status"], () => fs.simplefs_allocInode()],
    [["inode-status"], () => change(5, { status: "1", name: "c" })],
    [["superblock"], () => image.write("?", 40)],
  ])("finds %j (%#)", (kinds, damage) => {
    writeFile("a", "one");
    writeFile("b", "two");
    damage();
    expect(fs.checkConsistency(image).map(({ kind }) => kind)).toEqual(kinds);
  });
});
