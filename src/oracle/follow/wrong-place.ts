// The bytes that a call left wrong, as a range in a log's addresses.

import { differingIndexes } from "../../core/compare.js";
import { viewOf } from "../../core/bytes.js";
import {
  BLOCKS_AT,
  BLOCKSIZE,
  IMAGE_SIZE,
  INODE_SIZE,
  INODES_AT,
  NAME_AT,
  NONE,
  POINTERS_AT,
  SIZE_AT,
} from "../../core/layout.js";
import { FORMATTED_STATE } from "../../core/machine-state.js";
import type { Answer } from "../../runtime/runtime.js";
import { BUFFER_ADDRESS } from "../../runtime/wire.js";
import type { DiskLocation } from "../disk-location.js";
import { idealAnswer } from "../ideal.js";
import type { Violation } from "../judge.js";
import type { Range } from "./history.js";

export interface WrongPlace extends Range {
  /** Such as "the size". */
  noun: string;
  /** What it holds now, and what it held before the call, if it is a number. */
  value?: number;
  was?: number;
  /** The field's name in the lab's header. */
  field?: string;
  /** The inode or block that it is in, and where in that. */
  slot?: Pick<DiskLocation, "table" | "number"> & { offset: number };
  /** False if the call should have left it alone. */
  shouldChange: boolean;
}

export function wrongPlaceOf(violation: Violation, answer: Answer): WrongPlace | undefined {
  const { difference, stateBefore, before, call, expected } = violation;
  const ideal = idealAnswer(stateBefore, before, call, expected);
  const where = difference?.where;
  if (where) return onDisk(where, stateBefore, answer.state, ideal.state);
  if (difference?.aspect.endsWith("handle")) {
    const fields = [...expected.after.handles.keys()].flatMap((handle) =>
      (["inode_number", "offset"] as const).map((field) =>
        inHandle(handle, field, stateBefore, answer.state, ideal.state),
      ),
    );
    return fields.find(({ address, value }) => value !== wordAt(ideal.state, address));
  }
  const [at] = differingIndexes(ideal.buffer ?? [], answer.buffer ?? []);
  if (at === undefined) return undefined;
  const shouldChange = difference?.aspect === "data";
  return {
    address: BUFFER_ADDRESS + at,
    length: 1,
    noun: `byte ${at} of the buffer`,
    shouldChange,
  };
}

export function unfreedHandle(handle: number, state: Uint8Array): WrongPlace {
  return inHandle(handle, "inode_number", state, state, FORMATTED_STATE);
}

function inHandle(
  handle: number,
  field: "offset" | "inode_number",
  before: Uint8Array,
  after: Uint8Array,
  ideal: Uint8Array,
): WrongPlace {
  const address = IMAGE_SIZE + 8 * handle + (field === "offset" ? 0 : 4);
  const noun = `the ${field === "offset" ? field : "inode number"} of handle ${handle}`;
  const shouldChange = wordAt(before, address) !== wordAt(ideal, address);
  return {
    address,
    length: 4,
    noun,
    field,
    value: wordAt(after, address),
    was: wordAt(before, address),
    shouldChange,
  };
}

function onDisk(
  { table, number, part, bytes }: DiskLocation,
  before: Uint8Array,
  after: Uint8Array,
  ideal: Uint8Array,
): WrongPlace {
  const start =
    table === "Inode" ? INODES_AT + number * INODE_SIZE : BLOCKS_AT + number * BLOCKSIZE;
  const place = (address: number, length: number, noun: string, field?: string): WrongPlace => ({
    address,
    length,
    noun,
    field,
    value: length === 4 && field !== "status" ? wordAt(after, address) : undefined,
    was: length === 4 ? wordAt(before, address) : undefined,
    slot: { table, number, offset: address - start },
    shouldChange:
      Buffer.compare(
        before.subarray(address, address + length),
        ideal.subarray(address, address + length),
      ) !== 0,
  });
  if (part === "size") return place(start + SIZE_AT, 4, "the size", "file_size");
  if (part === "data" && bytes.length === 1) {
    return place(bytes[0]!, 1, `byte ${bytes[0]! - start} of block ${number}`);
  }
  if (part === "pointers" || part === "data") {
    // Any free block will do, so a pointer is surely wrong only if it should be -1 or should not.
    const words = bytes.filter((at) => at % 4 === 0);
    const wrong =
      words.find((at) => (wordAt(after, at) === NONE) !== (wordAt(ideal, at) === NONE)) ??
      words.find((at) => wordAt(after, at) !== wordAt(ideal, at)) ??
      words[0]!;
    return part === "data"
      ? place(wrong, 4, `entry ${(wrong - start) / 4} of block ${number}`)
      : place(wrong, 4, `pointer ${(wrong - start - POINTERS_AT) / 4}`, "direct_blocks");
  }
  const wrong = bytes.find((at) => after[at] !== ideal[at]) ?? bytes[0]!;
  return wrong >= start + NAME_AT
    ? place(wrong, 1, "the name", "name")
    : place(start, 4, `the status of inode ${number}`, "status");
}

function wordAt(state: Uint8Array, address: number): number {
  return viewOf(state).getInt32(address, true);
}
