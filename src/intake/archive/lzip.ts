// 7-Zip has no lzip, but each member of such a file is an LZMA stream in another wrapping.

import { crc32 } from "node:zlib";
import type { Budget } from "../limits.js";
import { chunksOf, type Seekable, seekableOf } from "../tree.js";
import { decode } from "./decoder.js";
import { endIsMissing, Reader } from "./reader.js";
import { holdInMemory } from "./stores.js";

const MAGIC = "LZIP\x01";
const HEADER_BYTES = 6;
/** The checksum and the size of the contents, and the size of the member. */
const TRAILER_BYTES = 20;
/** The settings, a place for the dictionary's size, and "the size is unknown". */
const LZMA_HEADER = Buffer.from("5d00000000ffffffffffffffff", "hex");
const LONGEST_JUNK = 2 ** 20;
const CHUNK_BYTES = 256 * 1024;

export async function* decodeLzip(input: Seekable, budget: Budget): AsyncIterable<Buffer> {
  const { readAt, size } = await holdInMemory(chunksOf(input.readAt, 0, input.size));
  const members = membersOf(readAt(0, size), budget);
  const reader = new Reader(decode(seekableOf(Buffer.concat(members.map(asLzma))), "lzma", budget));
  try {
    for (const member of members) {
      const trailer = member.subarray(-TRAILER_BYTES);
      let checksum = 0;
      for (let left = trailer.readUIntLE(4, 6); left > 0; left -= CHUNK_BYTES) {
        const chunk = await reader.take(Math.min(left, CHUNK_BYTES));
        checksum = crc32(chunk, checksum);
        yield chunk;
      }
      if (checksum !== trailer.readUInt32LE(0)) throw new Error("a checksum is wrong");
    }
  } finally {
    await reader.close();
  }
}

/** Only its end says where a member starts, so they are found from the last to the first. */
function membersOf(bytes: Buffer, budget: Budget): Buffer[] {
  const members: Buffer[] = [];
  for (let end = bytes.length; end > 0;) {
    if (end < HEADER_BYTES + TRAILER_BYTES) throw endIsMissing();
    const size = bytes.readUInt32LE(end - 8);
    const fits = size > TRAILER_BYTES && size <= end && bytes.readUInt32LE(end - 4) === 0;
    if (fits && bytes.toString("latin1", end - size, end - size + MAGIC.length) === MAGIC) {
      budget.spend("entries", 1);
      members.push(bytes.subarray(end - size, end));
      end -= size;
    } else if (members.length === 0 && bytes.length - end < LONGEST_JUNK) end--;
    else throw endIsMissing();
  }
  return members.reverse();
}

function asLzma(member: Buffer): Buffer {
  const stream = Buffer.concat([LZMA_HEADER, member.subarray(HEADER_BYTES, -TRAILER_BYTES)]);
  stream.writeUInt32LE(2 ** (member[5]! & 31), 1);
  return stream;
}
