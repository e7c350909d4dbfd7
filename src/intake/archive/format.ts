// Tells archives apart by their first bytes, and words what can be wrong with one.

import { messageOf, SetupError } from "../../common/errors.js";
import { DecoderFailure, Unusable } from "../limits.js";
import type { FileNode } from "../tree.js";
import { BLOCK, isBlank, isHeader } from "./tar-header.js";

export const REPACK = "Pack it again with `tar -zcvf ROLL.tar.gz ROLL`, and submit that.";

/** The names are 7-Zip's, where it is the one to read the format. */
const SIGNATURES = [
  ["gzip", "\x1f\x8b"],
  ["zip", "PK\x03\x04"],
  ["zip", "PK\x05\x06"],
  ["zip", "PK\x07\x08"],
  ["rar", "Rar!\x1a\x07\0"],
  ["rar5", "Rar!\x1a\x07\x01"],
  ["7z", "7z\xbc\xaf\x27\x1c"],
  ["bzip2", "BZh"],
  ["xz", "\xfd7zXZ\0"],
  ["zstd", "\x28\xb5\x2f\xfd"],
  // The skippable frame with which pzstd begins.
  ["zstd", "\x50\x2a\x4d\x18"],
  ["lzip", "LZIP\x01"],
  ["Z", "\x1f\x9d"],
  // lzma has no signature. These are the settings that every tool writes, and a dictionary size's
  // low byte.
  ["lzma", "\x5d\0"],
] as const;

export type ArchiveFormat = (typeof SIGNATURES)[number][0] | "tar";

export async function formatOf(file: FileNode): Promise<ArchiveFormat | undefined> {
  const { format, close } = await sniff(file.stream());
  await close();
  return format;
}

export interface Sniffed {
  format: ArchiveFormat | undefined;
  isEmpty: boolean;
  /** The whole stream, its start included. */
  chunks: AsyncIterable<Buffer>;
  close: () => Promise<unknown>;
}

export async function sniff(source: AsyncIterable<Buffer>): Promise<Sniffed> {
  const rest = source[Symbol.asyncIterator]();
  let head = Buffer.alloc(0);
  while (head.length < BLOCK) {
    const next = await rest.next();
    if (next.done) break;
    head = Buffer.concat([head, next.value]);
  }
  async function* chunks(): AsyncIterable<Buffer> {
    yield head;
    yield* { [Symbol.asyncIterator]: () => rest };
  }
  const start = head.toString("latin1", 0, BLOCK);
  return {
    format: isTar(head.subarray(0, BLOCK))
      ? "tar"
      : SIGNATURES.find(([, magic]) => start.startsWith(magic))?.[0],
    isEmpty: head.length === 0,
    chunks: chunks(),
    close: async () => rest.return?.(),
  };
}

/** A tar with a garbled first header is still a tar, and a damaged one. */
function isTar(block: Buffer): boolean {
  if (block.toString("latin1", 257, 263) === "ustar\0") return true;
  return block.length === BLOCK && (isBlank(block) || (block.includes(0) && isHeader(block)));
}

export function encrypted(): Unusable {
  return new Unusable(`The archive is encrypted with a password. ${REPACK}`);
}

/** Turns a library's complaint about the bytes into words. A failure of ours passes through. */
export function blameArchive(error: unknown): unknown {
  const { syscall, code } = error as NodeJS.ErrnoException;
  const isOurs = syscall !== undefined || /MEM_ERROR|ALLOCATION/.test(code ?? "");
  if (isOurs || [SetupError, Unusable, DecoderFailure].some((kind) => error instanceof kind))
    return error;
  return new Unusable(`The archive is cut off or damaged (${messageOf(error)}). ${REPACK}`);
}
