// The reference solution. It is an ordinary submission: it uses simplefs-disk and nothing else.
//
// One idea runs through it: find every reason to fail before changing anything.

import {
  BLOCKSIZE,
  file_handle_array,
  type FileHandle,
  type Inode,
  INODE_IN_USE,
  MAX_FILE_SIZE,
  MAX_NAME_STRLEN,
  NUM_INODES,
  simplefs_allocDataBlock,
  simplefs_allocInode,
  simplefs_freeDataBlock,
  simplefs_freeInode,
  simplefs_readDataBlock,
  simplefs_readInode,
  simplefs_writeDataBlock,
  simplefs_writeInode,
} from "./simplefs-disk.js";

const OK = 0;
const FAILED = -1;
/** No inode, or no block. */
const NONE = -1;

/** Creates an empty file. Returns its inode number, or -1. */
export function simplefs_create(filename: string): number {
  if (!isValidName(filename) || findFile(filename) !== NONE) return FAILED;

  const inodeNumber = simplefs_allocInode();
  if (inodeNumber === NONE) return FAILED;

  simplefs_writeInode(inodeNumber, {
    status: INODE_IN_USE,
    name: filename,
    file_size: 0,
    direct_blocks: new Array<number>(MAX_FILE_SIZE).fill(NONE),
  });
  return inodeNumber;
}

/** Deletes a file, if there is one of that name. */
export function simplefs_delete(filename: string): void {
  const inodeNumber = findFile(filename);
  if (inodeNumber === NONE) return;

  // The blocks go first: freeing the inode wipes the only record of them.
  freeBlocks(simplefs_readInode(inodeNumber).direct_blocks);
  simplefs_freeInode(inodeNumber);

  // A handle left open would otherwise reach the next file that gets this inode.
  file_handle_array.forEach((handle, index) => {
    if (handle.inode_number === inodeNumber) simplefs_close(index);
  });
}

/** Opens a file at offset 0. Returns a handle, or -1. */
export function simplefs_open(filename: string): number {
  const inodeNumber = findFile(filename);
  const index = file_handle_array.findIndex((handle) => handle.inode_number === NONE);
  if (inodeNumber === NONE || index === NONE) return FAILED;

  file_handle_array[index] = { inode_number: inodeNumber, offset: 0 };
  return index;
}

/** Frees a handle. The file stays on the disk. */
export function simplefs_close(fileHandle: number): void {
  if (findHandle(fileHandle)) file_handle_array[fileHandle] = { inode_number: NONE, offset: 0 };
}

/** Reads all `nbytes` at the offset and returns 0, or reads nothing and returns -1. */
export function simplefs_read(fileHandle: number, buf: Uint8Array, nbytes: number): number {
  const handle = findHandle(fileHandle);
  if (!handle || !isValidLength(nbytes, buf)) return FAILED;

  const inode = simplefs_readInode(handle.inode_number);
  if (handle.offset + nbytes > inode.file_size) return FAILED;

  const block = new Uint8Array(BLOCKSIZE);
  for (const { slot, inBlock, inBuffer, length } of splitIntoPieces(handle.offset, nbytes)) {
    simplefs_readDataBlock(inode.direct_blocks[slot]!, block);
    buf.set(block.subarray(inBlock, inBlock + length), inBuffer);
  }
  return OK;
}

/** Writes all `nbytes` at the offset and returns 0, or changes nothing and returns -1. */
export function simplefs_write(fileHandle: number, buf: Uint8Array, nbytes: number): number {
  const handle = findHandle(fileHandle);
  if (!handle || !isValidLength(nbytes, buf)) return FAILED;

  const inode = simplefs_readInode(handle.inode_number);
  const end = handle.offset + nbytes;
  if (end > inode.file_size && !grow(inode, end)) return FAILED;

  // Every block is in place, so nothing can fail from here on.
  const block = new Uint8Array(BLOCKSIZE);
  for (const { slot, inBlock, inBuffer, length } of splitIntoPieces(handle.offset, nbytes)) {
    // The disk takes whole blocks only: read first, to keep the bytes around the piece.
    simplefs_readDataBlock(inode.direct_blocks[slot]!, block);
    block.set(buf.subarray(inBuffer, inBuffer + length), inBlock);
    simplefs_writeDataBlock(inode.direct_blocks[slot]!, block);
  }
  simplefs_writeInode(handle.inode_number, inode);
  return OK;
}

