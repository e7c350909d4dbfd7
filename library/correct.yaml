# Solutions that the handout allows, each unlike the reference in a way that it leaves open.
# The form is that of faults.yaml.

plain:
  edits: {}
highest-handle-first:
  edits: { "const handle = turn;": "const handle = MAX_OPEN_FILES - 1 - turn;" }
highest-inode-first:
  edits:
    "const fresh = simplefs_allocInode();": "let count = 0; for (let next = simplefs_allocInode(); next != -1; next = simplefs_allocInode()) memo[count++] = next; const fresh = count > 0 ? memo[count - 1] : -1; for (let spare = 0; spare < count - 1; spare++) simplefs_freeInode(memo[spare]);"
handles-in-rotation:
  edits:
    "const handle = turn;": "const handle = memo[0]++ % MAX_OPEN_FILES;"
handles-marked-elsewhere:
  edits:
    "file_handle_array[handle].inode_number != -1) continue;": "memo[handle]) continue; memo[handle] = 1;"
    "file_handle_array[closing].inode_number = -1;": "memo[closing] = 0;"
blocks-in-reverse:
  edits:
    "return 0;\n  }\n  return 1;\n}\n\nfunction putBytes": "return 0;\n  }\n  if (needed > held) { const first = inode.direct_blocks[held]; inode.direct_blocks[held] = inode.direct_blocks[needed - 1]; inode.direct_blocks[needed - 1] = first; }\n  return 1;\n}\n\nfunction putBytes"
junk-past-the-end:
  edits:
    "simplefs_readDataBlock(target, block);": "$& if (slot >= blocksFor(inode.file_size)) fill(block, 0, BLOCKSIZE, 48);"
moves-blocks-when-it-can:
  edits:
    "const target = inode.direct_blocks[slot];\n    simplefs_readDataBlock(target, block);": "simplefs_readDataBlock(inode.direct_blocks[slot], block); const moved = simplefs_allocDataBlock(); if (moved != -1) { simplefs_freeDataBlock(inode.direct_blocks[slot]); inode.direct_blocks[slot] = moved; } const target = inode.direct_blocks[slot];"
scribbles-before-undoing:
  edits:
    "if (inode.direct_blocks[slot] != -1) continue;": "if (inode.direct_blocks[slot] != -1) { fill(block, 0, BLOCKSIZE, 35); simplefs_writeDataBlock(inode.direct_blocks[slot], block); continue; }"
wipes-on-delete:
  edits:
    "if (inode.direct_blocks[slot] >= 0) ": "fill(block, 0, BLOCKSIZE, 0); if (inode.direct_blocks[slot] >= 0) simplefs_writeDataBlock(inode.direct_blocks[slot], block); $&"
    "simplefs_freeInode(doomed);": 'setName(""); storeInode(doomed); $&'
allocates-before-checking:
  edits:
    "if (findFile(filename) != -1) return -1;": ""
    "loadInode(fresh);": "if (findFile(filename) != -1) { simplefs_freeInode(fresh); return -1; } $&"
highest-block-first:
  edits:
    "inode.direct_blocks[slot] = simplefs_allocDataBlock();": "let count = 0; for (let next = simplefs_allocDataBlock(); next != -1; next = simplefs_allocDataBlock()) memo[count++] = next; inode.direct_blocks[slot] = count > 0 ? memo[count - 1] : -1; for (let spare = 0; spare < count - 1; spare++) simplefs_freeDataBlock(memo[spare]);"
caches-a-block:
  edits:
    "simplefs_writeDataBlock(target, block);": "$& if (memo[0] == target + 1) memo[0] = 0;"
    "simplefs_readDataBlock(source, block);": "if (memo[0] != source + 1) $& for (let at = 0; at < BLOCKSIZE; at++) if (memo[0] == source + 1) block[at] = memo[64 + at]; else memo[64 + at] = block[at]; memo[0] = source + 1;"
refuses-what-is-left-open:
  edits:
    "const fresh =": "if (nameLength(filename) == 0 || nameLength(filename) > 7) return -1; $&"
    "const from =": "if (nbytes <= 0) return -1; $&"
    "const end =": "if (nbytes <= 0) return -1; $&"
    "if (doomed == -1) return;": "$& for (let h = 0; h < MAX_OPEN_FILES; h++) if (file_handle_array[h].inode_number == doomed) file_handle_array[h].offset = -1;"

# It does as the standard reference on every open point. With a lab's switches, it is that lab's.
reference:
  edits:
    "isNamed(filename)) return number": "sameName(filename)) return number"
    "if (findFile(filename) != -1)": "if (!isStorable(filename) || findFile(filename) != -1)"
    "file_handle_array[index].offset < 0": "file_handle_array[index].inode_number == -1"
    "file_handle_array[closing].inode_number = -1;": "$& file_handle_array[closing].offset = 0;"
    "if (doomed == -1) return;": "$& for (let h = 0; h < MAX_OPEN_FILES; h++) if (file_handle_array[h].inode_number == doomed) { file_handle_array[h].inode_number = -1; file_handle_array[h].offset = 0; }"
    "const from =": "if (nbytes < 0) return -1; $&"
    "const end =": "if (nbytes < 0) return -1; $&"
    "simplefs_readDataBlock(target, block);": "$& if (slot >= blocksFor(inode.file_size)) fill(block, 0, BLOCKSIZE, 0);"
