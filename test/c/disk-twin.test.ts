import { readFileSync } from "node:fs";
import { execaSync } from "execa";
import fc from "fast-check";
import { expect, test } from "vitest";
import { toByteString } from "../../src/core/bytes.js";
import { Disk, DiskMisuse } from "../../src/core/disk.js";
import { dumpDisk } from "../../src/core/dump.js";
import { COMPILER, describeC } from "../support/c.js";
import { ROOT, workspace } from "../support/workspace.js";

/** Reads records of a function, a number and 64 bytes, and calls the disk layer as they say. */
const DRIVER = `
#include "simplefs-disk.h"
int main(void) {
  struct { int function, number; char bytes[BLOCKSIZE]; } call;
  struct inode_t inode;
  simplefs_formatDisk();
  while (fread(&call, sizeof call, 1, stdin)) switch (call.function) {
    case 0: printf("%d\\n", simplefs_allocInode()); break;
    case 1: printf("%d\\n", simplefs_allocDataBlock()); break;
    case 2: simplefs_freeInode(call.number); break;
    case 3: simplefs_freeDataBlock(call.number); break;
    case 4: simplefs_writeInode(call.number, (struct inode_t *)call.bytes); break;
    case 5: simplefs_writeDataBlock(call.number, call.bytes); break;
    case 6: simplefs_readInode(call.number, &inode); printf("%d %d\\n", inode.file_size, inode.direct_blocks[3]); break;
    case 7: simplefs_readDataBlock(call.number, call.bytes); fwrite(call.bytes, BLOCKSIZE, 1, stdout); break;
    case 8: simplefs_dump(); break;
    case 9: simplefs_formatDisk();
  }
}`;

const inode = fc.record({
  status: fc.constantFrom("x", "1", "1"),
  name: fc.constantFrom("", "a", "é", "seven77"),
  file_size: fc.integer(),
  direct_blocks: fc.array(fc.integer({ min: -2, max: 30 }), { minLength: 4, maxLength: 4 }),
});
const call = fc.record({
  function: fc.constantFrom(0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1, 2, 3, 4, 4, 4, 5, 5, 5, 6, 7, 8, 8, 9),
  number: fc.oneof({ weight: 8, arbitrary: fc.nat(3) }, fc.integer({ min: -6, max: 31 })),
  bytes: fc.uint8Array({ minLength: 64, maxLength: 64 }),
  inode,
});

function encode(each) {
  const record = Buffer.alloc(72);
  record.writeInt32LE(each.function, 0);
  record.writeInt32LE(each.number, 4);
  if (each.function !== 4) return record.fill(each.bytes, 8);
  const { status, name, file_size, direct_blocks } = each.inode;
  record.write(status, 8);
  record.write(name, 12);
  [file_size, ...direct_blocks].forEach((value, index) =>
    record.writeInt32LE(value, 20 + 4 * index),
  );
  return record;
}

function inTypeScript(calls) {
  let [stdout, stderr] = ["", ""];
  const disk = new Disk(undefined, { warn: (message) => (stderr += `warning: ${message}\n`) });
  const functions = [
    () => `${disk.allocInode()}\n`,
    () => `${disk.allocDataBlock()}\n`,
    ({ number }) => disk.freeInode(number),
    ({ number }) => disk.freeDataBlock(number),
    ({ number, inode }) => disk.writeInode(number, inode),
    ({ number, bytes }) => disk.writeDataBlock(number, bytes),
    ({ number }) =>
      (({ file_size, direct_blocks }) => `${file_size} ${direct_blocks[3]}\n`)(
        disk.readInode(number),
      ),
    ({ number }, block = new Uint8Array(64)) => (
      disk.readDataBlock(number, block),
      toByteString(block)
    ),
    () => dumpDisk(disk.image),
    () => disk.format(),
  ];
  try {
    for (const each of calls) stdout += functions[each.function](each) ?? "";
  } catch (error) {
    if (!(error instanceof DiskMisuse)) throw error;
    stderr += `error: ${error.message}\n`;
  }
  return { stdout, stderr, image: toByteString(disk.image) };
}

describeC("the C disk layer", () => {
  test("agrees with the TypeScript one on every result, message and byte", () => {
    const space = workspace({ "driver.c": DRIVER });
    const options = { cwd: space.dir, encoding: "latin1", stripFinalNewline: false };
    execaSync(
      COMPILER,
      [
        "-Wall",
        "-Werror",
        "driver.c",
        `${ROOT}/native/simplefs-disk.c`,
        "-I",
        `${ROOT}/native/include`,
      ],
      options,
    );
    const allocations = fc.nat(31).map((count) =>
      Array.from({ length: 2 * count }, (_, n) => ({
        function: n % 2,
        number: 0,
        bytes: new Uint8Array(64),
      })),
    );
    const property = fc.property(
      allocations,
      fc.array(call, { maxLength: 60, size: "max" }),
      (first, rest) => {
        const calls = [...first, ...rest];
        const { stdout, stderr } = execaSync("./a.out", {
          ...options,
          reject: false,
          input: Buffer.concat(calls.map(encode)),
        });
        expect({ stdout, stderr, image: readFileSync(space.path("simplefs"), "latin1") }).toEqual(
          inTypeScript(calls),
        );
      },
    );
    fc.assert(property, { seed: 3, numRuns: 200 });
  });
});
