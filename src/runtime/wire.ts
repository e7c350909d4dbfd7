// A call as bytes, which is how it enters either sandbox. `native/harness/harness.h` must agree.
// It starts with 32-bit integers: entry, returns, fills, follows and length, and then kind, value and
// length for each of three arguments. Then come `length` bytes, which hold the names or the buffer.

import {
  type Arguments,
  fieldsOf,
  OPERATIONS,
  returnsValue,
  signatureOf,
} from "../core/signatures.js";
import type { Call } from "./runtime.js";

/** What a call can ask for, by its number on the wire. */
export const ENTRIES = [...OPERATIONS, "formatDisk", "setState"] as const;

/** The value of a name or a buffer is where it starts. That of a result is its call's index. */
export const KINDS = { none: 0, number: 1, name: 2, bytes: 3, result: 4 } as const;

/** Where each field is in the header, counted in integers. */
export const [ENTRY_AT, RETURNS_AT, FILLS_AT, FOLLOWS_AT, LENGTH_AT] = [0, 1, 2, 3, 4];
export const ARGUMENTS_AT = 5;
export const MOST_ARGUMENTS = 3;
export const CALL_HEADER_SIZE = 4 * (ARGUMENTS_AT + 3 * MOST_ARGUMENTS);
/** The most bytes that a call can carry. */
export const MAX_CALL_BYTES = 65_536;
/** The log of a followed call is dropped if it reaches this size. */
export const LOG_BYTES = 1 << 18;
/** In a log, the machine state starts at address 0, and the caller's buffer here. */
export const BUFFER_ADDRESS = 4096;
/** Zeros between two names, so that reading a little past the first is as harmless as ever. */
const GAP = 64;

/** The buffer that comes back with the call's answer, if one does. */
export function filledBuffer(call: Call): Uint8Array | undefined {
  return !call.standIn && signatureOf(call.op).fills && "buffer" in call ? call.buffer : undefined;
}

/** With `openedBy`, the handle is whatever that earlier call of the same batch returned. */
export function encodeCall(call: Call, openedBy = -1): Buffer {
  const { standIn, logBytes = 0 } = call;
  const fields = fieldsOf(call.op);
  const values = standIn
    ? [standIn.state]
    : fields.map((field) => (call as unknown as Arguments)[field]);
  let length = -GAP;
  for (const value of values) if (typeof value !== "number") length += GAP + sizeOf(value);
  length = Math.max(0, length);

  const encoded = Buffer.allocUnsafe(CALL_HEADER_SIZE + length).fill(0);
  encoded.writeInt32LE(ENTRIES.indexOf(standIn ? "setState" : call.op), 4 * ENTRY_AT);
  encoded.writeInt32LE(+(returnsValue(call) && !standIn), 4 * RETURNS_AT);
  encoded.writeInt32LE(filledBuffer(call) ? 1 : 0, 4 * FILLS_AT);
  encoded.writeInt32LE(logBytes, 4 * FOLLOWS_AT);
  encoded.writeInt32LE(length, 4 * LENGTH_AT);
  for (let index = 0, start = 0; index < values.length; index++) {
    const value = values[index]!;
    const at = 4 * (ARGUMENTS_AT + 3 * index);
    if (typeof value === "number") {
      const isResult = openedBy !== -1 && fields[index] === "handle";
      encoded.writeInt32LE(isResult ? KINDS.result : KINDS.number, at);
      encoded.writeInt32LE(isResult ? openedBy : value, at + 4);
    } else {
      if (typeof value === "string") encoded.write(value, CALL_HEADER_SIZE + start);
      else encoded.set(value, CALL_HEADER_SIZE + start);
      encoded.writeInt32LE(typeof value === "string" ? KINDS.name : KINDS.bytes, at);
      encoded.writeInt32LE(start, at + 4);
      encoded.writeInt32LE(sizeOf(value), at + 8);
      start += sizeOf(value) + GAP;
    }
  }
  return encoded;
}

function sizeOf(value: string | Uint8Array): number {
  return typeof value === "string" ? Buffer.byteLength(value) : value.length;
}

/** The size of the encoded call that starts at `at`. */
export function callSizeAt(batch: Buffer, at: number): number {
  return CALL_HEADER_SIZE + batch.readInt32LE(at + 4 * LENGTH_AT);
}

/** Copies a batch's call, with a number in place of any reference to an earlier result. */
export function copyCall(batch: Buffer, at: number, results: number[], into: Buffer): void {
  batch.copy(into, 0, at, at + callSizeAt(batch, at));
  for (let slot = 4 * ARGUMENTS_AT; slot < CALL_HEADER_SIZE; slot += 12) {
    if (into.readInt32LE(slot) !== KINDS.result) continue;
    into.writeInt32LE(KINDS.number, slot);
    into.writeInt32LE(results[into.readInt32LE(slot + 4)]!, slot + 4);
  }
}
