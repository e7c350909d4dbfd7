// The entry point of a thread that runs 7-Zip once: see decoder.ts. It is WebAssembly, and sees one
// file of make-believe. Each read and write is a request, which waits for its answer.

import { createRequire } from "node:module";
import { parentPort, workerData } from "node:worker_threads";
import type { SevenZipModuleFactory } from "7z-wasm";
import type { DecoderJob, DecoderRequest } from "./decoder.js";

/** The parts of Emscripten's file system that its types leave out. */
interface Hooks {
  create(path: string): HookedFile;
  getStream(descriptor: number): HookedFile;
}
interface HookedFile {
  usedBytes: number;
  stream_ops: { read?: Transfer; write?: Transfer };
}
type Transfer = (
  stream: unknown,
  heap: Int8Array,
  at: number,
  size: number,
  from: number,
) => number;

const MOST_COMPLAINTS = 20;
const { args, skipped, size, shared, answer } = workerData as DecoderJob;

function ask(request: DecoderRequest): number {
  Atomics.store(answer, 0, -1);
  parentPort!.postMessage(request);
  while (Atomics.load(answer, 0) < 0) Atomics.wait(answer, 0, -1);
  return Atomics.load(answer, 0);
}

const read: Transfer = (_stream, heap, at, wanted, position) => {
  const length = Math.min(wanted, shared.length, size - position);
  const got = length > 0 ? ask({ kind: "read", position, length }) : 0;
  heap.set(shared.subarray(0, got), at);
  return got;
};

let filled = 0;
const write: Transfer = (_stream, heap, at, length) => {
  for (let done = 0; done < length;) {
    const part = Math.min(length - done, shared.length - filled);
    output.set(heap.subarray(at + done, at + done + part), filled);
    done += part;
    filled += part;
    if (filled === shared.length) flush();
  }
  return length;
};

const output = new Uint8Array(shared.length);
function flush(): void {
  shared.set(output.subarray(0, filled));
  if (filled > 0) ask({ kind: "write", length: filled });
  filled = 0;
}

const complaints: string[] = [];
// Not bundled: its licence, the LGPL, asks that it can be replaced.
const start = createRequire(import.meta.url)("7z-wasm") as SevenZipModuleFactory;
const sevenZip = await start({
  stdin: () => null as never,
  printErr: (line) => line && complaints.length < MOST_COMPLAINTS && complaints.push(line),
});
const files = sevenZip.FS as unknown as Hooks;
const archive = files.create("/archive");
archive.usedBytes = size;
archive.stream_ops = { ...archive.stream_ops, read };
files.getStream(1).stream_ops = { write };

sevenZip.FS.writeFile("/skipped", skipped.join("\n"));
const status = sevenZip.callMain([...args, "-x@skipped", "archive"]) as unknown as number;
flush();
ask({ kind: "exit", status, complaints });
