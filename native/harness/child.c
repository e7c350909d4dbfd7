/* The process that runs one testcase. It is confined before any of the student's code is loaded,
   because a constructor runs as soon as it is. */
#include "harness.h"

#include <dlfcn.h>

extern struct filehandle_t file_handle_array[MAX_OPEN_FILES];

struct child child;

static const char *const FUNCTIONS[] = {
    "simplefs_create", "simplefs_open", "simplefs_delete", "simplefs_close",
    "simplefs_seek",   "simplefs_read", "simplefs_write",  "simplefs_formatDisk"};
static void *operations[NO_OPERATION];
static char *image;
/* The machine state as the grader last heard of it. */
static char reported[STATE_SIZE];

int open_image(void) { return child.disk; }

/* Calls into the solution. The arguments that an operation does not take are ignored. */
static int call_operation(enum operation operation, int handle, char *bytes, int number) {
  void *function = operations[operation];
  int outer = child.shared->report.operation, result = 0;
  child.shared->report.operation = operation;
  if (!function) stop(MISSING, "");
  scrub_stack();
  switch (operation) {
    case CREATE:
    case OPEN: result = ((int (*)(char *))function)(bytes); break;
    case DELETE: ((void (*)(char *))function)(bytes); break;
    case CLOSE: ((void (*)(int))function)(handle); break;
    case SEEK: result = ((int (*)(int, int))function)(handle, number); break;
    case READ:
    case WRITE: result = ((int (*)(int, char *, int))function)(handle, bytes, number); break;
    default: simplefs_formatDisk();
  }
  child.shared->report.operation = outer;
  return result;
}

/* A C testcase is compiled to call these, so that a crash can name its operation. */
int testcase_create(char *name) { return call_operation(CREATE, 0, name, 0); }
int testcase_open(char *name) { return call_operation(OPEN, 0, name, 0); }
void testcase_delete(char *name) { call_operation(DELETE, 0, name, 0); }
void testcase_close(int handle) { call_operation(CLOSE, handle, NULL, 0); }
int testcase_seek(int handle, int by) { return call_operation(SEEK, handle, NULL, by); }
int testcase_read(int handle, char *buf, int n) { return call_operation(READ, handle, buf, n); }
int testcase_write(int handle, char *buf, int n) { return call_operation(WRITE, handle, buf, n); }

static char *append(char *end, const void *bytes, size_t length) {
  return (char *)memcpy(end, bytes, length) + length;
}

static void read_state(char *state) {
  append(append(state, image, IMAGE_SIZE), file_handle_array, sizeof file_handle_array);
}

static char *append_answer(char *end, int32_t result) {
  char state[STATE_SIZE], *pieces = end + sizeof(struct answer);
  struct answer answer = {.result = result};
  read_state(state);
  for (size_t at = 0; at < STATE_SIZE; at += PIECE_SIZE) {
    if (memcmp(state + at, reported + at, PIECE_SIZE) == 0) continue;
    answer.changed_pieces |= 1u << at / PIECE_SIZE;
    pieces = append(pieces, memcpy(reported + at, state + at, PIECE_SIZE), PIECE_SIZE);
  }
  append(end, &answer, sizeof answer);
  return pieces;
}

static void answer_calls(const char *next) {
  static int32_t results[BATCH_BYTES / STATE_SIZE + 1];
  struct shared *shared = child.shared;
  char *end = shared->answers;
  for (int index = 0; next < shared->request + shared->request_length; index++) {
    struct call call;
    memcpy(&call, next, sizeof call);
    char *bytes = lend_buffer(&call, next + sizeof call);
    next += sizeof call + call.length;

    int handle = call.opened_by == -1 ? call.handle : results[call.opened_by];
    results[index] = call_operation(call.operation, handle, bytes, call.number);
    take_buffer_back(&call, FUNCTIONS[call.operation]);
    fflush(stdout);
    end = append_answer(end, results[index]);
    if (call.operation == READ) end = append(end, bytes, call.length);
    shared->answers_length = end - shared->answers;
  }
}

static void *load(const char *path, int scope) {
  void *library = dlopen(path, RTLD_NOW | scope);
  if (!library) {
    /* The path comes first, and would only crowd out the reason. */
    const char *reason = dlerror();
    stop(NOT_LOADED, strncmp(reason, path, strlen(path)) == 0 ? reason + strlen(path) : reason);
  }
  return library;
}

static void load_solution(const char *path) {
  void *solution = load(path, RTLD_GLOBAL);
  for (int operation = 0; operation < FORMAT; operation++) {
    operations[operation] = dlsym(solution, FUNCTIONS[operation]);
    if (!operations[operation]) continue;
    child.shared->report.defined |= 1 << operation;
    set_solution_address(operations[operation]);
  }
  operations[FORMAT] = simplefs_formatDisk;
}

static void set_limits(const struct request *request) {
  set_limit(RLIMIT_STACK, STACK_BYTES);
  /* Only a backstop: the supervisor counts the time. */
  set_limit(RLIMIT_CPU, request->cpu_milliseconds / 1000 + 4);
  /* What it prints goes to files, so this is the limit on output. The disk is a file too. */
  long long output = request->output_kilobytes * 1024LL;
  set_limit(RLIMIT_FSIZE, output > IMAGE_SIZE ? output : IMAGE_SIZE);
#ifndef SIMPLEFS_SANITIZE
  /* The harness, the C library and the stack take the rest. */
  set_limit(RLIMIT_AS, (request->memory_megabytes + 16) * MEGABYTE);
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

void run_child(void) {
  const char *solution = child.shared->request, *rest = solution + strlen(solution) + 1;
  const char *testcase = child.request.kind == START_MAIN ? rest : NULL;
  child.shared->report.operation = NO_OPERATION;
  report_crashes();
  set_limits(&child.request);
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
  for (char go;; rest = child.shared->request) {
    answer_calls(rest);
    signal_supervisor();
    if (read(child.go, &go, 1) != 1) _exit(1);
  }
}
