# Solutions with one fault each. `edits` maps a piece of base.ts, which must occur once, to what
# takes its place ($& is the piece itself). `rule` is the rule that the fault breaks.

# The mistakes of real solutions that pass the lab's own samples, commonest first.

failed-write-leaks-blocks:
  rule: write.atomic
  edits: { "undo < slot": "0" }
failed-write-keeps-new-bytes:
  rule: write.atomic
  edits:
    "if (!allocate(": "putBytes(offset, buf, least(end, held * BLOCKSIZE) - offset); $&"
size-adds-length:
  rule: write.size
  edits: { "if (end > inode.file_size) inode.file_size = end": "inode.file_size += nbytes" }
write-always-needs-a-block:
  rule: write.blocks
  edits:
    "const held =": "const spare = simplefs_allocDataBlock(); if (spare == -1) return -1; simplefs_freeDataBlock(spare); $&"
overwrite-takes-new-blocks:
  rule: write.blocks
  edits: { "allocate(held,": "allocate(least(held, blocksFor(offset))," }
read-bounded-by-256:
  rule: read.bounds
  edits: { "from + nbytes > inode.file_size": "from + nbytes > MAX_FILE_SIZE * BLOCKSIZE" }
read-bounded-by-blocks:
  rule: read.bounds
  edits:
    { "from + nbytes > inode.file_size": "from + nbytes > blocksFor(inode.file_size) * BLOCKSIZE" }
failed-read-fills-buffer:
  rule: read.bounds
  edits: { "if (from + nbytes >": "getBytes(from, buf, least(nbytes, inode.file_size - from)); $&" }
seek-bounded-by-256:
  rule: seek.bounds
  edits: { "to > inode.file_size": "to > MAX_FILE_SIZE * BLOCKSIZE" }
seek-refuses-256:
  rule: seek.bounds
  edits: { "to > inode.file_size": "$& || to == MAX_FILE_SIZE * BLOCKSIZE" }
lookup-matches-free-inodes:
  rule: delete.name
  edits: { "inode.status == INODE_IN_USE && ": "" }
open-finds-deleted-file:
  rule: delete.name
  edits:
    "const found = findFile(filename);": "let found = findFile(filename); for (let n = 0; n < NUM_INODES && found == -1; n++) { loadInode(n); if (isNamed(filename)) found = n; }"
second-delete-frees-again:
  rule: delete.name
  edits:
    "const doomed = findFile(filename);": "let doomed = findFile(filename); for (let n = 0; n < NUM_INODES && doomed == -1; n++) { loadInode(n); if (isNamed(filename)) doomed = n; }"
write-stops-at-zero-byte:
  rule: data.binary
  edits:
    { "putBytes(offset, buf, nbytes);": "putBytes(offset, buf, least(nbytes, textLength(buf)));" }
read-stops-at-zero-byte:
  rule: data.binary
  edits:
    { "block, skip, count)": "block, skip, least(count, least(textLength(block), BLOCKSIZE)))" }
duplicate-allowed:
  rule: create.duplicate
  edits: { "if (findFile(filename) != -1) return -1;": "" }
duplicate-leaks-inode:
  rule: create.duplicate
  edits:
    {
      "if (findFile(filename) != -1) return -1;": "if (findFile(filename) != -1) { simplefs_allocInode(); return -1; }",
    }
read-adds-terminator:
  rule: read.exact
  edits: { "return 0; // read": "buf[nbytes] = 0; $&" }
unaligned-three-block-write:
  rule: write.data
  edits:
    { "buf, done, length)": "buf, done > BLOCKSIZE ? done - (done % BLOCKSIZE) : done, length)" }
name-matches-longer-one:
  rule: name.exact
  edits: { "at <= nameLength(filename)": "at < nameLength(filename)" }
name-matches-shorter-one:
  rule: name.exact
  edits: { "at <= nameLength(filename)": "at < nameLength(inode.name)" }
reopen-keeps-offset:
  rule: open.entry
  edits: { "file_handle_array[handle].offset = 0;": "" }
second-open-shares-handle:
  rule: open.existing
  edits:
    "for (let turn": "for (let h = 0; h < MAX_OPEN_FILES; h++) if (file_handle_array[h].inode_number == found) return h; $&"
21st-open-returns-20:
  rule: open.limit
  edits: { "return -1; // no handle is free": "return MAX_OPEN_FILES;" }

# create

create-returns-0:
  rule: create.new
  edits: { "return fresh;": "return 0;" }
