import { decodeUtf8, toByteString } from "../../../core/bytes.js";
import { Disk } from "../../../core/disk.js";
import { IMAGE_SIZE, MAX_OPEN_FILES, NONE } from "../../../core/layout.js";
import { STATE_SIZE } from "../../../core/machine-state.js";
import { mounted, setMounted } from "../../../core/mount.js";
import * as disk from "../../../core/simplefs-disk.js";
import { CALL_HEADER_SIZE, OPERATIONS } from "../../wire.js";
import { installGlobals, withoutExiting } from "./globals.js";
import { mailbox, tell } from "./host.js";
import { define, load, provide } from "./modules.js";

const api = { define, provide, start, perform, describe };

declare global {
  /** How the host drives the guest. */
  const grader: typeof api;
}

// WebAssembly is little-endian on every machine, so these views match the wire format.
const handles = new Int32Array(mailbox, IMAGE_SIZE, 2 * MAX_OPEN_FILES);
const header = new Int32Array(mailbox, STATE_SIZE, CALL_HEADER_SIZE / 4);
const payload = new Uint8Array(mailbox, STATE_SIZE + CALL_HEADER_SIZE);
const FREE_HANDLE = { offset: 0, inode_number: NONE };
let solution: Record<string, unknown>;

installGlobals();
setMounted(
  new Disk(new Uint8Array(mailbox, 0, IMAGE_SIZE), { warn: (text) => tell("warn", text) }),
);
disk.simplefs_formatDisk();
provide("simplefs-disk", { ...disk });
Object.defineProperty(globalThis, "grader", { value: api, configurable: true });

/** A solution may try itself out as it loads, as a C one may in `main`. That costs it nothing. */
function start(main: string): void {
  const image = new Uint8Array(mailbox, 0, IMAGE_SIZE);
  const formatted = toByteString(image);
  const triedItself = (): boolean => toByteString(image) !== formatted;
  try {
    withoutExiting(() => load(main));
  } catch (error) {
    if (!triedItself()) throw error;
    tell("warn", `The solution threw as it tried itself out: ${describe(error).split("\n")[0]}`);
  }
  if (triedItself()) {
    tell("warn", "The solution uses the disk as it loads. The disk was formatted after that");
    mounted.format();
    // In place, since the solution may have kept hold of the entries.
    for (const handle of disk.file_handle_array) Object.assign(handle, FREE_HANDLE);
  }
  const exports = load(main);
  solution = { ...(exports.default as object), ...exports };
}

/** Carries out the call in the mailbox, and leaves the handles there. The disk already is. */
function perform(): number {
  const result = dispatch();
  const open = disk.file_handle_array;
  for (let index = 0; index < MAX_OPEN_FILES; index++) {
    const handle = open[index];
    handles[2 * index] = handle?.offset ?? 0;
    handles[2 * index + 1] = handle?.inode_number ?? NONE;
  }
  return result;
}

function dispatch(): number {
  const op = OPERATIONS[header[0]!]!;
  const operation = op === "formatDisk" ? disk.simplefs_formatDisk : solution[`simplefs_${op}`];
  if (typeof operation !== "function") {
    tell("missing", op);
    return NaN;
  }
  const run = operation.bind(solution) as (...values: unknown[]) => unknown;
  // A copy, so that the solution gets a buffer that is whole and its own.
  const bytes = payload.slice(0, header[4]);
  switch (op) {
    case "formatDisk":
      run();
      return 0;
    case "delete":
      run(decodeUtf8(toByteString(bytes)));
      return 0;
    case "close":
      run(header[1]);
      return 0;
    case "create":
    case "open":
      return asNumber(op, run(decodeUtf8(toByteString(bytes))));
    case "seek":
      return asNumber(op, run(header[1], header[3]));
    case "read":
    case "write": {
      const result = run(header[1], bytes, header[3]);
      payload.set(bytes);
      return asNumber(op, result);
    }
  }
}

function asNumber(op: string, result: unknown): number {
  if (typeof result === "number") return result;
  const kind = result instanceof Promise ? "a Promise" : typeof result;
  tell("warn", `simplefs_${op} returned ${kind} instead of a number`);
  return NaN;
}

/** What was thrown, a line, and then its stack. */
function describe(thrown: unknown): string {
  const summary = String(thrown).slice(0, 300).replaceAll("\n", " ").replaceAll("\0", "\\x00");
  return `${summary}\n${thrown instanceof Error ? thrown.stack?.slice(0, 4000) : ""}`;
}
