/* What the testcases in this folder call. It is no part of your solution, so leave it as it is.

   A testcase says what each call must return, and what it must do to the files and the handles. The
   first mistake is noted, and the testcase fails once a mistake reaches something that it is judged
   by. So it passes and fails as the testcase of the same name does in grading. */
#ifndef SIMPLEFS_CHECK_H
#define SIMPLEFS_CHECK_H

#include <stdarg.h>

#include "../.checker/simplefs-disk.h"

{{helpers}}

/* The ways in which a call can go wrong. */
enum aspect {
  REFUSAL,
  RESULT,
  DATA,
  BEYOND,
  FILES,
  SIZE,
  LAYOUT,
  OWN_HANDLE,
  OTHER_HANDLE,
  ASPECTS
};

struct situation {
  const char *operation;
  /* A bit for each aspect in which a mistake fails the testcase at once. */
  int judged;
  const char *rules[ASPECTS];
};

{{rules}}

struct call {
  int number;
  const char *words;
  const struct situation *situation;
  /* Where the solution's prints during this call start and end, when they go to a file. */
  long printsFrom, printsTo;
};

/* How a testcase went. "make check" reads it from another process, also after a crash. */
static struct outcome {
  enum { RUNNING, PASSED, FAILED } verdict;
  struct call current, wrong;
  const char *rule;
  char difference[400];
} ownOutcome, *outcome = &ownOutcome;

/* ---- What the files and the handles should be ---- */

static struct expectedFile {
  const char *name, *contents;
  int size;
} expectedFiles[NUM_INODES];

static struct {
  const char *name;
  int offset;
} expectedHandles[MAX_OPEN_FILES];

static struct expectedFile *expectedFile(const char *name) {
  for (struct expectedFile *file = expectedFiles; file < expectedFiles + NUM_INODES; file++) {
    if (name ? file->name && strncmp(file->name, name, MAX_NAME_STRLEN) == 0 : !file->name)
      return file;
  }
  return NULL;
}

#define fileHolds(name, literal) expectContents(name, literal, sizeof literal - 1)
static void expectContents(const char *name, const char *contents, int size) {
  *expectedFile(expectedFile(name) ? name : NULL) = (struct expectedFile){name, contents, size};
}

static void fileIsGone(const char *name) { expectedFile(name)->name = NULL; }

static void handleIsAt(int handle, const char *name, int offset) {
  expectedHandles[handle].name = name;
  expectedHandles[handle].offset = offset;
}

static void handleIsClosed(int handle) { handleIsAt(handle, NULL, 0); }

/* ---- Mistakes ---- */

/* Prints words in lines that fit a terminal. Lines after the first are indented further. */
static void say(int indent, const char *format, ...) {
  char words[4000];
  va_list values;
  va_start(values, format);
  vsnprintf(words, sizeof words, format, values);
  va_end(values);
  for (char *line = words; *line;) {
    int margin = indent && line > words ? indent + 2 : indent, length = strlen(line);
    if (length > 79 - margin) {
      for (length = 79 - margin; length > 20 && line[length] != ' ';) length--;
    }
    printf("%*s%.*s\n", margin, "", length, line);
    line += length + (line[length] == ' ');
  }
}

static void printMistake(const struct outcome *failed) {
  if (failed->wrong.number) say(2, "Call %d, %s:", failed->wrong.number, failed->wrong.words);
  say(4, "%s.", failed->difference);
  if (failed->rule) say(2, "Rule %s", failed->rule);
}

static void stop(void) {
  outcome->verdict = FAILED;
  if (outcome == &ownOutcome) {
    puts("FAILED");
    printMistake(outcome);
  }
  exit(1);
}

/* Notes a mistake, unless an earlier one may have caused it. Returns 1. */
static int mistake(enum aspect aspect, const char *format, ...) {
  if (outcome->rule) return 1;
  outcome->wrong = outcome->current;
  outcome->wrong.printsTo = lseek(STDOUT_FILENO, 0, SEEK_CUR);
  outcome->rule = outcome->current.situation->rules[aspect];
  va_list values;
  va_start(values, format);
  vsnprintf(outcome->difference, sizeof outcome->difference, format, values);
  va_end(values);
  return 1;
}

static int isJudged(enum aspect aspect) { return outcome->current.situation->judged >> aspect & 1; }

/* Up to 8 bytes, quoted. It has room for two at a time. */
static const char *excerpt(const char *bytes, int length) {
  static char texts[2][48];
  static int turn;
  char *start = texts[turn++ % 2], *end = start + sprintf(start, "\"");
  for (int at = 0; at < length && at < 8; at++) {
    unsigned char byte = bytes[at];
    end += sprintf(end, byte < 32 || byte > 126 ? "\\x%02x" : "%c", byte);
  }
  strcpy(end, length > 8 ? "\"..." : "\"");
  return start;
}

/* The index of the first byte that differs, or `length`. */
static int firstDifference(const char *one, const char *other, int length) {
  int at = 0;
  while (at < length && one[at] == other[at]) at++;
  return at;
}

