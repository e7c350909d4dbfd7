solution:
  adds: |
    export function simplefs_truncate(cutting: number, length: number): number {
      if (isUnusable(cutting)) return -1;
      const cut = file_handle_array[cutting].inode_number;
      loadInode(cut);
      if (length < 0 || length > inode.file_size) return -1;
      for (let gone = blocksFor(length); gone < blocksFor(inode.file_size); gone++) {
        simplefs_freeDataBlock(inode.direct_blocks[gone]);
        inode.direct_blocks[gone] = -1;
      }
      if (length % BLOCKSIZE != 0) {
        const tail = inode.direct_blocks[quotient(length, BLOCKSIZE)];
        simplefs_readDataBlock(tail, block);
        fill(block, length % BLOCKSIZE, BLOCKSIZE, 0);
        simplefs_writeDataBlock(tail, block);
      }
      inode.file_size = length;
      storeInode(cut);
      for (let other = 0; other < MAX_OPEN_FILES; other++) {
        if (file_handle_array[other].inode_number != cut) continue;
        file_handle_array[other].offset = least(file_handle_array[other].offset, length);
      }
      return 0; // cut
    }

variations:
  truncate-leaves-old-bytes:
    edits: { "if (length % BLOCKSIZE != 0)": "if (0)" }
  truncate-leaks-blocks:
    rule: truncate.cuts
    edits: { "simplefs_freeDataBlock(inode.direct_blocks[gone]);": "" }
  truncate-keeps-block-at-edge:
    rule: truncate.cuts
    edits: { "let gone = blocksFor(length)": "let gone = quotient(length, BLOCKSIZE) + 1" }
  truncate-keeps-pointers:
    rule: truncate.cuts
    edits: { "inode.direct_blocks[gone] = -1;": "" }
  truncate-refuses-the-size:
    rule: truncate.cuts
    edits: { "length > inode.file_size": "length >= inode.file_size" }
  truncate-grows-in-last-block:
    rule: truncate.bounds
    edits: { "length > inode.file_size": "blocksFor(length) > blocksFor(inode.file_size)" }
  truncate-takes-negative-for-0:
    rule: truncate.bounds
    edits: { "if (length < 0 || ": "if (length < 0) length = 0; if (" }
  truncate-moves-only-its-handle:
    rule: truncate.offsets
    edits: { "file_handle_array[other].inode_number != cut": "other != cutting" }
  truncate-moves-other-files:
    rule: truncate.offsets
    edits: { "if (file_handle_array[other].inode_number != cut) continue;": "" }
  truncate-moves-all-to-the-end:
    rule: truncate.offsets
    edits: { "least(file_handle_array[other].offset, length)": "length" }
