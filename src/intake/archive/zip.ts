import { isUtf8 } from "node:buffer";
import { crc32, createInflateRaw } from "node:zlib";
import yauzl, { type Entry, type ZipFile } from "yauzl";
import { chunksOf, type ReadAt, type Seekable } from "../tree.js";
import { encrypted } from "./format.js";
import { inflate } from "./inflate.js";
import type { PackedFile } from "./listed.js";
import type { Unpacking } from "./members.js";
import { storedFile } from "./stores.js";

const WINDOW_BYTES = 16 * 1024;
const MODE = { mask: 0o170000, file: 0o100000, folder: 0o040000, link: 0o120000 };
const MADE_ON_UNIX = [3, 19];

/**
 * Lists a zip into `members` from its central directory. Contents are unpacked on demand, except
 * where the method is not Deflate: 7-Zip unpacks all of those at once.
 */
export async function readZip(
  input: Seekable,
  { members, store, blame }: Unpacking,
): Promise<void> {
  const { readAt, size } = input;
  const contents: PackedFile[] = [];
  const zip = await yauzl.fromRandomAccessReaderPromise(new WindowedReader(readAt), size, {
    autoClose: false,
    // yauzl would give up on the whole archive for one unsafe name or one wrong size.
    decodeStrings: false,
    validateEntrySizes: false,
  });
  for await (const entry of zip.eachEntry()) {
    members.budget.spend("declaredBytes", entry.uncompressedSize);
    const path = pathOf(entry);
    const parts = members.admit(path);
    const file: PackedFile = { size: entry.uncompressedSize };
    contents.push(file);
    if (!parts) continue;
    const hasMode = MADE_ON_UNIX.includes(entry.versionMadeBy >> 8);
    const type = (hasMode && (entry.externalFileAttributes >>> 16) & MODE.mask) || MODE.file;
    const modified = (): number => entry.getLastModDate().getTime();

    if (/[\\/]$/.test(path) || type === MODE.folder) members.addFolder(parts);
    else if (type === MODE.link) members.add(parts, { kind: "link", modified });
    else if (!entry.isEncrypted() && !entry.canDecodeFileData()) {
      file.slot = store(parts.at(-1)!, file.size);
      members.add(parts, storedFile(file.slot, file.size, modified));
    } else {
      // Even a "FIFO" is only bytes here: zip records that mode for what it was piped.
      members.add(parts, {
        kind: "file",
        modified,
        size: () => entry.uncompressedSize,
        async *stream() {
          try {
            yield* contentsOf(zip, entry, readAt);
          } catch (error) {
            throw blame(error);
          }
        },
      });
    }
  }
  if (contents.some(({ slot }) => slot)) {
    const { fillSlots } = await import("./listed.js");
    await fillSlots(input, "zip", contents, members.budget);
  }
}

/** macOS and Linux write UTF-8 names without setting the flag that says so. */
function pathOf({ generalPurposeBitFlag, fileNameRaw, extraFields }: Entry): string {
  const flags = generalPurposeBitFlag | (isUtf8(fileNameRaw) ? 0x800 : 0);
  return yauzl.getFileNameLowLevel(flags, fileNameRaw, extraFields, false);
}

async function* contentsOf(zip: ZipFile, entry: Entry, readAt: ReadAt): AsyncIterable<Buffer> {
  if (entry.isEncrypted()) throw encrypted();
  const { fileDataStart } = await zip.readLocalFileHeaderPromise(entry, { minimal: true });
  const stored = chunksOf(readAt, fileDataStart, entry.compressedSize);
  const isDeflated = entry.isCompressed() && entry.compressedSize > 0;
  let size = 0;
  let checksum = 0;
  for await (const chunk of isDeflated ? inflate(stored, createInflateRaw()) : stored) {
    size += chunk.length;
    if (size > entry.uncompressedSize) throw new Error("a file is larger than it claims");
    checksum = crc32(chunk, checksum);
    yield chunk;
  }
  if (checksum !== entry.crc32) throw new Error("a checksum is wrong");
}

/** yauzl asks for a few bytes at a time; this serves most of those from memory. */
class WindowedReader extends yauzl.RandomAccessReader {
  private start = 0;
  private window: Buffer = Buffer.alloc(0);

  constructor(private readonly readAt: ReadAt) {
    super();
  }

  override read(
    target: Buffer,
    offset: number,
    length: number,
    position: number,
    done: (error: Error | null, bytesRead?: number) => void,
  ): void {
    let bytesRead: number;
    try {
      if (!Number.isSafeInteger(position + length)) throw new Error("an offset is out of range");
      if (position < this.start || position + length > this.start + this.window.length) {
        this.window = this.readAt(position, Math.max(length, WINDOW_BYTES));
        this.start = position;
      }
      const from = position - this.start;
      bytesRead = this.window.copy(target, offset, from, from + length);
    } catch (error) {
      return queueMicrotask(() => done(error as Error));
    }
    queueMicrotask(() => done(null, bytesRead));
  }
}
