// Turns random numbers into moves, aiming at the places where solutions go wrong.

import fc from "fast-check";
import { blocksHeld, bytesHeldBy, maxFileBytes } from "../../core/file-layout.js";
import { BLOCKSIZE, blocksFor } from "../../core/layout.js";
import type { Lab } from "../lab.js";
import { freeBlocks, sizeOf } from "../world.js";
import type { Move } from "./moves.js";
import type { Walk } from "./walk.js";

/** Alike in every way that names can be: by prefix, by case, and in all but the last byte. */
const NAMES = ["notes", "note", "notes.1", "notes.2", "Notes", "n", "log", "a b"];
const ODD_NAMES = ["", "eightbyt", "eightbytes"];

/** How often each kind of move comes, in each kind of walk. */
const THEMES = {
  oneFile: { write: 8, read: 6, seek: 6, open: 1, close: 1 },
  names: { create: 8, delete: 6, open: 5, close: 4, write: 2, inodes: 1 },
  handles: { open: 7, close: 6, seek: 3, write: 2, read: 3, create: 1, handles: 3 },
  fullDisk: {
    write: 10,
    seek: 4,
    read: 1,
    blocks: 3,
    firstBlocks: 2,
    delete: 1,
    create: 1,
    open: 1,
  },
  churn: { create: 3, open: 4, write: 8, read: 4, seek: 4, close: 2, delete: 3, blocks: 1 },
} satisfies Record<string, Partial<Record<Kind, number>>>;

type Kind =
  | "create"
  | "delete"
  | "open"
  | "close"
  | "seek"
  | "read"
  | "write"
  | "inodes"
  | "blocks"
  | "firstBlocks"
  | "handles"
  /** An operation that the lab adds. */
  | "extra";

/** A move that is still to be aimed: its kind, and the dice that will decide the rest. */
export interface Intent {
  kind: Kind;
  dice: number[];
}

const dice = fc.array(fc.noBias(fc.nat(2 ** 20)), { minLength: 4, maxLength: 4 });
const intentOf = (kind: fc.Arbitrary<Kind>): fc.Arbitrary<Intent> => fc.record({ kind, dice });

function walksOf(weights: Partial<Record<Kind, number>>): fc.Arbitrary<Intent[]> {
  const kinds = Object.entries(weights).flatMap(([kind, weight]) =>
    new Array<Kind>(weight).fill(kind as Kind),
  );
  const opening = (["create", "open", "write"] as const).map((kind) => intentOf(fc.constant(kind)));
  const rest = fc.array(intentOf(fc.constantFrom(...kinds)), {
    minLength: 12,
    maxLength: 30,
    size: "max",
  });
  return fc.tuple(fc.tuple(...opening), rest).map((parts) => parts.flat());
}

/** An endless, repeatable supply of walks. */
export function* intentsFrom(seed: number, { switches }: Lab): Generator<Intent[], never> {
  const extra = 3 * switches.filter((each) => each.aim).length;
  const walks = fc.oneof(...Object.values(THEMES).map((theme) => walksOf({ ...theme, extra })));
  for (let batch = 0; ; batch++) {
    yield* fc.sample(walks, { seed: (seed + batch * 0x9e3779b1) | 0, numRuns: 50, unbiased: true });
  }
}

