/* Landlock says which files a process may open, and seccomp which system calls it may make. Neither
   needs privileges, both bind root too, and neither can be lifted. */
#include "harness.h"

void set_limit(int resource, long long value) {
  struct rlimit limit;
  if (getrlimit(resource, &limit) != 0) return;
  if ((rlim_t)value < limit.rlim_max) limit.rlim_max = value;
  limit.rlim_cur = limit.rlim_max;
  /* At the soft limit comes SIGXCPU, which says why; at the hard one, SIGKILL. */
  if (resource == RLIMIT_CPU && limit.rlim_cur > 1) limit.rlim_cur--;
  setrlimit(resource, &limit);
}

#ifdef __linux__
#include <sys/prctl.h>

void die_with_parent(pid_t parent) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != parent) _exit(1);
}
#else
void die_with_parent(pid_t parent) { (void)parent; }
#endif

#if defined(__linux__) && defined(__LP64__) && (defined(__x86_64__) || defined(__aarch64__))
#include <sys/syscall.h>

/* The kernel's interface is spelled out here, because its headers may be old or absent. */
enum { CREATE_RULESET = 444, ADD_RULE = 445, RESTRICT_SELF = 446, IO_URING_SETUP = 425 };
enum { PIDFD_SEND_SIGNAL = 424, FCHMODAT2 = 452 };
enum { EXECUTE = 1, WRITE_FILE = 2, READ_FILE = 4, READ_DIR = 8, REMOVE_FILE = 32 };
enum { MAKE_REG = 1 << 8, TRUNCATE = 1 << 14 };

static int landlock_version(void) { return syscall(CREATE_RULESET, NULL, 0, 1); }

/* Every right over files that this kernel can withhold. */
static uint64_t known_rights(void) {
  int version = landlock_version();
  return (1 << (version >= 3 ? 15 : version == 2 ? 14 : 13)) - 1;
}

static int new_ruleset(void) {
  uint64_t withheld = known_rights();
  return syscall(CREATE_RULESET, &withheld, sizeof withheld, 0);
}

/* A path that is not there is passed over: it can only mean fewer rights. */
static void allow(int ruleset, const char *path, uint64_t rights) {
  struct __attribute__((packed)) {
    uint64_t rights;
    int32_t file;
  } rule = {rights, open(path, O_PATH | O_CLOEXEC)};
  struct stat about;
  if (rule.file < 0 || fstat(rule.file, &about) != 0) return;
  if (!S_ISDIR(about.st_mode)) rule.rights &= EXECUTE | WRITE_FILE | READ_FILE;
  syscall(ADD_RULE, ruleset, 1, &rule, 0);
  close(rule.file);
}

static int enforce(int ruleset) { return syscall(RESTRICT_SELF, ruleset, 0) || close(ruleset); }

struct instruction {
  uint16_t code;
  uint8_t if_true, if_false;
  uint32_t value;
};

#define LOAD(offset) {0x20, 0, 0, offset}
#define LOAD_ARGUMENT(index) LOAD(16 + 8 * (index))
#define IF_EQUAL(value, yes, no) {0x15, yes, no, value}
#define IF_AT_LEAST(value, yes, no) {0x35, yes, no, value}
#define IF_ANY_BIT(value, yes, no) {0x45, yes, no, value}
#define ALLOW {0x06, 0, 0, 0x7fff0000}
#define REFUSE {0x06, 0, 0, 0x00050000 | EPERM}

#ifdef __x86_64__
#define ARCHITECTURE 0xc000003e
#else
#define ARCHITECTURE 0xc00000b7
#endif

/* Refuses the 32-bit and x32 entries, whose numbers mean other calls, and loads the call's number. */
#define NATIVE_CALLS_ONLY \
  LOAD(4), IF_EQUAL(ARCHITECTURE, 1, 0), REFUSE, LOAD(0), IF_AT_LEAST(0x40000000, 0, 1), REFUSE
