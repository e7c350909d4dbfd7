/* The process that runs one testcase, several batches or a tree of cases. It is confined before any of
   the student's code is loaded, because a constructor runs as soon as it is. */
#include "harness.h"

#include <dlfcn.h>
#include <fenv.h>
#include <stddef.h>

extern struct filehandle_t file_handle_array[MAX_OPEN_FILES];

struct child child;

#define FUNCTION_NAME(name) "simplefs_" #name,
static const char *const FUNCTIONS[] = {OPERATIONS(FUNCTION_NAME) "simplefs_formatDisk", "set_state"};
static void *entries[NO_ENTRY];
static char *image;
/* The machine state as the grader last heard of it. */
static char reported[STATE_SIZE];

int open_image(void) { return child.disk; }

/* Calls into the solution. Every argument travels in a register, so one form of call serves all. */
__attribute__((no_sanitize("undefined"))) static int enter(enum entry entry, intptr_t first,
                                                           intptr_t second, intptr_t third) {
  int (*function)(intptr_t, intptr_t, intptr_t) = entries[entry];
  int outer = child.shared->report.operation;
  child.shared->report.operation = entry;
  if (!function) stop(MISSING, "");
  scrub_stack();
  int result = function(first, second, third);
  child.shared->report.operation = outer;
  return result;
}

/* `list` is the arguments, and then the entry. */
static int enter_with(const void *list) {
  const intptr_t *values = list;
  return enter(values[MOST_ARGUMENTS], values[0], values[1], values[2]);
}

/* A C testcase is compiled to call these, so that a crash can name its operation. */
#define FOR_TESTCASES(name) \
  int testcase_##name(intptr_t a, intptr_t b, intptr_t c) { return enter(ENTRY_##name, a, b, c); }
OPERATIONS(FOR_TESTCASES)

/* Takes over the disk and the handles that the grader has left, standing in for an operation. */
static void set_state(const char *state) {
  memcpy(image, state, IMAGE_SIZE);
  memcpy(file_handle_array, state + IMAGE_SIZE, sizeof file_handle_array);
}

static char *append(char *end, const void *bytes, size_t length) {
  return (char *)memcpy(end, bytes, length) + length;
}

static void read_state(char *state) {
  append(append(state, image, IMAGE_SIZE), file_handle_array, sizeof file_handle_array);
}

static void require_room(const char *end, size_t length) {
  if (end + length > child.shared->answers + sizeof child.shared->answers) _exit(1);
}

static char *append_answer(char *end, int32_t result) {
  char state[STATE_SIZE], *pieces = end + sizeof(struct answer);
  struct answer answer = {.result = result, .printed = lseek(STDOUT_FILENO, 0, SEEK_CUR)};
  read_state(state);
  for (size_t at = 0; at < STATE_SIZE; at += PIECE_SIZE) {
    if (memcmp(state + at, reported + at, PIECE_SIZE) == 0) continue;
    answer.changed_pieces |= 1u << at / PIECE_SIZE;
    pieces = append(pieces, memcpy(reported + at, state + at, PIECE_SIZE), PIECE_SIZE);
  }
  append(end, &answer, sizeof answer);
  return pieces;
}

/* `buffer` is from `guarded_buffer`, and `results` has what a RESULT argument refers to. */
int make_call(const struct call *call, char *buffer, const int32_t *results) {
  intptr_t values[MOST_ARGUMENTS + 1];
  for (int at = 0; at < MOST_ARGUMENTS; at++) {
    int32_t kind = call->arguments[at].kind, value = call->arguments[at].value;
    values[at] = kind == RESULT ? results[value] : kind <= NUMBER ? value : (intptr_t)(buffer + value);
  }
  values[MOST_ARGUMENTS] = call->entry;
  int result = call->follows ? follow(enter_with, values, image, buffer, call->length, call->follows)
                             : enter_with(values);
  take_buffer_back(call, FUNCTIONS[call->entry]);
  return result;
}

