// All the cases of a sweep, in trees that each fit one request to a sandbox.

import { deserialize, serialize } from "node:v8";
import { CacheEntry } from "../../common/cache.js";
import { type CaseTree, nodesOn, type Path } from "../../runtime/screen.js";
import type { Lab } from "../lab.js";
import type { Bound } from "./bounds.js";
import { type Cases, type PlainMove, treeOf } from "./case-tree.js";
import { inOneLongWalk, onHandles, onNames, onSimilarNames } from "./sequences.js";
import { atBlockEdges, atEveryByte, withOddBytes } from "./transfers.js";

export interface SweepTree extends CaseTree {
  movesOn(path: Path): PlainMove[];
}

const made = new Map<string, SweepTree[]>();

/** Those with the shortest cases come first. */
function casesFor(lab: Lab, bound: Bound): Cases[] {
  return [
    onNames(lab, bound),
    onSimilarNames(lab, bound),
    atEveryByte(lab),
    withOddBytes(lab, bound),
    onHandles(lab, bound, false),
    onHandles(lab, bound, true),
    ...[undefined, ...bound.freeBlocks].map((free) => atBlockEdges(lab, bound, free)),
    inOneLongWalk(lab, bound),
  ];
}

/** Gives each open an id of its own, so that a move keeps its file when shrinking takes others away. */
function withOwnIds(moves: PlainMove[]): PlainMove[] {
  const ids = new Map<number, number>();
  return moves.map((move, at) => {
    if (move.op === "open") ids.set(move.id, at);
    return "id" in move ? { ...move, id: ids.get(move.id)! } : move;
  });
}

/** They are made once for a whole class, and kept for the next run of this build of the grader. */
export function treesFor(lab: Lab, bound: Bound, graderBuild: string): SweepTree[] {
  const key = JSON.stringify([graderBuild, process.version, lab.names, bound]);
  if (made.has(key)) return made.get(key)!;

  const all = casesFor(lab, bound);
  const built: ReturnType<typeof treeOf>[] = [];
  const build = (at: number): ReturnType<typeof treeOf> => (built[at] ??= treeOf(all[at]!, lab));
  const entry = new CacheEntry("sweep-cache", [key]);
  const kept = entry.read();
  const trees = kept ? (deserialize(kept) as CaseTree[]) : all.map((_, at) => build(at).tree);
  if (!kept) entry.write(serialize(trees));

  // The moves are not kept, since only a tree with a nominee needs them.
  const withMoves = trees.map((tree, at) => ({
    ...tree,
    movesOn: (path: Path) => withOwnIds(nodesOn(tree, path).map((node) => build(at).moves[node]!)),
  }));
  made.set(key, withMoves);
  return withMoves;
}
