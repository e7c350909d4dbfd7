/* One program with a few small jobs: see main.c. src/runtime/c/protocol.ts must agree with this. */
#define _GNU_SOURCE
#include <errno.h>
#include <signal.h>
#include <stdint.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include "disk-hooks.h"
#include "simplefs-disk.h"

/* Hidden, so that a name which a student forgot to define never resolves to one of ours. */
#pragma GCC visibility push(hidden)

#define IMAGE_SIZE (NUM_BLOCKS * BLOCKSIZE)
#define MAX_CALL_BYTES 65536
#define BATCH_BYTES (1 << 20)
#define BATCH_CALLS 4096
#define LOG_BYTES (1 << 18)
#define BUFFER_ADDRESS 4096
#define MEGABYTE (1LL << 20)
#define STACK_BYTES (8 * MEGABYTE)
#define SCRUBBED_BYTES 8192
#define SNAPSHOT_MEGABYTES 32

/* For the harness's own busiest code, which a sanitizer would only slow down. */
#define UNCHECKED __attribute__((no_sanitize("address", "undefined")))

/* OPERATIONS(X) is X(create) X(open) and so on. The build defines it, from src/core/signatures.ts. */
#define ENTRY_NAME(name) ENTRY_##name,
enum entry { OPERATIONS(ENTRY_NAME) FORMAT, SET_STATE, NO_ENTRY };

enum { NO_ARGUMENT, NUMBER, NAME, BYTES, RESULT };
enum { MOST_ARGUMENTS = 3 };

/* Followed by `length` bytes: see src/runtime/wire.ts. The answer is a `struct answer`, each piece of
   the machine state that the call changed, the buffer if the call `fills` it, and then the log. */
struct call {
  int32_t entry, returns, fills, follows, length;
  struct {
    int32_t kind, value, length;
  } arguments[MOST_ARGUMENTS];
};

#define PIECE_SIZE 80
#define STATE_SIZE (IMAGE_SIZE + MAX_OPEN_FILES * sizeof(struct filehandle_t))

struct answer {
  int32_t result;
  uint32_t changed_pieces; /* a bit each */
  uint32_t printed, logged; /* in bytes */
};

enum request_kind { START_CALLS, MORE_CALLS, START_MAIN, START_BATCHES, START_SCREEN, FINISH };

/* Followed by `length` bytes. To start a testcase they begin with the solution's path and a NUL.
   Then come the calls; or for START_MAIN the path of a compiled C testcase; or for START_BATCHES
   several testcases' calls, each lot after its length; or for START_SCREEN a tree of cases. */
struct request {
  int32_t kind, cpu_milliseconds, memory_megabytes, output_kilobytes, length;
};

/* Why the child says that it stopped. A student's code can claim any of these, to no gain. */
enum claim { NO_CLAIM, SIGNALLED, OUT_OF_STACK, OUT_OF_MEMORY, MISUSED, MISSING, NOT_LOADED, BEFORE_BUFFER };

/* What the supervisor saw for itself. */
enum ending { ALIVE, EXITED, KILLED, TIMED_OUT, TOO_LARGE, NOT_CONFINED };

struct report {
  int32_t claim, signal;
  int32_t operation; /* the one under way */
  int32_t defined;   /* a bit for each operation that the solution has */
  uint32_t address;  /* within the solution, where it stopped */
  char message[256];
  char warnings[1024]; /* one to a line */
};

/* Mapped anew for each process. The supervisor trusts nothing that it reads back from it. */
struct shared {
  struct report report;
  int32_t request_length, answers_length;
  char request[2 * BATCH_BYTES];
  char answers[BATCH_BYTES];
};

/* What the child is given. */
struct child {
  struct shared *shared;
  struct request request;
  int isolation, kept_print_bytes;
  int disk, go, done;
};

extern struct child child;

/* sandbox.c */
enum { LANDLOCK = 1, SECCOMP = 2 };
int offered_isolation(void);
void die_with_parent(pid_t parent);
void set_limit(int resource, long long value);
int confine_tool(int isolation, const char *writable, char **readable);
int confine_solution(int isolation, const char *solution, const char *testcase);
int confine_to_memory(void);

/* tool.c, supervisor.c, usage.c, child.c */
int serve_tools(void);
int supervise(char **arguments);
struct usage {
  double cpu_milliseconds;
  long long resident_bytes;
  int asleep;
};
double cpu_milliseconds_of(pid_t process);
struct usage usage_of(pid_t process);
void prepare_children(void);
void renew_disk(void);
_Noreturn void run_child(void);
int make_call(const struct call *call, char *buffer, const int32_t *results);

/* screen.c, digest.c */
void screen(const char *request, char *image, void *solution_function);
uint32_t digest_of_bytes(const char *bytes, size_t length, size_t from);
uint32_t digest_of_handle(int handle, int inode, int offset);
uint32_t digest_of_disk(const char *image, const int8_t *numbers, int direct);

/* snapshot.c */
struct snapshot {
  char *bytes;
  size_t length;
};
void prepare_snapshots(void);
/* Returns 0 on a system where they cannot be found. */
int find_statics(void *solution_function);
/* NULL in a process that takes no snapshots. */
void *allocate_for_snapshots(size_t size);
/* Such a block must not go back to the C library. */
int is_held_by_snapshots(const void *block);
void collect_garbage(void);
struct snapshot take_snapshot(void);
/* Drops any snapshot that was taken after this one. */
void restore_snapshot(struct snapshot snapshot);

/* crash.c */
void prepare_to_report_crashes(void);
void report_crashes(void);
void set_solution_address(void *address);
uint32_t offset_in_solution(void *return_address);
_Noreturn void stop(enum claim claim, const char *message);

/* rewind.c */
void note_scratch(char *start);
int open_memory_map(void);
int mark_memory(int map);
void rewind_memory(void);

/* follow.c */
/* Gives the call up once its log has `enough` bytes. */
int follow(int (*call)(const void *), const void *arguments, const char *image, const char *buffer, size_t length,
           uint32_t enough);
/* After a crash in a followed call, goes back to `follow`, so that the log is not lost. */
void leave_followed_call(void);
void follow_allocation(const void *block, size_t size);
uint32_t finish_following(char *log);

/* memory.c */
char *map_scratch(size_t size);
void prepare_buffer(void);
char *guarded_buffer(const struct call *call, const char *bytes);
void take_buffer_back(const struct call *call, const char *function);
void scrub_stack(void);

#pragma GCC visibility pop

/* memory.c; a solution that is built with a pattern sets it. */
extern char simplefs_grader_unset;
