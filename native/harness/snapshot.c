/* Saves and restores a solution's own memory, its statics and what it has from malloc, a million times
   a second. rewind.c also puts the C library's memory back, and is too slow for that. What a solution
   keeps anywhere else can only bring about a nominee that the plain path then clears. */
#include "harness.h"

enum { HEAP_BYTES = SNAPSHOT_MEGABYTES / 4 * MEGABYTE, STORE_BYTES = 3 * HEAP_BYTES };

static struct {
  char *start;
  size_t length;
} statics, heap, store;

void prepare_snapshots(void) {
  heap.start = map_scratch(HEAP_BYTES);
  store.start = map_scratch(STORE_BYTES);
}

/* Blocks are cut one after the other, so that the whole heap is one run of bytes. */
void *allocate_for_snapshots(size_t size) {
  if (!heap.start) return NULL;
  size = (size + 15) & -16;
  if (size > HEAP_BYTES - heap.length) stop(OUT_OF_MEMORY, "");
  heap.length += size;
  return heap.start + heap.length - size;
}

size_t snapshot_heap_after(const void *block) {
  size_t at = (uintptr_t)block - (uintptr_t)heap.start;
  return heap.start && at < HEAP_BYTES ? HEAP_BYTES - at : 0;
}

/* Between calls, only a static can lead into the heap. If none does, it is all garbage, freed or not. */
UNCHECKED void collect_garbage(void) {
  if (heap.length == 0) return;
  for (size_t at = 0; at < statics.length; at += sizeof(void *)) {
    if (snapshot_heap_after(*(void **)(statics.start + at))) return;
  }
  heap.length = 0;
}

#ifdef __linux__
#include <link.h>

static int note_statics(struct dl_phdr_info *object, size_t size, void *function) {
  (void)size;
  uintptr_t start = 0, end = 0, read_only_end = 0;
  int is_solution = 0;
  for (const ElfW(Phdr) *part = object->dlpi_phdr; part < object->dlpi_phdr + object->dlpi_phnum; part++) {
    uintptr_t from = object->dlpi_addr + part->p_vaddr, to = from + part->p_memsz;
    if (part->p_type == PT_GNU_RELRO) read_only_end = to;
    if (part->p_type != PT_LOAD) continue;
    is_solution |= from <= (uintptr_t)function && (uintptr_t)function < to;
    if (part->p_flags & PF_W) start = from, end = to;
  }
  if (!is_solution) return 0;
  if (start < read_only_end) start = read_only_end < end ? read_only_end : end;
  start &= -sizeof(void *);
  statics.start = (char *)start, statics.length = (end - start + sizeof(void *) - 1) & -sizeof(void *);
  return 1;
}

int find_statics(void *function) { return dl_iterate_phdr(note_statics, function); }
#else
int find_statics(void *function) {
  (void)function;
  return 0;
}
#endif

/* AddressSanitizer's memcpy refuses the gaps that it leaves between statics. */
UNCHECKED static void copy_statics(char *to, const char *from) {
#ifdef SIMPLEFS_SANITIZE
  for (size_t at = 0; at < statics.length / sizeof(long); at++) ((volatile long *)to)[at] = ((const long *)from)[at];
#else
  memcpy(to, from, statics.length);
#endif
}

struct snapshot take_snapshot(void) {
  struct snapshot snapshot = {store.start + store.length, heap.length};
  if (statics.length + heap.length > STORE_BYTES - store.length) stop(OUT_OF_MEMORY, "");
  store.length += statics.length + heap.length;
  copy_statics(snapshot.bytes, statics.start);
  memcpy(snapshot.bytes + statics.length, heap.start, heap.length);
  return snapshot;
}

/* Any snapshot that was taken after this one is dropped. */
void restore_snapshot(struct snapshot snapshot) {
  heap.length = snapshot.heap_length;
  store.length = snapshot.bytes - store.start + statics.length + heap.length;
  copy_statics(statics.start, snapshot.bytes);
  if (heap.length) memcpy(heap.start, snapshot.bytes + statics.length, heap.length);
}
