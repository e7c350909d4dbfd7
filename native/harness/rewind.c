/* Puts a process's private memory back as it was when the solution had just been loaded: its statics,
   its heap and the C library's own. That undoes accidents. A solution that means to can still keep
   data, which is why hidden testcases get a process of their own. */
#include "harness.h"

#if defined(__linux__) && !defined(SIMPLEFS_SANITIZE)
#include <sys/syscall.h>

enum { MOST_SCRATCHES = 2, MOST_REGIONS = 64, MOST_BYTES = 4 * MEGABYTE };

/* In a mapping that is made after the regions are listed, and is then read-only. */
static const struct mark {
  void *heap_end;
  char *stack_bottom;
  int count;
  struct region {
    char *start;
    size_t length;
    int is_scratch;
  } regions[MOST_REGIONS];
  char bytes[];
} *mark;

/* Large mappings that start as zeros and are hardly touched. They are dropped, and not copied. */
static char *scratches[MOST_SCRATCHES];

void note_scratch(char *start) {
  for (int at = 0; at < MOST_SCRATCHES && start; at++) {
    if (!scratches[at]) scratches[at] = start, start = NULL;
  }
}

static int is_scratch(const char *start) {
  for (int at = 0; at < MOST_SCRATCHES; at++) {
    if (scratches[at] == start) return 1;
  }
  return 0;
}

/* Before the process is confined, since it then can open nothing. */
int open_memory_map(void) { return open("/proc/self/maps", O_RDONLY); }

static int list_regions(int map, struct mark *into, size_t *total) {
  char text[16384];
  size_t length = 0;
  for (ssize_t count; (count = read(map, text + length, sizeof text - 1 - length)) > 0;) length += count;
  if (close(map) != 0 || length == 0 || length == sizeof text - 1) return 0;
  text[length] = '\0';

  for (char *line = text, *next; (next = strchr(line, '\n')); line = next + 1) {
    char *rest, *start = (char *)strtoull(line, &rest, 16), *end = (char *)strtoull(rest + 1, &rest, 16);
    if (rest[2] != 'w' || rest[4] != 'p') continue;
    if (start <= text && text < end) {
      into->stack_bottom = end - STACK_BYTES;
      continue;
    }
    if (into->count == MOST_REGIONS) return 0;
    into->regions[into->count++] = (struct region){start, end - start, is_scratch(start)};
    if (!is_scratch(start)) *total += end - start;
  }
  return into->stack_bottom && *total <= MOST_BYTES;
}

/* Returns 0 if this process cannot be put back. */
int mark_memory(int map) {
  struct mark found = {.heap_end = (void *)syscall(SYS_brk, 0)};
  size_t size = sizeof found;
  if (!list_regions(map, &found, &size)) return 0;
  int flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_POPULATE;
  struct mark *made = mmap(NULL, size, PROT_READ | PROT_WRITE, flags, -1, 0);
  if (made == MAP_FAILED) return 0;
  *made = found;
  mark = made;
  char *copy = made->bytes;
  for (const struct region *each = found.regions; each < found.regions + found.count; each++) {
    if (!each->is_scratch) copy = mempcpy(copy, each->start, each->length);
  }
  return mprotect(made, size, PROT_READ) == 0;
}

void rewind_memory(void) {
  const struct mark *saved = mark;
  if ((void *)syscall(SYS_brk, saved->heap_end) != saved->heap_end) _exit(1);
  const char *copy = saved->bytes;
  for (const struct region *each = saved->regions; each < saved->regions + saved->count; each++) {
    if (each->is_scratch) {
      if (madvise(each->start, each->length, MADV_DONTNEED) != 0) _exit(1);
      continue;
    }
    memcpy(each->start, copy, each->length);
    copy += each->length;
  }
  /* Each call starts by clearing the stack near it. What lies deeper is dropped, and reads as zero. */
  uintptr_t page = getpagesize(), here = (uintptr_t)__builtin_frame_address(0);
  char *deep = (char *)((here - SCRUBBED_BYTES / 2) & -page);
  madvise(saved->stack_bottom, deep - saved->stack_bottom, MADV_DONTNEED);
}

#else

void note_scratch(char *start) { (void)start; }

int open_memory_map(void) { return -1; }

int mark_memory(int map) {
  (void)map;
  return 0;
}

void rewind_memory(void) {}

#endif
