// The emulated disk, for your editor. The checker supplies the module itself.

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

/** The open files. A handle is an index into this array. */
export const file_handle_array: FileHandle[];

/** Frees every inode, data block and handle. */
export function simplefs_formatDisk(): void;

/** Marks the lowest free inode as used in the superblock. Returns its number, or -1. */
export function simplefs_allocInode(): number;
/** Frees an inode, and resets its status, size and pointers. Its data blocks stay allocated. */
export function simplefs_freeInode(inodenum: number): void;
/** Returns a copy: the disk changes only through `simplefs_writeInode`. */
export function simplefs_readInode(inodenum: number): Inode;
export function simplefs_writeInode(inodenum: number, inode: Inode): void;

/** Marks the lowest free data block as used in the superblock. Returns its number, or -1. */
export function simplefs_allocDataBlock(): number;
export function simplefs_freeDataBlock(blocknum: number): void;
/** Copies a whole block, `BLOCKSIZE` bytes, into `buf`. */
export function simplefs_readDataBlock(blocknum: number, buf: Uint8Array): void;
/** Replaces a whole block with the first `BLOCKSIZE` bytes of `buf`. */
export function simplefs_writeDataBlock(blocknum: number, buf: Uint8Array): void;

/** Prints the disk. */
export function simplefs_dump(): void;
