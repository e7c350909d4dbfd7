// Screening runs a tree of calls inside a sandbox, and compares a digest of each answer with the one
// that is expected. It judges nothing: it only nominates cases for the plain path to replay.
// `native/harness/screen.c` must agree.

import type { FileLayout } from "../core/file-layout.js";

/** Calls that share their beginnings. Branches that lead to the same files and handles share their ends too. */
export interface CaseTree {
  /** `NODE_WORDS` integers for each call. The first node is the root. */
  nodes: Int32Array;
  /** The calls, in the format of `wire.ts`. A handle is a reference to the number that the oracle gave it. */
  calls: Buffer;
  /** The most calls in one case. This alone ends a tree that leads back to its root. */
  depth: number;
  /** How many calls a correct solution gets. */
  size: number;
  /** How to read the files off the disk. */
  layout: FileLayout;
}

/** Where each field is in a node. */
export const NODE = {
  /** Where its call starts in `calls`. */
  call: 0,
  /** For `create` and `open`, the oracle's number for whichever inode or handle the solution picks. */
  result: 1,
  digest: 2,
  /** A bit for each of the oracle's handles that is open afterwards. */
  open: 3,
  /** Below `MOST_KINDS`. Of the calls of one kind that go wrong in one way, only the first is nominated. */
  kind: 4,
  /** The first of the calls that can follow it, and the next that can take its place. Either can be -1. */
  child: 5,
  sibling: 6,
} as const;

export const NODE_WORDS = 7;
export const MOST_KINDS = 64;
export const MOST_FORKS = 16;
export const MOST_NOMINEES = 64;

/** A case, as the way to it from the root. */
export interface Path {
  /** How many calls it has. */
  length: number;
  /** At each node that has siblings, which of them was taken, counted from 0. */
  turns: number[];
}

/** A solution can forge this. It would only be spared advice. */
export interface Screening {
  /** How many calls were answered as expected. No call is made after one that was not. */
  calls: number;
  nominees: Path[];
  /** Why it stopped early, if it did. After a halt, the last nominee is the case that was under way. */
  stopped?: "halt" | "timeout" | "unsupported";
}

const PATH_WORDS = 2 + MOST_FORKS;

export function encodeTree({ nodes, calls, depth, layout }: CaseTree): Uint8Array[] {
  const header = Int32Array.of(nodes.length / NODE_WORDS, depth, layout.direct);
  const bytesOf = (words: Int32Array): Uint8Array =>
    new Uint8Array(words.buffer, words.byteOffset, words.byteLength);
  return [bytesOf(header), bytesOf(nodes), calls];
}

/** Reads a `struct screening`. Any bytes at all give something. */
export function decodeScreening(bytes: Buffer, timedOut: boolean): Screening {
  const stopped = timedOut ? "timeout" : "halt";
  if (bytes.length < 4 * (3 + PATH_WORDS * (1 + MOST_NOMINEES)))
    return { calls: 0, nominees: [], stopped };
  const word = (at: number): number => bytes.readUInt32LE(4 * at);
  const pathAt = (index: number): Path => {
    const at = 3 + index * PATH_WORDS;
    const forks = Math.min(word(at + 1), MOST_FORKS);
    return { length: word(at), turns: Array.from({ length: forks }, (_, n) => word(at + 2 + n)) };
  };
  const [calls, isFinished, count] = [word(0), word(1), Math.min(word(2), MOST_NOMINEES)];
  const nominees = Array.from({ length: count }, (_, index) => pathAt(1 + index));
  if (isFinished) return { calls, nominees };
  return { calls, nominees: [...nominees, pathAt(0)], stopped };
}

/** The nodes along a path, for as far as the tree has them. */
export function nodesOn({ nodes, depth }: CaseTree, { length, turns }: Path): number[] {
  const siblingOf = (node: number): number => nodes[node * NODE_WORDS + NODE.sibling]!;
  const found: number[] = [];
  for (let node = 0, fork = 0; node !== -1 && found.length < Math.min(length, depth);) {
    let turn = siblingOf(node) === -1 ? 0 : (turns[fork++] ?? 0);
    while (turn-- > 0 && siblingOf(node) !== -1) node = siblingOf(node);
    found.push(node);
    node = nodes[node * NODE_WORDS + NODE.child]!;
  }
  return found;
}
