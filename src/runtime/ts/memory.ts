// An engine's memory. Its maximum is the limit that holds: the engine's own misses typed arrays.

const MEGABYTE = 2 ** 20;
const PAGE = 65_536;
/** What this build of the engine starts with. */
const INITIAL_BYTES = 16 * MEGABYTE;

/** Every third new memory sets off a full garbage collection, so the last one is kept. */
let spare: WebAssembly.Memory | undefined;
const limits = new WeakMap<WebAssembly.Memory, number>();

/** All zeros, with room to grow by `megabytes`. */
export function takeMemory(megabytes: number): WebAssembly.Memory {
  const used = spare;
  spare = undefined;
  if (used && limits.get(used) === megabytes) {
    new Uint8Array(used.buffer).fill(0);
    return used;
  }
  const memory = new WebAssembly.Memory({
    initial: INITIAL_BYTES / PAGE,
    maximum: Math.ceil((INITIAL_BYTES + megabytes * MEGABYTE) / PAGE),
  });
  limits.set(memory, megabytes);
  return memory;
}

/** One that has grown cannot be made like new again. */
export function giveBackMemory(memory: WebAssembly.Memory): void {
  if (memory.buffer.byteLength === INITIAL_BYTES) spare = memory;
}
