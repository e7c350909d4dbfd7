import { decodeUtf8, toByteString } from "../../../core/bytes.js";
import { Disk, type DiskListener } from "../../../core/disk.js";
import { IMAGE_SIZE, MAX_OPEN_FILES, NONE } from "../../../core/layout.js";
import { handlesOf, imageOf, STATE_SIZE } from "../../../core/machine-state.js";
import { setMounted } from "../../../core/mount.js";
import { functionName } from "../../../core/signatures.js";
import * as disk from "../../../core/simplefs-disk.js";
import {
  ARGUMENT_KINDS,
  ARGUMENTS_AT,
  CALL_HEADER_SIZE,
  ENTRIES,
  ENTRY_AT,
  FILLS_AT,
  RETURNS_AT,
  WATCH_AT,
} from "../../wire.js";
import { installGlobals, withoutExiting } from "./globals.js";
import { mailbox, tell } from "./host.js";
import { loggingDisk } from "./logging-disk.js";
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
const image = new Uint8Array(mailbox, 0, IMAGE_SIZE);
const listener: DiskListener = { warn: (text) => tell("warn", text) };
const plainDisk = new Disk(image, listener);
const FUNCTIONS = ENTRIES.map(functionName);
const FREE_HANDLE = { offset: 0, inode_number: NONE };
/** What `handles` was last set from. NaN equals nothing, so at first each is copied. */
const copiedOffsets = new Array<number>(MAX_OPEN_FILES).fill(NaN);
const copiedInodes = [...copiedOffsets];
let solution: Record<string, unknown>;

installGlobals();
setMounted(plainDisk);
disk.simplefs_formatDisk();
provide("simplefs-disk", { ...disk });
Object.defineProperty(globalThis, "grader", { value: api, configurable: true });

/** A solution may try itself out as it loads, as a C one may in `main`. That costs it nothing. */
function start(main: string): void {
  copyHandles();
  const formatted = new Uint8Array(mailbox.slice(0, STATE_SIZE));
  const asFormatted = toByteString(image);
  const triedItself = (): boolean => toByteString(image) !== asFormatted;
  try {
    withoutExiting(() => load(main));
  } catch (error) {
    if (!triedItself()) throw error;
    tell("warn", `The solution threw as it tried itself out: ${describe(error).split("\n")[0]}`);
  }
  if (triedItself()) {
    tell("warn", "The solution uses the disk as it loads. The disk was formatted after that");
    setState(formatted);
  }
  const exports = load(main);
  solution = { ...(exports.default as object), ...exports };
}

/** Carries out the call in the mailbox, and leaves the handles there. The disk already is. */
function perform(): number {
  const result = dispatch();
  copyHandles();
  return result;
}

/** This follows every call, and in an interpreter a store to a typed array is slow. */
function copyHandles(): void {
  const open = disk.file_handle_array;
  const lastOffsets = copiedOffsets;
  const lastInodes = copiedInodes;
  for (let index = 0; index < MAX_OPEN_FILES; index++) {
    const handle = open[index] ?? FREE_HANDLE;
    if (handle.offset === lastOffsets[index] && handle.inode_number === lastInodes[index]) continue;
    handles[2 * index] = (lastOffsets[index] = handle.offset) ?? 0;
    handles[2 * index + 1] = (lastInodes[index] = handle.inode_number) ?? NONE;
  }
}

function dispatch(): number {
  const index = header[ENTRY_AT]!;
  const entry = ENTRIES[index]!;
  const values = argumentsIn(header);
  if (entry === "setState") return setState(values[0] as Uint8Array);
  const operation = entry === "formatDisk" ? disk.simplefs_formatDisk : solution[FUNCTIONS[index]!];
  if (typeof operation !== "function") {
    tell("missing", entry);
    return NaN;
  }
  const watch = header[WATCH_AT]!;
  setMounted(watch === -1 ? plainDisk : loggingDisk(image, listener, watch));
  const result: unknown = operation.apply(solution, values);
  if (header[FILLS_AT]) payload.set(values.find((value) => value instanceof Uint8Array)!);
  return header[RETURNS_AT] ? asNumber(entry, result) : 0;
}

function argumentsIn(header: Int32Array): unknown[] {
  const values: unknown[] = [];
  for (let at = ARGUMENTS_AT; at < header.length && header[at]; at += 3) {
    const kind = ARGUMENT_KINDS[header[at]!];
    const value = header[at + 1]!;
    // A copy, so that the solution gets a buffer that is whole and its own.
    const bytes = kind === "number" ? undefined : payload.slice(value, value + header[at + 2]!);
    values.push(!bytes ? value : kind === "name" ? decodeUtf8(toByteString(bytes)) : bytes);
  }
  return values;
}

/** The handles change in place, since the solution may have kept hold of the entries. */
function setState(state: Uint8Array): number {
  image.set(imageOf(state));
  handlesOf(state).forEach((handle, index) =>
    Object.assign((disk.file_handle_array[index] ??= handle), handle),
  );
  return 0;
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
