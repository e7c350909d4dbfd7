import { CORRECT_C } from "./c.js";
import { inject } from "./solutions.js";

/** Each expression is true the first time in a process, and only then. */
const FIRST_TIME = {
  statics: "({ static int calls; calls++ == 0; })",
  "large-statics": "({ static char large[6 << 20]; large[5 << 20]++ == 0; })",
  "thread-locals": "({ static __thread int calls; calls++ == 0; })",
  heap: "kept[99]++ == 0",
  "grown-heap":
    "({ char *end = sbrk(0); for (int n = 0; n < 9; n++) malloc(60000); end == first_end; })",
  "deep-stack":
    "({ volatile char *deep = (char *)__builtin_frame_address(0) - 300000; (*deep)++ == 0; })",
  "past-the-name": "filename[40000]++ == 0",
  "libc-rand": "rand() == first_rand",
  "libc-environment": '!getenv("SEEN") && setenv("SEEN", "1", 1) == 0',
  "libc-streams": "({ int was = ferror(stdout); fgetc(stdout); !was; })",
  signals: "signal(SIGUSR1, SIG_IGN) == SIG_DFL",
  descriptors: "close(0) == 0",
  mappings:
    "mmap((void *)0x10000000, 4096, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) == (void *)0x10000000",
};

const PREFACE = `#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>
static char *kept, *first_end;
static int first_rand;
__attribute__((constructor)) static void start(void) {
  kept = calloc(100, 1), first_end = sbrk(0), first_rand = rand();
  srand(1);
}
`;

/** Correct C solutions, unless something of an earlier testcase is left in that place. */
export const KEEPING_STATE = Object.fromEntries(
  Object.entries(FIRST_TIME).map(([place, isFirst]) => {
    // The disk is new in every testcase, so a testcase's first create finds no name in inode 0.
    const check = `struct inode_t first; simplefs_readInode(0, &first);
      if (!first.name[0] && !(${isFirst})) return -1;`;
    return [place, PREFACE + inject(CORRECT_C, "create", check)];
  }),
);
