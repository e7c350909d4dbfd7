// What a program from `repro` can ask of a disk. Asked of the oracle's disk, the same questions give
// the expected values. None depends on which free blocks a solution chose.

import { type ByteString, toByteString } from "../core/bytes.js";
import type { FileLayout } from "../core/file-layout.js";
import { blockBytes, countFree, inspectDisk, isDataBlock } from "../core/inspect.js";
import { DATA_BLOCK_USED, MAX_NAME_STRLEN, NONE } from "../core/layout.js";

export interface Probes {
  nameOf: (inode: number) => ByteString;
  freeInodes: () => number;
  freeBlocks: () => number;
  pointersInUse: (inode: number) => number;
  /** Blocks that are marked as used and that a file points to. One that is shared counts once. */
  heldBlocks: () => number;
  /** A file's bytes from `at` on, up to its first missing block. */
  contentsOf: (inode: number, at: number) => ByteString;
}

export function probesOn(image: Uint8Array, layout: FileLayout): Probes {
  /** An inode's pointers to data blocks, and then its pointer to an indirect block. */
  const pointersOf = (inode: number): number[] => {
    const { blocks, pointers } = inspectDisk(image, layout).inodes[inode]!;
    return [...blocks, ...pointers.slice(layout.direct)];
  };
  return {
    nameOf: (inode) => inspectDisk(image).inodes[inode]!.name.padEnd(MAX_NAME_STRLEN, "\0"),
    freeInodes: () => countFree(inspectDisk(image).inodeList),
    freeBlocks: () => countFree(inspectDisk(image).blockList),
    pointersInUse: (inode) => pointersOf(inode).filter((block) => block !== NONE).length,
    heldBlocks() {
      const { files, blockList } = inspectDisk(image);
      const pointers = files.flatMap(({ number }) => pointersOf(number));
      return new Set(pointers.filter((block) => blockList[block] === DATA_BLOCK_USED)).size;
    },
    contentsOf(inode, at) {
      let contents = "";
      for (const block of pointersOf(inode)) {
        if (!isDataBlock(block)) break;
        contents += toByteString(blockBytes(image, block));
      }
      return contents.slice(at);
    },
  };
}

/** "a000....a008....", as the shipped testcases write. A capital gives "A000====A008====". */
export function textOf(letter: string, length: number): ByteString {
  const filler = letter < "a" ? "====" : "....";
  let cells = "";
  while (cells.length < length) cells += letter + String(cells.length).padStart(3, "0") + filler;
  return cells.slice(0, length);
}
