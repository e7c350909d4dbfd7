// Reads any image as it is, however damaged, without changing or judging it.

import { type ByteString, readCString, toByteString } from "./bytes.js";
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

export function inspectDisk(image: Uint8Array): DiskView {
  const view = new DataView(image.buffer, image.byteOffset, image.byteLength);
  const inodes: InodeView[] = [];
  for (let number = 0; number < NUM_INODES; number++) {
    const at = INODES_AT + number * INODE_SIZE;
    const pointers: number[] = [];
    for (let slot = 0; slot < MAX_FILE_SIZE; slot++) {
      pointers.push(view.getInt32(at + POINTERS_AT + 4 * slot, true));
    }
    inodes.push({
      number,
      status: view.getInt32(at, true),
      name: readCString(image, at + NAME_AT, MAX_NAME_STRLEN),
      size: view.getInt32(at + SIZE_AT, true),
      pointers,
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

/** A file's bytes, up to its size or its first missing block. */
export function fileContents(image: Uint8Array, file: InodeView): ByteString {
  let contents = "";
  for (const block of file.pointers) {
    if (!isDataBlock(block)) break;
    contents += toByteString(blockBytes(image, block));
  }
  return contents.slice(0, Math.max(0, file.size));
}

export function countFree(freeList: ByteString): number {
  return freeList.split("x").length - 1;
}
