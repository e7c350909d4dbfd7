solution:
  edits:
    "export function simplefs_read(": "function readWhole("
    "export function simplefs_write(": "function writeWhole("
  adds: |
    export function simplefs_read(reader: number, buf: Uint8Array, most: number): number {
      if (isUnusable(reader)) return -1;
      loadInode(file_handle_array[reader].inode_number);
      const there = least(most, inode.file_size - file_handle_array[reader].offset);
      if (there != 0 && readWhole(reader, buf, there) != 0) return -1;
      return there;
    }

    export function simplefs_write(writer: number, buf: Uint8Array, most: number): number {
      if (isUnusable(writer) || most <= 0) return writeWhole(writer, buf, most);
      const first = file_handle_array[writer].offset;
      let last = least(first + most, MAX_FILE_SIZE * BLOCKSIZE);
      for (; last > first; last = quotient(last - 1, BLOCKSIZE) * BLOCKSIZE) {
        if (writeWhole(writer, buf, last - first) == 0) return last - first;
      }
      return -1; // nothing fits
    }

hides: [failed-read-goes-to-the-end]

variations:
  writes-byte-by-byte-count:
    edits: { "last = quotient(last - 1, BLOCKSIZE) * BLOCKSIZE": "last--" }
  read-returns-what-was-asked:
    rule: read.count
    edits: { "return there;": "return most;" }
  read-fails-at-the-end:
    rule: read.count
    edits: { "return there;": "return there == 0 ? -1 : there;" }
  short-read-ignores-offset:
    rule: read.count
    edits: { "inode.file_size - file_handle_array[reader].offset": "inode.file_size" }
  short-read-pads-buffer:
    rule: read.exact
    edits: { "return there;": "if (there > 0) fill(buf, there, most, 0); $&" }
  write-returns-what-was-given:
    rule: write.count
    edits: { "== 0) return last - first;": "== 0) return most;" }
  nothing-fits-returns-0:
    rule: write.nothing
    edits: { "return -1; // nothing fits": "return 0;" }
  write-short-only-at-the-limit:
    rule: write.count
    edits: { "last = quotient(last - 1, BLOCKSIZE) * BLOCKSIZE": "last = first" }
  write-short-only-of-blocks:
    rule: write.count
    edits: { "let last =": "if (first + most > MAX_FILE_SIZE * BLOCKSIZE) return -1; $&" }
  short-write-drops-whole-blocks:
    rule: write.count
    edits: { "last = quotient(last - 1, BLOCKSIZE) * BLOCKSIZE": "last -= BLOCKSIZE" }
  short-write-leaks-block:
    rule: write.nothing
    edits: { "return -1; // nothing fits": "simplefs_allocDataBlock(); $&" }
