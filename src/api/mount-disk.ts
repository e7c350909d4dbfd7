// Chooses the disk that the API's `simplefs_` functions act on.

import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { checkConsistency as problemsIn, type DiskProblem } from "../core/consistency.js";
import { Disk, type DiskListener } from "../core/disk.js";
import { BLOCKS_AT, DISK_NAME, IMAGE_SIZE } from "../core/layout.js";
import { setMounted } from "../core/mount.js";
import { simplefs_formatDisk } from "../core/simplefs-disk.js";
import type { LabSettings } from "../results/record.js";
import { labOf } from "../oracle/lab.js";

/** Works on `image` in place, or on a new formatted one, with every handle closed. Returns it. */
export function mountImage(image?: Uint8Array): Uint8Array {
  return mount(image ?? new Disk().image, {});
}

/**
 * Works on an image file, which is up to date whenever a call returns. A file that does not exist
 * is made and formatted. Returns the image in memory.
 */
export function mountFile(path: string): Uint8Array {
  const file = resolve(path);
  if (!existsSync(file)) writeFileSync(file, new Disk().image);
  const saved = readFileSync(file);
  const isImage = saved.toString("latin1", 0, DISK_NAME.length) === DISK_NAME;
  if (!isImage || saved.length < BLOCKS_AT || saved.length > IMAGE_SIZE) {
    throw new Error(
      `${path} is not a SimpleFS image. Name one that is, or a file that does not exist.`,
    );
  }
  // The lab's own images end at the last block that was written.
  const image = new Uint8Array(IMAGE_SIZE);
  image.set(saved);
  return mount(image, { changed: () => writeFileSync(file, image, { flag: "r+" }) });
}

/** Everything about an image that no correct operations could have produced, in that lab. */
export function checkConsistency(image: Uint8Array, lab?: LabSettings): DiskProblem[] {
  return problemsIn(image, labOf(lab).layout);
}

function mount(image: Uint8Array, listener: DiskListener): Uint8Array {
  const disk = new Disk(image, listener);
  // Formatting a spare disk is what closes the handles.
  setMounted(new Disk());
  simplefs_formatDisk();
  setMounted(disk);
  return image;
}
