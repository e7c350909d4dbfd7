/* What a program from `repro` may call. It gets only the paragraphs that it needs, in this order.
   Each has a twin in src/repro/runtime, for TypeScript. */

extern struct filehandle_t file_handle_array[MAX_OPEN_FILES];

static int mistakes;

static void expect(const char *what, int got, int expected) {
  printf("  %s: expected %d, got %d%s\n", what, expected, got, got == expected ? "" : "  <-- wrong");
  mistakes += got != expected;
}

/* What each open returned, under the number that check calls it by. Any free handle will do. */
static int opened[MAX_OPEN_FILES];

static void expectHandle(int got) {
  int isHandle = got >= 0 && got < MAX_OPEN_FILES;
  printf("  open returns: expected a handle, got %d%s\n", got, isHandle ? "" : "  <-- wrong");
  mistakes += !isHandle;
}

/* A breakpoint here comes just before the call that went wrong. */
static void announce(const char *call) { puts(call); }

static void printBytes(const char *label, const unsigned char *bytes, int length) {
  printf("    %s \"", label);
  for (int at = 0; at < length; at++) printf(bytes[at] < 32 || bytes[at] > 126 ? "\\x%02x" : "%c", bytes[at]);
  puts("\"");
}

static void expectBytes(const char *what, const void *got, const void *expected, int length) {
  int differs = memcmp(got, expected, length) != 0;
  printf("  %s:%s\n", what, differs ? "  <-- wrong" : "");
  printBytes("expected", expected, length);
  printBytes("got     ", got, length);
  mistakes += differs;
}

static char buffer[1 << 17];

static char *repeat(const char *pattern, int period, int length) {
  memset(buffer, 0, sizeof buffer);
  for (int at = 0; at < length; at++) buffer[at] = pattern[at % period];
  return buffer;
}

/* Fills the buffer with `length` bytes, by repeating a string. */
#define data(pattern, length) repeat(pattern, (int)strlen(pattern), length)

/* Fills the buffer with `length` bytes, by repeating a string literal that may hold zero bytes. */
#define binary(literal, length) repeat(literal, sizeof literal - 1, length)

/* Fills the buffer with "a000....a008....". A capital gives "A000====A008====". */
static char *text(const char *letter, int length) {
  for (int at = 0; at < length;) at += sprintf(buffer + at, "%s%03d%s", letter, at, *letter < 'a' ? "====" : "....");
  memset(buffer + length, 0, sizeof buffer - length);
  return buffer;
}

static char *bufferFrom(int at) { return buffer + at; }

/* Moves the buffer's bytes up, so that a read that writes before them can be found out. */
static char *withRoomBefore(char *bytes) {
  memmove(bytes + 1024, bytes, sizeof buffer - 1024);
  return (char *)memset(bytes, 0xa5, 1024) + 1024;
}

/* Counts the bytes of that room that have changed, and moves the others back. */
static int changedBefore(void) {
  int count = 0;
  for (int at = 0; at < 1024; at++) count += buffer[at] != (char)0xa5;
  memmove(buffer, buffer + 1024, sizeof buffer - 1024);
  return count;
}

extern int DISK_FD;

/* Changes the image directly, as the grader did when it stood in for an operation. */
static void put(int at, const char *bytes, int length) {
  if (pwrite(DISK_FD, bytes, length, at) != length) perror("simplefs");
}

static struct inode_t inodeAt(int number) {
  struct inode_t inode;
  simplefs_readInode(number, &inode);
  return inode;
}

static char *nameOf(int number) {
  static char name[MAX_NAME_STRLEN];
  struct inode_t inode = inodeAt(number);
  return strncpy(name, inode.name, MAX_NAME_STRLEN);
}

static struct superblock_t superblock(void) {
  struct superblock_t found;
  if (pread(DISK_FD, &found, sizeof found, 0) < 0) perror("simplefs");
  return found;
}

static int freeInodes(void) {
  int count = 0;
  for (int number = 0; number < NUM_INODES; number++) count += superblock().inode_freelist[number] == INODE_FREE;
  return count;
}

static int freeBlocks(void) {
  int count = 0;
  for (int block = 0; block < NUM_DATA_BLOCKS; block++) count += superblock().datablock_freelist[block] == DATA_BLOCK_FREE;
  return count;
}

/* Copies out a file's block pointers, those to its data first, and returns their count. */
static int pointersOf(int number, int *pointers) {
  struct inode_t inode = inodeAt(number);
  memcpy(pointers, inode.direct_blocks, sizeof inode.direct_blocks);
#ifdef INDIRECT
  /* The last one leads to a block of further pointers. */
  int last = MAX_FILE_SIZE - 1, listed = BLOCKSIZE / sizeof(int);
  if ((unsigned)pointers[last] < NUM_DATA_BLOCKS) {
    simplefs_readDataBlock(pointers[last], (char *)(pointers + last));
    pointers[last + listed] = inode.direct_blocks[last];
    return MAX_FILE_SIZE + listed;
  }
#endif
  return MAX_FILE_SIZE;
}

static int pointersInUse(int number) {
  int pointers[BLOCKSIZE], count = 0;
  for (int slot = pointersOf(number, pointers); slot--;) count += pointers[slot] != -1;
  return count;
}

/* Blocks that are marked as used and that a file points to. One that is shared counts once. */
static int heldBlocks(void) {
  int pointers[BLOCKSIZE], seen[NUM_DATA_BLOCKS] = {0}, count = 0;
  for (int number = 0; number < NUM_INODES; number++) {
    for (int slot = pointersOf(number, pointers); slot-- && inodeAt(number).status == INODE_IN_USE;) {
      unsigned block = pointers[slot];
      if (block < NUM_DATA_BLOCKS && superblock().datablock_freelist[block] == DATA_BLOCK_USED) count += !seen[block]++;
    }
  }
  return count;
}

/* A file's bytes from `at` on, with zeros from its first missing block. */
static char *contentsOf(int number, int at) {
  static char contents[BLOCKSIZE * BLOCKSIZE];
  int pointers[BLOCKSIZE], count = pointersOf(number, pointers);
  memset(contents, 0, sizeof contents);
  for (int slot = 0; slot < count && (unsigned)pointers[slot] < NUM_DATA_BLOCKS; slot++) {
    simplefs_readDataBlock(pointers[slot], contents + slot * BLOCKSIZE);
  }
  return contents + at;
}
