// The lab's constants, and where each structure lies in the 2,240-byte image.

export const BLOCKSIZE = 64;
export const NUM_BLOCKS = 35;
export const NUM_DATA_BLOCKS = 30;
export const NUM_INODE_BLOCKS = 4;
export const NUM_INODES = 8;
export const NUM_INODES_PER_BLOCK = 2;
/** In blocks, not bytes. */
export const MAX_FILE_SIZE = 4;
export const MAX_FILES = 8;
export const MAX_OPEN_FILES = 20;
export const MAX_NAME_STRLEN = 8;
export const INODE_FREE = "x";
export const INODE_IN_USE = "1";
export const DATA_BLOCK_FREE = "x";
export const DATA_BLOCK_USED = "1";

export const MAX_FILE_BYTES = MAX_FILE_SIZE * BLOCKSIZE;
export const IMAGE_SIZE = NUM_BLOCKS * BLOCKSIZE;
export const DISK_NAME = "simplefs";
/** The status marks as the image stores them. */
export const FREE = INODE_FREE.charCodeAt(0);
export const USED = INODE_IN_USE.charCodeAt(0);
/** An unused block pointer, or the inode number of an unused handle. */
export const NONE = -1;

export const INODE_LIST_AT = 8;
export const BLOCK_LIST_AT = INODE_LIST_AT + NUM_INODES;
export const INODE_SIZE = BLOCKSIZE / NUM_INODES_PER_BLOCK;
export const INODES_AT = BLOCKSIZE;
export const BLOCKS_AT = (1 + NUM_INODE_BLOCKS) * BLOCKSIZE;

// Within an inode, which starts with its status. Integers are 32-bit little-endian.
export const NAME_AT = 4;
export const SIZE_AT = 12;
export const POINTERS_AT = 16;

export interface Inode {
  /** `INODE_FREE` or `INODE_IN_USE`. */
  status: string;
  /** The disk keeps the first `MAX_NAME_STRLEN` bytes of it, in UTF-8. */
  name: string;
  /** In bytes. */
  file_size: number;
  /** `MAX_FILE_SIZE` data block numbers, -1 where unused. */
  direct_blocks: number[];
}

export interface FileHandle {
  offset: number;
  /** -1 after formatting. */
  inode_number: number;
}

/** How many blocks hold a file of this size. */
export function blocksFor(bytes: number): number {
  return Math.ceil(bytes / BLOCKSIZE);
}
