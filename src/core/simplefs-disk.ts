// What a solution may import: the lab's simplefs-disk.h, in TypeScript.

import { decodeUtf8 } from "./bytes.js";
import { dumpDisk } from "./dump.js";
import { type FileHandle, type Inode, MAX_OPEN_FILES, NONE } from "./layout.js";
import { mounted } from "./mount.js";

export {
  BLOCKSIZE,
  DATA_BLOCK_FREE,
  DATA_BLOCK_USED,
  INODE_FREE,
  INODE_IN_USE,
  MAX_FILE_SIZE,
  MAX_FILES,
  MAX_NAME_STRLEN,
  MAX_OPEN_FILES,
  NUM_BLOCKS,
  NUM_DATA_BLOCKS,
  NUM_INODE_BLOCKS,
  NUM_INODES,
  NUM_INODES_PER_BLOCK,
} from "./layout.js";
export type { FileHandle, Inode };

/** The open files. A handle is an index into this array. */
export const file_handle_array: FileHandle[] = Array.from({ length: MAX_OPEN_FILES }, unusedHandle);

function unusedHandle(): FileHandle {
  return { offset: 0, inode_number: NONE };
}

/** Frees every inode, data block and handle. */
export function simplefs_formatDisk(): void {
  mounted.format();
  for (let i = 0; i < MAX_OPEN_FILES; i++) file_handle_array[i] = unusedHandle();
}

/** Marks the lowest free inode as used in the superblock. Returns its number, or -1. */
export function simplefs_allocInode(): number {
  return mounted.allocInode();
}

/** Frees an inode, and resets its status, size and pointers. Its data blocks stay allocated. */
export function simplefs_freeInode(inodenum: number): void {
  mounted.freeInode(inodenum);
}

/** Returns a copy: the disk changes only through `simplefs_writeInode`. */
export function simplefs_readInode(inodenum: number): Inode {
  return mounted.readInode(inodenum);
}

export function simplefs_writeInode(inodenum: number, inode: Inode): void {
  mounted.writeInode(inodenum, inode);
}

/** Marks the lowest free data block as used in the superblock. Returns its number, or -1. */
export function simplefs_allocDataBlock(): number {
  return mounted.allocDataBlock();
}

export function simplefs_freeDataBlock(blocknum: number): void {
  mounted.freeDataBlock(blocknum);
}

/** Copies a whole block, `BLOCKSIZE` bytes, into `buf`. */
export function simplefs_readDataBlock(blocknum: number, buf: Uint8Array): void {
  mounted.readDataBlock(blocknum, buf);
}

/** Replaces a whole block with the first `BLOCKSIZE` bytes of `buf`. */
export function simplefs_writeDataBlock(blocknum: number, buf: Uint8Array): void {
  mounted.writeDataBlock(blocknum, buf);
}

/** Prints the disk. */
export function simplefs_dump(): void {
  console.log(decodeUtf8(dumpDisk(mounted.image)).slice(0, -1));
}
