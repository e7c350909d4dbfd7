// Opens an archive as a tree, whatever its name says that it is. Nothing is extracted.

import { decodeLines } from "../../common/decode.js";
import { messageOf, SetupError } from "../../common/errors.js";
import { printableLine } from "../../common/printable.js";
import { languageDefinedIn } from "../choose.js";
import { Budget, checkNesting, DecoderFailure, DOWNLOAD_LIMITS, LIMITS } from "../limits.js";
import { SEND_LESS, Unusable, ZIP_PEEK_LIMITS } from "../limits.js";
import type { FileNode, FolderNode, Seekable } from "../tree.js";
import { blameArchive, formatOf, REPACK, sniff } from "./format.js";
import { Members, type Unpacked, type Unpacking } from "./members.js";
import { endIsMissing } from "./reader.js";
import { holdInMemory, keepNothing, memoryStore, scratchStore } from "./stores.js";
import { storedFile } from "./stores.js";
import { findZip } from "./zip-bounds.js";

const NO_ARCHIVE = `It is neither a tar or zip archive nor a solution's source. ${REPACK}`;

/** One student's archive. */
export function openArchive(file: FileNode, budget: Budget): Promise<Unpacked> {
  const members = new Members(budget);
  return unpack(file, { members, store: memoryStore(), blame: blameArchive });
}

/** Only the names, and as many as could be read: enough to tell what kind of archive this is. */
export async function peekArchive(file: FileNode): Promise<FolderNode> {
  // Only a zip that is read in place costs nothing for its size.
  const isZip = file.readAt !== undefined && (await formatOf(file)) === "zip";
  const members = new Members(new Budget(isZip ? ZIP_PEEK_LIMITS : LIMITS));
  try {
    return (await unpack(file, { members, store: keepNothing, blame: blameArchive })).root;
  } catch (error) {
    if (!(error instanceof Unusable || error instanceof DecoderFailure)) throw error;
    return members.finish().root;
  }
}

/** The archive of a whole class. Damage to it is no student's fault, so it is never `Unusable`. */
export async function openDownload(file: FileNode): Promise<Unpacked> {
  const blame = (error: unknown): unknown => {
    const blamed = blameArchive(error);
    if (blamed instanceof DecoderFailure) {
      return new SetupError(printableLine(`Could not read ${file.name}. ${blamed.message}`));
    }
    if (!(blamed instanceof Unusable)) return blamed;
    const cause = messageOf(blamed).replace(REPACK, "").replace(SEND_LESS, "");
    const cure = "Download it again, or unpack it and grade the folder.";
    return new SetupError(printableLine(`Could not read ${file.name}. ${cause}${cure}`));
  };
  const members = new Members(new Budget(DOWNLOAD_LIMITS));
  const unpacked = await unpack(file, { members, store: scratchStore(), blame });
  if (members.isEndMissing) throw blame(endIsMissing());
  return unpacked;
}

async function unpack(file: FileNode, unpacking: Unpacking): Promise<Unpacked> {
  const { readAt } = file;
  try {
    await unpackLayer(file.stream(), unpacking, 0, readAt && { readAt, size: file.size() });
  } catch (error) {
    throw unpacking.blame(error);
  }
  return unpacking.members.finish();
}

/** `inPlace` is the same as `source`, for the outermost layer of a file that can be read so. */
async function unpackLayer(
  source: AsyncIterable<Buffer>,
  unpacking: Unpacking,
  layers: number,
  inPlace?: Seekable,
): Promise<void> {
  const { members, store } = unpacking;
  const { format, isEmpty, chunks, close } = await sniff(source);
  const whole = async (): Promise<Seekable> => inPlace ?? holdInMemory(chunks);
  try {
    if (isEmpty) throw new Unusable(`The file is empty. ${REPACK}`);
    if (format === "tar") {
      const { readTar } = await import("./tar.js");
      await readTar(chunks, members, store);
    } else if (format === "zip" || format === undefined) {
      const input = await whole();
      const zip = findZip(input);
      if (!zip && !format && layers > 0 && addLoneSource(input, members)) return;
      if (!zip) throw format ? endIsMissing() : new Unusable(NO_ARCHIVE);
      const { readZip } = await import("./zip.js");
      await readZip(zip, unpacking);
    } else if (format === "7z" || format === "rar" || format === "rar5") {
      const { readListed } = await import("./listed.js");
      await readListed(await whole(), format, unpacking);
    } else {
      checkNesting(layers + 1);
      const { decompress } = await import("./decompress.js");
      const inner = decompress(format, { chunks, inPlace, whole }, members.budget);
      await unpackLayer(inner, unpacking, layers + 1);
    }
  } finally {
    await close();
  }
}

/** What `gzip simplefs-ops.c` makes: no archive, and no name but the compressed file's. */
function addLoneSource({ readAt, size }: Seekable, members: Members): boolean {
  const text = size <= LIMITS.sourceFileBytes ? decodeLines(readAt(0, size)) : "";
  const language = languageDefinedIn(text);
  if (!language) return false;
  members.add(
    [`simplefs-ops.${language}`],
    storedFile({ readAt }, size, () => 0),
  );
  return true;
}
