// The calls of the operations that a lab adds. A switch says how to aim one, and this tries every aim.

import { sizeOf, type World } from "../world.js";
import type { PlainMove } from "./case-tree.js";
import { range } from "./set-ups.js";

/** No switch's `aim` tells more faces of its die apart. */
const DICE = range(0, 10);

/** Those that act through a handle, at some places in its file, or else those that act on names. */
export function addedMoves(
  world: World,
  on: { id: number; places: number[] } | { names: string[] },
): PlainMove[] {
  const { id, places, names } = { id: 0, places: [0], names: [""], ...on };
  const size = sizeOf(world, world.handles.get(id)?.name ?? "");
  const found = new Map<string, PlainMove>();
  for (const { aim } of world.lab.switches) {
    if (!aim) continue;
    for (const place of places.filter((each) => each <= size))
      for (const likelyName of names)
        for (const anyName of names)
          for (const die of DICE) {
            const move = aim({ id, size, place, likelyName, anyName, die }) as PlainMove;
            if ("id" in move === "id" in on) found.set(Object.values(move).join("\0"), move);
          }
  }
  return [...found.values()];
}
