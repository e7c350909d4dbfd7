/* Memory as a solution finds it: zero where it was never set, and with room around it. A small slip
   then does the same harmless thing on every run, and never reaches the harness's own data. */
#include "harness.h"

#if defined(__APPLE__)
#include <malloc/malloc.h>
#define malloc_usable_size malloc_size
#else
#include <malloc.h>
#endif

#ifdef SIMPLEFS_SANITIZE
#include <sanitizer/asan_interface.h>
#else
#define ASAN_POISON_MEMORY_REGION(address, size) ((void)(address))
#define ASAN_UNPOISON_MEMORY_REGION(address, size)
#endif

enum { PADDING = 1024, HEAP_PADDING = 256, GUARD = 65536, CANARY = 0xa5 };

static char *buffer;

/* What unset memory holds. Only a solution that is built with a pattern changes it. */
char simplefs_grader_unset;

/* Between two stretches that cannot be touched, so that a long overrun is a plain crash. */
char *map_scratch(size_t size) {
  char *region = mmap(NULL, size + 2 * GUARD, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (region == MAP_FAILED || mprotect(region + GUARD, size, PROT_READ | PROT_WRITE) != 0) {
    perror("mmap");
    _exit(2);
  }
  note_scratch(region + GUARD);
  return region + GUARD;
}

void prepare_buffer(void) { buffer = map_scratch(MAX_CALL_BYTES + GUARD) + PADDING; }

/* A name or a write's data is padded with zeros, which end it, so one more terminator written there
 * goes unseen. A read's buffer is padded with a canary, which shows such a terminator. */
static char filler_for(const struct call *call) { return call->fills ? CANARY : 0; }

char *guarded_buffer(const struct call *call, const char *bytes) {
  memset(buffer - PADDING, filler_for(call), call->length + 2 * PADDING);
  memcpy(buffer, bytes, call->length);
  /* To a sanitizer, a name or a text ends after its terminator, as a string literal does. */
  int readable = call->length + !call->fills;
  ASAN_POISON_MEMORY_REGION(buffer - PADDING, PADDING);
  ASAN_POISON_MEMORY_REGION(buffer + readable, PADDING - 8);
  return buffer;
}

static int is_all(const char *bytes, char filler) {
  return bytes[0] == filler && memcmp(bytes, bytes + 1, PADDING - 1) == 0;
}

void take_buffer_back(const struct call *call, const char *function) {
  ASAN_UNPOISON_MEMORY_REGION(buffer - PADDING, call->length + 2 * PADDING);
  char filler = filler_for(call), message[128];
  int before = !is_all(buffer - PADDING, filler);
  /* No testcase can look there, as it can past the bytes that it asked for. */
  if (before && call->fills) stop(BEFORE_BUFFER, "");
  if (!before && is_all(buffer + call->length, filler)) return;
  snprintf(message, sizeof message, "%s wrote %s of the caller's buffer", function,
           before ? "before the start" : "past the end");
  warn_student(message);
}

/* Newer compilers zero each local variable too. This serves the older ones, and alloca. */
__attribute__((noinline)) void scrub_stack(void) {
  char area[SCRUBBED_BYTES];
  /* This is the largest cost of a call that is screened, so only the part that most calls reach is done then. */
  size_t size = child.request.kind == START_SCREEN ? sizeof area / 4 : sizeof area;
  memset(area + sizeof area - size, simplefs_grader_unset, size);
  __asm__ volatile("" : : "r"(area) : "memory");
}

/* A solution is compiled to call these three in place of the C library's. */
void *simplefs_grader_malloc(size_t size) {
  /* A negative size is the caller's mistake, and NULL is the answer that it would get anywhere. */
  if (size > PTRDIFF_MAX) return NULL;
  void *reused = allocate_for_snapshots(size + HEAP_PADDING);
  void *block = reused ? reused : calloc(1, size + HEAP_PADDING);
  if (!block) stop(OUT_OF_MEMORY, "");
  if (reused || simplefs_grader_unset) memset(block, simplefs_grader_unset, size + HEAP_PADDING);
  follow_allocation(block, size);
  return block;
}

void *simplefs_grader_calloc(size_t count, size_t size) {
  void *block = __builtin_mul_overflow(count, size, &size) ? NULL : simplefs_grader_malloc(size);
  return block && simplefs_grader_unset ? memset(block, 0, size) : block;
}

/* The linker sends a solution's calls of free here. */
void __wrap_free(void *block) {
  if (!is_held_by_snapshots(block)) free(block);
}

void *simplefs_grader_realloc(void *old, size_t size) {
  void *block = simplefs_grader_malloc(size);
  if (!block || !old) return block;
  size_t held = is_held_by_snapshots(old) ? (size_t)((char *)block - (char *)old) : malloc_usable_size(old);
  memcpy(block, old, held < size ? held : size);
  __wrap_free(old);
  return block;
}
