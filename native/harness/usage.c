/* What a running child has used. Where the system does not say, the answer is "none". */
#include "harness.h"

#include <time.h>

#ifdef __APPLE__
#include <libproc.h>
#include <mach/mach_time.h>

struct usage usage_of(pid_t process) {
  struct proc_taskinfo task;
  mach_timebase_info_data_t tick;
  if (proc_pidinfo(process, PROC_PIDTASKINFO, 0, &task, sizeof task) != sizeof task ||
      mach_timebase_info(&tick) != 0) {
    return (struct usage){.asleep = 1};
  }
  double ticks = task.pti_total_user + task.pti_total_system;
  return (struct usage){.cpu_milliseconds = ticks * tick.numer / tick.denom / 1e6,
                        .resident_bytes = task.pti_resident_size,
                        .asleep = task.pti_numrunning == 0};
}

double cpu_milliseconds_of(pid_t process) { return usage_of(process).cpu_milliseconds; }
#else

double cpu_milliseconds_of(pid_t process) {
#ifdef __linux__
  clockid_t clock;
  struct timespec time;
  if (clock_getcpuclockid(process, &clock) == 0 && clock_gettime(clock, &time) == 0) {
    return time.tv_sec * 1e3 + time.tv_nsec / 1e6;
  }
#endif
  (void)process;
  return 0;
}

struct usage usage_of(pid_t process) {
  struct usage usage = {.cpu_milliseconds = cpu_milliseconds_of(process)};
#ifdef __linux__
  char path[32], line[512] = "", state;
  long long pages;
  snprintf(path, sizeof path, "/proc/%d/stat", (int)process);
  int file = open(path, O_RDONLY);
  if (file < 0) return usage;
  const char *fields = read(file, line, sizeof line - 1) > 0 ? strrchr(line, ')') : NULL;
  close(file);
#define SKIP_5 " %*s %*s %*s %*s %*s"
  if (fields && sscanf(fields, ") %c" SKIP_5 SKIP_5 SKIP_5 SKIP_5 " %lld", &state, &pages) == 2) {
    /* Waiting for a core or for the disk is the machine's doing, and is not sleep. */
    usage.asleep = state == 'S' || state == 'T';
    usage.resident_bytes = pages * sysconf(_SC_PAGESIZE);
  }
#else
  /* With no way to tell, all waiting counts. */
  usage.asleep = 1;
#endif
  return usage;
}
#endif