only-seven-files:
  rule: create.new
  edits: { "const fresh =": "loadInode(6); if (inode.status == INODE_IN_USE) return -1; $&" }
ninth-file-takes-last-inode:
  rule: create.full
  edits:
    { "const fresh =": "let fresh =", "if (fresh == -1) return -1;": "if (fresh == -1) fresh = 7;" }
create-takes-a-block:
  rule: create.inode
  edits: { "setName(filename);": "$& inode.direct_blocks[0] = simplefs_allocDataBlock();" }
name-not-terminated:
  rule: create.inode
  edits: { "setName(filename);": "keepNameTail(filename);" }
duplicate-truncates:
  rule: create.duplicate
  edits:
    {
      "if (findFile(filename) != -1) return -1;": "const old = findFile(filename); if (old != -1) { inode.file_size = 0; storeInode(old); return -1; }",
    }
name-ignores-case:
  rule: name.exact
  edits:
    {
      "charAt(inode.name, at) != charAt(filename, at)": "(charAt(inode.name, at) | 32) != (charAt(filename, at) | 32)",
    }
name-ignores-seventh-byte:
  rule: name.exact
  edits: { "at <= nameLength(filename)": "at <= least(5, nameLength(filename))" }
lookup-stops-at-gap:
  rule: create.duplicate
  edits: { "if (inode.status ==": "if (inode.status != INODE_IN_USE) break; $&" }
lookup-skips-last-inode:
  rule: open.existing
  edits: { "number < NUM_INODES": "number < NUM_INODES - 1" }

# open and close

open-creates:
  rule: open.missing
  edits: { "const found = findFile(filename);": "simplefs_create(filename); $&" }
handle-offset-kept-elsewhere:
  rule: seek.moves
  edits:
    "const from = file_handle_array[handle].offset": "const from = memo[handle]"
    "const offset = file_handle_array[handle].offset": "const offset = memo[handle]"
    "file_handle_array[handle].offset = 0": "memo[handle] = 0"
    "file_handle_array[seeking].offset + nseek": "memo[seeking] + nseek"
    "file_handle_array[seeking].offset = to": "memo[seeking] = to"
open-at-end:
  rule: open.entry
  edits: { ".offset = 0;": ".offset = inode.file_size;" }
only-19-handles:
  rule: open.existing
  edits: { "turn < MAX_OPEN_FILES": "turn < MAX_OPEN_FILES - 1" }
21st-open-steals-a-handle:
  rule: open.limit
  edits: { "return -1; // no handle is free": "file_handle_array[0].inode_number = found; $&" }
handles-counted-not-searched:
  rule: open.existing
  edits:
    "const handle = turn;": "if (memo[0] == MAX_OPEN_FILES) break; const handle = memo[0]++; file_handle_array[handle].inode_number = -1;"
    "file_handle_array[closing].inode_number = -1;": "$& memo[0]--;"
open-rewinds-other-handles:
  rule: handle.separate
  edits:
    "const handle = turn;": "$& if (file_handle_array[handle].inode_number == found) file_handle_array[handle].offset = 0;"
close-does-nothing:
  rule: close.frees
  edits: { "file_handle_array[closing].inode_number = -1;": "" }
close-always-closes-0:
  rule: handle.separate
  edits: { "file_handle_array[closing]": "file_handle_array[0]" }
close-skips-last-handle:
  rule: close.frees
  edits: { "file_handle_array[closing].inode_number = -1;": "if (closing < MAX_OPEN_FILES - 1) $&" }
close-closes-whole-file:
  rule: handle.separate
  edits:
    "file_handle_array[closing].inode_number = -1;": "const n = file_handle_array[closing].inode_number; for (let h = 0; h < MAX_OPEN_FILES; h++) if (file_handle_array[h].inode_number == n) file_handle_array[h].inode_number = -1;"
close-drops-empty-file:
  rule: close.keeps
  edits:
    "file_handle_array[closing].inode_number = -1;": "const n = file_handle_array[closing].inode_number; loadInode(n); if (inode.status == INODE_IN_USE && inode.file_size == 0) simplefs_freeInode(n); $&"

# write

full-file-refuses-overwrite:
  rule: write.fits
  edits: { "const held =": "if (inode.file_size == MAX_FILE_SIZE * BLOCKSIZE) return -1; $&" }
write-returns-count:
  rule: write.fits
  edits: { "return 0; // written": "return nbytes;" }
