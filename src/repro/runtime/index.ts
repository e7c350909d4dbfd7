// What a program from `repro` imports, as dist/debug.js. Its twin is native/repro-helpers.c.
// It runs the solution in Node itself, outside the sandbox, so that a debugger can reach it.

import { register } from "node:module";
import { type ByteString, fromByteString, quoteBytes, toByteString } from "../../core/bytes.js";
import { Disk } from "../../core/disk.js";
import { ALL_DIRECT } from "../../core/file-layout.js";
import { MAX_OPEN_FILES } from "../../core/layout.js";
import { mounted, setMounted } from "../../core/mount.js";
import { simplefs_readInode } from "../../core/simplefs-disk.js";
import { probesOn, textOf } from "../probes.js";

export { file_handle_array, simplefs_formatDisk } from "../../core/simplefs-disk.js";
export { loadSolution } from "./load.js";

if (process.execArgv.some((flag) => flag.startsWith("--import"))) {
  register("./debug-hooks.js", import.meta.url, { data: process.argv[1] });
}
setMounted(new Disk(undefined, { warn: (message) => console.warn(`warning: ${message}`) }));

/** How this lab's inodes lead to a file's bytes. A program for a variant changes it. */
export const layout = { ...ALL_DIRECT };

const probes = probesOn(mounted.image, layout);
export const { nameOf, freeInodes, freeBlocks, pointersInUse, heldBlocks, contentsOf } = probes;

let buffer: Uint8Array = new Uint8Array();

export function expect(what: string, got: unknown, expected: number): void {
  console.log(`  ${what}: expected ${expected}, got ${String(got)}${verdict(got === expected)}`);
}

/** What each open returned, under the number that `check` calls it by. Any free handle will do. */
export const opened: unknown[] = [];

export function expectHandle(got: unknown): void {
  const isHandle = typeof got === "number" && got >= 0 && got < MAX_OPEN_FILES;
  console.log(`  open returns: expected a handle, got ${String(got)}${verdict(isHandle)}`);
}

export function expectBytes(what: string, bytes: string, expected: string, length: number): void {
  const got = bytes.slice(0, length).padEnd(length, "\0");
  console.log(`  ${what}:${verdict(got === expected)}`);
  console.log(`    expected ${quoteBytes(expected)}\n    got      ${quoteBytes(got)}`);
}

function verdict(isRight: boolean): string {
  if (isRight) return "";
  process.exitCode = 1;
  return "  <-- wrong";
}

/** A new buffer of `length` bytes, made by repeating `pattern`. */
export function data(pattern: ByteString, length: number): Uint8Array {
  return (buffer = fromByteString("".padEnd(length, pattern)));
}

export function text(letter: string, length: number): Uint8Array {
  return data(textOf(letter, length), length);
}

export function bufferFrom(at: number): ByteString {
  return toByteString(buffer.subarray(at));
}

/** Changes the image directly, as the grader did when it stood in for an operation. */
export function put(at: number, bytes: ByteString | Uint8Array): void {
  mounted.image.set(typeof bytes === "string" ? fromByteString(bytes) : bytes, at);
}

export function inodeAt(number: number): { status: number; file_size: number } {
  const inode = simplefs_readInode(number);
  return { ...inode, status: inode.status.charCodeAt(0) };
}
