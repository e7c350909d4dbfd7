// Opens an archive as a tree, whatever its name says that it is. Nothing is extracted.

import { messageOf, SetupError } from "../../common/errors.js";
import { printableLine } from "../../common/printable.js";
import { Budget, checkNesting, DOWNLOAD_LIMITS, LIMITS } from "../limits.js";
import { megabytes, SEND_LESS, Unusable, ZIP_PEEK_LIMITS } from "../limits.js";
import { type File, type Folder, readUpTo, sliceOf } from "../tree.js";
import { blameArchive, formatOf, REPACK, sniff } from "./format.js";
import { Members } from "./members.js";
import { keepNothing, memoryStore, scratchStore, type Store } from "./stores.js";

interface Unpacking {
  members: Members;
  store: Store;
  /** Decides whose fault an unreadable archive is. */
  blame: (error: unknown) => unknown;
}

export interface Unpacked {
  root: Folder;
  warnings: string[];
}

/** One student's archive. */
export async function openArchive(file: File, budget: Budget): Promise<Unpacked> {
  const members = new Members(budget);
  await unpack(file, { members, store: memoryStore(), blame: blameArchive });
  return members;
}

/** Only the names, and as many as could be read: enough to tell what kind of archive this is. */
export async function peekArchive(file: File): Promise<Folder> {
  // Only a zip that is read in place costs nothing for its size.
  const isZip = file.readAt !== undefined && (await formatOf(file)) === "zip";
  const members = new Members(new Budget(isZip ? ZIP_PEEK_LIMITS : LIMITS));
  try {
    await unpack(file, { members, store: keepNothing, blame: blameArchive });
  } catch (error) {
    if (!(error instanceof Unusable)) throw error;
  }
  return members.root;
}

/** The archive of a whole class. Damage to it is no student's fault, so it is never `Unusable`. */
export async function openDownload(file: File): Promise<Unpacked> {
  const blame = (error: unknown): unknown => {
    const blamed = blameArchive(error);
    if (!(blamed instanceof Unusable)) return blamed;
    const cause = messageOf(blamed).replace(REPACK, "").replace(SEND_LESS, "");
    const cure = "Download it again, or unpack it and grade the folder.";
    return new SetupError(printableLine(`Could not read ${file.name}. ${cause}${cure}`));
  };
  const members = new Members(new Budget(DOWNLOAD_LIMITS));
  await unpack(file, { members, store: scratchStore(), blame });
  return members;
}

async function unpack(file: File, unpacking: Unpacking): Promise<void> {
  try {
    await unpackLayer(file.stream(), unpacking, 0, file);
  } catch (error) {
    throw unpacking.blame(error);
  }
}

/** `file` is given for the outermost layer only, where a zip can be read in place. */
async function unpackLayer(
  source: AsyncIterable<Buffer>,
  unpacking: Unpacking,
  gzipLayers: number,
  file?: File,
): Promise<void> {
  const { members, store, blame } = unpacking;
  const { format, isEmpty, chunks, close } = await sniff(source);
  try {
    if (format === "gzip") {
      checkNesting(gzipLayers + 1);
      const { gunzip } = await import("./inflate.js");
      await unpackLayer(gunzip(chunks, members.budget), unpacking, gzipLayers + 1);
    } else if (format === "tar") {
      const { readTar } = await import("./tar.js");
      await readTar(chunks, members, store);
    } else if (format === "zip") {
      const { readZip } = await import("./zip.js");
      if (file?.readAt) return await readZip(file.readAt, file.size(), members, blame);
      const bytes = await holdInMemory(chunks);
      await readZip(sliceOf(bytes), bytes.length, members, blame);
    } else if (format) {
      throw new Unusable(`It is in the ${format} format, which cannot be read here. ${REPACK}`);
    } else if (isEmpty) {
      throw new Unusable(`The file is empty. ${REPACK}`);
    } else {
      throw new Unusable(`It is neither a tar or zip archive nor a solution's source. ${REPACK}`);
    }
  } finally {
    await close();
  }
}

async function holdInMemory(chunks: AsyncIterable<Buffer>): Promise<Buffer> {
  const bytes = await readUpTo(chunks, LIMITS.innerArchiveBytes);
  if (bytes) return bytes;
  const limit = megabytes(LIMITS.innerArchiveBytes);
  throw new Unusable(`A zip inside an archive may be ${limit} at most. ${SEND_LESS}`);
}
