// The fields of a tar's headers, in the dialects that GNU tar reads: v7, ustar, GNU, star and pax.

import { decodeText } from "../../common/decode.js";

export const BLOCK = 512;

export interface Header {
  type: string;
  path: string;
  linkPath: string;
  /** Of what follows the header. */
  size: number;
  /** In seconds. */
  time: number;
}

/** What extended headers say about the next entry, in their order: a key may repeat. */
export type Extensions = [key: string, value: string][];

/** The oldest tars have no signature, but every header has its checksum. Some sum signed bytes. */
export function isHeader(block: Buffer): boolean {
  if (block.length < BLOCK) return false;
  let sum = 0;
  let highBytes = 0;
  for (let at = 0; at < BLOCK; at++) {
    const byte = at >= 148 && at < 156 ? 0x20 : block[at]!;
    sum += byte;
    highBytes += byte >> 7;
  }
  const stated = numberAt(block, 148, 8);
  return stated > 0 && (stated === sum || stated === sum - 256 * highBytes);
}

export function isBlank(block: Buffer): boolean {
  return block.every((byte) => byte === 0);
}

export function parseHeader(block: Buffer): Header {
  if (!isHeader(block)) throw new Error("a header is garbled");
  // Where ustar has the start of a long path, GNU has times; star ends that field sooner.
  const isUstar = block.toString("latin1", 257, 263) === "ustar\0";
  const isStar = block.toString("latin1", 508, 512) === "tar\0";
  const prefix = isUstar ? textBeforeNul(block.subarray(345, isStar ? 476 : 500)) : "";
  return {
    type: String.fromCharCode(block[156] || 0x30),
    path: (prefix && `${prefix}/`) + textBeforeNul(block.subarray(0, 100)),
    linkPath: textBeforeNul(block.subarray(157, 257)),
    size: checkSize(numberAt(block, 124, 12)),
    time: numberAt(block, 136, 12) || 0,
  };
}

/** Each record is "LENGTH KEY=VALUE\n", and its length counts all of that. */
export function parsePax(bytes: Buffer): Extensions {
  const records: Extensions = [];
  for (let at = 0; at < bytes.length && bytes[at] !== 0;) {
    const [start, length, key] =
      /^ *(\d+) +([^=]+)=/.exec(bytes.toString("latin1", at, at + 300)) ?? [];
    const end = at + Number(length);
    // As GNU tar does, keep what came before a record that makes no sense.
    if (!start || end <= at + start.length || bytes[end - 1] !== 0x0a) break;
    records.push([key!, textBeforeNul(bytes.subarray(at + start.length, end - 1))]);
    at = end;
  }
  return records;
}

/** Octal, or base 256 if the first bit is set. NaN if it is neither, or negative. */
export function numberAt(block: Buffer, start: number, length: number): number {
  const field = block.subarray(start, start + length);
  if (field[0] === 0x80) return field.subarray(1).reduce((value, byte) => value * 256 + byte, 0);
  const digits = /^\0? *([0-7]*)(?:[\0 ]|$)/.exec(field.toString("latin1"))?.[1];
  return digits === undefined ? NaN : parseInt(digits || "0", 8);
}

export function checkSize(size: number): number {
  if (Number.isInteger(size) && size >= 0) return size;
  throw new Error("a size is garbled");
}

/** Up to the first NUL. A name is in the encoding of the machine that packed it. */
export function textBeforeNul(field: Buffer): string {
  const end = field.indexOf(0);
  return decodeText(end < 0 ? field : field.subarray(0, end));
}
