// The file system as the lab describes it: files are bytes, and blocks are only counted.

import type { ByteString } from "../core/bytes.js";
import { blocksHeld } from "../core/file-layout.js";
import { fileContents, inspectDisk } from "../core/inspect.js";
import { NUM_DATA_BLOCKS } from "../core/layout.js";
import type { Lab } from "./lab.js";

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
  lab: Lab;
  files: ReadonlyMap<ByteString, File>;
  handles: ReadonlyMap<number, OpenFile>;
  /** Handles whose file was deleted. The handout does not say whether they are free. */
  orphans: number;
  // History, which only helps to name the rule that a mistake breaks.
  deleted: ReadonlySet<ByteString>;
  opens: number;
}

export function emptyWorld(lab: Lab): World {
  return { lab, files: new Map(), handles: new Map(), orphans: 0, deleted: new Set(), opens: 0 };
}

export function freeBlocks({ files, lab }: World): number {
  let free = NUM_DATA_BLOCKS;
  for (const { contents } of files.values()) free -= blocksHeld(contents.length, lab.layout);
  return free;
}

export function sizeOf({ files }: World, name: ByteString): number {
  return files.get(name)?.contents.length ?? 0;
}

export function filesOn(image: Uint8Array, { layout }: Lab): Map<ByteString, File> {
  return new Map(
    inspectDisk(image, layout).files.map((file) => [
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
