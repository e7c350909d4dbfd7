// A call as bytes, which is how it enters either sandbox. `native/harness/harness.h` must agree.
// Five 32-bit integers come first: operation, handle, openedBy, number and length. Then come
// `length` bytes.

import { encodeUtf8, fromByteString } from "../core/bytes.js";
import type { Call } from "./runtime.js";

export const OPERATIONS = [
  "create",
  "open",
  "delete",
  "close",
  "seek",
  "read",
  "write",
  "formatDisk",
] as const;

export const CALL_HEADER_SIZE = 20;
/** The longest name or buffer that a call can carry. */
export const MAX_CALL_BYTES = 65_536;

/** With `openedBy`, the handle is whatever that earlier call of the same batch returned. */
export function encodeCall(call: Call, openedBy = -1): Uint8Array {
  const bytes =
    "buffer" in call ? call.buffer : fromByteString("name" in call ? encodeUtf8(call.name) : "");
  const encoded = Buffer.allocUnsafe(CALL_HEADER_SIZE + bytes.length);
  encoded.writeInt32LE(OPERATIONS.indexOf(call.op), 0);
  encoded.writeInt32LE("handle" in call ? call.handle : 0, 4);
  encoded.writeInt32LE(openedBy, 8);
  encoded.writeInt32LE("by" in call ? call.by : "nbytes" in call ? call.nbytes : 0, 12);
  encoded.writeInt32LE(bytes.length, 16);
  encoded.set(bytes, CALL_HEADER_SIZE);
  return encoded;
}
