// Reads a tar as a stream. Neither library that we ship can do this job. The `tar` package and
// 7-Zip both give the wrong bytes for a sparse file in a pax archive, and report no error. `tar` also
// garbles a name that is not UTF-8, so that two students' folders could get the same one.

import type { Members } from "./members.js";
import { Reader } from "./reader.js";
import { type Store, storedFile } from "./stores.js";
import { BLOCK, checkSize, type Extensions, type Header, isBlank } from "./tar-header.js";
import { parseHeader, parsePax, textBeforeNul } from "./tar-header.js";
import { expand, readGnuLayout, readPaxLayout } from "./tar-sparse.js";

/**
 * Charged to the budget for each extended header, which is slow to parse and counts as no entry.
 */
const EXTENDED_HEADER_BYTES = 2048;
const LONGEST_EXTENSION = 4 * 2 ** 20;

/** By type, the headers whose data describes the next entry: pax records, and GNU's long names. */
const EXTENSION_PARSERS: Record<string, (bytes: Buffer) => Extensions> = {
  x: parsePax,
  X: parsePax,
  L: (bytes) => [["path", textBeforeNul(bytes)]],
  K: (bytes) => [["linkpath", textBeforeNul(bytes)]],
};
/**
 * Types to skip: a global header, a volume's label, a file continued from another volume, old
 * renames.
 */
const NO_MEMBER = "gVMN";
const DEVICES = "346";
/** Links, folders and devices have no data, whatever size their header states. */
const NO_DATA = `125${DEVICES}`;

/** Lists an uncompressed tar into `members`, and puts aside what `store` wants. */
export async function readTar(
  chunks: AsyncIterable<Buffer>,
  members: Members,
  store: Store,
): Promise<void> {
  const reader = new Reader(chunks);
  let extensions: Extensions = [];
  let extensionBytes = 0;
  for (;;) {
    const block = await reader.takeUpTo(BLOCK);
    if (block.length < BLOCK) members.isEndMissing = true;
    if (block.length < BLOCK || isBlank(block)) break;
    const header = parseHeader(block);
    const parseExtension = EXTENSION_PARSERS[header.type];
    if (parseExtension) {
      members.budget.spend("declaredBytes", EXTENDED_HEADER_BYTES + header.size);
      extensionBytes += BLOCK + header.size;
      if (extensionBytes > LONGEST_EXTENSION) throw new Error("a header is too long");
      for (const record of parseExtension(await reader.take(header.size))) extensions.push(record);
    } else {
      extend(header, extensions);
      await takeEntry({ ...header, block, extensions }, reader, members, store);
      [extensions, extensionBytes] = [[], 0];
    }
    await reader.takeUpTo(-header.size & (BLOCK - 1));
  }
  // What follows the tar's end is still read, because a compressed stream's checksum comes last.
  await reader.drain();
}

function extend(header: Header, extensions: Extensions): void {
  const stated = new Map(extensions);
  header.path = stated.get("GNU.sparse.name") || stated.get("path") || header.path;
  header.linkPath = stated.get("linkpath") || header.linkPath;
  header.time = Number(stated.get("mtime")) || header.time;
  header.size = NO_DATA.includes(header.type)
    ? 0
    : checkSize(Number(stated.get("size") || header.size));
}

async function takeEntry(
  entry: Header & { block: Buffer; extensions: Extensions },
  reader: Reader,
  members: Members,
  store: Store,
): Promise<void> {
  const { type, path, time } = entry;
  const layout = await (type === "S"
    ? readGnuLayout(entry.block, reader)
    : readPaxLayout(entry.extensions, reader));
  const size = layout?.size ?? entry.size;
  members.budget.spend("declaredBytes", Math.max(size, entry.size));
  const parts = members.admit(NO_MEMBER.includes(type) ? "" : path);
  const modified = (): number => time * 1000;
  let left = entry.size - (layout?.mapBytes ?? 0);

  if (parts && (type === "5" || type === "D" || path.endsWith("/"))) members.addFolder(parts);
  else if (parts && type === "1") members.addHardLink(parts, entry.linkPath, modified);
  else if (parts && NO_DATA.includes(type)) {
    members.add(parts, { kind: type === "2" ? "link" : "device", modified });
  } else if (parts) {
    const slot = store(parts.at(-1)!, size);
    members.add(parts, storedFile(slot, size, modified));
    if (slot)
      left -= await expand(layout ?? { size, map: [0, size], mapBytes: 0 }, reader, slot.write);
  }
  await reader.pass(checkSize(left));
}
