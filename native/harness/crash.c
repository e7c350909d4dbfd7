/* The child's last words: why it stopped, and where in the student's code. */
#include "harness.h"

#include <dlfcn.h>

#if __has_include(<execinfo.h>)
#include <execinfo.h>
#else
#define backtrace(frames, most) 0
#endif

static void *solution_function;
static char *stack_top;

void set_solution_address(void *address) { solution_function = address; }

uint32_t offset_in_solution(void *return_address) {
  Dl_info solution, frame;
  if (!solution_function || !dladdr(solution_function, &solution)) return 0;
  if (!dladdr(return_address, &frame) || frame.dli_fbase != solution.dli_fbase) return 0;
  /* A frame holds the address after its call. */
  return (char *)return_address - (char *)solution.dli_fbase - 1;
}

static void note_address(void) {
  void *frames[64];
  uint32_t *address = &child.shared->report.address;
  for (int i = 0, count = backtrace(frames, 64); i < count && !*address; i++) {
    *address = offset_in_solution(frames[i]);
  }
}

/* Before a call that never returns, AddressSanitizer looks the stack up in /proc if it is on the
   signal stack. The sandbox refuses that, and the crash would be reported as an exit. */
#define UNSANITIZED __attribute__((no_sanitize_address))

UNSANITIZED void stop(enum claim claim, const char *message) {
  if (claim == MISUSED || claim == SIGNALLED) leave_followed_call();
  struct report *report = &child.shared->report;
  /* A broken stack can make this very function crash. The first cause is the one that counts. */
  if (report->claim == NO_CLAIM) {
    report->claim = claim;
    strncpy(report->message, message, sizeof report->message - 1);
    note_address();
    fflush(stdout);
  }
  _exit(1);
}

void abort_for_misuse(const char *message) { stop(MISUSED, message); }

void warn_student(const char *message) {
  char *warnings = child.shared->report.warnings;
  size_t used = strlen(warnings), room = sizeof child.shared->report.warnings - used;
  if (!strstr(warnings, message) && strlen(message) + 2 <= room) {
    snprintf(warnings + used, room, "%s\n", message);
  }
}

UNSANITIZED static void on_signal(int number, siginfo_t *about, void *context) {
  (void)context;
  if (!child.shared->report.signal) child.shared->report.signal = number;
  long long depth = stack_top - (char *)about->si_addr;
  int past_stack = depth > STACK_BYTES - MEGABYTE && depth < STACK_BYTES + MEGABYTE;
  stop(number == SIGSEGV && past_stack ? OUT_OF_STACK : SIGNALLED, "");
}

/* A C testcase ends by exit too, but not within an operation. */
static void on_exit_call(void) {
  if (child.shared->report.operation != NO_ENTRY) note_address();
}

void prepare_to_report_crashes(void) {
  size_t size = 1 << 17;
  sigaltstack(&(stack_t){.ss_sp = map_scratch(size), .ss_size = size}, NULL);
  /* The first backtrace loads a library, which a confined process could not do. */
  void *frames[1];
  (void)backtrace(frames, 1);
  stack_top = __builtin_frame_address(0);
  atexit(on_exit_call);
}

void report_crashes(void) {
  struct sigaction action = {.sa_sigaction = on_signal, .sa_flags = SA_SIGINFO | SA_ONSTACK};
  int signals[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGABRT, SIGXCPU, SIGXFSZ};
  for (size_t i = 0; i < sizeof signals / sizeof *signals; i++) sigaction(signals[i], &action, NULL);
}
