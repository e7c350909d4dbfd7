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

static int is_in_heap(const void *block) { return heap.start && (uintptr_t)block - (uintptr_t)heap.start < HEAP_BYTES; }

/* Between calls, only a static can lead into the heap. If none does, it is all garbage, freed or not. */
UNCHECKED void collect_garbage(void) {
  if (heap.length == 0) return;
  for (size_t at = 0; at < statics.length; at += sizeof(void *)) {
    if (is_in_heap(*(void **)(statics.start + at))) return;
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

#ifdef SIMPLEFS_SANITIZE
/* Here a solution has the sanitizer's own heap. A snapshot holds the statics and each block that they
   lead to, as a list of pieces, and no such block is freed while it is in one. */
int __sanitizer_get_ownership(const volatile void *block);
size_t __sanitizer_get_allocated_size(const volatile void *block);

struct piece {
  char *home;
  size_t length;
  void *words[];
};

UNCHECKED static struct piece *after(struct piece *piece) {
  return (struct piece *)(piece->words + (piece->length + sizeof(void *) - 1) / sizeof(void *));
}

#define EACH_PIECE(piece, from) \
  for (struct piece *piece = (struct piece *)(from); (char *)piece < store.start + store.length; piece = after(piece))

/* The sanitizer's memcpy refuses the gaps that it leaves between statics. */
UNCHECKED static void copy(void *to, const void *from, size_t length) {
  size_t at = 0;
  for (; at + sizeof(long) <= length; at += sizeof(long)) *(volatile long *)(to + at) = *(const long *)(from + at);
  for (; at < length; at++) *(volatile char *)(to + at) = *(const char *)(from + at);
}

UNCHECKED static int is_saved(const void *block, char *from) {
  EACH_PIECE(piece, from) if (piece->home == block) return 1;
  return 0;
}

UNCHECKED static void save(char *home, size_t length) {
  if (length + 2 * sizeof(struct piece) > STORE_BYTES - store.length) stop(OUT_OF_MEMORY, "");
  struct piece *piece = (struct piece *)(store.start + store.length);
  *piece = (struct piece){home, length};
  copy(piece->words, home, length);
  store.length = (char *)after(piece) - store.start;
}

int is_held_by_snapshots(const void *block) { return is_saved(block, store.start); }

UNCHECKED struct snapshot take_snapshot(void) {
  char *start = store.start + store.length;
  save(statics.start, statics.length);
  EACH_PIECE(piece, start) {
    for (size_t at = 0; at < piece->length / sizeof(void *); at++) {
      void *block = piece->words[at];
      if (block && __sanitizer_get_ownership(block) && !is_saved(block, start)) save(block, __sanitizer_get_allocated_size(block));
    }
  }
  return (struct snapshot){start, store.start + store.length - start};
}

UNCHECKED void restore_snapshot(struct snapshot snapshot) {
  store.length = snapshot.bytes + snapshot.length - store.start;
  EACH_PIECE(piece, snapshot.bytes) copy(piece->home, piece->words, piece->length);
}

#else

int is_held_by_snapshots(const void *block) { return is_in_heap(block); }

struct snapshot take_snapshot(void) {
  struct snapshot snapshot = {store.start + store.length, statics.length + heap.length};
  if (snapshot.length > STORE_BYTES - store.length) stop(OUT_OF_MEMORY, "");
  store.length += snapshot.length;
  memcpy(snapshot.bytes, statics.start, statics.length);
  memcpy(snapshot.bytes + statics.length, heap.start, heap.length);
  return snapshot;
}

void restore_snapshot(struct snapshot snapshot) {
  heap.length = snapshot.length - statics.length;
  store.length = snapshot.bytes + snapshot.length - store.start;
  memcpy(statics.start, snapshot.bytes, statics.length);
  if (heap.length) memcpy(heap.start, snapshot.bytes + statics.length, heap.length);
}

#endif
