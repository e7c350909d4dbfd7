// A submission makes thousands of small arrays, and one with an ArrayBuffer of its own is slow to
// collect. So they are cut from a shared one, as Node does for `Buffer.allocUnsafe`.

import { isOn } from "../common/short-cuts.js";

const POOL_BYTES = isOn("buffer-pool") ? 128 * 1024 : 0;
let pool = new ArrayBuffer(0);
let used = 0;

/** Zeroed bytes, which share their ArrayBuffer with others. */
export function allocate(length: number): Uint8Array {
  if (used + length > pool.byteLength)
    [pool, used] = [new ArrayBuffer(Math.max(POOL_BYTES, length)), 0];
  const bytes = new Uint8Array(pool, used, length);
  used += length;
  return bytes;
}

export function copyOf(bytes: Uint8Array): Uint8Array {
  const copy = allocate(bytes.length);
  copy.set(bytes);
  return copy;
}
