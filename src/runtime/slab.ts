// A submission makes thousands of small arrays, and one with a buffer of its own is slow to collect.

const SLAB_SIZE = 128 * 1024;
let slab = new ArrayBuffer(0);
let used = 0;

/** Zeroed bytes, which share their ArrayBuffer with others. */
export function allocate(length: number): Uint8Array {
  if (used + length > slab.byteLength)
    [slab, used] = [new ArrayBuffer(Math.max(SLAB_SIZE, length)), 0];
  const bytes = new Uint8Array(slab, used, length);
  used += length;
  return bytes;
}

export function copyOf(bytes: Uint8Array): Uint8Array {
  const copy = allocate(bytes.length);
  copy.set(bytes);
  return copy;
}
