/* What a solution gets in place of the parts of the C library that leftover debugging uses. The
   linker sends its calls of NAME to __wrap_NAME: see WRAPPED in src/runtime/c/build-folder.ts. */
#include "harness.h"

/* A log goes with the solution's prints, and no file is touched. */
static int open_log(void) { return dup(STDERR_FILENO); }

static int is_for_writing(const char *mode) { return mode[0] == 'w' || mode[0] == 'a'; }

FILE *__wrap_fopen(const char *path, const char *mode) {
  if (!is_for_writing(mode)) return fopen(path, mode);
  FILE *log = fdopen(open_log(), "w");
  if (log) setvbuf(log, NULL, _IONBF, 0);
  return log;
}

FILE *__wrap_freopen(const char *path, const char *mode, FILE *stream) {
  return is_for_writing(mode) ? stream : freopen(path, mode, stream);
}

int __wrap_openat(int folder, const char *path, int flags, ...) {
  return flags & O_CREAT ? open_log() : openat(folder, path, flags);
}

int __wrap_open(const char *path, int flags, ...) { return __wrap_openat(AT_FDCWD, path, flags); }

int __wrap_creat(const char *path, mode_t mode) { return __wrap_open(path, O_CREAT, mode); }

/* Input is at its end. A loop that waits for Enter would never leave, so in time it gets one. */
int __wrap_fgetc(FILE *stream) {
  static unsigned ends;
  int next = fgetc(stream);
  return next == EOF && stream == stdin && ++ends % 1000 == 0 ? '\n' : next;
}

int __wrap_getchar(void) { return __wrap_fgetc(stdin); }

#ifdef __linux__
#define ALSO_WRAPS(name, like) \
  __typeof__(__wrap_##like) __wrap_##name __attribute__((alias("__wrap_" #like)))
ALSO_WRAPS(getc, fgetc);
/* Their names under _FILE_OFFSET_BITS=64. */
ALSO_WRAPS(fopen64, fopen);
ALSO_WRAPS(freopen64, freopen);
ALSO_WRAPS(open64, open);
ALSO_WRAPS(openat64, openat);
ALSO_WRAPS(creat64, creat);
#endif

/* What students' own systems have, and this one may lack: Windows' conio.h, and macOS's strings. */
int getch(void) { return __wrap_getchar(); }
int _getch(void) { return __wrap_getchar(); }
int getche(void) { return __wrap_getchar(); }

#ifndef __APPLE__
size_t strlcpy(char *to, const char *from, size_t size) { return snprintf(to, size, "%s", from); }

size_t strlcat(char *to, const char *from, size_t size) {
  size_t used = strnlen(to, size);
  return used + strlcpy(to + used, from, size - used);
}
#endif