/** The moves for one intent, given where the walk has got to. */
export function aim({ kind, dice }: Intent, walk: Walk, id: number): Move[] {
  const [first, second, third, fourth] = dice as [number, number, number, number];
  const { world } = walk;
  const isOdd = walk.strict && fourth % 8 === 0;
  const existing = [...world.files.keys()];
  const anyName = pick(isOdd ? ODD_NAMES : NAMES, first);
  const likelyName = pick(second % 4 === 0 || existing.length === 0 ? [anyName] : existing, first);
  const open = [...walk.handles].filter(
    ([each, handle]) => !walk.closed.has(each) && world.handles.has(handle),
  );
  const closing = (name: string): Move[] =>
    open
      .filter(([, handle]) => world.handles.get(handle)!.name === name)
      .map(([each]) => ({ op: "close", id: each }));

  switch (kind) {
    case "create":
      return [{ op: "create", name: second % 5 === 0 ? likelyName : anyName }];
    case "open":
      return [{ op: "open", name: open.length === 0 ? (existing[0] ?? anyName) : likelyName, id }];
    case "delete":
      return [...(isOdd ? [] : closing(likelyName)), { op: "delete", name: likelyName }];
    case "inodes":
      return [{ op: "fill", what: kind, leave: first % 2, name: "" }];
    default:
  }

  // The rest work through a handle: mostly the first, so that one file's story builds up.
  const candidates = isOdd ? [...walk.handles] : open;
  if (candidates.length === 0) return [{ op: "open", name: likelyName, id }];
  const [used, handle] = pick(
    [candidates[0]!, candidates[0]!, candidates.at(-1)!, pick(candidates, first >> 2)],
    first,
  );
  const { name = "", offset = 0 } = world.handles.get(handle) ?? {};
  const size = sizeOf(world, name);
  const { layout, switches } = world.lab;
  const limit = maxFileBytes(layout);
  const seekTo = (to: number): Move[] => (to === offset ? [] : [{ op: "seek", id: used, to }]);

  switch (kind) {
    case "extra": {
      const added = pick(
        switches.filter((each) => each.aim),
        third >> 12,
      );
      const place = placeWithin(size, third, limit);
      return [
        added.aim!({
          id: used,
          size,
          place,
          likelyName,
          anyName: pick(NAMES, third),
          die: fourth >> 3,
        }),
      ];
    }
    case "close":
      return [{ op: "close", id: used }];
    case "blocks":
    case "handles":
      return [{ op: "fill", what: kind, leave: pick([0, 0, 1, 1, 2, 3], second), name }];
    case "firstBlocks":
      // Only a file that is made anew on a full disk can find block 0 free and still run short.
      return [
        { op: "fill", what: "blocks", leave: second % 3, name },
        ...closing(name),
        { op: "delete", name },
        { op: "create", name },
        { op: "open", name, id },
      ];
    case "seek": {
      const outside = [-1, size + 1, blocksFor(size) * BLOCKSIZE, limit, limit + 1, -70];
      return [
        {
          op: "seek",
          id: used,
          to: second % 4 === 0 ? pick(outside, third) : placeWithin(size, third, limit),
        },
      ];
    }
    case "read":
    case "write": {
      const from = pick(
        [offset, offset, kind === "write" ? size : 0, placeWithin(size, third, limit)],
        first >> 8,
      );
      const room = bytesHeldBy(blocksHeld(size, layout) + freeBlocks(world), layout);
      const isJustTooLong = kind === "write" && room < limit && third % 3 === 0;
      const end = isJustTooLong ? room + 1 : endAfter(from, size, kind, second, limit);
      const nbytes = isOdd && second % 2 ? -(third % 2) : end - from;
      const bytes = (fourth >> 3) % 6 === 0 ? "binary" : undefined;
      return [
        ...seekTo(from),
        kind === "read" ? { op: kind, id: used, nbytes } : { op: kind, id: used, nbytes, bytes },
      ];
    }
  }
}

function pick<T>(choices: readonly T[], die: number): T {
  return choices[die % choices.length]!;
}

/** The edges of the inode's own blocks and of the largest file, and the bytes on both sides. */
function edgesUpTo(limit: number): number[] {
  const edges = new Set([...[1, 2, 3, 4].map((blocks) => blocks * BLOCKSIZE), limit]);
  return [...edges].flatMap((edge) => [edge - 1, edge, edge, edge + 1]);
}

function placeWithin(size: number, die: number, limit: number): number {
  const anywhere = (die >> 8) % (size + 1);
  const notable = [0, size, size - 1, anywhere, anywhere, anywhere, ...edgesUpTo(limit)];
  return pick(
    notable.filter((place) => place >= 0 && place <= size),
    die,
  );
}

function endAfter(
  from: number,
  size: number,
  kind: "read" | "write",
  die: number,
  limit: number,
): number {
  const near = from + 1 + ((die >> 10) % 12);
  const far = from + 1 + ((die >> 10) % Math.max(1, (kind === "read" ? size : limit) - from));
  const reach = kind === "read" ? blocksFor(size) * BLOCKSIZE + 1 : Infinity;
  const edge = pick(
    [...edgesUpTo(limit).filter((end) => end > from && end <= reach), near],
    die >> 4,
  );
  const end = pick([near, near, far, far, edge, edge, size, size + 1], die);
  return end > from ? end : near;
}
