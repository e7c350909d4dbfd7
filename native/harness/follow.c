/* The log of a call that is followed, in the form that src/runtime/trace.ts reads. At each tracepoint and
   each disk call, the memory that a solution works in is compared with how it last was. */
#include "harness.h"

#include <setjmp.h>
#include <stdarg.h>

extern struct filehandle_t file_handle_array[MAX_OPEN_FILES];

enum { MOST_REGIONS = 256, LARGEST_REGION = 4096, WATCHED_STACK = 32768, LONGEST_RUN = 64 };
enum leaving { CRASHED = 1, GIVEN_UP };

/* Mapped only for such a call, since a rewind copies every static. */
static struct follower {
  uint32_t length, enough;
  sigjmp_buf way_out;
  int is_in_call, is_full, has_tracepoints, count;
  size_t used;
  const char *stack_top;
  struct region {
    const char *start;
    char *known;
    size_t length;
    uintptr_t address; /* what the log calls its start */
  } regions[MOST_REGIONS];
  char known_stack[WATCHED_STACK], known[1 << 17], text[LOG_BYTES];
} *follower;

static int is_following(void) { return follower && !follower->is_full; }

static void say(const char *format, ...) {
  size_t room = LOG_BYTES - follower->length;
  va_list values;
  va_start(values, format);
  size_t length = vsnprintf(follower->text + follower->length, room, format, values);
  va_end(values);
  if (length < room) follower->length += length;
  else follower->is_full = 1;
}

static void log_changes(struct region region) {
  if (memcmp(region.start, region.known, region.length) == 0) return;
  for (size_t at = 0; at < region.length; at++) {
    char digits[2 * LONGEST_RUN];
    size_t first = at, count = 0;
    for (; at < region.length && region.start[at] != region.known[at] && count < sizeof digits; at++) {
      unsigned char byte = region.known[at] = region.start[at];
      digits[count++] = "0123456789abcdef"[byte >> 4];
      digits[count++] = "0123456789abcdef"[byte & 15];
    }
    if (count == 0) continue;
    say("m %lx %.*s\n", (unsigned long)(region.address + first), (int)count, digits);
    at--;
  }
}

/* `frame` is the lowest address of the stack that is the solution's. */
static void log_all_changes(const char *frame) {
  for (int at = 0; at < follower->count; at++) log_changes(follower->regions[at]);
  size_t depth = follower->stack_top - frame;
  if (depth > WATCHED_STACK) depth = WATCHED_STACK;
  const char *start = follower->stack_top - depth;
  char *known = follower->known_stack + WATCHED_STACK - depth;
  log_changes((struct region){start, known, depth, (uintptr_t)start});
}

static void watch(const void *start, size_t length, uintptr_t address) {
  if (follower->count == MOST_REGIONS || follower->used + length > sizeof follower->known) return;
  char *known = memcpy(follower->known + follower->used, start, length);
  follower->used += length;
  follower->regions[follower->count++] = (struct region){start, known, length, address};
}

/* Memory that is new here, such as a static, is watched from now on. */
static uintptr_t address_of(const char *start, size_t length) {
  for (const struct region *each = follower->regions; each < follower->regions + follower->count; each++) {
    /* A block may run on past the end of the caller's buffer. */
    size_t needed = each->address == BUFFER_ADDRESS ? 1 : length;
    if (each->start <= start && start + needed <= each->start + each->length) {
      return each->address + (start - each->start);
    }
  }
  if ((size_t)(follower->stack_top - start) > WATCHED_STACK) watch(start, length, (uintptr_t)start);
  return (uintptr_t)start;
}

int follow(int (*call)(const void *), const void *arguments, const char *image, const char *buffer, size_t length,
           uint32_t enough) {
  void *mapped = mmap(NULL, sizeof *follower, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapped == MAP_FAILED) return call(arguments);
  follower = mapped;
  follower->enough = enough;
  follower->stack_top = __builtin_frame_address(0);
  watch(image, IMAGE_SIZE, 0);
  watch(file_handle_array, sizeof file_handle_array, IMAGE_SIZE);
  watch(buffer, length, BUFFER_ADDRESS);
  switch (sigsetjmp(follower->way_out, 1)) {
  case CRASHED: say("x\n"); return 0;
  case GIVEN_UP: say("g\n"); return 0;
  }
  follower->is_in_call = 1;
  int result = call(arguments);
  follower->is_in_call = 0;
  return result;
}

static void leave_call(enum leaving why) {
  if (!follower || !follower->is_in_call) return;
  follower->is_in_call = 0;
  siglongjmp(follower->way_out, why);
}

void leave_followed_call(void) { leave_call(CRASHED); }

uint32_t finish_following(char *log) {
  if (!follower) return 0;
  log_all_changes(follower->stack_top);
  uint32_t length = follower->is_full ? 0 : follower->length;
  memcpy(log, follower->text, length);
  munmap(follower, sizeof *follower);
  follower = NULL;
  return length;
}

/* With some of the padding after it, since `malloc(sizeof pointer)` for an inode works here. */
void follow_allocation(const void *block, size_t size) {
  if (is_following() && size <= LARGEST_REGION) address_of(block, size + BLOCKSIZE);
}

/* What a void disk function leaves in the register for results is what a solution with a missing
   return gives back. In a build with a pattern, that is the pattern, and not a number that may be right. */
static int result_of(const char *function, int number) {
  static const char ALLOCATOR[] = "simplefs_alloc";
  if (!simplefs_grader_unset || memcmp(function, ALLOCATOR, sizeof ALLOCATOR - 1) == 0) return number;
  return (signed char)simplefs_grader_unset;
}

int log_disk_call(const char *function, int number, const void *copy, void *caller) {
  if (!is_following()) return result_of(function, number);
  size_t size = strstr(function, "Inode") ? sizeof(struct inode_t) : BLOCKSIZE;
  int known_count = follower->count;
  unsigned long address = copy ? address_of(copy, size) : 0;
  /* All that a static holds is news, when it is first seen. */
  for (size_t at = 0; follower->count > known_count && at < size; at++) follower->regions[known_count].known[at] ^= 1;
  log_all_changes(__builtin_frame_address(0));
  say("c %s %d %lx %x\n", function, number, address, follower->has_tracepoints ? 0 : offset_in_solution(caller));
  return result_of(function, number);
}

static void tracepoint(char kind, int statement, const char *frame) {
  if (!is_following()) return;
  follower->has_tracepoints = 1;
  log_all_changes(frame);
  say("%c %d\n", kind, statement);
  if (follower->length > follower->enough) leave_call(GIVEN_UP);
}

/* The tracepoints that src/intake/code/statements.ts puts into a solution. */
void simplefs_grader_step(int statement) { tracepoint('s', statement, __builtin_frame_address(0)); }

void simplefs_grader_done(int statement) { tracepoint('d', statement, __builtin_frame_address(0)); }

int simplefs_grader_test(int statement, int outcome) {
  tracepoint(outcome ? 't' : 'f', statement, __builtin_frame_address(0));
  return outcome;
}
