// The cases about what one call does to the next: on names, on handles, and over a long time.

import { maxFileBytes } from "../../core/file-layout.js";
import { BLOCKSIZE, MAX_OPEN_FILES, NUM_DATA_BLOCKS } from "../../core/layout.js";
import type { Lab } from "../lab.js";
import { sizeOf, type World } from "../world.js";
import { addedMoves } from "./added-moves.js";
import type { Bound } from "./bounds.js";
import type { Cases, PlainMove, Stage } from "./case-tree.js";
import * as moves from "./set-ups.js";
import { close, create, FILLERS, open, range, read, seek, SUBJECT, write } from "./set-ups.js";

const NAMES = ["note", "notes", "n"];

/** Alike by prefix, by case, by all bytes but one, by the same bytes in another order, or to printf. */
const SIMILAR_NAMES = [
  ...["abcdefg", "abcdef", "abcdefG", "Abcdefg", "bacdefg", "a", "a b", "é", "è"],
  ...[
    "aXcdefg",
    "abXdefg",
    "abcXefg",
    "abcdXfg",
    "abcdeXg",
    "ab",
    "abc",
    "abcd",
    "abcde",
    "bcdefg",
  ],
  ...["A", "a ", " a", "a.b", "a/b", "%s", "x", "1", "01"],
];

const freeHandle = ({ handles }: World): number =>
  range(0, MAX_OPEN_FILES).find((id) => !handles.has(id)) ?? MAX_OPEN_FILES;

function stepsOnNames(world: World, names: string[]): PlainMove[][] {
  const ids = [...world.handles.keys()].sort((a, b) => a - b);
  const newest = ids.findLast((id) => names.includes(world.handles.get(id)!.name));
  return [
    ...names.flatMap((name) => [
      [create(name)],
      [open(name, freeHandle(world))],
      moves.closeAndRemove(world, name),
    ]),
    ...[...new Set([ids[0], ids.at(-1)])].flatMap((id) => (id === undefined ? [] : [[close(id)]])),
    ...(newest === undefined ? [] : [[write(newest, BLOCKSIZE + 1)]]),
    ...addedMoves(world, { names }).map((move) => [move]),
  ];
}

/** From an empty disk, from one with a single free inode, and with a single free handle. */
export function onNames(_: Lab, { nameSteps }: Bound): Cases {
  const [first] = NAMES as [string];
  const busy = range(0, MAX_OPEN_FILES - 1).map((id) => open(SUBJECT, id));
  const step: Stage = (world) => stepsOnNames(world, NAMES);
  return {
    stages: [
      () => [
        [moves.remove(first)],
        [...FILLERS.slice(1).map(create), create(first), ...moves.grow(first, 0, 70)],
        [create(SUBJECT), create(first), ...busy],
      ],
      ...new Array<Stage>(nameSteps).fill(step),
    ],
  };
}

export function onSimilarNames(_: Lab, { similarNames }: Bound): Cases {
  const names = SIMILAR_NAMES.slice(0, similarNames);
  const tellApart: Stage = (world) => {
    const { name: old } = world.handles.get(0) ?? {};
    const first = names.find((name) => Buffer.from(name).toString("latin1") === old)!;
    return names
      .filter((name) => name !== first)
      .map((second) => [
        ...[close(0), open(second, 1), moves.remove(second), create(second)],
        ...[open(second, 1), open(first, 0), close(0)],
        ...[moves.remove(first), open(first, 0), open(second, 0)],
      ]);
  };
  return { stages: [() => names.map((name) => [create(name), open(name, 0)]), tellApart] };
}

function stepsOnHandle(world: World, id: number, isFull: boolean): PlainMove[][] {
  const { name, offset } = world.handles.get(id)!;
  const size = sizeOf(world, name);
  const tooLong = maxFileBytes(world.lab.layout) + 1 - offset;
  const always = [
    write(id, 70),
    write(id, 200),
    read(id, Math.max(1, size - offset)),
    read(id, 1),
    seek(id, size),
    seek(id, size + 1),
  ];
  const more = [write(id, 1), write(id, tooLong), read(id, size - offset + 1), seek(id, 1)];
  return [...always, ...(isFull ? more : []), ...addedMoves(world, { id, places: [0, BLOCKSIZE] })]
    .map((move) => [move])
    .concat([[close(id), open(name, id)]]);
}

/** A new, empty file under the same name, with the same handles open on it. */
function replace(world: World, name: string): PlainMove[] {
  const reopened = moves.handlesOn(world, name).map((id) => open(name, id));
  return [...moves.closeAndRemove(world, name), create(name), ...reopened];
}

/** Two handles on one file, and a third on another. With `isCrowded`, one block and no handle is free. */
export function onHandles({ layout }: Lab, bound: Bound, isCrowded: boolean): Cases {
  const other = FILLERS.at(-1)!;
  const sizes = moves.fillerSizes(isCrowded ? NUM_DATA_BLOCKS - 3 : 0, layout)!;
  const start = [
    ...(isCrowded ? [SUBJECT, ...FILLERS] : [SUBJECT, other]).map(create),
    ...moves.grow(SUBJECT, 0, 100),
    ...moves.fill(sizes),
    ...(isCrowded ? range(3, MAX_OPEN_FILES).map((id) => open(FILLERS[0]!, id)) : []),
    ...[open(SUBJECT, 0), open(SUBJECT, 1), open(other, 2)],
  ];
  const ids = range(0, bound.handles);
  const step: Stage = (world) => [
    ...ids.flatMap((id) => stepsOnHandle(world, id, bound.isFull)),
    ...[SUBJECT, other].map((name) => replace(world, name)),
  ];
  return { stages: [() => [start], step, step, step] };
}

const ROUND_STEPS = 800;

/** One round of steps that are picked as if at random, over and over, with nothing ever restored. */
export function inOneLongWalk(_: Lab, { walkCalls }: Bound): Cases {
  const names = [SUBJECT, ...FILLERS, ...NAMES];
  const step =
    (turn: number): Stage =>
    (world) => {
      const die = Math.imul(turn ** 2 + 1, 0x9e3779b1) >>> 8;
      const ids = [...world.handles.keys()];
      const ways =
        turn % 2 === 0 || ids.length === 0
          ? stepsOnNames(world, [names[die % names.length]!])
          : stepsOnHandle(world, ids[die % ids.length]!, true);
      return [ways[(die >>> 8) % ways.length]!];
    };
  const clear: Stage = (world) => [names.flatMap((name) => moves.closeAndRemove(world, name))];
  return { stages: [...range(0, ROUND_STEPS).map(step), clear], repeatsUpTo: walkCalls };
}
