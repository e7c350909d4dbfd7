import fc from "fast-check";
import { expect, test } from "vitest";
import { Disk } from "../../src/core/disk.js";
import { IMAGE_SIZE, INODES_AT } from "../../src/core/layout.js";
import { QuickDisk } from "../../src/runtime/ts/guest/quick-disk.js";

const usually = (usual, ...odd) =>
  fc.oneof({ weight: 5, arbitrary: usual }, fc.constantFrom(...odd));
const number = usually(fc.nat(2), -3, -1, -0, 7, 8, 29, 30, 0.5, NaN, "1", "length", null);
const name = usually(
  fc.constantFrom("", "a", "ab", "four", "fiver", "eight888"),
  ...["nine99999", "é", "seven77é", "a\0b", "\x7f", "\x80", 5, undefined],
);
const inode = usually(
  fc.record({
    status: usually(fc.constant("1"), "x", 1, "", "in use"),
    name,
    file_size: usually(fc.nat(256), -1, 2 ** 32 + 1, 1.5, "7", undefined),
    direct_blocks: usually(fc.array(usually(fc.nat(29), -1, null, "2"), { maxLength: 5 }), null),
  }),
  undefined,
);
const buffer = usually(
  fc
    .constantFrom(64, 64, 64, 0, 63, 65)
    .chain((n) => fc.uint8Array({ minLength: n, maxLength: n })),
  [1, 2],
  undefined,
);
const call = fc.oneof(
  { weight: 3, arbitrary: fc.tuple(fc.constant("writeInode"), number, inode) },
  { weight: 3, arbitrary: fc.tuple(fc.constant("readInode"), number) },
  fc.tuple(fc.constant("writeBack"), number),
  fc.tuple(fc.constantFrom("readDataBlock", "writeDataBlock"), number, buffer),
  fc.tuple(fc.constantFrom("freeInode", "freeDataBlock"), number),
  fc.tuple(fc.constantFrom("allocInode", "allocDataBlock", "allocDataBlock", "fill", "format")),
  // As when the oracle stands in for an operation.
  fc.tuple(fc.constant("poke"), fc.nat(80), fc.constantFrom(0, 49, 97, 200)),
);

function transcript(Kind, calls) {
  const said = [];
  const disk = new Kind(new Uint8Array(IMAGE_SIZE), { warn: (text) => said.push(text) });
  disk.format();
  Object.assign(disk, {
    writeBack: (at) => disk.writeInode(at, disk.readInode(at)),
    fill: () => Array.from({ length: 31 }, () => disk.allocDataBlock()),
    poke: (at, byte) => void (disk.image[INODES_AT + at] = byte),
  });
  for (const [method, ...values] of structuredClone(calls)) {
    try {
      said.push(disk[method](...values), values);
    } catch (error) {
      said.push(String(error));
    }
    said.push(Buffer.from(disk.image).toString("base64"));
  }
  return said;
}

test("the sandbox's disk does just what the plain one does, whatever it is given", () => {
  const property = fc.property(fc.array(call, { maxLength: 60, size: "max" }), (calls) => {
    expect(transcript(QuickDisk, calls)).toEqual(transcript(Disk, calls));
  });
  fc.assert(property, { seed: 11, numRuns: 400 });
});