#define ALLOW_CALL(name) IF_EQUAL(SYS_##name, 0, 1), ALLOW
#define REFUSE_NUMBER(number) IF_EQUAL(number, 0, 1), REFUSE
#define REFUSE_CALL(name) REFUSE_NUMBER(SYS_##name)
#define ALLOW_WITH(name, index, value) \
  IF_EQUAL(SYS_##name, 0, 4), LOAD_ARGUMENT(index), IF_EQUAL(value, 0, 1), ALLOW, REFUSE
#define ALLOW_WITHOUT(name, index, bits) \
  IF_EQUAL(SYS_##name, 0, 4), LOAD_ARGUMENT(index), IF_ANY_BIT(bits, 1, 0), ALLOW, REFUSE

static int install(struct instruction *filter, size_t size) {
  struct {
    unsigned short length;
    struct instruction *filter;
  } program = {size / sizeof *filter, filter};
  return prctl(PR_SET_SECCOMP, 2, &program);
}

static int forbid_new_privileges(void) { return prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0); }

int offered_isolation(void) {
  struct instruction anything[] = {ALLOW};
  if (forbid_new_privileges() != 0 || install(anything, sizeof anything) != 0) return 0;
  int ruleset = landlock_version() >= 1 ? new_ruleset() : -1;
  return ruleset >= 0 && enforce(ruleset) == 0 ? LANDLOCK | SECCOMP : SECCOMP;
}

/* Root keeps one power, to pass through other users' folders on the way to the allowed files. */
static int drop_capabilities(void) {
  enum { DAC_OVERRIDE = 1 << 1 };
  uint32_t header[2] = {0x20080522, 0}, sets[6];
  if (syscall(SYS_capget, header, sets) != 0) return -1;
  uint32_t kept[6] = {sets[0] & DAC_OVERRIDE, sets[1] & DAC_OVERRIDE};
  return syscall(SYS_capset, header, kept);
}

/* The compiler is trusted code on untrusted input, so it is told what it may not do. */
int confine_tool(int isolation, const char *writable, char **readable) {
  if (isolation && (forbid_new_privileges() != 0 || drop_capabilities() != 0)) return -1;
  if (isolation & LANDLOCK) {
    int ruleset = new_ruleset();
    uint64_t use = READ_FILE | READ_DIR | WRITE_FILE | REMOVE_FILE | MAKE_REG | TRUNCATE;
    allow(ruleset, writable, use & known_rights());
    allow(ruleset, "/dev/null", READ_FILE | WRITE_FILE);
    for (; *readable; readable++) allow(ruleset, *readable, EXECUTE | READ_FILE | READ_DIR);
    if (enforce(ruleset) != 0) return -1;
  }
  struct instruction filter[] = {
      NATIVE_CALLS_ONLY,
      REFUSE_CALL(socket), REFUSE_NUMBER(IO_URING_SETUP),
      REFUSE_CALL(kill), REFUSE_CALL(tkill), REFUSE_CALL(tgkill), REFUSE_NUMBER(PIDFD_SEND_SIGNAL),
      REFUSE_CALL(rt_sigqueueinfo), REFUSE_CALL(rt_tgsigqueueinfo),
      REFUSE_CALL(ptrace), REFUSE_CALL(process_vm_readv), REFUSE_CALL(process_vm_writev),
      REFUSE_CALL(setsid), REFUSE_CALL(setpgid), REFUSE_CALL(unshare),
      /* What Landlock leaves open, on some kernels or on all. */
      REFUSE_CALL(truncate), REFUSE_CALL(fchmodat), REFUSE_NUMBER(FCHMODAT2), REFUSE_CALL(fchownat),
      REFUSE_CALL(utimensat), REFUSE_CALL(setxattr), REFUSE_CALL(lsetxattr),
#ifdef __x86_64__
      REFUSE_CALL(chmod), REFUSE_CALL(chown), REFUSE_CALL(lchown), REFUSE_CALL(utime),
      REFUSE_CALL(utimes), REFUSE_CALL(futimesat),
#endif
      ALLOW};
  return isolation & SECCOMP ? install(filter, sizeof filter) : 0;
}

/* A solution is untrusted code, so it is told the few things that it may do. */
int confine_solution(int isolation, const char *solution, const char *testcase) {
  if (isolation && forbid_new_privileges() != 0) return -1;
  if (isolation & LANDLOCK) {
    int ruleset = new_ruleset();
    allow(ruleset, solution, READ_FILE);
    if (testcase) allow(ruleset, testcase, READ_FILE);
    if (enforce(ruleset) != 0) return -1;
  }
  uint32_t self = getpid();
  uint32_t more_than_reading = O_WRONLY | O_RDWR | O_CREAT | O_TRUNC | O_PATH;
  struct instruction filter[] = {
      NATIVE_CALLS_ONLY,
      ALLOW_CALL(read), ALLOW_CALL(write), ALLOW_CALL(readv), ALLOW_CALL(writev),
      ALLOW_CALL(pread64), ALLOW_CALL(pwrite64), ALLOW_CALL(lseek), ALLOW_CALL(close),
      ALLOW_CALL(fstat), ALLOW_CALL(fsync), ALLOW_CALL(ppoll), ALLOW_CALL(pselect6),
      ALLOW_CALL(brk), ALLOW_CALL(munmap), ALLOW_CALL(mprotect), ALLOW_CALL(mremap),
      ALLOW_CALL(rt_sigaction), ALLOW_CALL(rt_sigprocmask), ALLOW_CALL(rt_sigreturn),
      ALLOW_CALL(getpid), ALLOW_CALL(getppid), ALLOW_CALL(gettid), ALLOW_CALL(futex),
      ALLOW_CALL(clock_gettime), ALLOW_CALL(clock_nanosleep), ALLOW_CALL(nanosleep),
      ALLOW_CALL(restart_syscall), ALLOW_CALL(exit), ALLOW_CALL(exit_group),
      /* Shared memory could be kept past the limit on address space. */
      ALLOW_WITHOUT(mmap, 3, MAP_SHARED),
      /* The loader opens the solution. Landlock leaves nothing else to open. */
      ALLOW_WITHOUT(openat, 2, more_than_reading), ALLOW_WITH(newfstatat, 3, AT_EMPTY_PATH),
      /* For a log, which is one more stream to the solution's prints. */
      ALLOW_CALL(dup), ALLOW_WITH(fcntl, 1, F_GETFL),
      /* For rewind.c: dropping its own pages, and confining itself further. */
      ALLOW_WITH(madvise, 2, MADV_DONTNEED), ALLOW_WITH(prctl, 0, PR_SET_SECCOMP),
      /* For abort() and raise(). */
      ALLOW_WITH(kill, 0, self), ALLOW_WITH(tkill, 0, self), ALLOW_WITH(tgkill, 0, self),
#ifdef SIMPLEFS_SANITIZE
      /* AddressSanitizer asks where the signal stack is before abort() or exit(), and dies if refused. */
      ALLOW_WITH(sigaltstack, 0, 0),
#endif
#ifdef __x86_64__
      ALLOW_WITHOUT(open, 1, more_than_reading), ALLOW_CALL(pause), ALLOW_CALL(poll),
#endif
      REFUSE};
  return isolation & SECCOMP ? install(filter, sizeof filter) : 0;
}

/* On top of the rest, for a process that serves several testcases. Files, signals and mappings could
   not be put back, so any call that might change one ends the process instead. */
int confine_to_memory(void) {
  enum { TRAP = 0x00030000 };
  struct instruction filter[] = {
      LOAD(0), ALLOW_CALL(brk), ALLOW_CALL(madvise), ALLOW_CALL(exit_group),
      IF_EQUAL(SYS_write, 3, 0), IF_EQUAL(SYS_writev, 2, 0), IF_EQUAL(SYS_lseek, 1, 0),
      IF_EQUAL(SYS_pread64, 0, 4),
      LOAD_ARGUMENT(0), IF_EQUAL(STDOUT_FILENO, 1, 0), IF_EQUAL(STDERR_FILENO, 0, 1), ALLOW,
      {0x06, 0, 0, TRAP}};
  /* Where the first filter is in force, this is refused, and has been done. */
  forbid_new_privileges();
  return install(filter, sizeof filter);
}

#else

int offered_isolation(void) { return 0; }

int confine_to_memory(void) { return -1; }

int confine_tool(int isolation, const char *writable, char **readable) {
  (void)writable, (void)readable;
  return isolation;
}

int confine_solution(int isolation, const char *solution, const char *testcase) {
  (void)solution, (void)testcase;
  return isolation;
}

#endif
