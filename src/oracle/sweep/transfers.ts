// The cases about one file: its size, the offset, the length and the bytes.

import { blocksHeld, maxFileBytes } from "../../core/file-layout.js";
import { BLOCKSIZE, NUM_DATA_BLOCKS } from "../../core/layout.js";
import type { Lab } from "../lab.js";
import { sizeOf, type World } from "../world.js";
import { addedMoves } from "./added-moves.js";
import type { Bound } from "./bounds.js";
import type { Cases, PlainMove, Stage } from "./case-tree.js";
import * as moves from "./set-ups.js";
import { create, FILLERS, open, range, read, seek, SUBJECT, write } from "./set-ups.js";

/** Each is lost if a solution keeps a number in too few bits. */
const FAR = [1 << 8, 1 << 16, 1 << 30];

/** Past the inode's own blocks and into the indirect ones, in a lab that has them. */
export const EVERY_BYTE_UP_TO = 6 * BLOCKSIZE;

const sizeIn = (world: World): number => sizeOf(world, SUBJECT);
const offsetIn = (world: World): number => world.handles.get(0)!.offset;

/** The sizes, offsets and ends that are tried, in rising order. */
function placesIn({ layout }: Lab, { isFull }: Bound): number[] {
  const limit = maxFileBytes(layout);
  const edges = [...range(0, 5).map((blocks) => blocks * BLOCKSIZE), limit];
  const places = isFull
    ? [...edges.flatMap((edge) => [edge - 1, edge, edge + 1]), 30, 100]
    : [0, 1, 63, 64, 65, 129, 192, 193, limit];
  return [...new Set(places)].filter((place) => place >= 0 && place <= limit).sort((a, b) => a - b);
}

/** Reads the file back and appends to it, which shows what the call before has left in the solution's memory. */
const carryOn: Stage = (world) => {
  const size = sizeIn(world);
  return [[seek(0, 0), read(0, size), seek(0, size), write(0, 1)]];
};

/** With `free` blocks left on the disk, or with the file alone on it. */
export function atBlockEdges(lab: Lab, bound: Bound, free?: number): Cases {
  const { layout } = lab;
  const places = placesIn(lab, bound);
  const ends = [...places, maxFileBytes(layout) + 1];
  /** The full bound takes both ways, and the small one the second. */
  const either = (plain: PlainMove[], harder: PlainMove[]): PlainMove[][] =>
    bound.isFull ? [plain, harder] : [harder];
  const created = [SUBJECT, ...FILLERS].map(create);
  const starts = [created, created.toReversed()].flatMap((files) =>
    either(files, [...files, ...moves.dirtyBlocks(layout)]),
  );

  const layOut: Stage = () =>
    places.flatMap((size, at) => {
      const others = free === undefined ? 0 : NUM_DATA_BLOCKS - free - blocksHeld(size, layout);
      const sizes = moves.fillerSizes(others, layout);
      const orders = sizes ? moves.blockOrders(size, sizes, layout) : [];
      const taken = orders.filter(
        (_, n) => bound.isFull || n === (at + (free ?? 0)) % orders.length,
      );
      // An empty file alone on the disk needs no set-up, and a way must have a move.
      return taken.map((order) => (order.length > 0 ? order : [create(SUBJECT)]));
    });

  const act: Stage = (world) => {
    const [size, offset] = [sizeIn(world), offsetIn(world)];
    const lengths = ends.filter((end) => end > offset).map((end) => end - offset);
    const changes = [...lengths.map((n) => write(0, n)), ...addedMoves(world, { id: 0, places })];
    // Only a call that changes the disk can depend on how much of it is free.
    if (free !== undefined && free !== 1) return changes.map((move) => [move]);
    const outside = [-1, size + 1, ...FAR.flatMap((far) => [offset + far, offset - far])];
    return [
      ...changes,
      ...lengths.map((n) => read(0, n)),
      ...(free === undefined ? [...ends, ...outside].map((to) => seek(0, to)) : []),
    ].map((move) => [move]);
  };

  return {
    stages: [
      () => (bound.isFull ? starts : starts.slice(-1)),
      layOut,
      () => either([open(SUBJECT, 0)], moves.openInLastHandle()),
      (world) => places.filter((place) => place <= sizeIn(world)).map((to) => [seek(0, to)]),
      act,
      ...(bound.isFull ? [carryOn] : []),
    ],
  };
}

/** Each length from the start of a file, and each offset in a full one. */
export function atEveryByte({ layout }: Lab): Cases {
  const limit = maxFileBytes(layout);
  const numbers = range(1, Math.min(limit, EVERY_BYTE_UP_TO) + 1);
  const tooLong = [limit + BLOCKSIZE, limit + 257, 4097];
  const asLength = (n: number): PlainMove[] => [write(0, n), seek(0, 0), read(0, n)];
  const asOffset = (n: number): PlainMove[] => [
    seek(0, n - 1),
    read(0, 1),
    seek(0, n - 1),
    write(0, 1),
  ];
  return {
    stages: [
      () => [[create(SUBJECT), open(SUBJECT, 0)]],
      () => [[seek(0, 0)], [write(0, limit), seek(0, 0)]],
      (world) => [
        ...tooLong.map(asLength),
        ...numbers.map(sizeIn(world) === 0 ? asLength : asOffset),
      ],
    ],
  };
}

/** Two writes of bytes that are not text, into blocks that a deleted file has used. */
export function withOddBytes(_: Lab, { isFull }: Bound): Cases {
  const kinds = [undefined, "zeros", "binary", "any"] as const;
  const lengths = isFull ? [1, 10, 64, 65, 128, 256] : [1, 64, 256];
  const writes: Stage = () => kinds.flatMap((kind) => lengths.map((n) => [write(0, n, kind)]));
  const used = [create(SUBJECT), ...moves.grow(SUBJECT, 0, 4 * BLOCKSIZE), moves.remove(SUBJECT)];
  return {
    stages: [
      () => [[...used, create(SUBJECT), open(SUBJECT, 0)]],
      writes,
      (world) => [...new Set([0, 1, sizeIn(world)])].map((to) => [seek(0, to)]),
      writes,
      (world) => [[seek(0, 0), read(0, sizeIn(world))]],
    ],
  };
}