write-refuses-256:
  rule: write.fits
  edits: { "end > MAX_FILE_SIZE": "end >= MAX_FILE_SIZE" }
write-limit-ignores-offset:
  rule: write.limit
  edits:
    {
      "if (end > MAX_FILE_SIZE * BLOCKSIZE) return -1;": "if (end > MAX_FILE_SIZE * BLOCKSIZE) return nbytes > MAX_FILE_SIZE * BLOCKSIZE ? -1 : 0;",
    }
write-limit-counts-from-size:
  rule: write.fits
  edits: { "end > MAX_FILE_SIZE": "inode.file_size + nbytes > MAX_FILE_SIZE" }
too-long-write-is-partial:
  rule: write.limit
  edits:
    "if (end > MAX_FILE_SIZE * BLOCKSIZE) return -1;": "if (end > MAX_FILE_SIZE * BLOCKSIZE) { putBytes(offset, buf, inode.file_size - offset); return -1; }"
write-truncates:
  rule: write.size
  edits: { "if (end > inode.file_size) inode": "if (blocksFor(end) >= held) inode" }
size-only-with-new-block:
  rule: write.size
  edits: { "if (end > inode.file_size) inode": "if (blocksFor(end) > held) inode" }
extra-block-at-edge:
  rule: write.blocks
  edits: { "blocksFor(end))": "least(quotient(end, BLOCKSIZE) + 1, MAX_FILE_SIZE))" }
write-wipes-rest-of-block:
  rule: write.data
  edits: { "copy(block, start,": "fill(block, start, BLOCKSIZE, 0); $&" }
write-wipes-start-of-block:
  rule: write.data
  edits: { "simplefs_readDataBlock(target, block);": "$& fill(block, 0, start, 0);" }
last-piece-wipes-its-block:
  rule: write.data
  edits:
    { "simplefs_readDataBlock(target, block);": "$& if (done > 0) fill(block, 0, BLOCKSIZE, 0);" }
write-assumes-adjacent-blocks:
  rule: write.data
  edits:
    {
      "const target = inode.direct_blocks[slot];": "const target = least(inode.direct_blocks[0] + slot, 29);",
    }
write-moves-offset:
  rule: write.offset
  edits: { "return 0; // written": "file_handle_array[handle].offset = end; $&" }
failed-write-frees-old-blocks:
  rule: write.atomic
  edits: { "let undo = held": "let undo = 0" }
failed-write-frees-only-last:
  rule: write.atomic
  edits: { "let undo = held": "let undo = slot > held ? slot - 1 : slot" }
failed-write-leaks-block-0:
  rule: write.atomic
  edits: { "undo++) simplefs_free": "undo++) if (inode.direct_blocks[undo] > 0) simplefs_free" }
failed-write-frees-only-two:
  rule: write.atomic
  edits: { "undo < slot": "undo < least(slot, held + 2)" }
failed-fourth-block-sets-size:
  rule: write.atomic
  edits:
    "if (!allocate(held, blocksFor(end))) return -1;": "if (!allocate(held, blocksFor(end))) { if (held == 3) { inode.file_size = end; storeInode(number); } return -1; }"
failed-write-rewinds:
  rule: write.atomic
  edits:
    {
      "blocksFor(end))) return -1;": "blocksFor(end))) { file_handle_array[handle].offset = 0; return -1; }",
    }
append-in-fourth-block-needs-one:
  rule: write.blocks
  edits:
    "const held =": "if (offset == 192 && inode.file_size > 192 && end > inode.file_size) { const spare = simplefs_allocDataBlock(); if (spare == -1) return -1; simplefs_freeDataBlock(spare); } $&"
failed-write-keeps-last-byte:
  rule: write.atomic
  edits:
    "blocksFor(end))) return -1;": "blocksFor(end))) { if (offset == 63 && inode.file_size == 63) { loadInode(number); putBytes(63, buf, 1); inode.file_size = 64; storeInode(number); } return -1; }"
block-29-refused:
  rule: write.fits
  edits:
    "if (inode.direct_blocks[slot] != -1) continue;": "if (inode.direct_blocks[slot] == 29) simplefs_freeDataBlock(29); else $&"
write-spins-on-full-disk:
  rule: run.timeout
  edits:
    "if (inode.direct_blocks[slot] != -1) continue;": "while (inode.direct_blocks[slot] == -1 && held == 2) inode.direct_blocks[slot] = simplefs_allocDataBlock(); $&"