/* Answers the calls from `next` to `last`. The answers go from `end` on, and their new end is returned. */
static char *answer_calls(const char *next, const char *last, char *end) {
  static int32_t results[BATCH_CALLS];
  for (int index = 0; next < last; index++) {
    struct call call;
    memcpy(&call, next, sizeof call);
    char *bytes = guarded_buffer(&call, next + sizeof call);
    next += sizeof call + call.length;
    require_room(end, sizeof(struct answer) + STATE_SIZE + call.length + (call.follows ? LOG_BYTES : 0));
    results[index] = make_call(&call, bytes, results);
    fflush(stdout);
    char *logged = end + offsetof(struct answer, logged);
    end = append_answer(end, call.returns ? results[index] : 0);
    if (call.fills) end = append(end, bytes, call.length);
    uint32_t length = finish_following(end);
    append(logged, &length, sizeof length);
    end += length;
  }
  return end;
}

/* Fills in the length that goes before the bytes from `start` to `end`. */
static char *close_section(char *start, char *end) {
  int32_t length = end - start;
  memcpy(start - sizeof length, &length, sizeof length);
  return end;
}

/* Several testcases, each from the same memory and floating-point environment, and on a new disk. */
static void answer_batches(const char *next) {
  struct shared *shared = child.shared;
  struct report loaded = shared->report;
  off_t printed_loading = lseek(STDOUT_FILENO, 0, SEEK_CUR);
  /* The rounding mode, the traps and the raised flags are in registers, which a rewind misses. */
  fenv_t floating_point;
  if (fegetenv(&floating_point) != 0) _exit(1);
  char *end = shared->answers;
  for (int32_t length; next < shared->request + shared->request_length; next += length) {
    memcpy(&length, next, sizeof length);
    next += sizeof length;
    end += sizeof length;
    end = close_section(end, answer_calls(next, next + length, end)) + sizeof length;

    off_t printed = lseek(STDOUT_FILENO, 0, SEEK_CUR);
    if (printed > child.kept_print_bytes) printed = child.kept_print_bytes;
    require_room(end, printed + sizeof length + sizeof loaded.warnings);
    if (pread(STDOUT_FILENO, end, printed, 0) != printed) _exit(1);
    end = close_section(end, end + printed) + sizeof length;
    char *warnings = shared->report.warnings;
    end = close_section(end, append(end, warnings, strnlen(warnings, sizeof loaded.warnings)));
    shared->answers_length = end - shared->answers;
    if (next + length == shared->request + shared->request_length) return;

    rewind_memory();
    if (fesetenv(&floating_point) != 0) _exit(1);
    renew_disk();
    shared->report = loaded;
    lseek(STDOUT_FILENO, printed_loading, SEEK_SET);
  }
}

static void *load(const char *path, int scope) {
  void *object = dlopen(path, RTLD_NOW | scope);
  if (!object) {
    /* The path comes first, and would only crowd out the reason. */
    const char *reason = dlerror();
    stop(NOT_LOADED, strncmp(reason, path, strlen(path)) == 0 ? reason + strlen(path) : reason);
  }
  return object;
}

static void load_solution(const char *path) {
  void *solution = load(path, RTLD_GLOBAL);
  for (int entry = 0; entry < FORMAT; entry++) {
    entries[entry] = dlsym(solution, FUNCTIONS[entry]);
    if (!entries[entry]) continue;
    child.shared->report.defined |= 1 << entry;
    set_solution_address(entries[entry]);
  }
  entries[FORMAT] = simplefs_formatDisk;
  entries[SET_STATE] = set_state;
}

