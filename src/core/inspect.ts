// Reads any image as it is, however damaged, without changing or judging it.

import { type ByteString, readCString, toByteString, viewOf } from "./bytes.js";
import { ALL_DIRECT, type FileLayout, NUMBERS_PER_BLOCK } from "./file-layout.js";
import {
  BLOCK_LIST_AT,
  BLOCKS_AT,
  BLOCKSIZE,
  INODE_LIST_AT,
  INODE_SIZE,
  INODES_AT,
  MAX_FILE_SIZE,
  MAX_NAME_STRLEN,
  NAME_AT,
  NONE,
  NUM_DATA_BLOCKS,
  NUM_INODES,
  POINTERS_AT,
  SIZE_AT,
  USED,
} from "./layout.js";

export interface InodeView {
  number: number;
  /** The inode's own status, which the free list may contradict. */
  status: number;
  name: ByteString;
  size: number;
  pointers: number[];
  /** The data blocks in the file's order: the direct pointers, and then the indirect block's. */
  blocks: number[];
  /** The indirect block, if the lab has such a pointer and this one leads to a block. */
  indirect?: number;
}

export interface DiskView {
  name: ByteString;
  /** The free lists: a mark, `x` or `1`, for each inode and each data block. */
  inodeList: ByteString;
  blockList: ByteString;
  inodes: InodeView[];
  /** The inodes whose own status says that they are in use. */
  files: InodeView[];
}

export function inspectDisk(image: Uint8Array, { direct }: FileLayout = ALL_DIRECT): DiskView {
  const view = viewOf(image);
  const inodes: InodeView[] = [];
  for (let number = 0; number < NUM_INODES; number++) {
    const at = INODES_AT + number * INODE_SIZE;
    const pointers: number[] = [];
    for (let slot = 0; slot < MAX_FILE_SIZE; slot++) {
      pointers.push(view.getInt32(at + POINTERS_AT + 4 * slot, true));
    }
    const indirect = isDataBlock(pointers[direct] ?? NONE) ? pointers[direct] : undefined;
    const listed = indirect === undefined ? [] : numbersIn(image, indirect);
    inodes.push({
      number,
      status: view.getInt32(at, true),
      name: readCString(image, at + NAME_AT, MAX_NAME_STRLEN),
      size: view.getInt32(at + SIZE_AT, true),
      pointers,
      blocks: direct === MAX_FILE_SIZE ? pointers : [...pointers.slice(0, direct), ...listed],
      indirect,
    });
  }
  return {
    name: readCString(image, 0, INODE_LIST_AT),
    inodeList: toByteString(image.subarray(INODE_LIST_AT, BLOCK_LIST_AT)),
    blockList: toByteString(image.subarray(BLOCK_LIST_AT, BLOCK_LIST_AT + NUM_DATA_BLOCKS)),
    inodes,
    files: inodes.filter((inode) => inode.status === USED),
  };
}

export function isDataBlock(number: number): boolean {
  return number >= 0 && number < NUM_DATA_BLOCKS;
}

export function blockBytes(image: Uint8Array, number: number): Uint8Array {
  const at = BLOCKS_AT + number * BLOCKSIZE;
  return image.subarray(at, at + BLOCKSIZE);
}

export function blockView(image: Uint8Array, number: number): DataView {
  return viewOf(blockBytes(image, number));
}

/** A block's bytes, taken as block numbers. */
export function numbersIn(image: Uint8Array, number: number): number[] {
  const view = blockView(image, number);
  return Array.from({ length: NUMBERS_PER_BLOCK }, (_, at) => view.getInt32(4 * at, true));
}

/** Every block that a file points to, the indirect one included. */
export function blocksOf({ blocks, indirect }: InodeView): number[] {
  return (indirect === undefined ? blocks : [...blocks, indirect]).filter(isDataBlock);
}

/** A file's bytes, up to its size or its first missing block. */
export function fileContents(image: Uint8Array, file: InodeView): ByteString {
  return bytesOfBlocks(image, file).slice(0, Math.max(0, file.size));
}

/** All the bytes of an inode's blocks, whatever its size, up to its first missing block. */
export function bytesOfBlocks(image: Uint8Array, { blocks }: InodeView): ByteString {
  let bytes = "";
  for (const block of blocks) {
    if (!isDataBlock(block)) break;
    bytes += toByteString(blockBytes(image, block));
  }
  return bytes;
}

export function countFree(freeList: ByteString): number {
  return freeList.split("x").length - 1;
}
