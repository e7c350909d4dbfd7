// An example submission, not a student's: it has three of the commonest bugs, and
// passes all eight of the lab's own samples.

import * as disk from "./simplefs-disk.js";

const { BLOCKSIZE, file_handle_array: handles } = disk;

function lookup(name: string): number {
  for (let i = 0; i < disk.NUM_INODES; i++) {
    const inode = disk.simplefs_readInode(i);
    if (inode.name === name) return i;
  }
  return -1;
}

export function simplefs_create(filename: string): number {
  if (lookup(filename) >= 0) return -1;
  const i = disk.simplefs_allocInode();
  if (i < 0) return -1;
  const inode = disk.simplefs_readInode(i);
  disk.simplefs_writeInode(i, { ...inode, status: disk.INODE_IN_USE, name: filename });
  return i;
}

export function simplefs_delete(filename: string): void {
  const i = lookup(filename);
  if (i < 0) return;
  for (const block of disk.simplefs_readInode(i).direct_blocks) {
    if (block >= 0) disk.simplefs_freeDataBlock(block);
  }
  disk.simplefs_freeInode(i);
}

export function simplefs_open(filename: string): number {
  const i = lookup(filename);
  const free = handles.findIndex((handle) => handle.inode_number < 0);
  if (i < 0 || free < 0) return -1;
  handles[free].inode_number = i;
  handles[free].offset = 0;
  return free;
}

export function simplefs_close(fileHandle: number): void {
  handles[fileHandle].inode_number = -1;
}

export function simplefs_read(fileHandle: number, buf: Uint8Array, nbytes: number): number {
  const { inode_number, offset } = handles[fileHandle];
  const inode = disk.simplefs_readInode(inode_number);
  if (offset + nbytes > inode.file_size) return -1;
  const block = new Uint8Array(BLOCKSIZE);
  for (let at = offset; at < offset + nbytes; at++) {
    const blockNumber = inode.direct_blocks[Math.floor(at / BLOCKSIZE)];
    if (at === offset || at % BLOCKSIZE === 0) disk.simplefs_readDataBlock(blockNumber, block);
    buf[at - offset] = block[at % BLOCKSIZE];
  }
  return 0;
}

export function simplefs_write(fileHandle: number, buf: Uint8Array, nbytes: number): number {
  const { inode_number, offset } = handles[fileHandle];
  const inode = disk.simplefs_readInode(inode_number);
  const end = offset + nbytes;
  if (end > disk.MAX_FILE_SIZE * BLOCKSIZE) return -1;

  for (let slot = 0; slot * BLOCKSIZE < end; slot++) {
    if (inode.direct_blocks[slot] < 0) inode.direct_blocks[slot] = disk.simplefs_allocDataBlock();
    if (inode.direct_blocks[slot] < 0) return -1;
  }

  const block = new Uint8Array(BLOCKSIZE);
  for (let at = offset; at < end; at++) {
    const blockNumber = inode.direct_blocks[Math.floor(at / BLOCKSIZE)];
    if (at === offset || at % BLOCKSIZE === 0) disk.simplefs_readDataBlock(blockNumber, block);
    block[at % BLOCKSIZE] = buf[at - offset];
    if (at + 1 === end || (at + 1) % BLOCKSIZE === 0) disk.simplefs_writeDataBlock(blockNumber, block);
  }
  inode.file_size += nbytes;
  disk.simplefs_writeInode(inode_number, inode);
  return 0;
}

export function simplefs_seek(fileHandle: number, nseek: number): number {
  const handle = handles[fileHandle];
  const to = handle.offset + nseek;
  if (to < 0 || to > disk.simplefs_readInode(handle.inode_number).file_size) return -1;
  handle.offset = to;
  return 0;
}
