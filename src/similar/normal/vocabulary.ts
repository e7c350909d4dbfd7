// The names that a student does not choose, and so cannot change.

const words = (text: string): Set<string> => new Set(text.trim().split(/\s+/));

const DISK_FUNCTION =
  /^simplefs_(formatDisk|dump|(alloc|free|read|write)(Inode|DataBlock|SuperBlock))$/;

const DISK_NAMES = words(`
  BLOCKSIZE NUM_BLOCKS NUM_DATA_BLOCKS NUM_INODE_BLOCKS NUM_INODES NUM_INODES_PER_BLOCK MAX_FILE_SIZE
  MAX_FILES MAX_OPEN_FILES MAX_NAME_STRLEN INODE_FREE INODE_IN_USE DATA_BLOCK_FREE DATA_BLOCK_USED
  file_handle_array DISK_FD inode_t filehandle_t superblock_t`);

/** Calls that change nothing which a solution depends on. Prints are among them. */
const HARMLESS = words(`
  printf fprintf puts fputs putchar perror fflush assert malloc calloc strlen strnlen strcmp strncmp
  memcmp strdup abs ceil floor fmin fmax Number String Boolean Array Uint8Array Int32Array DataView
  Map Set Error TextEncoder TextDecoder`);

/** Objects whose methods are all harmless. */
const HARMLESS_OBJECTS = words("console Math Number String Array Uint8Array Date JSON");

/** Calls that change only what one argument points to, and which argument that is. */
const WRITERS = new Map<string, number>([
  ...[
    ...words(`memcpy memmove memset bzero strcpy strncpy strcat strncat sprintf snprintf free`),
  ].map((name): [string, number] => [name, 0]),
  ["simplefs_readInode", 1],
  ["simplefs_readDataBlock", 1],
  ["simplefs_readSuperBlock", 0],
]);

const MEMBERS = words(`
  status name file_size direct_blocks offset inode_number inode_freelist datablock_freelist
  length set subarray slice fill push pop shift unshift splice concat map filter forEach find findIndex
  indexOf includes some every reduce from keys entries get has add min max floor ceil trunc buffer`);

/** Any `simplefs_` function that is not the disk layer's, so that a lab may add its own. */
export function isOperation(name: string): boolean {
  return name.startsWith("simplefs_") && !DISK_FUNCTION.test(name);
}

/** These stay the lab's even in a solution that has pasted in their definitions. */
export function isDiskName(name: string): boolean {
  return DISK_NAMES.has(name) || DISK_FUNCTION.test(name);
}

export function isLibraryName(name: string): boolean {
  return HARMLESS.has(name) || HARMLESS_OBJECTS.has(name) || WRITERS.has(name);
}

export const isHarmless = (name: string): boolean => HARMLESS.has(name);
export const isHarmlessObject = (name: string): boolean => HARMLESS_OBJECTS.has(name);
export const argumentWrittenBy = (name: string): number | undefined => WRITERS.get(name);
export const isBuiltinMember = (name: string): boolean => MEMBERS.has(name);
