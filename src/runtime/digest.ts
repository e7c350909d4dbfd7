// 32 bits that stand for what the handout fixes in an answer: the files, the open handles and a read's
// buffer. Inodes and handles go by the oracle's numbers, and blocks by none, so that every free choice
// gives the same digest. An answer's digest is the sum of its parts'. `native/harness/digest.c` must agree.

import type { ByteString } from "../core/bytes.js";
import { MAX_NAME_STRLEN, NUM_INODES } from "../core/layout.js";

const STEP = 0x9e3779b1 | 0;

function stir(word: number): number {
  const product = Math.imul(word ^ (word >>> 16), 0x7feb352d);
  return product ^ (product >>> 15);
}

/** As little-endian words, with zeros after the last byte. */
export function digestOfBytes(bytes: ByteString): number {
  let [sum, key, word] = [0, 0, 0];
  for (let at = 0; at < bytes.length; at++) {
    word |= bytes.charCodeAt(at) << (8 * (at & 3));
    if ((at & 3) !== 3 && at + 1 < bytes.length) continue;
    key = (key + STEP) | 0;
    sum = (sum + stir((word + key) | 0)) | 0;
    word = 0;
  }
  return sum;
}

export function digestOfFile(inode: number, name: ByteString, contents: ByteString): number {
  const identity = digestOfBytes(name.padEnd(MAX_NAME_STRLEN, "\0")) + inode;
  const sized = stir(identity | 0) + contents.length;
  return stir((stir(sized | 0) + digestOfBytes(contents)) | 0);
}

export function digestOfHandle(handle: number, inode: number, offset: number): number {
  return stir((stir((handle * 2 * NUM_INODES + inode + STEP) | 0) + offset) | 0);
}
