// Tells archives apart by their first bytes, and words what can be wrong with one.

import { messageOf, SetupError } from "../../common/errors.js";
import { Unusable } from "../limits.js";
import type { File } from "../tree.js";

export const REPACK = "Pack it again with `tar -zcvf ROLL.tar.gz ROLL`, and submit that.";

const TAR_BLOCK = 512;

const SIGNATURES = [
  ["gzip", "\x1f\x8b"],
  ["zip", "PK\x03\x04"],
  ["zip", "PK\x05\x06"],
  ["zip", "PK\x07\x08"],
  ["RAR", "Rar!\x1a\x07"],
  ["7z", "7z\xbc\xaf\x27\x1c"],
  ["bzip2", "BZh"],
  ["xz", "\xfd7zXZ\0"],
  ["Zstandard", "\x28\xb5\x2f\xfd"],
] as const;

export type Format = (typeof SIGNATURES)[number][0] | "tar";

export async function formatOf(file: File): Promise<Format | undefined> {
  const { format, close } = await sniff(file.stream());
  await close();
  return format;
}

export interface Sniffed {
  format: Format | undefined;
  isEmpty: boolean;
  /** The whole stream, its start included. */
  chunks: AsyncIterable<Buffer>;
  close: () => Promise<unknown>;
}

export async function sniff(source: AsyncIterable<Buffer>): Promise<Sniffed> {
  const rest = source[Symbol.asyncIterator]();
  let head = Buffer.alloc(0);
  while (head.length < TAR_BLOCK) {
    const next = await rest.next();
    if (next.done) break;
    head = Buffer.concat([head, next.value]);
  }
  async function* chunks(): AsyncIterable<Buffer> {
    yield head;
    yield* { [Symbol.asyncIterator]: () => rest };
  }
  const start = head.toString("latin1", 0, TAR_BLOCK);
  return {
    format: isTar(start) ? "tar" : SIGNATURES.find(([, magic]) => start.startsWith(magic))?.[0],
    isEmpty: head.length === 0,
    chunks: chunks(),
    close: async () => rest.return?.(),
  };
}

/** The oldest tars have no signature, but every header has its checksum in octal. */
function isTar(start: string): boolean {
  if (start === "\0".repeat(TAR_BLOCK) || start.startsWith("ustar\0", 257)) return true;
  return start.includes("\0") && /^ *[0-7]{4,7}[\0 ]+$/.test(start.slice(148, 156));
}

/** Turns a library's complaint about the bytes into words. A failure of ours passes through. */
export function blameArchive(error: unknown): unknown {
  const { syscall, code } = error as NodeJS.ErrnoException;
  const isOurs = syscall !== undefined || /MEM_ERROR|ALLOCATION/.test(code ?? "");
  if (isOurs || error instanceof SetupError || error instanceof Unusable) return error;
  return new Unusable(`The archive is cut off or damaged (${messageOf(error)}). ${REPACK}`);
}