/* ---- The disk. Any free inode or block will do, and so will any bytes past a file's end. ---- */

static int inodeNamed(const char *name) {
  for (int number = 0; number < NUM_INODES; number++) {
    if (inodeAt(number).status == INODE_IN_USE &&
        strncmp(nameOf(number), name, MAX_NAME_STRLEN) == 0)
      return number;
  }
  return -1;
}

static int wrongFiles(void) {
  for (struct expectedFile *file = expectedFiles; file < expectedFiles + NUM_INODES; file++) {
    if (!file->name) continue;
    int number = inodeNamed(file->name);
    if (number < 0)
      return mistake(FILES, "there should be a file \"%s\", and no inode in use has that name",
                     file->name);
    int size = inodeAt(number).file_size;
    if (size != file->size)
      return mistake(SIZE, "the size of \"%s\" should be %d, and is %d", file->name, file->size,
                     size);
  }
  for (int number = 0; number < NUM_INODES; number++) {
    struct inode_t inode = inodeAt(number);
    if (inode.status != INODE_IN_USE) continue;
    if (!expectedFile(inode.name))
      return mistake(FILES, "there should be no file \"%.8s\", and inode %d holds one", inode.name,
                     number);
    if (inodeNamed(inode.name) != number)
      return mistake(LAYOUT, "afterwards two inodes are named \"%.8s\"", inode.name);
  }
  return 0;
}

/* Counts in `owners` the pointers that lead to each block. */
static int wrongPointers(int number, int *owners) {
  struct inode_t inode = inodeAt(number);
  int pointers[BLOCKSIZE], count = pointersOf(number, pointers), last = MAX_FILE_SIZE - 1;
  int needed = (inode.file_size + BLOCKSIZE - 1) / BLOCKSIZE, hasList = count > MAX_FILE_SIZE;
  for (int step = 0; step < count; step++) {
    /* The pointer to an indirect block comes last in `pointers`, and is looked at first. */
    int slot = hasList ? (step + count - 1) % count : step, isList = hasList && slot == count - 1;
    int isEntry = hasList && !isList && slot >= last, index = isList    ? last
                                                              : isEntry ? slot - last
                                                                        : slot;
    int block = pointers[slot], isNeeded = (isList ? last : slot) < needed;
    if (isNeeded ? (unsigned)block >= NUM_DATA_BLOCKS : block != -1) {
      return mistake(
          LAYOUT,
          isEntry ? "afterwards entry %d of the indirect block of \"%.8s\" is %d, but at size %d "
                    "it must be %s"
                  : "afterwards direct_blocks[%d] of \"%.8s\" is %d, but at size %d it must be %s",
          index, inode.name, block, inode.file_size, isNeeded ? "a block's number" : "-1");
    }
    if (isNeeded) owners[block]++;
  }
  return 0;
}

static int wrongLayout(void) {
  struct superblock_t lists = superblock();
  int owners[NUM_DATA_BLOCKS] = {0};
  if (memcmp(lists.name, "simplefs", MAX_NAME_STRLEN) != 0)
    return mistake(LAYOUT, "afterwards the superblock is overwritten");
  for (int number = 0; number < NUM_INODES; number++) {
    int status = inodeAt(number).status;
    if (status != lists.inode_freelist[number] ||
        (status != INODE_FREE && status != INODE_IN_USE)) {
      return mistake(LAYOUT,
                     "afterwards inode %d is %s in the free list, but its status does not say so",
                     number, lists.inode_freelist[number] == INODE_FREE ? "free" : "in use");
    }
    if (status == INODE_IN_USE && wrongPointers(number, owners)) return 1;
  }
  for (int block = 0; block < NUM_DATA_BLOCKS; block++) {
    if (owners[block] > 1)
      return mistake(LAYOUT, "afterwards data block %d is used more than once", block);
    if (lists.datablock_freelist[block] == (owners[block] ? DATA_BLOCK_USED : DATA_BLOCK_FREE))
      continue;
    return mistake(
        LAYOUT, "afterwards data block %d is %s", block,
        owners[block] ? "free, but a file points to it" : "allocated, but no file points to it");
  }
  return 0;
}

static int wrongContents(void) {
  for (struct expectedFile *file = expectedFiles; file < expectedFiles + NUM_INODES; file++) {
    if (!file->name) continue;
    const char *contents = contentsOf(inodeNamed(file->name), 0);
    int at = firstDifference(contents, file->contents, file->size);
    if (at == file->size) continue;
    return mistake(DATA, "from byte %d \"%s\" should hold %s, and holds %s", at, file->name,
                   excerpt(file->contents + at, file->size - at),
                   excerpt(contents + at, file->size - at));
  }
  return 0;
}

static int wrongDisk(void) { return wrongFiles() || wrongLayout() || wrongContents(); }

/* ---- The handles ---- */

/* A solution may keep its open files in a table of its own, except where a testcase sets this. */
static int needsHandleArray;
static int opens, hasOwnTable, ownHandle;

