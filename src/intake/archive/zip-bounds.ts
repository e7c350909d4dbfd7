// A zip is read from its end, so anything may come before it, and unzip lets anything follow it too.

import type { ReadAt, Seekable } from "../tree.js";

const END = Buffer.from("PK\x05\x06", "latin1");
const END_BYTES = 22;
/** The record and its locator, which come just before the end record. */
const END64_BYTES = 56 + 20;
/** How far from the file's end to look: the usual place first. */
const REACHES = [1024, 16 * 2 ** 20];
const MOST_TRIED = 100;

/** The zip in `input`, without what comes before or after it. */
export function findZip(input: Seekable): Seekable | undefined {
  for (const reach of REACHES) {
    const from = Math.max(0, input.size - reach);
    const tail = input.readAt(from, input.size - from);
    let at = tail.length - END_BYTES + 1;
    for (let tried = 0; tried < MOST_TRIED && at > 0; tried++) {
      at = tail.lastIndexOf(END, at - 1);
      const start = at < 0 ? undefined : startOf(input.readAt, from + at);
      if (start !== undefined) return between(input.readAt, start, from + at + END_BYTES);
    }
  }
  return undefined;
}

/** Where the offsets count from, if the record at `end` is that of a zip. */
function startOf(readAt: ReadAt, end: number): number | undefined {
  const isAt = (position: number, signature: string): boolean =>
    position >= 0 && readAt(position, 4).toString("latin1") === signature;
  const is64 = isAt(end - END64_BYTES, "PK\x06\x06");
  const listingEnd = is64 ? end - END64_BYTES : end;
  const record = readAt(listingEnd, is64 ? END64_BYTES : END_BYTES);
  const size = is64 ? record.readUIntLE(40, 6) : record.readUInt32LE(12);
  const offset = is64 ? record.readUIntLE(48, 6) : record.readUInt32LE(16);
  // An empty zip, or one with more between its directory and its end than is looked for here.
  if (end === 0 || (!is64 && isAt(end - 20, "PK\x06\x07"))) return 0;
  if (offset + size <= end && isAt(offset, "PK\x01\x02")) return 0;
  // A zip that is cut off may hold a whole one near its end, which must not pass for it.
  const start = listingEnd - size - offset;
  const isInner = isAt(0, "PK\x03\x04");
  return start > 0 && !isInner && isAt(start + offset, "PK\x01\x02") ? start : undefined;
}

/** The comment is left out, so its length, the last two bytes, reads as 0. */
function between(readAt: ReadAt, start: number, end: number): Seekable {
  const size = end - start;
  return {
    size,
    readAt(position, length) {
      const bytes = readAt(start + position, Math.max(0, Math.min(length, size - position)));
      const comment = Math.max(0, size - 2 - position);
      return comment < bytes.length ? Buffer.from(bytes).fill(0, comment) : bytes;
    },
  };
}
