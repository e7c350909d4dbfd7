// The bytes between the grader and the harness. `native/harness/harness.h` must agree. Whatever
// the child wrote is the student's to forge, so any bytes at all must decode to something.

import { type ByteString, readCString, toByteString } from "../../core/bytes.js";
import { type Operation, OPERATIONS } from "../../core/signatures.js";
import type { Limits } from "../../results/record.js";
import type { Reply } from "../runtime.js";

export const ISOLATION_NAMES = ["none", "landlock", "seccomp", "landlock+seccomp"];
export const FULL_ISOLATION = 3;

const REQUESTS = [
  "start-calls",
  "more-calls",
  "start-main",
  "start-batches",
  "start-screen",
  "finish",
] as const;
const ENDINGS = ["alive", "exited", "killed", "timed-out", "too-large", "not-confined"] as const;
const CLAIMS = [
  "none",
  "signalled",
  "out-of-stack",
  "out-of-memory",
  "misused",
  "missing",
  "not-loaded",
  "before-buffer",
] as const;

export type RequestKind = (typeof REQUESTS)[number];

/** How a testcase's process ended. */
export interface Report {
  /** What the supervisor saw, with the exit status or the signal. */
  ending: (typeof ENDINGS)[number];
  code: number;
  /** What the child said of itself. */
  claim: (typeof CLAIMS)[number];
  signal: number;
  operation?: Operation;
  defined: Operation[];
  address: number;
  message: ByteString;
  warnings: ByteString[];
  prints: ByteString;
  /** A C testcase's stdout, and the disk as it was left. */
  stdout: ByteString;
  image: Uint8Array;
}

/** A reply is made of length-prefixed sections: this many for `finish`, and one for the others. */
export const REPORT_SECTIONS = 5;

export function encodeRequest(kind: RequestKind, limits: Limits, payload: Uint8Array[]): Buffer {
  const length = payload.reduce((total, part) => total + part.length, 0);
  const { cpuSeconds, memoryMegabytes, outputKilobytes } = limits;
  const fields = [REQUESTS.indexOf(kind), cpuSeconds * 1000, memoryMegabytes, outputKilobytes];
  const header = Int32Array.from([...fields, length], Math.ceil);
  return Buffer.concat([new Uint8Array(header.buffer), ...payload]);
}

/** The request that has a process answer each of `batches`, and put its memory back between them. */
export function encodeBatches(batches: Buffer[]): Uint8Array[] {
  return batches.flatMap((batch) => [new Uint8Array(Int32Array.of(batch.length).buffer), batch]);
}

/** For each batch that was finished: its answers, its prints and its warnings, each after its length. */
export function decodeReplies(bytes: Buffer): Reply[] {
  const sections: Buffer[] = [];
  for (let at = 0; at + 4 <= bytes.length;) {
    const end = at + 4 + bytes.readUInt32LE(at);
    if (end > bytes.length) break;
    sections.push(bytes.subarray(at + 4, (at = end)));
  }
  return Array.from({ length: Math.floor(sections.length / 3) }, (_, index) => {
    const [answers, prints, warnings] = sections.slice(3 * index) as [Buffer, Buffer, Buffer];
    return { answers, prints: toByteString(prints), warnings: warningsIn(warnings, 0) };
  });
}

function warningsIn(bytes: Buffer, at: number): ByteString[] {
  return readCString(bytes, at, 1024).split("\n").filter(Boolean).slice(0, 10);
}

export function decodeReport(sections: Buffer[]): Report {
  const [seen, said, prints, stdout, image] = sections as [Buffer, Buffer, Buffer, Buffer, Buffer];
  const field = (bytes: Buffer, index: number): number =>
    bytes.length >= 4 * index + 4 ? bytes.readInt32LE(4 * index) : 0;
  return {
    ending: ENDINGS[field(seen, 0)] ?? "killed",
    code: field(seen, 1),
    claim: CLAIMS[field(said, 0)] ?? "none",
    signal: field(said, 1),
    operation: OPERATIONS[field(said, 2)],
    defined: OPERATIONS.filter((_, bit) => field(said, 3) & (1 << bit)),
    address: field(said, 4) >>> 0,
    message: readCString(said, 20, 256),
    warnings: warningsIn(said, 276),
    prints: toByteString(prints),
    stdout: toByteString(stdout),
    image,
  };
}
