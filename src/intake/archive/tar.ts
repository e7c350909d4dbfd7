import { Parser, type ReadEntry } from "tar";
import { LIMITS, megabytes, SEND_LESS, Unusable } from "../limits.js";
import { chunksOf } from "../tree.js";
import type { Members } from "./members.js";
import type { Store } from "./stores.js";

const FILE_TYPES = ["File", "OldFile", "ContiguousFile"];
/** An extended header is no entry, yet is slow to parse: this bounds how many there can be. */
const META_COST = 2048;

/** Lists an uncompressed tar into `members`, and puts aside what `store` wants. */
export async function readTar(
  chunks: AsyncIterable<Buffer>,
  members: Members,
  store: Store,
): Promise<void> {
  const parser = new Parser({ strict: true, brotli: false, zstd: false });
  let isWhole = false;
  let isOver = false;
  parser.on("nullBlock", () => (isWhole = true));
  parser.on("eof", () => (isOver = true));
  parser.on("entry", (entry: ReadEntry) => {
    isWhole = false;
    takeEntry(entry, members, store);
    entry.resume();
  });
  // Entries of unknown types cost as much to skip as any other.
  parser.on("ignoredEntry", () => members.budget.spend("entries", 1));
  parser.on("meta", () => members.budget.spend("declaredBytes", META_COST));

  // The parser works, and throws, within `write`. What follows the tar's end is still read,
  // because gzip's checksum comes last.
  for await (const chunk of chunks) {
    if (!isOver) parser.write(chunk);
  }
  if (!isWhole) throw new Error("its end is missing");
}

function takeEntry(entry: ReadEntry, members: Members, store: Store): void {
  const { type, size } = entry;
  members.budget.spend("declaredBytes", size);
  const parts = members.admit(entry.path);
  if (!parts) return;
  const time = entry.mtime?.getTime() ?? 0;
  const modified = (): number => time;

  if (type === "Directory" || type === "GNUDumpDir") members.addFolder(parts);
  else if (!FILE_TYPES.includes(type)) {
    members.add(parts, { kind: type.endsWith("Link") ? "link" : "device", modified });
  } else {
    const slot = store(parts.at(-1)!, size);
    if (slot) entry.on("data", slot.write);
    const readAt = slot?.readAt ?? notKept;
    const stream = (): AsyncIterable<Buffer> => chunksOf(readAt, 0, size);
    members.add(parts, { kind: "file", modified, size: () => size, readAt, stream });
  }
}

function notKept(): never {
  const limit = megabytes(LIMITS.innerArchiveBytes);
  throw new Unusable(`The archives inside it exceed the limit of ${limit}. ${SEND_LESS}`);
}
