/*
 * harness probe        prints the isolation that this kernel offers
 * harness tools        runs the compiler and other tools, each confined (tool.c)
 * harness serve ...    runs solutions, in a confined process for each testcase (supervisor.c)
 */
#include "harness.h"

#ifdef __linux__
#include <sys/personality.h>
#endif

/* With the same addresses every time, even a wild pointer does the same thing every time. */
static void fix_addresses(char **argv) {
#ifdef __linux__
  int persona = personality(0xffffffff);
  if (persona == -1 || (persona & ADDR_NO_RANDOMIZE)) return;
  personality(persona | ADDR_NO_RANDOMIZE);
  if (personality(0xffffffff) != persona) execv(argv[0], argv);
#else
  (void)argv;
#endif
}

int main(int argc, char **argv) {
  const char *job = argc > 1 ? argv[1] : "";
  set_limit(RLIMIT_CORE, 0);
  if (strcmp(job, "probe") == 0) return printf("%d\n", offered_isolation()) < 0;
  if (strcmp(job, "tools") == 0) return serve_tools();
  if (strcmp(job, "serve") == 0 && argc == 6) {
    fix_addresses(argv);
    return supervise(argv + 2);
  }
  fputs("This program is a part of simplefs-grader, and is not run by hand.\n", stderr);
  return 2;
}

#ifdef SIMPLEFS_SANITIZE
const char *__asan_default_options(void) {
  return "halt_on_error=0:detect_leaks=0:symbolize=0:print_legend=0:quarantine_size_mb=16:"
         "detect_odr_violation=0:handle_segv=0:allocator_may_return_null=1:malloc_fill_byte=0:"
         "verify_asan_link_order=0";
}

const char *__ubsan_default_options(void) { return "symbolize=0"; }
#endif
