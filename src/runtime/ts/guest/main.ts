import { toByteString } from "../../../core/bytes.js";
import { Disk, type DiskListener } from "../../../core/disk.js";
import { handlesOf, imageOf } from "../../../core/machine-state.js";
import { setMounted } from "../../../core/mount.js";
import { functionName } from "../../../core/signatures.js";
import * as disk from "../../../core/simplefs-disk.js";
import { ARGUMENTS_AT, ENTRIES, ENTRY_AT, FILLS_AT, FOLLOWS_AT, RETURNS_AT } from "../../wire.js";
import { follow, installTracepoints } from "./follower.js";
import { installGlobals, withoutExiting } from "./globals.js";
import { tell } from "./host.js";
import { argumentAt, copyHandles, header, payload, state } from "./mailbox.js";
import { define, load, provide } from "./modules.js";
import { QuickDisk } from "./quick-disk.js";

const api = { define, provide, useQuickDisk, start, perform, describe };

declare global {
  /** How the host drives the guest. */
  const grader: typeof api;
}

const image = imageOf(state);
const listener: DiskListener = { warn: (text) => tell("warn", text) };
/** What is mounted, except during a call that is followed. */
let usualDisk = new Disk(image, listener);
const FUNCTIONS = ENTRIES.map(functionName);
/** The grader's own function for each entry that the solution does not answer. */
const OWN_ENTRIES = ENTRIES.map((entry) =>
  entry === "setState" ? setState : entry === "formatDisk" ? disk.simplefs_formatDisk : undefined,
);
let solution: Record<string, unknown>;

installGlobals();
installTracepoints();
setMounted(usualDisk);
disk.simplefs_formatDisk();
copyHandles();
const formatted = state.slice();
const asFormatted = toByteString(image);
provide("simplefs-disk", { ...disk });
Object.defineProperty(globalThis, "grader", { value: api, configurable: true });

function useQuickDisk(): void {
  usualDisk = new QuickDisk(image, listener);
  setMounted(usualDisk);
}

/** A solution may try itself out as it loads, as a C one may in `main`. That costs it nothing. */
function start(main: string): void {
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

/** Carries out the call in the mailbox, and copies the handles there. The disk image lies in the mailbox. */
function perform(): number {
  const entry = header[ENTRY_AT]!;
  const operation = OWN_ENTRIES[entry] ?? solution[FUNCTIONS[entry]!];
  if (typeof operation !== "function") {
    tell("missing", ENTRIES[entry]!);
    return NaN;
  }
  const values: unknown[] = [];
  for (let at = ARGUMENTS_AT; header[at]; at += 3) values.push(argumentAt(at));
  const result: unknown = header[FOLLOWS_AT]
    ? follow(() => operation.apply(solution, values), usualDisk, values, header[FOLLOWS_AT]!)
    : operation.apply(solution, values);
  if (header[FILLS_AT]) payload.set(values.find((value) => value instanceof Uint8Array)!);
  copyHandles();
  if (!header[RETURNS_AT]) return 0;
  return typeof result === "number" ? result : noNumber(ENTRIES[entry]!, result);
}

/** The handles change in place, since the solution may have kept hold of the entries. */
function setState(state: Uint8Array): void {
  image.set(imageOf(state));
  handlesOf(state).forEach((handle, index) =>
    Object.assign((disk.file_handle_array[index] ??= handle), handle),
  );
}

function noNumber(op: string, result: unknown): number {
  const kind = result instanceof Promise ? "a Promise" : typeof result;
  tell("warn", `simplefs_${op} returned ${kind} instead of a number`);
  return NaN;
}

/** What was thrown, a line, and then its stack. */
function describe(thrown: unknown): string {
  const summary = String(thrown).slice(0, 300).replaceAll("\n", " ").replaceAll("\0", "\\x00");
  return `${summary}\n${thrown instanceof Error ? thrown.stack?.slice(0, 4000) : ""}`;
}
