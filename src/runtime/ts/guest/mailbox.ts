// What the guest shares with the host: the machine state, and then the current call.

import { decodeUtf8, toByteString } from "../../../core/bytes.js";
import { IMAGE_SIZE, MAX_OPEN_FILES, NONE } from "../../../core/layout.js";
import { STATE_SIZE } from "../../../core/machine-state.js";
import { file_handle_array } from "../../../core/simplefs-disk.js";
import { CALL_HEADER_SIZE, KINDS } from "../../wire.js";
import { mailbox } from "./host.js";

// WebAssembly is little-endian on every machine, so these views match the wire format.
export const state = new Uint8Array(mailbox, 0, STATE_SIZE);
export const header = new Int32Array(mailbox, STATE_SIZE, CALL_HEADER_SIZE / 4);
export const payload = new Uint8Array(mailbox, STATE_SIZE + CALL_HEADER_SIZE);
const handles = new Int32Array(mailbox, IMAGE_SIZE, 2 * MAX_OPEN_FILES);

const ASCII = Array.from({ length: 128 }, (_, code) => String.fromCharCode(code));

/** The argument whose kind is at this place in the header. */
export function argumentAt(at: number): number | string | Uint8Array {
  const kind = header[at];
  const value = header[at + 1]!;
  if (kind === KINDS.number) return value;
  const end = value + header[at + 2]!;
  // A copy, so that the solution gets a buffer that is whole and its own.
  if (kind === KINDS.bytes) return payload.slice(value, end);
  let name = "";
  for (let next = value; next < end; next++) {
    const character = ASCII[payload[next]!];
    if (!character) return decodeUtf8(toByteString(payload.subarray(value, end)));
    name += character;
  }
  return name;
}

const copyHandle = (index: number): string => `
  entry = open[${index}] ?? unused;
  words[${2 * index}] = entry.offset;
  words[${2 * index + 1}] = entry.inode_number ?? ${NONE};`;
const copyAll = Array.from({ length: MAX_OPEN_FILES }, (_, index) => copyHandle(index)).join("");
// eslint-disable-next-line @typescript-eslint/no-implied-eval
const unrolled = new Function("open", "words", "unused", `var entry; ${copyAll}`);

/** Copies the handles to the mailbox after every call. It is unrolled, since a loop takes twice as long. */
export const copyHandles = unrolled.bind(null, file_handle_array, handles, {}) as () => void;
