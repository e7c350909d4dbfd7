// Most archives can be read only from start to end, so what is wanted later is put aside on the way.

import { randomUUID } from "node:crypto";
import { appendFileSync, openSync, unlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { readFrom } from "../disk.js";
import { Budget, LIMITS, megabytes, SEND_LESS, Unusable } from "../limits.js";
import { isArchiveName, isSourceName, mayBeSource, mentionsSolution } from "../names.js";
import {
  chunksOf,
  type FileNode,
  type ReadAt,
  readUpTo,
  type Seekable,
  seekableOf,
} from "../tree.js";

/** Gives a place for one member's bytes, or nothing if they are not wanted. */
export type Store = (name: string, size: number) => Slot | undefined;

export interface Slot {
  write: (chunk: Buffer) => void;
  readAt: ReadAt;
}

export const keepNothing: Store = () => undefined;

/** The file that was put aside in `slot`. */
export function storedFile(
  slot: Pick<Slot, "readAt"> | undefined,
  size: number,
  modified: () => number,
): Omit<FileNode, "name"> {
  const readAt = slot?.readAt ?? notKept;
  const stream = (): AsyncIterable<Buffer> => chunksOf(readAt, 0, size);
  return { kind: "file", modified, size: () => size, readAt, stream };
}

/** For a format that is not read from start to end, where it lies inside another. */
export async function holdInMemory(chunks: AsyncIterable<Buffer>): Promise<Seekable> {
  return seekableOf((await readUpTo(chunks, LIMITS.innerArchiveBytes)) ?? notKept());
}

function notKept(): never {
  const [archives, texts] = [LIMITS.innerArchiveBytes, LIMITS.sourceBytes].map(megabytes);
  throw new Unusable(
    `What is inside it exceeds the limit of ${archives} for archives or ${texts} for text. ${SEND_LESS}`,
  );
}

/** For one submission: its sources, what may be sources, and the archives in which they might be. */
export function memoryStore(): Store {
  const sources = new Budget();
  let otherBytes = 0;
  let archiveBytes = 0;
  return (name, size) => {
    const isSmall = size <= LIMITS.sourceFileBytes;
    if (isSmall && (isSourceName(name) || (mayBeSource(name) && mentionsSolution(name))))
      sources.spend("sourceBytes", size);
    else if (isSmall && mayBeSource(name) && otherBytes + size <= LIMITS.sourceBytes)
      otherBytes += size;
    else if (isArchiveName(name) && archiveBytes + size <= LIMITS.innerArchiveBytes) {
      archiveBytes += size;
    } else return undefined;

    const bytes = Buffer.alloc(size);
    let filled = 0;
    return {
      write: (chunk) => (filled += chunk.copy(bytes, filled)),
      readAt: seekableOf(bytes).readAt,
    };
  };
}

/** For a whole class: one temporary file with no name, which goes when the process does. */
export function scratchStore(): Store {
  let descriptor: number | undefined;
  let end = 0;
  return (_name, size) => {
    const file = (descriptor ??= openNameless());
    const start = end;
    end += size;
    return {
      // Slots are filled whole, in the order in which they were given.
      write: (chunk) => appendFileSync(file, chunk),
      readAt: (position, length) =>
        readFrom(file, start + position, Math.max(0, Math.min(length, size - position))),
    };
  };
}

function openNameless(): number {
  const path = join(tmpdir(), `simplefs-grader-${randomUUID()}`);
  const descriptor = openSync(path, "ax+", 0o600);
  unlinkSync(path);
  return descriptor;
}
