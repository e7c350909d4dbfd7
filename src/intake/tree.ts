// One view of files, whether they lie on the disk, in an archive, or in an archive in an archive.

import { compareNames } from "../common/words.js";
import { isArchiveName, isJunk, isSourceName } from "./names.js";

export type Node = FileNode | FolderNode | SpecialNode;

interface Named {
  name: string;
  /** In milliseconds since 1970. */
  modified(): number;
}

export interface FileNode extends Named {
  kind: "file";
  size(): number;
  stream(): AsyncIterable<Buffer>;
  /** Where the file can be read from any position. */
  readAt?: ReadAt;
}

export interface FolderNode extends Named {
  kind: "folder";
  list(): Node[];
  /** The names of the junk in it, where `list` has none. */
  ignored?: Set<string>;
}

/** Never followed or read. A FIFO or a socket counts as a device. */
export interface SpecialNode extends Named {
  kind: "link" | "device";
}

export type ReadAt = (position: number, length: number) => Buffer;

export interface Seekable {
  readAt: ReadAt;
  size: number;
}

const CHUNK_BYTES = 64 * 1024;

export function folderOf(name: string, children: Node[]): FolderNode {
  return {
    kind: "folder",
    name,
    list: () => children,
    modified: () => children.reduce((latest, child) => Math.max(latest, child.modified()), 0),
  };
}

/** What a folder holds, junk aside, in a stable order. */
export function childrenOf(folder: FolderNode): Node[] {
  return folder
    .list()
    .filter((child) => !isJunk(child.name))
    .sort((a, b) => compareNames(a.name, b.name));
}

/** The one folder in `folder`, if no source or archive lies beside it. */
export function wrappedFolder(folder: FolderNode): FolderNode | undefined {
  const [only, ...others] = childrenOf(folder).filter(
    ({ kind, name }) => kind === "folder" || isSourceName(name) || isArchiveName(name),
  );
  return only?.kind === "folder" && others.length === 0 && only.name !== "src" ? only : undefined;
}

// eslint-disable-next-line @typescript-eslint/require-await -- consumers take any async source
export async function* chunksOf(
  readAt: ReadAt,
  start: number,
  size: number,
): AsyncIterable<Buffer> {
  for (let at = 0; at < size; at += CHUNK_BYTES) {
    yield readAt(start + at, Math.min(CHUNK_BYTES, size - at));
  }
}

export function seekableOf(bytes: Buffer): Seekable {
  const readAt: ReadAt = (position, length) => bytes.subarray(position, position + length);
  return { readAt, size: bytes.length };
}

/** Everything, or undefined as soon as there proves to be more than `limit`. */
export async function readUpTo(
  chunks: AsyncIterable<Buffer>,
  limit: number,
): Promise<Buffer | undefined> {
  const parts: Buffer[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    if (size > limit) return undefined;
    parts.push(chunk);
  }
  return Buffer.concat(parts);
}