static void checkHandle(int handle) {
  const char *name = expectedHandles[handle].name;
  if (!name || (unsigned)opened[handle] >= MAX_OPEN_FILES || inodeNamed(name) < 0) return;
  struct filehandle_t *entry = &file_handle_array[opened[handle]];
  enum aspect aspect = opened[handle] == ownHandle ? OWN_HANDLE : OTHER_HANDLE;
  int offset = expectedHandles[handle].offset;
  if (entry->inode_number != inodeNamed(name)) {
    mistake(aspect, "file_handle_array[%d] should have inode %d, which is \"%s\", and has %d",
            opened[handle], inodeNamed(name), name, entry->inode_number);
    stop();
  }
  if (entry->offset != offset && isJudged(aspect)) {
    mistake(aspect, "the offset in file_handle_array[%d] should be %d, and is %d", opened[handle],
            offset, entry->offset);
    stop();
  }
  /* Other testcases are about that mistake. This one puts the offset back, and goes on. */
  entry->offset = offset;
}

/* ---- Calls ---- */

static const char *lastName;

/* As in grading, a name is a copy that may be changed, with zeros after it. */
static char *givenName(const char *name) {
  static char copies[2][1 << 15];
  static int turn;
  lastName = name;
  return strncpy(copies[turn++ % 2], name, sizeof *copies - 1);
}

static int givenHandle(int handle) { return ownHandle = handle; }

{{operations}}

static void checkLastCall(void) {
  if (!outcome->current.number) return;
  if (!outcome->rule) wrongDisk();
  for (int handle = 0; handle < MAX_OPEN_FILES && !hasOwnTable; handle++) checkHandle(handle);
}

static void begin(const char *words, const struct situation *situation) {
  checkLastCall();
  int number = outcome->current.number + 1;
  if (outcome == &ownOutcome) {
    /* With no buffer, a crash loses no output. */
    if (number == 1) setbuf(stdout, NULL);
    printf("Call %d, %s\n", number, words);
  }
  outcome->current = (struct call){number, words, situation, lseek(STDOUT_FILENO, 0, SEEK_CUR), -1};
  ownHandle = -1;
}

static void wrongResult(int got, const char *wanted, const char *reason) {
  enum aspect aspect = got == -1 ? REFUSAL : RESULT;
  mistake(aspect, "it should %s%s%s, and returned %d", wanted, *reason ? ", since " : "", reason,
          got);
  if (isJudged(aspect)) stop();
}

static void returns(int got, int expected, const char *reason) {
  if (got == expected) return;
  char wanted[32];
  sprintf(wanted, expected == -1 ? "fail with %d" : "return %d", expected);
  wrongResult(got, wanted, reason);
}

/* Any free number will do, unless the testcase prints it. */
#define ANY (-1)

static void returnsInode(int got, int expected) {
  if (expected != ANY) returns(got, expected, "that is the lowest free inode");
  /* If the file is missing, the look at the disk says so. */
  int inode = inodeNamed(lastName);
  if (got < 0 || (inode >= 0 && got != inode))
    wrongResult(got, "return the new inode's number", "");
}

static void returnsHandle(int got, int expected, const char *reason) {
  if (expected != ANY) returns(got, expected, "that is the lowest free handle");
  int isFree = (unsigned)got < MAX_OPEN_FILES;
  for (int handle = 0; handle < MAX_OPEN_FILES; handle++)
    isFree &= !expectedHandles[handle].name || opened[handle] != got;
  if (!isFree)
    wrongResult(got, "return an unused handle from 0 to 19", reason);
  else if (opens++ == 0)
    hasOwnTable = !needsHandleArray && file_handle_array[got].inode_number == -1;
  ownHandle = got;
}

static char afterRead[sizeof buffer];

/* `original` fills the buffer again as it was before the read. */
#define bufferHolds(literal, original, room) \
  (keepBuffer(room), checkBuffer(literal, sizeof literal - 1, original, room))
static void keepBuffer(int room) {
  if (changedBefore()) {
    mistake(BEYOND, "it wrote before the start of the buffer");
    stop();
  }
  memcpy(afterRead, buffer, room);
}

static void checkBuffer(const char *expected, int count, const char *original, int room) {
  int at = firstDifference(afterRead, expected, count);
  if (at < count) {
    mistake(DATA, "from byte %d the buffer should hold %s, and holds %s", at,
            excerpt(expected + at, count - at), excerpt(afterRead + at, count - at));
    if (isJudged(DATA)) stop();
  }
  at = count + firstDifference(afterRead + count, original + count, room - count);
  if (at < room) {
    mistake(BEYOND, "it should leave the buffer alone from byte %d on, and set byte %d to %s",
            count, at, excerpt(afterRead + at, 1));
    if (isJudged(BEYOND)) stop();
  }
}

static void judgeDisk(void) {
  checkLastCall();
  if (outcome->current.number && wrongDisk()) stop();
}

static int finish(void) {
  checkLastCall();
  outcome->verdict = PASSED;
  if (outcome == &ownOutcome) puts("PASSED");
  return 0;
}

#endif
