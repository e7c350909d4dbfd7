// The one comparison of a disk and its handles with what they should be. It gives data, which the
// oracle, the pages and `repro` each put in their own words.
//
// What a correct solution may leave behind is never a difference: the bytes past a file's end, a free
// inode's name, and a free handle's offset.

import type { ByteString } from "./bytes.js";
import type { MappedBlock } from "./disk-map.js";
import type { FileLayout } from "./file-layout.js";
import { bytesOfBlocks, type DiskView, fileContents, inspectDisk } from "./inspect.js";
import { type FileHandle, NONE, USED } from "./layout.js";
import { handleAt, handlesOf } from "./machine-state.js";

/** What an inode should hold. A field that is left out may have any value. */
export interface ExpectedInode {
  number: number;
  status: number;
  /** Its mark in the free list. */
  mark?: ByteString;
  name?: ByteString;
  size?: number;
  pointers?: number[];
  contents?: ByteString;
}

export interface InodeDifference {
  inode: number;
  field: Exclude<keyof ExpectedInode, "number">;
  /** For `pointers` and `contents`, the index of each pointer or byte that differs. */
  at: number[];
}

export interface ExpectedHandle extends Partial<FileHandle> {
  number: number;
}

export interface HandleDifference {
  handle: number;
  field: keyof FileHandle;
}

export interface BlockDifference {
  block: number;
  /** `use` is the block's mark in the free list, and the pointers that lead to it. */
  field: "use" | "bytes" | "entries";
  /** For `bytes` and `entries`, the index of each one that differs. */
  at: number[];
}

/** What another disk's inodes must hold, to be the same as those of `image`. */
export function inodesLike(image: Uint8Array, layout?: FileLayout): ExpectedInode[] {
  const { inodes, inodeList } = inspectDisk(image, layout);
  return inodes.map((inode) => {
    const { number, status, name, size, pointers } = inode;
    const ofFile = status === USED && {
      name,
      size,
      pointers,
      contents: fileContents(image, inode),
    };
    return { number, status, mark: inodeList[number], ...ofFile };
  });
}

/** What another state's handles must hold, to be the same as those of `state`. */
export function handlesLike(state: Uint8Array): ExpectedHandle[] {
  return handlesOf(state).map(({ inode_number, offset }, number) =>
    inode_number === NONE ? { number, inode_number } : { number, inode_number, offset },
  );
}

/** In the order of `expected`. `disk` is what `inspectDisk` reads in `image`. */
export function compareInodes(
  expected: ExpectedInode[],
  image: Uint8Array,
  disk: DiskView,
): InodeDifference[] {
  const found: InodeDifference[] = [];
  for (const wanted of expected) {
    const { number: inode, pointers = [], contents = "" } = wanted;
    const actual = disk.inodes[inode]!;
    for (const field of ["status", "mark", "name", "size"] as const) {
      const value = field === "mark" ? disk.inodeList[inode] : actual[field];
      if ((wanted[field] ?? value) !== value) found.push({ inode, field, at: [] });
    }
    const slots = differingIndexes(pointers, actual.pointers);
    if (slots.length > 0) found.push({ inode, field: "pointers", at: slots });
    const bytes = differingIndexes(contents, bytesOfBlocks(image, actual));
    if (bytes.length > 0) found.push({ inode, field: "contents", at: bytes });
  }
  return found;
}

/** In the order of `expected`. */
export function compareHandles(expected: ExpectedHandle[], state: Uint8Array): HandleDifference[] {
  return expected.flatMap((wanted) => {
    const actual = handleAt(state, wanted.number)!;
    return (["inode_number", "offset"] as const)
      .filter((field) => (wanted[field] ?? actual[field]) !== actual[field])
      .map((field) => ({ handle: wanted.number, field }));
  });
}

/** Block by block, so it suits only disks whose files should lie in the same blocks. */
export function compareBlocks(expected: MappedBlock[], actual: MappedBlock[]): BlockDifference[] {
  const useOf = ({ mark, owners }: MappedBlock): string =>
    [mark, ...owners.map(({ inode, slot }) => `${inode.number}.${slot}`)].join();
  return expected.flatMap((wanted, block): BlockDifference[] => {
    const got = actual[block]!;
    if (useOf(wanted) !== useOf(got)) return [{ block, field: "use", at: [] }];
    const inBothFiles = wanted.bytes.slice(0, Math.min(wanted.length, got.length));
    const lists: BlockDifference[] = [
      { block, field: "bytes", at: differingIndexes(inBothFiles, got.bytes) },
      { block, field: "entries", at: differingIndexes(wanted.entries ?? [], got.entries ?? []) },
    ];
    return lists.filter(({ at }) => at.length > 0);
  });
}

/** The indexes of `expected` at which `actual` has something else, or nothing. */
export function differingIndexes<T>(expected: ArrayLike<T>, actual: ArrayLike<T>): number[] {
  const indexes: number[] = [];
  for (let at = 0; at < expected.length; at++) if (expected[at] !== actual[at]) indexes.push(at);
  return indexes;
}
