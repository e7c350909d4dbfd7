// Reads an image from a file: ours, or the lab kit's, which ends at the last block written.

import { createReadStream } from "node:fs";
import { buffer } from "node:stream/consumers";
import { codeOf, messageOf, SetupError } from "../common/errors.js";
import { printableLine } from "../common/printable.js";
import { plural } from "../common/words.js";
import type { FileLayout } from "../core/file-layout.js";
import { BLOCKS_AT, BLOCKSIZE, DISK_NAME, IMAGE_SIZE, NUM_INODES } from "../core/layout.js";
import { type DiskMap, mapDisk, showMark } from "../core/disk-map.js";

const CURE =
  "Give the file that a run saved, or the file `simplefs` that the lab's kit leaves in its " +
  "working folder, unedited.";

export interface ImageFile {
  /** The image at its full size, with zeros for what the file lacks. */
  image: Uint8Array;
  map: DiskMap;
  /** Signs that the file has lost its end. */
  notes: string[];
}

export async function readImageFile(path: string, layout?: FileLayout): Promise<ImageFile> {
  const name = printableLine(path);
  try {
    // One byte more than an image tells a larger file, without reading all of it.
    return parseImage(await buffer(createReadStream(path, { end: IMAGE_SIZE })), name, layout);
  } catch (error) {
    if (error instanceof SetupError) throw error;
    const reasons: Record<string, string> = {
      ENOENT: "there is no such file",
      EISDIR: "it is a folder",
    };
    const reason = reasons[codeOf(error) ?? ""] ?? printableLine(messageOf(error));
    throw new SetupError(`Could not read ${name}: ${reason}. ${CURE}`);
  }
}

export function parseImage(bytes: Uint8Array, name: string, layout?: FileLayout): ImageFile {
  const refusal = (why: string): SetupError =>
    new SetupError(`${name} is not a disk image: ${why}. ${CURE}`);
  if (bytes.length < BLOCKS_AT || bytes.length > IMAGE_SIZE) {
    const size = bytes.length > IMAGE_SIZE ? "more" : bytes.length;
    throw refusal(`an image has ${BLOCKS_AT} to ${IMAGE_SIZE} bytes, and this file has ${size}`);
  }
  const image = new Uint8Array(IMAGE_SIZE);
  image.set(bytes);
  const map = mapDisk(image, layout);
  if (!isRecognisable(map)) throw refusal("it has no superblock and no inodes where they belong");
  return { image, map, notes: notesOn(map, bytes.length) };
}

/** A stray write may ruin the superblock or the inodes, and that disk is still worth showing. */
function isRecognisable({ name, inodes, blocks }: DiskMap): boolean {
  const hasMarks = [...inodes, ...blocks].every(({ mark }) => showMark(mark) !== "?");
  const soundInodes = inodes.filter(({ use }) => use !== "damaged").length;
  return (name === DISK_NAME && hasMarks) || soundInodes >= NUM_INODES / 2;
}

function notesOn({ blocks }: DiskMap, fileSize: number): string[] {
  const notes: string[] = [];
  if (fileSize % BLOCKSIZE !== 0) {
    notes.push("The file ends in the middle of a block, so it was cut off or edited.");
  }
  const missing = blocks.filter(
    ({ number, length }) => length > 0 && BLOCKS_AT + number * BLOCKSIZE + length > fileSize,
  );
  if (missing.length > 0) {
    notes.push(
      `The file ends before the data of ${plural(missing.length, "block")} in use ` +
        `(${missing.map(({ number }) => number).join(", ")}), which is shown as zeros.`,
    );
  }
  return notes;
}
