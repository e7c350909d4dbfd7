// Lays the oracle's answer out as bytes, to be shown beside a solution's or to stand in for one.

import { type ByteString, decodeUtf8, fromByteString } from "../core/bytes.js";
import { Disk } from "../core/disk.js";
import { needsIndirect, NUMBERS_PER_BLOCK } from "../core/file-layout.js";
import {
  blockBytes,
  blocksOf,
  blockView,
  type InodeView,
  inspectDisk,
  isDataBlock,
} from "../core/inspect.js";
import { BLOCKSIZE, blocksFor, INODE_IN_USE, INODE_LIST_AT, NONE, USED } from "../core/layout.js";
import { FORMATTED_STATE, imageOf, setHandle } from "../core/machine-state.js";
import type { Answer, Call } from "../runtime/runtime.js";
import type { Lab } from "./lab.js";
import { type Expectation, expectationFor } from "./expectation.js";
import { emptyWorld, type World } from "./world.js";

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

/** Answers calls from the oracle alone, starting on a formatted disk. */
export function idealSolution(lab: Lab): (call: Call) => Answer {
  let [world, state] = [emptyWorld(lab), FORMATTED_STATE];
  return (call) => {
    const expected = expectationFor(world, call);
    const answer = idealAnswer(state, world, call, expected);
    [world, state] = [expected.after, answer.state];
    return answer;
  };
}

function layOutFiles(image: Uint8Array, before: World, after: World): void {
  if (before.files === after.files) return;
  const disk = new Disk(image);
  const { inodes } = inspectDisk(image, before.lab.layout);
  const kept = new Set([...after.files.values()].map(({ inode }) => inode));
  for (const { inode } of before.files.values()) {
    if (kept.has(inode)) continue;
    blocksOf(inodes[inode]!).forEach((block) => disk.freeDataBlock(block));
    disk.freeInode(inode);
  }
  for (const [name, file] of after.files) {
    if (file === before.files.get(name)) continue;
    const old = inodes[file.inode]!;
    image[INODE_LIST_AT + file.inode] = USED;
    disk.writeInode(file.inode, {
      status: INODE_IN_USE,
      name: decodeUtf8(name),
      file_size: file.contents.length,
      direct_blocks: layOutBytes(
        disk,
        old.status === USED ? old : { blocks: [], size: 0 },
        file.contents,
        before.lab,
      ),
    });
  }
}

/** Gives a file the blocks for `contents` and no others, and returns its inode's pointers. */
function layOutBytes(
  disk: Disk,
  old: Pick<InodeView, "blocks" | "indirect" | "size">,
  contents: ByteString,
  { layout }: Lab,
): number[] {
  const held = old.blocks.filter(isDataBlock);
  const needed = blocksFor(contents.length);
  const indirect = needsIndirect(contents.length, layout)
    ? (old.indirect ?? disk.allocDataBlock())
    : undefined;
  if (old.indirect !== undefined && indirect === undefined) disk.freeDataBlock(old.indirect);
  held.slice(needed).forEach((block) => disk.freeDataBlock(block));

  const blocks = Array.from({ length: needed }, (_, slot) => held[slot] ?? disk.allocDataBlock());
  blocks.forEach((block, slot) => {
    const bytes = blockBytes(disk.image, block);
    if (slot >= held.length || contents.length < old.size) bytes.fill(0);
    bytes.set(fromByteString(contents.slice(slot * BLOCKSIZE, (slot + 1) * BLOCKSIZE)));
  });
  if (indirect === undefined) return blocks;
  const numbers = blockView(disk.image, indirect);
  for (let at = 0; at < NUMBERS_PER_BLOCK; at++) {
    numbers.setInt32(4 * at, blocks[layout.direct + at] ?? NONE, true);
  }
  return [...blocks.slice(0, layout.direct), indirect];
}