allocation-not-checked:
  rule: write.atomic
  edits: { "if (inode.direct_blocks[slot] != -1) continue;": "continue;" }

# read and seek

read-moves-offset:
  rule: read.unchanged
  edits: { "return 0; // read": "file_handle_array[handle].offset += nbytes; $&" }
handle-checked-against-8:
  rule: read.data
  edits: { "const from =": "if (handle >= NUM_INODES) return -1; $&" }
read-refuses-last-byte:
  rule: read.data
  edits: { "from + nbytes > inode": "from + nbytes >= inode" }
read-bound-ignores-offset:
  rule: read.bounds
  edits:
    "if (from + nbytes > inode.file_size) return -1;": "if (nbytes > inode.file_size) return -1; nbytes = least(nbytes, blocksFor(inode.file_size) * BLOCKSIZE - from);"
read-copies-to-block-end:
  rule: read.exact
  edits: { "block, skip, count)": "block, skip, BLOCKSIZE - skip)" }
read-copies-from-block-start:
  rule: run.crash
  edits:
    "copy(buf, got, block, skip, count);": "copy(buf, got - skip, block, 0, skip + count);"
read-assumes-adjacent-blocks:
  rule: read.data
  edits:
    "inode.direct_blocks[quotient(offset + got, BLOCKSIZE)]": "least(inode.direct_blocks[0] + quotient(offset + got, BLOCKSIZE), 29)"
read-misplaces-third-block:
  rule: read.data
  edits: { "copy(buf, got,": "copy(buf, got > BLOCKSIZE ? got - (got % BLOCKSIZE) : got," }
size-remembered-at-open:
  rule: read.data
  edits:
    "return handle;": "memo[handle] = inode.file_size; $&"
    "return 0; // written": "memo[handle] = inode.file_size; $&"
    "from + nbytes > inode.file_size": "from + nbytes > memo[handle]"
seek-is-absolute:
  rule: seek.moves
  edits: { "file_handle_array[seeking].offset + nseek": "nseek" }
seek-returns-offset:
  rule: seek.moves
  edits: { "return 0; // moved": "return to;" }
seek-refuses-size:
  rule: seek.bounds
  edits: { "to > inode.file_size": "(to > 0 && to >= inode.file_size)" }
seek-allows-257:
  rule: seek.bounds
  edits: { "to > inode.file_size": "(to > inode.file_size && inode.file_size < 256)" }
seek-refuses-0:
  rule: seek.bounds
  edits: { "to < 0": "to <= 0" }
seek-goes-below-0:
  rule: seek.bounds
  edits: { "to < 0 || ": "" }
failed-seek-stops-at-the-end:
  rule: seek.bounds
  edits:
    {
      "if (to < 0": "if (to > inode.file_size) file_handle_array[seeking].offset = inode.file_size; $&",
    }

# delete

delete-leaks-blocks:
  rule: delete.frees
  edits: { "slot < MAX_FILE_SIZE": "slot < 0" }
delete-leaks-partial-block:
  rule: delete.frees
  edits: { "slot < MAX_FILE_SIZE": "slot < quotient(inode.file_size, BLOCKSIZE)" }
delete-leaks-fourth-block:
  rule: delete.frees
  edits: { "slot < MAX_FILE_SIZE": "slot < MAX_FILE_SIZE - 1" }
delete-leaks-full-file:
  rule: delete.frees
  edits: { "slot < MAX_FILE_SIZE": "slot < blocksFor(inode.file_size % 256)" }
delete-rewinds-a-handle:
  rule: handle.separate
  edits: { "simplefs_freeInode(doomed);": "$& file_handle_array[doomed].offset = 0;" }
delete-leaks-block-0:
  rule: delete.frees
  edits: { "inode.direct_blocks[slot] >= 0": "inode.direct_blocks[slot] > 0" }
delete-frees-unused-slots:
  rule: run.crash
  edits: { "if (inode.direct_blocks[slot] >= 0) ": "" }
delete-missing-takes-last:
  rule: delete.missing
  edits:
    "const doomed = findFile(filename);": "let doomed = findFile(filename); if (doomed == -1) { loadInode(0); if (inode.status == INODE_IN_USE) doomed = 0; }"

# Something remembered goes stale when another handle writes, or the file is deleted.

