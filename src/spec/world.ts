// The file system as the handout describes it: files are bytes, and blocks are only counted.

import type { ByteString } from "../core/bytes.js";
import { fileContents, inspectDisk } from "../core/inspect.js";
import { blocksFor, NUM_DATA_BLOCKS } from "../core/layout.js";

export interface File {
  inode: number;
  contents: ByteString;
}

export interface OpenFile {
  name: ByteString;
  offset: number;
}

/** Never changed in place, so a call's "before" and "after" can be held side by side. */
export interface World {
  files: ReadonlyMap<ByteString, File>;
  handles: ReadonlyMap<number, OpenFile>;
  /** Handles whose file was deleted. The handout does not say whether they are free. */
  orphans: number;
  // History, which only helps to name the rule that a mistake breaks.
  deleted: ReadonlySet<ByteString>;
  opens: number;
}

export const EMPTY_WORLD: World = {
  files: new Map(),
  handles: new Map(),
  orphans: 0,
  deleted: new Set(),
  opens: 0,
};

export function freeBlocks({ files }: World): number {
  let free = NUM_DATA_BLOCKS;
  for (const { contents } of files.values()) free -= blocksFor(contents.length);
  return free;
}

export function sizeOf({ files }: World, name: ByteString): number {
  return files.get(name)?.contents.length ?? 0;
}

export function filesOn(image: Uint8Array): Map<ByteString, File> {
  return new Map(
    inspectDisk(image).files.map((file) => [
      file.name,
      { inode: file.number, contents: fileContents(image, file) },
    ]),
  );
}

export function withEntry<Key, Value>(
  map: ReadonlyMap<Key, Value>,
  key: Key,
  value: Value,
): Map<Key, Value> {
  return new Map(map).set(key, value);
}

export function withoutEntries<Key, Value>(
  map: ReadonlyMap<Key, Value>,
  goes: (key: Key, value: Value) => boolean,
): Map<Key, Value> {
  return new Map([...map].filter(([key, value]) => !goes(key, value)));
}
