import { quoteBytes } from "./bytes.js";
import { checkConsistency } from "./consistency.js";
import type { FileLayout } from "./file-layout.js";
import { countFree, fileContents, inspectDisk } from "./inspect.js";
import { BLOCKSIZE } from "./layout.js";

/**
 * The part of a disk that the handout fixes. Unlike the dump it has no block or inode numbers and
 * no bytes past a file's end, so every correct solution gives the same text.
 */
export function describeState(image: Uint8Array, layout?: FileLayout): string {
  const disk = inspectDisk(image, layout);
  const { files, inodeList, blockList } = disk;
  const lines = [`disk: free inodes ${countFree(inodeList)}, free blocks ${countFree(blockList)}`];
  for (const file of files.toSorted((a, b) => (a.name < b.name ? -1 : 1))) {
    lines.push(`  file ${quoteBytes(file.name)}, size ${file.size}`);
    const contents = fileContents(image, file);
    for (let at = 0; at < contents.length; at += BLOCKSIZE) {
      lines.push(`  ${String(at).padStart(5)} ${quoteBytes(contents.slice(at, at + BLOCKSIZE))}`);
    }
  }
  const problems = checkConsistency(image, layout, disk);
  if (problems.length === 0) lines.push("  consistent");
  for (const { message } of problems) lines.push(`  inconsistent: ${message}`);
  return `${lines.join("\n")}\n`;
}