/** Moves the offset by `nseek`, within 0 to the file's size. Returns 0, or -1. */
export function simplefs_seek(fileHandle: number, nseek: number): number {
  const handle = findHandle(fileHandle);
  if (!handle || !Number.isInteger(nseek)) return FAILED;

  // The size itself is allowed: that is where an append starts.
  const target = handle.offset + nseek;
  if (target < 0 || target > simplefs_readInode(handle.inode_number).file_size) return FAILED;

  handle.offset = target;
  return OK;
}

/** The number of the inode with this name. A free inode keeps its old name, so ask its status. */
function findFile(filename: string): number {
  for (let inodeNumber = 0; inodeNumber < NUM_INODES; inodeNumber++) {
    const inode = simplefs_readInode(inodeNumber);
    if (inode.status === INODE_IN_USE && inode.name === filename) return inodeNumber;
  }
  return NONE;
}

function findHandle(fileHandle: number): FileHandle | undefined {
  const handle = file_handle_array[fileHandle];
  return handle?.inode_number === NONE ? undefined : handle;
}

/** Gives `inode` the larger size and zeroed blocks to hold it, or leaves everything as it was. */
function grow(inode: Inode, size: number): boolean {
  const blocksHeld = Math.ceil(inode.file_size / BLOCKSIZE);
  const blocksNeeded = Math.ceil(size / BLOCKSIZE);
  if (blocksNeeded > MAX_FILE_SIZE) return false;

  const added: number[] = [];
  while (blocksHeld + added.length < blocksNeeded) added.push(simplefs_allocDataBlock());
  if (added.includes(NONE)) {
    freeBlocks(added);
    return false;
  }

  // A block may still hold a deleted file's bytes.
  for (const block of added) simplefs_writeDataBlock(block, new Uint8Array(BLOCKSIZE));
  inode.direct_blocks.splice(blocksHeld, added.length, ...added);
  inode.file_size = size;
  return true;
}

function freeBlocks(blocks: number[]): void {
  for (const block of blocks) {
    if (block !== NONE) simplefs_freeDataBlock(block);
  }
}

/** The part of a read or write that falls within one block. */
interface Piece {
  /** Which of the inode's pointers leads to the block. */
  slot: number;
  /** Where the piece starts in the block, and in the caller's buffer. */
  inBlock: number;
  inBuffer: number;
  length: number;
}

/** Cuts a range at the block edges: 80 bytes at offset 60 become pieces of 4, 64 and 12. */
function splitIntoPieces(offset: number, nbytes: number): Piece[] {
  const pieces: Piece[] = [];
  for (let inBuffer = 0; inBuffer < nbytes;) {
    const position = offset + inBuffer;
    const inBlock = position % BLOCKSIZE;
    const length = Math.min(BLOCKSIZE - inBlock, nbytes - inBuffer);
    pieces.push({ slot: Math.floor(position / BLOCKSIZE), inBlock, inBuffer, length });
    inBuffer += length;
  }
  return pieces;
}

/** A name must come back from the inode's field as it went in. */
function isValidName(filename: string): boolean {
  const bytes = new TextEncoder().encode(filename);
  return bytes.length >= 1 && bytes.length <= MAX_NAME_STRLEN && !bytes.includes(0);
}

function isValidLength(nbytes: number, buf: Uint8Array): boolean {
  return Number.isInteger(nbytes) && nbytes >= 0 && nbytes <= buf.length;
}
