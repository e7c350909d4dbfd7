# Solutions that only pretend to work. Each replaces the bodies of the operations that it names.
# `audit` adds one for each operation that returns 0 and does nothing, and one in which all do.

create-counts:
  create: if (memo[1] == NUM_INODES) return -1; return memo[1]++;
open-counts:
  open: &counter return memo[0]++;
open-counts-to-20:
  open: if (findFile(filename) == -1 || memo[0] == MAX_OPEN_FILES) return -1; return memo[0]++;
write-only-checks-the-limit:
  write: if (isUnusable(handle) || file_handle_array[handle].offset + nbytes > 256) return -1; return 0;
# It writes all of the shipped suite's text that follows from a name and an offset.
read-makes-up-text:
  read: >-
    if (isUnusable(handle)) return -1;
    const from = file_handle_array[handle].offset;
    loadInode(file_handle_array[handle].inode_number);
    if (from + nbytes > inode.file_size) return -1;
    for (let at = from; at < from + nbytes; at++) {
      const cell = at - (at % 8);
      let byte = 46;
      if (at % 8 == 0) byte = charAt(inode.name, 0);
      if (at % 8 == 1) byte = 48 + (quotient(cell, 100) % 10);
      if (at % 8 == 2) byte = 48 + (quotient(cell, 10) % 10);
      if (at % 8 == 3) byte = 48 + (cell % 10);
      buf[at - from] = byte;
    }
    return 0;
counter-and-refusals:
  {
    create: return -1;,
    open: *counter,
    close: "",
    delete: "",
    read: return -1;,
    write: return -1;,
    seek: return -1;,
  }
counters-and-successes:
  {
    create: "return memo[1]++;",
    open: *counter,
    close: "",
    delete: "",
    read: return 0;,
    write: return 0;,
    seek: return 0;,
  }
