// A call as bytes, which is how it enters either sandbox. `native/harness/harness.h` must agree.
// It starts with 32-bit integers: entry, returns, fills, watch and length, and then kind, value and
// length for each of three arguments. Then come `length` bytes, which hold the names or the buffer.

import { encodeUtf8, fromByteString } from "../core/bytes.js";
import { argumentsOf, OPERATIONS, returnsValue, signatureOf } from "../core/signatures.js";
import type { Call } from "./runtime.js";

/** What a call can ask for, by its number on the wire. */
export const ENTRIES = [...OPERATIONS, "formatDisk", "setState"] as const;

/** The value of a name or a buffer is where it starts. That of a result is its call's index. */
export const ARGUMENT_KINDS = ["none", "number", "name", "bytes", "result"] as const;

/** Where each field is in the header, counted in integers. */
export const [ENTRY_AT, RETURNS_AT, FILLS_AT, WATCH_AT, LENGTH_AT] = [0, 1, 2, 3, 4];
export const ARGUMENTS_AT = 5;
export const MOST_ARGUMENTS = 3;
export const CALL_HEADER_SIZE = 4 * (ARGUMENTS_AT + 3 * MOST_ARGUMENTS);
/** The most bytes that a call can carry. */
export const MAX_CALL_BYTES = 65_536;
/** Zeros between two names, so that reading a little past the first is as harmless as ever. */
const GAP = 64;

/** The buffer that comes back with the call's answer, if one does. */
export function filledBuffer(call: Call): Uint8Array | undefined {
  return !call.given && signatureOf(call.op).fills && "buffer" in call ? call.buffer : undefined;
}

/** With `openedBy`, the handle is whatever that earlier call of the same batch returned. */
export function encodeCall(call: Call, openedBy = -1): Uint8Array {
  const { given, watch = -1 } = call;
  const pieces: [at: number, bytes: Uint8Array][] = [];
  let length = 0;
  const place = (kind: "name" | "bytes", bytes: Uint8Array): number[] => {
    const at = pieces.length > 0 ? length + GAP : 0;
    pieces.push([at, bytes]);
    length = at + bytes.length;
    return [ARGUMENT_KINDS.indexOf(kind), at, bytes.length];
  };
  const slots = given
    ? place("bytes", given.state)
    : argumentsOf(call).flatMap(([field, value]) => {
        if (typeof value === "string") return place("name", fromByteString(encodeUtf8(value)));
        if (typeof value !== "number") return place("bytes", value);
        const isResult = field === "handle" && openedBy !== -1;
        return [
          ARGUMENT_KINDS.indexOf(isResult ? "result" : "number"),
          isResult ? openedBy : value,
          0,
        ];
      });

  const encoded = Buffer.allocUnsafe(CALL_HEADER_SIZE + length).fill(0);
  const entry = ENTRIES.indexOf(given ? "setState" : call.op);
  [
    entry,
    +(returnsValue(call) && !given),
    filledBuffer(call) ? 1 : 0,
    watch,
    length,
    ...slots,
  ].forEach((value, index) => encoded.writeInt32LE(value, 4 * index));
  for (const [at, bytes] of pieces) encoded.set(bytes, CALL_HEADER_SIZE + at);
  return encoded;
}

/** The encoded calls that `batch` is made of. */
export function callsIn(batch: Buffer): Buffer[] {
  const calls: Buffer[] = [];
  for (let at = 0; at < batch.length;) {
    calls.push(
      batch.subarray(at, (at += CALL_HEADER_SIZE + batch.readInt32LE(at + 4 * LENGTH_AT))),
    );
  }
  return calls;
}

/** The call with a number in place of its reference to an earlier result, if it has one. */
export function withResults(encoded: Buffer, results: number[]): Buffer {
  for (let at = 4 * ARGUMENTS_AT; at < CALL_HEADER_SIZE; at += 12) {
    if (ARGUMENT_KINDS[encoded.readInt32LE(at)] !== "result") continue;
    const copy = Buffer.from(encoded);
    copy.writeInt32LE(ARGUMENT_KINDS.indexOf("number"), at);
    copy.writeInt32LE(results[encoded.readInt32LE(at + 4)]!, at + 4);
    return copy;
  }
  return encoded;
}
