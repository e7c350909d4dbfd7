// A tar can be read only from start to end, so what is wanted later is put aside on the way.

import { randomUUID } from "node:crypto";
import { appendFileSync, openSync, unlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { readFrom } from "../disk.js";
import { Budget, LIMITS } from "../limits.js";
import { isArchiveName, isSourceName } from "../names.js";
import type { ReadAt } from "../tree.js";

/** Gives a place for one member's bytes, or nothing if they are not wanted. */
export type Store = (name: string, size: number) => Slot | undefined;

export interface Slot {
  write: (chunk: Buffer) => void;
  readAt: ReadAt;
}

export const keepNothing: Store = () => undefined;

/** For one submission: its sources, and the archives in which they might be. */
export function memoryStore(): Store {
  const sources = new Budget();
  let archiveBytes = 0;
  return (name, size) => {
    if (isSourceName(name) && size <= LIMITS.sourceFileBytes) sources.spend("sourceBytes", size);
    else if (isArchiveName(name) && archiveBytes + size <= LIMITS.innerArchiveBytes) {
      archiveBytes += size;
    } else return undefined;

    const bytes = Buffer.alloc(size);
    let filled = 0;
    return {
      write: (chunk) => (filled += chunk.copy(bytes, filled)),
      readAt: (position, length) => bytes.subarray(position, position + length),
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
    return {
      write(chunk) {
        appendFileSync(file, chunk);
        end += chunk.length;
      },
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