read-size-remembered-at-first-use:
  rule: read.data
  edits:
    "return handle;": "memo[handle] = 0; $&"
    "return 0; // written": "memo[handle] = 0; $&"
    "if (from + nbytes > inode.file_size)": "if (memo[handle] == 0) memo[handle] = inode.file_size; if (from + nbytes > memo[handle])"
seek-size-remembered-at-first-use:
  rule: seek.moves
  edits:
    "return handle;": "memo[handle] = 0; $&"
    "return 0; // written": "memo[handle] = 0; $&"
    "if (to < 0 || to > inode.file_size)": "if (memo[seeking] == 0) memo[seeking] = inode.file_size; if (to < 0 || to > memo[seeking])"
write-size-remembered-until-seek:
  rule: write.size
  edits:
    "return handle;": "memo[handle] = inode.file_size; $&"
    "return 0; // moved": "memo[seeking] = inode.file_size; $&"
    "if (end > inode.file_size) inode.file_size = end;": "if (end > memo[handle]) memo[handle] = end; inode.file_size = memo[handle];"
read-block-cached-for-handle:
  rule: read.data
  edits:
    "return handle;": "memo[1] = 0; $&"
    "const from =": "if (memo[0] != handle) memo[1] = 0; memo[0] = handle; $&"
    "const end =": "if (memo[0] == handle) memo[1] = 0; $&"
    "simplefs_readDataBlock(source, block);": "$& for (let at = 0; at < BLOCKSIZE; at++) if (memo[1] == source + 1) block[at] = memo[64 + at]; else memo[64 + at] = block[at]; memo[1] = source + 1;"
write-block-cached-for-handle:
  rule: write.data
  edits:
    "return handle;": "memo[handle] = 0; $&"
    "const end =": "memo[20] = handle; $&"
    "simplefs_readDataBlock(target, block);": "$& if (memo[20] == 1 && memo[1] == target + 1) for (let at = 0; at < BLOCKSIZE; at++) block[at] = memo[64 + at];"
    "done += length;": "$& if (memo[20] == 1) { memo[1] = target + 1; for (let at = 0; at < BLOCKSIZE; at++) memo[64 + at] = block[at]; }"
read-size-outlives-file:
  rule: read.bounds
  edits:
    "return 0; // written": "memo[number + 1] = inode.file_size; $&"
    "if (from + nbytes > inode.file_size)": "if (inode.file_size == 0 && from + nbytes <= memo[file_handle_array[handle].inode_number + 1]) return 0; $&"
seek-size-outlives-file:
  rule: seek.bounds
  edits:
    "return 0; // written": "memo[number + 1] = inode.file_size; $&"
    "to > inode.file_size": "to > (inode.file_size > 0 ? inode.file_size : memo[file_handle_array[seeking].inode_number + 1])"
last-opened-name-outlives-file:
  rule: delete.name
  edits:
    "const found = findFile(filename);": "let found = findFile(filename); let same = memo[8] > 0 ? 1 : 0; for (let at = 0; at < 8; at++) if (memo[at] != charAt(filename, at)) same = 0; if (found == -1 && same) { loadInode(memo[8] - 1); if (inode.status == INODE_IN_USE) found = memo[8] - 1; }"
    "return handle;": "for (let at = 0; at < 8; at++) memo[at] = charAt(filename, at); memo[8] = found + 1; $&"

# A call that rightly fails spoils a later one.

full-disk-remembered:
  rule: write.fits
  edits:
    "const held =": "if (memo[0] && blocksFor(end) > blocksFor(inode.file_size)) return -1; $&"
    "for (let undo": "if (slot == held && slot < 3) memo[0] = 1; $&"
failed-write-leaves-its-end:
  rule: seek.bounds
  edits:
    "return handle;": "memo[handle] = 0; $&"
    "const held =": "memo[handle] = end; $&"
    "return 0; // written": "memo[handle] = 0; $&"
    "to > inode.file_size": "($& && to > memo[seeking])"
failed-write-is-saved-by-close:
  rule: close.keeps
  edits:
    "const held =": "memo[handle] = end; $&"
    "return 0; // written": "memo[handle] = 0; $&"
    "file_handle_array[closing].inode_number = -1;": "if (memo[closing]) { loadInode(file_handle_array[closing].inode_number); inode.file_size = memo[closing]; storeInode(file_handle_array[closing].inode_number); memo[closing] = 0; } $&"
failed-read-blocks-writes:
  rule: write.fits
  edits:
    "return handle;": "memo[handle] = 0; $&"
    "if (from + nbytes > inode.file_size)": "memo[handle] = from + nbytes > inode.file_size ? 1 : 0; $&"
    "const end =": "if (memo[handle]) return -1; $&"
