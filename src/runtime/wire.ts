// A call as bytes, which is how it enters either sandbox. `native/harness/harness.h` must agree.
// Four 32-bit integers (operation, handle, number, length) come first, then `length` bytes.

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

export const CALL_HEADER_SIZE = 16;
/** The longest name or buffer that a call can carry. */
export const MAX_CALL_BYTES = 65_536;

export function encodeCall(call: Call): Uint8Array {
  const bytes = bytesOf(call);
  const encoded = new Uint8Array(CALL_HEADER_SIZE + bytes.length);
  const header = new DataView(encoded.buffer);
  header.setInt32(0, OPERATIONS.indexOf(call.op), true);
  header.setInt32(4, "handle" in call ? call.handle : 0, true);
  header.setInt32(8, "by" in call ? call.by : "nbytes" in call ? call.nbytes : 0, true);
  header.setInt32(12, bytes.length, true);
  encoded.set(bytes, CALL_HEADER_SIZE);
  return encoded;
}

function bytesOf(call: Call): Uint8Array {
  if ("buffer" in call) return call.buffer;
  return fromByteString("name" in call ? encodeUtf8(call.name) : "");
}

export function sameCall(a: Call, b: Call): boolean {
  return Buffer.compare(encodeCall(a), encodeCall(b)) === 0;
}
