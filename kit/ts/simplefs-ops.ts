// Import whatever else you need: simplefs-disk.d.ts lists the disk's functions and constants.
import { file_handle_array, simplefs_readInode } from "./simplefs-disk.js";

/** Makes an empty file. Returns its inode number, or -1. */
export function simplefs_create(filename: string): number {
  // TODO
  return -1;
}

/** Removes a file, if there is one of this name, and frees its inode and its data blocks. */
export function simplefs_delete(filename: string): void {
  // TODO
}

/** Returns a handle for an existing file, at offset 0, or -1. It indexes `file_handle_array`. */
export function simplefs_open(filename: string): number {
  // TODO
  return -1;
}

/** Frees a handle. The file stays on the disk. */
export function simplefs_close(fileHandle: number): void {
  // TODO
}

/** Reads all `nbytes` and returns 0, or reads nothing and returns -1. The offset stays. */
export function simplefs_read(fileHandle: number, buf: Uint8Array, nbytes: number): number {
  // TODO
  return -1;
}

/** Writes all `nbytes` and returns 0, or changes nothing and returns -1. The offset stays. */
export function simplefs_write(fileHandle: number, buf: Uint8Array, nbytes: number): number {
  // TODO
  return -1;
}

/** Moves the offset by `nseek` and returns 0, or returns -1 if that would leave the file. */
export function simplefs_seek(fileHandle: number, nseek: number): number {
  // TODO
  return -1;
}