failed-seek-misplaces-write:
  rule: write.data
  edits:
    "return handle;": "memo[handle] = 0; $&"
    "if (to < 0": "memo[seeking] = to > inode.file_size ? 1 : 0; $&"
    "putBytes(offset, buf, nbytes);": "putBytes(memo[handle] ? 0 : offset, buf, nbytes);"
full-inode-table-remembered:
  rule: create.new
  edits:
    "const fresh =": "if (memo[0]) return -1; $&"
    "if (fresh == -1) return -1;": "if (fresh == -1) { memo[0] = 1; return -1; }"
21st-open-is-counted:
  rule: open.existing
  edits:
    "for (let turn": "if (memo[0]++ >= MAX_OPEN_FILES) return -1; $&"
    "file_handle_array[closing].inode_number = -1;": "$& memo[0]--;"

# Blocks that are taken for neighbours, and the disk's last block.

undo-assumes-adjacent-blocks:
  rule: write.atomic
  edits:
    "simplefs_freeDataBlock(inode.direct_blocks[undo]);": "simplefs_freeDataBlock(inode.direct_blocks[held] + undo - held);"
undo-leaks-block-29:
  rule: write.atomic
  edits:
    "undo++) simplefs_free": "undo++) if (inode.direct_blocks[undo] < 29 || inode.direct_blocks[undo] == inode.direct_blocks[held] + undo - held) simplefs_free"
read-assumes-adjacent-after-second:
  rule: read.data
  edits:
    "const source = inode.direct_blocks[quotient(offset + got, BLOCKSIZE)];": "const nth = quotient(offset + got, BLOCKSIZE); const source = nth == 2 && got > 0 ? least(inode.direct_blocks[1] + 1, 29) : inode.direct_blocks[nth];"
read-assumes-rising-blocks:
  rule: read.data
  edits:
    "const skip =": "if (got > 0 && source < memo[0]) break; memo[0] = source; $&"
read-skips-block-29:
  rule: read.data
  edits: { "const skip =": "if (source >= 29) break; $&" }

# Zeros that are taken to be there already.

zeros-not-written-to-new-block:
  rule: data.binary
  edits:
    "simplefs_writeDataBlock(target, block);": "let any = 0; for (let at = 0; at < length; at++) any |= buf[done + at]; if (any || slot < blocksFor(inode.file_size)) $&"
zero-bytes-skipped-past-the-end:
  rule: data.binary
  edits:
    "copy(block, start, buf, done, length);": "for (let at = 0; at < length; at++) if (buf[done + at] || offset + done + at < inode.file_size) block[start + at] = buf[done + at];"
block-of-zeros-not-written:
  rule: data.binary
  edits:
    "simplefs_writeDataBlock(target, block);": "let any = 0; for (let at = 0; at < length; at++) any |= buf[done + at]; if (any || length < BLOCKSIZE) $&"
block-of-zeros-not-read:
  rule: data.binary
  edits:
    "copy(buf, got, block, skip, count);": "let any = 0; for (let at = 0; at < BLOCKSIZE; at++) any |= block[at]; if (any) $&"

# Numbers that are kept in too few bits.

seek-lands-in-16-bits:
  rule: seek.bounds
  edits: { "file_handle_array[seeking].offset + nseek": "($&) & 65535" }
seek-back-in-16-bits:
  rule: seek.bounds
  edits: { ".offset + nseek": ".offset + (nseek < 0 ? -(-nseek & 65535) : nseek)" }

# One operation leans on another, or has a search of its own.

create-looks-by-opening:
  rule: create.duplicate
  edits:
    "if (findFile(filename) != -1) return -1;": "const probe = simplefs_open(filename); if (probe != -1) { simplefs_close(probe); return -1; }"
duplicate-leaks-handle:
  rule: open.existing
  edits:
    "if (findFile(filename) != -1) return -1;": "if (findFile(filename) != -1) { simplefs_open(filename); return -1; }"
delete-looks-by-opening:
  rule: delete.frees
  edits:
    "if (doomed == -1) return;": "const probe = simplefs_open(filename); if (probe == -1) return; simplefs_close(probe);"
name-ignores-third-byte:
  rule: name.exact
  edits:
    "charAt(inode.name, at) != charAt(filename, at)": "$& && (at != 2 || nameLength(filename) < 4)"
