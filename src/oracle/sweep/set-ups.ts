// Brings the disk and the handles into the states that cases start from. Only the solution's own
// operations are used, so that whatever it keeps in memory is true to the disk, and a case can be replayed.

import { blocksHeld, bytesHeldBy, type FileLayout } from "../../core/file-layout.js";
import { BLOCKSIZE, MAX_OPEN_FILES, NUM_DATA_BLOCKS, NUM_INODES } from "../../core/layout.js";
import { PLAIN_NAMES, type Write } from "../explore/moves.js";
import type { World } from "../world.js";
import type { PlainMove } from "./case-tree.js";

/** The file that a case is about, and those that only take up room. */
export const [SUBJECT, ...FILLERS] = PLAIN_NAMES.slice(0, NUM_INODES) as [string, ...string[]];

/** A handle that set-ups close again before they end. */
const SPARE = MAX_OPEN_FILES - 1;

export const range = (from: number, to: number): number[] =>
  Array.from({ length: Math.max(0, to - from) }, (_, at) => from + at);

export const create = (name: string): PlainMove => ({ op: "create", name });
export const remove = (name: string): PlainMove => ({ op: "delete", name });
export const open = (name: string, id: number): PlainMove => ({ op: "open", name, id });
export const close = (id: number): PlainMove => ({ op: "close", id });
export const seek = (id: number, to: number): PlainMove => ({ op: "seek", id, to });
export const read = (id: number, nbytes: number): PlainMove => ({ op: "read", id, nbytes });
export const write = (
  id: number,
  nbytes: number,
  bytes?: Write["bytes"],
  salt = id,
): PlainMove => ({
  op: "write",
  id,
  nbytes,
  bytes,
  salt,
});

/** Makes a closed file of `from` bytes `to` bytes long. */
export function grow(name: string, from: number, to: number): PlainMove[] {
  if (to <= from) return [];
  const data = write(SPARE, to - from, undefined, PLAIN_NAMES.indexOf(name) + 1);
  return [open(name, SPARE), ...(from > 0 ? [seek(SPARE, from)] : []), data, close(SPARE)];
}

export function handlesOn({ handles }: World, name: string): number[] {
  return [...handles.keys()].filter((id) => handles.get(id)!.name === name).sort((a, b) => a - b);
}

/** The handout lets a solution assume that a file is closed before it is deleted. */
export function closeAndRemove(world: World, name: string): PlainMove[] {
  return [...handlesOn(world, name).map(close), remove(name)];
}

/** The fillers' sizes when they hold just this many blocks. Undefined if they cannot. */
export function fillerSizes(blocks: number, layout: FileLayout): number[] | undefined {
  const most = blocksHeld(4 * BLOCKSIZE, layout);
  let left = blocks;
  const sizes = FILLERS.map(() => {
    const size = bytesHeldBy(Math.min(left, most), layout);
    left -= blocksHeld(size, layout);
    return size;
  });
  return left === 0 ? sizes : undefined;
}

export function fill(sizes: number[]): PlainMove[] {
  return FILLERS.flatMap((name, at) => grow(name, 0, sizes[at]!));
}

/** Leaves old bytes in every block, and all eight files empty again, each in the inode that it had. */
export function dirtyBlocks(layout: FileLayout): PlainMove[] {
  return [
    ...grow(SUBJECT, 0, 2 * BLOCKSIZE),
    ...fill(fillerSizes(NUM_DATA_BLOCKS - 2, layout)!),
    ...[SUBJECT, ...FILLERS].flatMap(renew),
  ];
}

function renew(name: string): PlainMove[] {
  return [remove(name), create(name)];
}

/**
 * Three ways to give eight empty files the same bytes. Where the lowest free block is taken first, the
 * subject's blocks are then neighbours, or fall, or lie scattered as the free ones do.
 */
export function blockOrders(size: number, sizes: number[], layout: FileLayout): PlainMove[][] {
  const rising = [...grow(SUBJECT, 0, size), ...fill(sizes)];
  const used = FILLERS.filter((_, at) => sizes[at]! > 0);
  if (used.length === 0) return [rising];

  const falling = fill(sizes);
  let reached = 0;
  for (const name of used.toReversed().slice(0, Math.ceil(size / BLOCKSIZE))) {
    const next = Math.min(size, reached + BLOCKSIZE);
    const refill = grow(name, 0, sizes[FILLERS.indexOf(name)]!);
    falling.push(...renew(name), ...grow(SUBJECT, reached, next), ...refill);
    reached = next;
  }
  falling.push(...grow(SUBJECT, reached, size));

  const room = sizes.reduce((left, each) => left - blocksHeld(each, layout), NUM_DATA_BLOCKS);
  const scattered = FILLERS.flatMap((name, at) => [
    ...(at < Math.min(room, layout.direct)
      ? grow(SUBJECT, at * BLOCKSIZE, (at + 1) * BLOCKSIZE)
      : []),
    ...grow(name, 0, sizes[at]!),
  ]);
  return [rising, falling, [...scattered, ...renew(SUBJECT), ...grow(SUBJECT, 0, size)]];
}

/** Opens the subject as the oracle's handle 0, when that is the last one left. */
export function openInLastHandle(): PlainMove[] {
  const others = range(1, MAX_OPEN_FILES);
  return [...others.map((id) => open(FILLERS[0]!, id)), open(SUBJECT, 0), ...others.map(close)];
}
