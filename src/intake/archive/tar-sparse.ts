// A sparse file is stored without its runs of zeros, beside a map of the rest. GNU tar has written
// that map in four ways.

import type { Reader } from "./reader.js";
import { BLOCK, checkSize, type Extensions, numberAt } from "./tar-header.js";

export interface Layout {
  /** Of the whole file. */
  size: number;
  /** The offset and the length of each stored part, in turn. */
  map: number[];
  /** How much of the entry's own size the map took. */
  mapBytes: number;
}

const LONGEST_MAP_BLOCKS = 8192;
const garbled = (): Error => new Error("the map of a sparse file is garbled");

/** In the header, and then in as many more blocks as it needs. */
export async function readGnuLayout(header: Buffer, reader: Reader): Promise<Layout> {
  const map: number[] = [];
  let [block, start, end] = [header, 386, 482];
  for (let blocks = 0; blocks < LONGEST_MAP_BLOCKS; blocks++) {
    for (let at = start; at < end && block[at + 12] !== 0; at += 24) {
      map.push(numberAt(block, at, 12), numberAt(block, at + 12, 12));
    }
    if (block[end] === 0) return { size: checkSize(numberAt(header, 483, 12)), map, mapBytes: 0 };
    [block, start, end] = [await reader.take(BLOCK), 0, 504];
  }
  throw garbled();
}

/** In the extended header, or in lines before the data. Undefined if the file is not sparse. */
export async function readPaxLayout(
  extensions: Extensions,
  reader: Reader,
): Promise<Layout | undefined> {
  const valuesOf = (...names: string[]): string[] =>
    extensions
      .filter(([key]) => names.some((name) => key === `GNU.sparse.${name}`))
      .flatMap(([, value]) => value.split(","));
  const [stated] = valuesOf("size", "realsize");
  if (stated === undefined) return undefined;
  const size = checkSize(Number(stated));
  if (valuesOf("major")[0] !== "1") {
    return { size, map: valuesOf("map", "offset", "numbytes").map(Number), mapBytes: 0 };
  }
  const numbers: number[] = [];
  let unfinished = "";
  for (let blocks = 1; blocks <= LONGEST_MAP_BLOCKS && unfinished.length < BLOCK; blocks++) {
    const lines = (unfinished + (await reader.take(BLOCK)).toString("latin1")).split("\n");
    unfinished = lines.pop()!;
    numbers.push(...lines.map(Number));
    const end = 1 + 2 * numbers[0]!;
    if (numbers.length >= end) {
      return { size, map: numbers.slice(1, end), mapBytes: blocks * BLOCK };
    }
  }
  throw garbled();
}

/** Hands the whole file to `write`, and says how many bytes that took from `reader`. */
export async function expand(
  { size, map }: Layout,
  reader: Reader,
  write: (part: Buffer) => unknown,
): Promise<number> {
  let position = 0;
  let taken = 0;
  const parts = [...map, size, 0];
  for (let at = 0; at < parts.length; at += 2) {
    const [offset, length] = [checkSize(parts[at]!), checkSize(parts[at + 1]!)];
    if (offset < position || offset + length > size) throw garbled();
    for (; position < offset; position += 2 ** 20) {
      write(Buffer.alloc(Math.min(2 ** 20, offset - position)));
    }
    await reader.pass(length, write);
    position = offset + length;
    taken += length;
  }
  return taken;
}
