// Lays the model's answer out as bytes, to be shown beside a solution's or to stand in for one.

import { decodeUtf8, fromByteString } from "../core/bytes.js";
import { Disk } from "../core/disk.js";
import { blockBytes, inspectDisk } from "../core/inspect.js";
import {
  BLOCKSIZE,
  blocksFor,
  INODE_IN_USE,
  INODE_LIST_AT,
  MAX_FILE_SIZE,
  NONE,
  USED,
} from "../core/layout.js";
import { FORMATTED_STATE, imageOf, setHandle } from "../core/machine-state.js";
import type { Answer, Call } from "../runtime/runtime.js";
import { type Expectation, expectationFor } from "./model.js";
import { EMPTY_WORLD, type World } from "./world.js";

/** The answer that meets `expected` with the least change to `state`, which must match `before`. */
export function idealAnswer(
  state: Uint8Array,
  before: World,
  call: Call,
  expected: Expectation,
): Answer {
  if (call.op === "formatDisk") return { result: 0, state: FORMATTED_STATE };
  const answer: Answer = { result: expected.result, state: state.slice() };
  layOutFiles(imageOf(answer.state), before, expected.after);
  for (const handle of before.handles.keys()) {
    setHandle(answer.state, handle, { offset: 0, inode_number: NONE });
  }
  for (const [handle, { name, offset }] of expected.after.handles) {
    setHandle(answer.state, handle, {
      offset,
      inode_number: expected.after.files.get(name)!.inode,
    });
  }
  if (call.op === "read") {
    answer.buffer = call.buffer.slice();
    answer.buffer.set(fromByteString(expected.bytes ?? ""));
  }
  return answer;
}

/** Answers calls from the model alone, starting on a formatted disk. */
export function idealSolution(): (call: Call) => Answer {
  let [world, state] = [EMPTY_WORLD, FORMATTED_STATE];
  return (call) => {
    const expected = expectationFor(world, call);
    const answer = idealAnswer(state, world, call, expected);
    [world, state] = [expected.after, answer.state];
    return answer;
  };
}

function layOutFiles(image: Uint8Array, before: World, after: World): void {
  const disk = new Disk(image);
  const { inodes } = inspectDisk(image);
  for (const [name, { inode }] of before.files) {
    if (after.files.has(name)) continue;
    for (const block of inodes[inode]!.pointers) if (block !== NONE) disk.freeDataBlock(block);
    disk.freeInode(inode);
  }
  for (const [name, file] of after.files) {
    if (file === before.files.get(name)) continue;
    const isNew = !before.files.has(name);
    if (isNew) image[INODE_LIST_AT + file.inode] = USED;
    const pointers = isNew
      ? new Array<number>(MAX_FILE_SIZE).fill(NONE)
      : inodes[file.inode]!.pointers;
    for (let slot = 0; slot < blocksFor(file.contents.length); slot++) {
      if (pointers[slot] === NONE)
        blockBytes(image, (pointers[slot] = disk.allocDataBlock())).fill(0);
      const bytes = file.contents.slice(slot * BLOCKSIZE, (slot + 1) * BLOCKSIZE);
      blockBytes(image, pointers[slot]!).set(fromByteString(bytes));
    }
    disk.writeInode(file.inode, {
      status: INODE_IN_USE,
      name: decodeUtf8(name),
      file_size: file.contents.length,
      direct_blocks: pointers,
    });
  }
}
