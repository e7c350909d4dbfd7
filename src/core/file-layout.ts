// How an inode's four pointers lead to a file's bytes. A lab may make the last one indirect.

import { BLOCKSIZE, blocksFor, MAX_FILE_SIZE } from "./layout.js";

export interface FileLayout {
  /** How many pointers lead straight to data. The next, if there is one, leads to block numbers. */
  direct: number;
}

export const ALL_DIRECT: FileLayout = { direct: MAX_FILE_SIZE };

/** What an indirect block holds, each 32-bit little-endian. */
export const NUMBERS_PER_BLOCK = BLOCKSIZE / 4;

export function maxFileBytes({ direct }: FileLayout): number {
  return BLOCKSIZE * (direct + (direct < MAX_FILE_SIZE ? NUMBERS_PER_BLOCK : 0));
}

export function needsIndirect(size: number, { direct }: FileLayout): boolean {
  return direct < MAX_FILE_SIZE && blocksFor(size) > direct;
}

/** All the blocks that a file of this size takes from the disk. */
export function blocksHeld(size: number, layout: FileLayout): number {
  return blocksFor(size) + Number(needsIndirect(size, layout));
}

/** The longest file that this many blocks can hold, were there no limit on its size. */
export function bytesHeldBy(blocks: number, layout: FileLayout): number {
  return BLOCKSIZE * (blocks - Number(needsIndirect(blocks * BLOCKSIZE, layout)));
}
