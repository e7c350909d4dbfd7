// What a search does, in steps that still make sense when others are taken away.

import { blocksHeld, bytesHeldBy, maxFileBytes } from "../../core/file-layout.js";
import { BLOCKSIZE, MAX_FILE_BYTES, MAX_OPEN_FILES, NUM_INODES } from "../../core/layout.js";
import type { CallOf, Operation } from "../../core/signatures.js";
import type { Call } from "../../runtime/runtime.js";
import { freeBlocks, sizeOf, type World } from "../world.js";

/** A handle goes by the `id` of the move that opened it, whatever number the solution gave it. */
export type Move =
  | { op: "open"; name: string; id: number }
  | { op: "seek"; id: number; to: number }
  | { op: "read"; id: number; nbytes: number }
  | Write
  | ById<CallOf<Exclude<Operation, "open" | "seek" | "read" | "write">>>
  | Fill;

export interface Write {
  op: "write";
  id: number;
  nbytes: number;
  /** Letters, if it is absent. `binary` has zeros and 0xff among them, and `any` has every value. */
  bytes?: "binary" | "zeros" | "any";
  /** What makes one file's bytes unlike another's. By default it is the inode's number. */
  salt?: number;
}

type ById<Plain> = Plain extends { handle: number }
  ? Omit<Plain, "handle"> & { id: number }
  : Plain;

/** Many calls that count as one step. Each stops when only `leave` of its resource is free. */
export interface Fill {
  op: "fill";
  what: "inodes" | "blocks" | "handles";
  leave: number;
  /** The file that filling blocks keeps away from, or that filling handles opens. */
  name: string;
}

/** No two start alike, so that a mistake in comparing names is never what trips on them. */
export const PLAIN_NAMES = ["owl", "pig", "rat", "seal", "toad", "urchin", "vole", "wasp", "yak"];

/** Above the id of any other move. */
const FIRST_FILL_ID = 1_000_000;

const SPARE_BYTES = 8;
const SPARE = "#".charCodeAt(0);
const UNTOUCHED = "_".charCodeAt(0);

export function callFor(move: Exclude<Move, Fill>, handle: number, world: World): Call {
  switch (move.op) {
    case "open":
      return { op: "open", name: move.name };
    case "seek":
      return { op: "seek", handle, by: move.to - (world.handles.get(handle)?.offset ?? 0) };
    case "read": {
      const buffer = new Uint8Array(Math.max(move.nbytes, 0) + MAX_FILE_BYTES).fill(UNTOUCHED);
      return { op: "read", handle, buffer, nbytes: move.nbytes };
    }
    case "write":
      return { op: "write", handle, buffer: dataFor(move, handle, world), nbytes: move.nbytes };
    default:
      return "id" in move ? { ...move, handle } : move;
  }
}

/**
 * Bytes that differ from the ones that they replace and from their neighbours, so that a byte which
 * is misplaced or not written always shows. Some follow the last that should be written.
 */
function dataFor({ nbytes, bytes, salt }: Write, handle: number, world: World): Uint8Array {
  const { name = "", offset = 0 } = world.handles.get(handle) ?? {};
  const { inode = 0, contents = "" } = world.files.get(name) ?? {};
  const data = new Uint8Array(Math.max(nbytes, 0) + (nbytes & 1) * SPARE_BYTES).fill(SPARE);
  if (bytes === "zeros") return data.fill(0, 0, nbytes);
  for (let at = 0; at < nbytes; at++) {
    const place = at + 3 * (salt ?? inode) + offset;
    const plain = bytes === "any" ? place % 256 : 97 + (place % 23);
    const byte = bytes === "binary" && at % 4 < 2 ? [0, 0xff][(at + nbytes) % 2]! : plain;
    data[at] = contents.charCodeAt(offset + at) === byte ? byte ^ 32 : byte;
  }
  return data;
}

/** The plain moves of a fill. Each is chosen after the one before has been made. */
export function* movesOf(fill: Fill, now: () => World): Iterable<Exclude<Move, Fill>> {
  const unusedName = (): string =>
    PLAIN_NAMES.find((name) => !now().files.has(name) && name !== fill.name)!;
  // By how many are open, so that "the 20th handle" stays the same when other moves go.
  const newId = (): number => FIRST_FILL_ID + now().handles.size;
  const hasRoom = (used: number, all: number): boolean => all - used > fill.leave;

  // Every loop is counted, because a broken solution may never let the world change.
  if (fill.what === "inodes") {
    for (let turn = 0; turn < NUM_INODES && hasRoom(now().files.size, NUM_INODES); turn++) {
      yield { op: "create", name: unusedName() };
    }
  } else if (fill.what === "handles") {
    if (!now().files.has(fill.name)) return;
    for (
      let turn = 0;
      turn < MAX_OPEN_FILES && hasRoom(now().handles.size, MAX_OPEN_FILES);
      turn++
    ) {
      yield { op: "open", name: fill.name, id: newId() };
    }
  } else {
    for (let turn = 0; turn < NUM_INODES && freeBlocks(now()) > fill.leave; turn++) {
      const isNew = now().files.size < NUM_INODES;
      const name = isNew ? unusedName() : growableFile(now(), fill.name);
      if (name === undefined || now().handles.size === MAX_OPEN_FILES) return;
      const [id, size] = [newId(), sizeOf(now(), name)];
      const { layout } = now().lab;
      const blocks = blocksHeld(size, layout) + freeBlocks(now()) - fill.leave;
      const end = Math.min(maxFileBytes(layout), bytesHeldBy(blocks, layout));
      if (isNew) yield { op: "create", name };
      yield { op: "open", name, id };
      if (size > 0) yield { op: "seek", id, to: size };
      yield { op: "write", id, nbytes: end - size };
      yield { op: "close", id };
    }
  }
}

function growableFile(world: World, spared: string): string | undefined {
  return [...world.files.keys()].find(
    (name) => name !== spared && sizeOf(world, name) <= maxFileBytes(world.lab.layout) - BLOCKSIZE,
  );
}
