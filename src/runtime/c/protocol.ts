// The bytes between the grader and the harness. `native/harness/harness.h` must agree. Whatever
// the child wrote is the student's to forge, so any bytes at all must decode to something.

import { type ByteString, readCString, toByteString } from "../../core/bytes.js";
import { STATE_SIZE } from "../../core/machine-state.js";
import { type Operation, OPERATIONS, returnsValue } from "../../core/signatures.js";
import type { Limits } from "../../results/record.js";
import { copyOf } from "../slab.js";
import type { Answer, Call } from "../runtime.js";
import { LOG_BYTES } from "../trace.js";
import { filledBuffer } from "../wire.js";

export const ISOLATION_NAMES = ["none", "landlock", "seccomp", "landlock+seccomp"];
export const FULL_ISOLATION = 3;
export const BATCH_BYTES = 1 << 20;
const PIECE_SIZE = 80;
const ANSWER_HEADER_SIZE = 16;

const REQUESTS = ["start-calls", "more-calls", "start-main", "finish"] as const;
const ENDINGS = ["alive", "exited", "killed", "timed-out", "too-large", "not-confined"] as const;
const CLAIMS = [
  "none",
  "signalled",
  "out-of-stack",
  "out-of-memory",
  "misused",
  "missing",
  "not-loaded",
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

/** The most that a call's answer can take. */
export function answerSize(call: Call): number {
  const log = call.watch === undefined ? 0 : LOG_BYTES;
  return ANSWER_HEADER_SIZE + STATE_SIZE + (filledBuffer(call)?.length ?? 0) + log;
}

/**
 * The answers that are whole. Fewer than `calls` means that the solution stopped. Each carries only
 * the pieces of the machine state that differ from the one before, which for the first is `state`.
 */
export function decodeAnswers(calls: readonly Call[], bytes: Buffer, state: Uint8Array): Answer[] {
  const answers: Answer[] = [];
  let at = 0;
  const take = (length: number): Uint8Array => bytes.subarray(at, (at += length));
  for (const call of calls) {
    if (at + ANSWER_HEADER_SIZE > bytes.length) break;
    const [result, changed] = [bytes.readInt32LE(at), bytes.readUInt32LE(at + 4)];
    const [printed, logged] = [bytes.readUInt32LE(at + 8), bytes.readUInt32LE(at + 12)];
    at += ANSWER_HEADER_SIZE;
    if (changed) state = copyOf(state);
    for (let piece = 0; changed >>> piece && piece < STATE_SIZE / PIECE_SIZE; piece++) {
      if (changed & (1 << piece)) state.set(take(PIECE_SIZE), piece * PIECE_SIZE);
    }
    const filled = filledBuffer(call);
    const buffer = filled && copyOf(take(filled.length));
    const log = call.watch === undefined ? undefined : toByteString(take(logged));
    if (at > bytes.length) break;
    answers.push({ result: returnsValue(call) ? result : 0, state, buffer, printed, log });
  }
  return answers;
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
    warnings: readCString(said, 276, 1024).split("\n").filter(Boolean).slice(0, 10),
    prints: toByteString(prints),
    stdout: toByteString(stdout),
    image,
  };
}
