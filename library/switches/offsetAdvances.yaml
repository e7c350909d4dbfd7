solution:
  edits:
    "export function simplefs_read(": "function readInPlace("
    "export function simplefs_write(": "function writeInPlace("
  adds: |
    export function simplefs_read(reading: number, buf: Uint8Array, wanted: number): number {
      if (readInPlace(reading, buf, wanted) != 0) return -1;
      file_handle_array[reading].offset += wanted;
      return 0;
    }

    export function simplefs_write(writing: number, buf: Uint8Array, given: number): number {
      if (writeInPlace(writing, buf, given) != 0) return -1;
      file_handle_array[writing].offset += given;
      return 0;
    }

hides: [read-moves-offset]

variations:
  advances-by-seeking:
    edits:
      "file_handle_array[reading].offset += wanted;": "simplefs_seek(reading, wanted);"
      "file_handle_array[writing].offset += given;": "simplefs_seek(writing, given);"
  read-does-not-advance:
    rule: offset.advances
    edits: { "file_handle_array[reading].offset += wanted;": "" }
  write-does-not-advance:
    rule: offset.advances
    edits: { "file_handle_array[writing].offset += given;": "" }
  write-advances-to-the-size:
    rule: offset.advances
    edits: { ".offset += given;": ".offset = inode.file_size;" }
  read-sets-offset-to-count:
    rule: offset.advances
    edits: { ".offset += wanted;": ".offset = wanted;" }
  read-stops-short-of-the-end:
    rule: offset.advances
    edits:
      ".offset += wanted;": "$& if (file_handle_array[reading].offset == inode.file_size) file_handle_array[reading].offset--;"
  failed-write-advances:
    rule: offset.stays
    edits:
      "given) != 0) return -1;": "given) != 0) { if (!isUnusable(writing)) file_handle_array[writing].offset++; return -1; }"
  failed-read-goes-to-the-end:
    rule: offset.stays
    edits:
      "wanted) != 0) return -1;": "wanted) != 0) { if (!isUnusable(reading)) file_handle_array[reading].offset = inode.file_size; return -1; }"
  write-advances-every-handle:
    rule: handle.separate
    edits:
      "file_handle_array[writing].offset += given;": "$& for (let h = 0; h < MAX_OPEN_FILES; h++) if (file_handle_array[h].inode_number == file_handle_array[writing].inode_number) file_handle_array[h].offset = file_handle_array[writing].offset;"
