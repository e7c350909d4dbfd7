// The bytes of the image at which a difference shows, so that the statement which set them is found.

import type { DiskProblem } from "../core/consistency.js";
import {
  BLOCK_LIST_AT,
  BLOCKS_AT,
  BLOCKSIZE,
  INODE_LIST_AT,
  INODE_SIZE,
  INODES_AT,
  NAME_AT,
  POINTERS_AT,
  SIZE_AT,
} from "../core/layout.js";

export interface DiskLocation {
  table: "Inode" | "DataBlock";
  number: number;
  part: keyof typeof INODE_PARTS | "mark" | "data";
  /** The offsets in the image that may be meant, the likeliest first. */
  bytes: number[];
}

const INODE_PARTS = {
  identity: [0, SIZE_AT],
  name: [NAME_AT, SIZE_AT],
  size: [SIZE_AT, POINTERS_AT],
  pointers: [POINTERS_AT, INODE_SIZE],
} as const;

export function inInode(number: number, part: keyof typeof INODE_PARTS): DiskLocation {
  const [from, to] = INODE_PARTS[part];
  const start = INODES_AT + number * INODE_SIZE + from;
  return {
    table: "Inode",
    number,
    part,
    bytes: Array.from({ length: to - from }, (_, at) => start + at),
  };
}

export function inBlock(number: number, byte: number): DiskLocation {
  return {
    table: "DataBlock",
    number,
    part: "data",
    bytes: [BLOCKS_AT + number * BLOCKSIZE + byte],
  };
}

export function locationOfProblem({ kind, inode, block }: DiskProblem): DiskLocation | undefined {
  if (kind === "leaked-block" || kind === "free-block-in-use") {
    return { table: "DataBlock", number: block!, part: "mark", bytes: [BLOCK_LIST_AT + block!] };
  }
  if (kind === "indirect-block") {
    const [first] = inBlock(block!, 0).bytes;
    return {
      ...inBlock(block!, 0),
      bytes: Array.from({ length: BLOCKSIZE }, (_, at) => first! + at),
    };
  }
  if (inode === undefined) return undefined;
  if (kind !== "inode-status")
    return inInode(inode, kind === "duplicate-name" ? "name" : "pointers");
  const { bytes } = inInode(inode, "identity");
  return { table: "Inode", number: inode, part: "mark", bytes: [bytes[0]!, INODE_LIST_AT + inode] };
}
