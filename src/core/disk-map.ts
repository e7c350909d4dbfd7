// What the terminal and the HTML pages draw of a disk, however damaged.

import { type ByteString, toByteString } from "./bytes.js";
import { checkConsistency, type DiskProblem } from "./consistency.js";
import type { FileLayout } from "./file-layout.js";
import { blockBytes, countFree, type InodeView, inspectDisk, numbersIn } from "./inspect.js";
import { BLOCKSIZE, DATA_BLOCK_FREE, DATA_BLOCK_USED, FREE, NONE, USED } from "./layout.js";

export interface DiskMap {
  name: ByteString;
  inodes: MappedInode[];
  blocks: MappedBlock[];
  freeInodes: number;
  freeBlocks: number;
  problems: DiskProblem[];
}

export interface MappedInode extends InodeView {
  /** What its own status says. */
  use: "file" | "free" | "damaged";
  /** What the superblock's free list says. */
  mark: ByteString;
  /** At most 8 plain characters that tell this file from the others. */
  label: string;
  hasProblem: boolean;
}

export interface MappedBlock {
  number: number;
  mark: ByteString;
  /** Every pointer that leads here. `slot` counts the file's blocks, and is -1 for its indirect one. */
  owners: { inode: MappedInode; slot: number }[];
  /** What it lists, if it is a file's indirect block. */
  entries?: number[];
  bytes: ByteString;
  /** How many of the bytes lie before the end of a file. The rest mean nothing. */
  length: number;
  problem?: BlockProblem;
}

export type BlockProblem = keyof typeof BLOCK_PROBLEMS;

export const BLOCK_PROBLEMS = {
  leaked: "allocated, but no file points to it",
  shared: "more than one pointer leads to it",
  freed: "marked free, but a file still points to it",
  wrong: "an entry of this indirect block does not fit the file's size",
  damaged: "its mark in the free list is neither x nor 1",
};

const BLOCK_PROBLEM_OF_KIND: Partial<Record<DiskProblem["kind"], BlockProblem>> = {
  "leaked-block": "leaked",
  "indirect-block": "wrong",
  "shared-block": "shared",
  "free-block-in-use": "freed",
};

export function mapDisk(image: Uint8Array, layout?: FileLayout): DiskMap {
  const disk = inspectDisk(image, layout);
  const problems = checkConsistency(image, layout);
  const inodes = disk.inodes.map((inode): MappedInode => {
    return {
      ...inode,
      use: inode.status === USED ? "file" : inode.status === FREE ? "free" : "damaged",
      mark: disk.inodeList[inode.number]!,
      label: labelOf(inode, disk.files),
      hasProblem: problems.some((problem) => problem.inode === inode.number),
    };
  });
  const pointers = inodes
    .filter((inode) => inode.use === "file")
    .flatMap((inode) => [
      ...inode.blocks.map((block, slot) => ({ inode, slot, block })),
      { inode, slot: NONE, block: inode.indirect },
    ]);
  const blocks = Array.from(disk.blockList, (mark, number): MappedBlock => {
    const owners = pointers.filter(({ block }) => block === number);
    const isIndirect = owners.some(({ slot }) => slot === NONE);
    const reaches = owners.map(({ inode, slot }) =>
      slot === NONE ? 0 : inode.size - slot * BLOCKSIZE,
    );
    return {
      number,
      mark,
      owners,
      entries: isIndirect ? numbersIn(image, number) : undefined,
      bytes: toByteString(blockBytes(image, number)),
      length: Math.min(BLOCKSIZE, Math.max(0, ...reaches)),
      problem: problemOf(number, mark, problems),
    };
  });
  return {
    name: disk.name,
    inodes,
    blocks,
    freeInodes: countFree(disk.inodeList),
    freeBlocks: countFree(disk.blockList),
    problems,
  };
}

/** "free", "bytes 64 to 99 of notes", or the owners and what is wrong. */
export function describeBlock({ owners, length, problem }: MappedBlock): string {
  const parts = owners.map(({ inode, slot }) => {
    if (slot === NONE) return `the indirect block of ${inode.label}`;
    const start = slot * BLOCKSIZE;
    if (owners.length > 1 || length === 0) return `pointer ${slot} of ${inode.label}`;
    const range = length === 1 ? `byte ${start}` : `bytes ${start} to ${start + length - 1}`;
    return `${range} of ${inode.label}`;
  });
  if (!problem) return parts[0] ?? "free";
  return parts.length > 0 ? `${problem}: ${parts.join(" and ")}` : problem;
}

/** A mark of a free list, in one character. */
export function showMark(mark: ByteString): string {
  return mark === DATA_BLOCK_FREE || mark === DATA_BLOCK_USED ? mark : "?";
}

function labelOf({ name, number }: InodeView, files: InodeView[]): string {
  const isShared = files.some((other) => other.name === name && other.number !== number);
  return /^(?!inode )\w([\w .-]*\w)?$/.test(name) && !isShared ? name : `inode ${number}`;
}

function problemOf(block: number, mark: string, problems: DiskProblem[]): BlockProblem | undefined {
  const problem = problems.findLast((each) => each.block === block);
  if (problem) return BLOCK_PROBLEM_OF_KIND[problem.kind];
  return showMark(mark) === mark ? undefined : "damaged";
}
