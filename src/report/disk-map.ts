// What the terminal and the HTML pages draw of a disk, however damaged. No Node imports.

import { type ByteString, toByteString } from "../core/bytes.js";
import { checkConsistency, type DiskProblem } from "../core/consistency.js";
import { blockBytes, countFree, type InodeView, inspectDisk } from "../core/inspect.js";
import { BLOCKSIZE, DATA_BLOCK_FREE, DATA_BLOCK_USED, FREE, USED } from "../core/layout.js";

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
  faulty: boolean;
}

export interface MappedBlock {
  number: number;
  mark: ByteString;
  /** Every pointer that leads here. */
  owners: { inode: MappedInode; slot: number }[];
  bytes: ByteString;
  /** How many of the bytes lie before the end of a file. The rest mean nothing. */
  length: number;
  fault?: BlockFault;
}

export type BlockFault = keyof typeof BLOCK_FAULTS;

export const BLOCK_FAULTS = {
  leaked: "allocated, but no file points to it",
  shared: "more than one pointer leads to it",
  freed: "marked free, but a file still points to it",
  damaged: "its mark in the free list is neither x nor 1",
};

const FAULT_OF_PROBLEM: Partial<Record<DiskProblem["kind"], BlockFault>> = {
  "leaked-block": "leaked",
  "shared-block": "shared",
  "free-block-in-use": "freed",
};

export function mapDisk(image: Uint8Array): DiskMap {
  const disk = inspectDisk(image);
  const problems = checkConsistency(image);
  const inodes = disk.inodes.map((inode): MappedInode => {
    return {
      ...inode,
      use: inode.status === USED ? "file" : inode.status === FREE ? "free" : "damaged",
      mark: disk.inodeList[inode.number]!,
      label: labelOf(inode, disk.files),
      faulty: problems.some((problem) => problem.inode === inode.number),
    };
  });
  const pointers = inodes
    .filter((inode) => inode.use === "file")
    .flatMap((inode) => inode.pointers.map((_, slot) => ({ inode, slot })));
  const blocks = Array.from(disk.blockList, (mark, number): MappedBlock => {
    const owners = pointers.filter(({ inode, slot }) => inode.pointers[slot] === number);
    const reaches = owners.map(({ inode, slot }) => inode.size - slot * BLOCKSIZE);
    return {
      number,
      mark,
      owners,
      bytes: toByteString(blockBytes(image, number)),
      length: Math.min(BLOCKSIZE, Math.max(0, ...reaches)),
      fault: faultOf(number, mark, problems),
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
export function describeBlock({ owners, length, fault }: MappedBlock): string {
  const parts = owners.map(({ inode, slot }) => {
    const start = slot * BLOCKSIZE;
    if (owners.length > 1 || length === 0) return `pointer ${slot} of ${inode.label}`;
    const range = length === 1 ? `byte ${start}` : `bytes ${start} to ${start + length - 1}`;
    return `${range} of ${inode.label}`;
  });
  if (!fault) return parts[0] ?? "free";
  return parts.length > 0 ? `${fault}: ${parts.join(" and ")}` : fault;
}

/** A mark of a free list, in one character. */
export function showMark(mark: ByteString): string {
  return mark === DATA_BLOCK_FREE || mark === DATA_BLOCK_USED ? mark : "?";
}

function labelOf({ name, number }: InodeView, files: InodeView[]): string {
  const isShared = files.some((other) => other.name === name && other.number !== number);
  return /^(?!inode )\w([\w .-]*\w)?$/.test(name) && !isShared ? name : `inode ${number}`;
}

function faultOf(block: number, mark: string, problems: DiskProblem[]): BlockFault | undefined {
  const problem = problems.findLast((each) => each.block === block);
  if (problem) return FAULT_OF_PROBLEM[problem.kind];
  return showMark(mark) === mark ? undefined : "damaged";
}
