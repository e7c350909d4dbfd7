solution:
  adds: |
    export function simplefs_rename(oldName: string, newName: string): number {
      if (!isStorable(newName) || findFile(newName) != -1) return -1;
      const renamed = findFile(oldName);
      if (renamed == -1) return -1;
      setName(newName);
      storeInode(renamed);
      return 0; // renamed
    }

variations:
  rename-clears-name-first:
    edits: { "setName(newName);": 'setName(""); storeInode(renamed); $&' }
  rename-keeps-tail-of-name:
    rule: rename.name
    edits: { "setName(newName);": "keepNameTail(newName);" }
  rename-returns-inode:
    rule: rename.name
    edits: { "return 0; // renamed": "return renamed;" }
  rename-rewinds-handles:
    rule: rename.name
    edits:
      "return 0; // renamed": "for (let h = 0; h < MAX_OPEN_FILES; h++) if (file_handle_array[h].inode_number == renamed) file_handle_array[h].offset = 0; $&"
  rename-refuses-deleted-name:
    rule: rename.name
    edits:
      "const renamed =": "for (let n = 0; n < NUM_INODES; n++) { loadInode(n); if (isNamed(newName)) return -1; } $&"
  rename-makes-duplicates:
    rule: rename.taken
    edits: { " || findFile(newName) != -1": "" }
  rename-to-itself-succeeds:
    rule: rename.taken
    edits: { "findFile(newName) != -1": "($& && findFile(newName) != findFile(oldName))" }
  rename-missing-succeeds:
    rule: rename.missing
    edits: { "if (renamed == -1) return -1;": "if (renamed == -1) return 0;" }
  rename-finds-deleted-file:
    rule: rename.missing
    edits:
      "const renamed = findFile(oldName);": "let renamed = findFile(oldName); for (let n = 0; n < NUM_INODES && renamed == -1; n++) { loadInode(n); if (isNamed(oldName)) renamed = n; }"