static void set_limits(const struct request *request) {
  set_limit(RLIMIT_STACK, STACK_BYTES);
  /* Only a backstop: the supervisor counts the time. */
  set_limit(RLIMIT_CPU, request->cpu_milliseconds / 1000 + 4);
  /* What it prints goes to files, so this is the limit on output. The disk is a file too. */
  long long output = request->output_kilobytes * 1024LL;
  set_limit(RLIMIT_FSIZE, output > IMAGE_SIZE ? output : IMAGE_SIZE);
#ifndef SIMPLEFS_SANITIZE
  /* The harness, the C object and the stack take the rest. */
  int ours = 16 + (request->kind == START_SCREEN ? SNAPSHOT_MEGABYTES : 0);
  set_limit(RLIMIT_AS, (request->memory_megabytes + ours) * MEGABYTE);
#endif
}

static void signal_supervisor(void) {
  if (write(child.done, "", 1) != 1) _exit(1);
}

/* What every child needs is done once, before the first. Each page that a child touches costs it. */
void prepare_children(void) {
  static char output_buffer[BUFSIZ];
  setvbuf(stdout, output_buffer, _IOLBF, sizeof output_buffer);
  simplefs_formatDisk();
  image = mmap(NULL, IMAGE_SIZE, PROT_READ | PROT_WRITE, MAP_SHARED, child.disk, 0);
  if (image == MAP_FAILED) _exit(2);
  read_state(reported);
  prepare_buffer();
  prepare_to_report_crashes();
}

/* A child can reach the whole page that the image is in. */
void renew_disk(void) {
  memcpy(image, reported, IMAGE_SIZE);
  memset(image + IMAGE_SIZE, 0, sysconf(_SC_PAGESIZE) - IMAGE_SIZE);
}

/* A million calls' prints would pass any limit on output, and nobody reads them. */
static void discard_prints(void) {
  int nowhere = open("/dev/null", O_WRONLY);
  if (nowhere < 0 || dup2(nowhere, STDOUT_FILENO) < 0 || dup2(nowhere, STDERR_FILENO) < 0) _exit(1);
  close(nowhere);
  static char buffers[2][BUFSIZ];
  setvbuf(stdout, buffers[0], _IOFBF, BUFSIZ);
  setvbuf(stderr, buffers[1], _IOFBF, BUFSIZ);
}

void run_child(void) {
  const char *solution = child.shared->request, *rest = solution + strlen(solution) + 1;
  const char *testcase = child.request.kind == START_MAIN ? rest : NULL;
  child.shared->report.operation = NO_ENTRY;
  report_crashes();
  set_limits(&child.request);
  if (child.request.kind == START_SCREEN) discard_prints(), prepare_snapshots();
  int memory_map = child.request.kind == START_BATCHES ? open_memory_map() : -1;
  if (confine_solution(child.isolation, solution, testcase) != 0) {
    perror("sandbox");
    _exit(1);
  }
  signal_supervisor();

  load_solution(solution);
  if (testcase) {
    int (*testcase_main)(int, char **) = dlsym(load(testcase, RTLD_LOCAL), "main");
    if (!testcase_main) stop(NOT_LOADED, ": the testcase has no main");
    scrub_stack();
    exit(testcase_main(1, (char *[]){"a.out", NULL}));
  }
  struct shared *shared = child.shared;
  if (child.request.kind == START_SCREEN) {
    screen(rest, image, entries[ENTRY_create]);
    _exit(0);
  }
  if (child.request.kind == START_BATCHES) {
    /* A solution that used the disk as it loaded must find it so in each testcase. */
    int is_untouched = memcmp(image, reported, IMAGE_SIZE) == 0;
    fflush(stdout);
    if (is_untouched && mark_memory(memory_map) && confine_to_memory() == 0) answer_batches(rest);
    _exit(0);
  }
  for (char go;; rest = shared->request) {
    char *end = answer_calls(rest, shared->request + shared->request_length, shared->answers);
    shared->answers_length = end - shared->answers;
    signal_supervisor();
    if (read(child.go, &go, 1) != 1) _exit(1);
  }
}
