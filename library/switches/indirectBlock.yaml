# A file's 19 block numbers are kept in `pointers`, so the other code hardly needs to know.
solution:
  everywhere:
    "inode.direct_blocks": "pointers"
    "MAX_FILE_SIZE": "19"
    "loadInode(": "loadFile("
    "storeInode(": "storeFile("
  edits:
    "function isNamed(": |-
      function loadFile(loaded: number): void {
        loadInode(loaded);
        const table = inode.direct_blocks[3];
        if (table != -1) simplefs_readDataBlock(table, block);
        for (let at = 0; at < 3; at++) pointers[at] = inode.direct_blocks[at];
        for (let at = 0; at < 16; at++) pointers[3 + at] = table == -1 ? -1 : numberAt(at);
      }

      function storeFile(stored: number): void {
        for (let at = 0; at < 3; at++) inode.direct_blocks[at] = pointers[at];
        if (inode.direct_blocks[3] != -1 && pointers[3] == -1) {
          simplefs_freeDataBlock(inode.direct_blocks[3]); // no longer needed
          inode.direct_blocks[3] = -1;
        }
        if (inode.direct_blocks[3] != -1) {
          for (let at = 0; at < 16; at++) setNumber(at, pointers[3 + at]);
          simplefs_writeDataBlock(inode.direct_blocks[3], block);
        }
        storeInode(stored);
      }

      $&
    "function allocate(": "function allocateData("
    "function putBytes(": |-
      function allocate(has: number, needs: number): number {
        if (needs <= 3 || inode.direct_blocks[3] != -1) return allocateData(has, needs);
        inode.direct_blocks[3] = simplefs_allocDataBlock();
        if (inode.direct_blocks[3] == -1) return 0;
        if (allocateData(has, needs)) return 1;
        simplefs_freeDataBlock(inode.direct_blocks[3]); // taken in vain
        inode.direct_blocks[3] = -1;
        return 0;
      }

      $&
    "simplefs_freeInode(doomed);": "if (inode.direct_blocks[3] != -1) simplefs_freeDataBlock(inode.direct_blocks[3]); $&"

hides: []

variations:
  indirect-block-taken-last:
    edits:
      "if (allocateData(has, needs)) return 1;": "if (allocateData(has, needs)) { const spare = pointers[needs - 1]; pointers[needs - 1] = inode.direct_blocks[3]; inode.direct_blocks[3] = spare; return 1; }"
  unused-entries-left-dirty:
    rule: indirect.block
    edits:
      "for (let at = 0; at < 16; at++) setNumber(": "simplefs_readDataBlock(inode.direct_blocks[3], block); for (let at = 0; at < 16 && pointers[3 + at] != -1; at++) setNumber("
  indirect-block-at-192:
    rule: write.blocks
    edits:
      "needs <= 3 ||": "needs < 3 ||"
      "!= -1 && pointers[3] == -1": "!= -1 && inode.file_size < 192"
  indirect-block-not-rewritten:
    rule: indirect.block
    edits:
      "if (needs <= 3 ||": "memo[0] = has > 3 ? 1 : 0; $&"
      "simplefs_writeDataBlock(inode.direct_blocks[3], block);": "if (!memo[0]) $& memo[0] = 0;"
  only-15-entries:
    rule: indirect.size
    edits: { "if (needs <= 3 ||": "if (needs == 19) return 0; $&" }
  still-256-bytes:
    rule: indirect.size
    edits: { "if (needs <= 3 ||": "if (needs > 4) return 0; $&" }
  failed-write-leaks-indirect-block:
    rule: write.atomic
    edits: { "simplefs_freeDataBlock(inode.direct_blocks[3]); // taken in vain": "" }
  delete-leaks-indirect-block:
    rule: delete.frees
    edits:
      {
        "simplefs_freeDataBlock(inode.direct_blocks[3]); simplefs_freeInode": "{} simplefs_freeInode",
      }
  read-takes-indirect-block-for-data:
    rule: indirect.read
    edits:
      "simplefs_readDataBlock(source, block);": "simplefs_readDataBlock(source == pointers[3] ? inode.direct_blocks[3] : source, block);"
