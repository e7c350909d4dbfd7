// The correct solution that every variation in this library is a few edits of.
//
// Below the marker it keeps to what TypeScript and C have in common, so that `audit` can put it
// into C for the lab's own testcases: numbers, plain loops, one inode at a time, and these helpers.
// `base.h` has the same helpers in C.

import {
  BLOCKSIZE,
  file_handle_array,
  INODE_IN_USE,
  MAX_FILE_SIZE,
  MAX_OPEN_FILES,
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

let inode = simplefs_readInode(0);
const block = new Uint8Array(BLOCKSIZE);
/** For a variation that remembers things between calls. */
export const memo = new Int32Array(128);

const loadInode = (number: number) => (inode = simplefs_readInode(number));
const storeInode = (number: number) => simplefs_writeInode(number, inode);
const setName = (name: string) => (inode.name = name);
const quotient = (a: number, b: number) => Math.trunc(a / b);
const least = Math.min;
export const nameLength = (name: string) => name.length;
export const charAt = (name: string, at: number) => name.charCodeAt(at) || 0;
export const fill = (bytes: Uint8Array, from: number, to: number, byte: number) =>
  bytes.fill(byte, from, to);
export const textLength = (bytes: Uint8Array) => [...bytes, 0].indexOf(0);
const copy = (to: Uint8Array, toAt: number, from: Uint8Array, fromAt: number, length: number) =>
  to.set(from.subarray(fromAt, fromAt + length), toAt);
export const keepNameTail = (name: string) => (inode.name = name + inode.name.slice(name.length));

// For the reference, and for a lab's switches.
export const pointers = new Int32Array(19);
export const sameName = (name: string) => inode.name === name;
export const isStorable = (name: string) =>
  name !== "" && !name.includes("\0") && new TextEncoder().encode(name).length <= 8;
const numbers = new DataView(block.buffer);
export const numberAt = (entry: number) => numbers.getInt32(4 * entry, true);
export const setNumber = (entry: number, to: number) => numbers.setInt32(4 * entry, to, true);

// -- the same in both languages from here on --

function isNamed(filename: string): number {
  for (let at = 0; at <= nameLength(filename); at++) {
    if (charAt(inode.name, at) != charAt(filename, at)) return 0;
  }
  return 1;
}

function findFile(filename: string): number {
  for (let number = 0; number < NUM_INODES; number++) {
    loadInode(number);
    if (inode.status == INODE_IN_USE && isNamed(filename)) return number;
  }
  return -1;
}

// A fault may leave a bad handle or offset. Outside an array, the languages would then differ.
function isUnusable(index: number): number {
  return index < 0 || MAX_OPEN_FILES <= index || file_handle_array[index].offset < 0 ? 1 : 0;
}

function blocksFor(size: number): number {
  return quotient(size + BLOCKSIZE - 1, BLOCKSIZE);
}

function allocate(held: number, needed: number): number {
  for (let slot = held; slot < needed; slot++) {
    inode.direct_blocks[slot] = simplefs_allocDataBlock();
    if (inode.direct_blocks[slot] != -1) continue;
    for (let undo = held; undo < slot; undo++) simplefs_freeDataBlock(inode.direct_blocks[undo]);
    return 0;
  }
  return 1;
}

function putBytes(offset: number, buf: Uint8Array, nbytes: number): number {
  for (let done = 0; done < nbytes;) {
    const slot = quotient(offset + done, BLOCKSIZE);
    const start = (offset + done) % BLOCKSIZE;
    const length = least(BLOCKSIZE - start, nbytes - done);
    const target = inode.direct_blocks[slot];
    simplefs_readDataBlock(target, block);
    copy(block, start, buf, done, length);
    simplefs_writeDataBlock(target, block);
    done += length;
  }
  return 0;
}

function getBytes(offset: number, buf: Uint8Array, nbytes: number): number {
  for (let got = 0; got < nbytes;) {
    const source = inode.direct_blocks[quotient(offset + got, BLOCKSIZE)];
    const skip = (offset + got) % BLOCKSIZE;
    const count = least(BLOCKSIZE - skip, nbytes - got);
    simplefs_readDataBlock(source, block);
    copy(buf, got, block, skip, count);
    got += count;
  }
  return 0;
}

export function simplefs_create(filename: string): number {
  if (findFile(filename) != -1) return -1;
  const fresh = simplefs_allocInode();
  if (fresh == -1) return -1;
  loadInode(fresh);
  inode.status = INODE_IN_USE;
  setName(filename);
  storeInode(fresh);
  return fresh;
}

export function simplefs_delete(filename: string): void {
  const doomed = findFile(filename);
  if (doomed == -1) return;
  for (let slot = 0; slot < MAX_FILE_SIZE; slot++) {
    if (inode.direct_blocks[slot] >= 0) simplefs_freeDataBlock(inode.direct_blocks[slot]);
  }
  simplefs_freeInode(doomed);
}

export function simplefs_open(filename: string): number {
  const found = findFile(filename);
  if (found == -1) return -1;
  for (let turn = 0; turn < MAX_OPEN_FILES; turn++) {
    const handle = turn;
    if (file_handle_array[handle].inode_number != -1) continue;
    file_handle_array[handle].inode_number = found;
    file_handle_array[handle].offset = 0;
    return handle;
  }
  return -1; // no handle is free
}

export function simplefs_close(closing: number): void {
  if (isUnusable(closing)) return;
  file_handle_array[closing].inode_number = -1;
}

export function simplefs_read(handle: number, buf: Uint8Array, nbytes: number): number {
  if (isUnusable(handle)) return -1;
  const from = file_handle_array[handle].offset;
  loadInode(file_handle_array[handle].inode_number);
  if (from + nbytes > inode.file_size) return -1;
  getBytes(from, buf, nbytes);
  return 0; // read
}

export function simplefs_write(handle: number, buf: Uint8Array, nbytes: number): number {
  if (isUnusable(handle)) return -1;
  const number = file_handle_array[handle].inode_number;
  const offset = file_handle_array[handle].offset;
  const end = offset + nbytes;
  loadInode(number);
  if (end > MAX_FILE_SIZE * BLOCKSIZE) return -1;
  const held = blocksFor(inode.file_size);
  if (!allocate(held, blocksFor(end))) return -1;
  putBytes(offset, buf, nbytes);
  if (end > inode.file_size) inode.file_size = end;
  storeInode(number);
  return 0; // written
}

export function simplefs_seek(seeking: number, nseek: number): number {
  if (isUnusable(seeking)) return -1;
  const to = file_handle_array[seeking].offset + nseek;
  loadInode(file_handle_array[seeking].inode_number);
  if (to < 0 || to > inode.file_size) return -1;
  file_handle_array[seeking].offset = to;
  return 0; // moved
}
