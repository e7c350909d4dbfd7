/* harness serve ISOLATION REQUESTS REPLIES KEPT_PRINT_BYTES
   Makes two named pipes, and answers each request on the first with one reply on the second. It
   never loads a solution itself, so it can always answer. All that a child is sent or sends
   passes through that child's own mapping, so no later child can find it in memory. */
#include "harness.h"

#include <poll.h>
#include <sys/uio.h>
#include <sys/wait.h>

enum { TICK_MILLISECONDS = 10, GRACE_MILLISECONDS = 100, WALL_MILLISECONDS = 120000 };

/* What a child may have resident besides the solution's share. Mostly the limit on address space
   comes first, but a sanitizer's build cannot have one, and macOS refuses it. */
#ifdef SIMPLEFS_SANITIZE
enum { SPARE_MEGABYTES = 256 };
#else
enum { SPARE_MEGABYTES = 16 };
#endif

static int requests, replies, prints, output, no_input;

/* The child under way. */
static struct session {
  pid_t pid;
  int go, done, confined;
  int32_t ending, code;
  double asleep_milliseconds, waited_milliseconds, over_when_told;
} session;

static _Noreturn void fail(const char *what) {
  perror(what);
  if (session.pid > 0) kill(-session.pid, SIGKILL);
  _exit(2);
}

/* Never by poll, which on macOS sleeps through a large write to a named pipe. */
static void receive(void *into, size_t length) {
  for (char *next = into; length > 0;) {
    ssize_t count = read(requests, next, length);
    if (count < 0) fail("read");
    if (count == 0) {
      /* The grader has ended. */
      if (session.pid > 0) kill(-session.pid, SIGKILL);
      _exit(0);
    }
    next += count, length -= count;
  }
}

static void send_bytes(const void *bytes, size_t length) {
  for (const char *next = bytes; length > 0;) {
    ssize_t count = write(replies, next, length);
    if (count < 0) fail("write");
    next += count, length -= count;
  }
}

/* In one write, so that the grader is woken once. */
static void send_section(const void *bytes, int32_t length) {
  struct iovec parts[] = {{&length, sizeof length}, {(void *)bytes, length}};
  ssize_t sent = writev(replies, parts, 2) - (ssize_t)sizeof length;
  if (sent < 0) fail("write");
  send_bytes((const char *)bytes + sent, length - sent);
}

/* Sends the start of a file, and cuts it back to `kept` bytes for the next testcase. */
static void send_file(int file, int32_t most, off_t kept) {
  off_t size = lseek(file, 0, SEEK_END);
  int32_t length = size < most ? size : most;
  send_bytes(&length, sizeof length);
  for (int32_t at = 0, count; at < length; at += count) {
    count = pread(file, child.shared->answers, length - at < BATCH_BYTES ? length - at : BATCH_BYTES, at);
    if (count <= 0) fail("pread");
    send_bytes(child.shared->answers, count);
  }
  if (size != kept && ftruncate(file, kept) != 0) fail("ftruncate");
  if (size > 0) lseek(file, 0, SEEK_SET);
}

static int nameless_file(void) {
#ifdef __linux__
  int file = memfd_create("simplefs", 0);
#else
  FILE *stream = tmpfile();
  int file = stream ? fileno(stream) : -1;
#endif
  if (file < 0) fail("temporary file");
  return file;
}

static void start_child(void) {
  int go[2], done[2];
  pid_t self = getpid();
  /* A child that never reads must not be able to block the supervisor. */
  if (pipe(go) != 0 || pipe(done) != 0 || fcntl(go[1], F_SETFL, O_NONBLOCK) != 0) fail("pipe");
  session = (struct session){.pid = fork(), .go = go[1], .done = done[0]};
  if (session.pid < 0) fail("fork");
  if (session.pid == 0) {
    setpgid(0, 0);
    die_with_parent(self);
    dup2(no_input, STDIN_FILENO);
    dup2(child.request.kind == START_MAIN ? output : prints, STDOUT_FILENO);
    dup2(prints, STDERR_FILENO);
    int ours[] = {requests, replies, prints, output, no_input, go[1], done[0]};
    for (size_t i = 0; i < sizeof ours / sizeof *ours; i++) close(ours[i]);
    child.go = go[0], child.done = done[1];
    run_child();
  }
  setpgid(session.pid, session.pid);
  close(go[0]), close(done[1]);
}

/* Collects the child if it has ended. With `now`, it ends first. */
static int reap(int now) {
  int status;
  if (now) kill(-session.pid, SIGKILL), kill(session.pid, SIGKILL);
  if (waitpid(session.pid, &status, now ? 0 : WNOHANG) != session.pid) return 0;
  if (!now) kill(-session.pid, SIGKILL);
  session.pid = 0;
  if (now || session.ending != ALIVE) return 1;
  session.ending = !session.confined ? NOT_CONFINED : WIFEXITED(status) ? EXITED : KILLED;
  session.code = WIFEXITED(status) ? WEXITSTATUS(status) : WTERMSIG(status);
  return 1;
}

/* Time counts while the child runs or sleeps, and not while it waits for a busy machine. */
static void enforce_limits(int waited) {
  struct usage usage = {.cpu_milliseconds = cpu_milliseconds_of(session.pid)};
  if (waited) usage = usage_of(session.pid);
  session.waited_milliseconds += waited;
  if (usage.asleep) session.asleep_milliseconds += waited;

  double over = usage.cpu_milliseconds + session.asleep_milliseconds - child.request.cpu_milliseconds;
  if (usage.resident_bytes > (child.request.memory_megabytes + SPARE_MEGABYTES) * MEGABYTE) {
    session.ending = TOO_LARGE;
    reap(1);
  } else if (over > 0 && session.ending == ALIVE) {
    /* The child gets a moment to say where it was, however late a busy machine lets this come. */
    session.ending = TIMED_OUT;
    session.over_when_told = over;
    kill(session.pid, SIGXCPU);
  } else if (over > session.over_when_told + GRACE_MILLISECONDS ||
             session.waited_milliseconds > WALL_MILLISECONDS + child.request.cpu_milliseconds) {
    session.ending = TIMED_OUT;
    reap(1);
  }
}

/* Until the child has answered its calls, or has ended. */
static void await_child(void) {
  for (int closed_turns = 0; session.pid;) {
    /* Standard input closes when the grader ends. */
    struct pollfd ready[] = {{session.done, POLLIN, 0}, {STDIN_FILENO, POLLIN, 0}};
    int count = poll(ready, 2, TICK_MILLISECONDS), waited = count == 0 ? TICK_MILLISECONDS : 0;
    if (ready[1].revents) {
      reap(1);
      _exit(0);
    }
    char byte;
    if (ready[0].revents && read(session.done, &byte, 1) == 1) {
      /* The first byte comes before any of the student's code is loaded. */
      if (session.confined && session.ending == ALIVE && child.request.kind != START_MAIN) return;
      session.confined = 1;
    } else if (ready[0].revents || count == 0) {
      if (reap(0)) return;
      /* The pipe closes a moment before the process can be collected. */
      if (count > 0) usleep(closed_turns++ < 20 ? 50 : 1000), waited = closed_turns > 20;
    }
    enforce_limits(waited);
  }
}

static void finish(void) {
  if (session.pid) reap(1);
  close(session.go), close(session.done);
  int32_t seen[] = {session.ending, session.code};
  send_section(seen, sizeof seen);
  send_section(&child.shared->report, sizeof child.shared->report);
  send_file(prints, child.kept_print_bytes, 0);
  send_file(output, INT32_MAX, 0);
  send_file(child.disk, child.request.kind == START_MAIN ? IMAGE_SIZE : 0, IMAGE_SIZE);
  munmap(child.shared, sizeof *child.shared);
}

static void serve(struct request request) {
  if (request.kind == FINISH) {
    finish();
    return;
  }
  if (request.kind != MORE_CALLS) {
    int flags = MAP_SHARED | MAP_ANONYMOUS;
    child.shared = mmap(NULL, sizeof *child.shared, PROT_READ | PROT_WRITE, flags, -1, 0);
    if (child.shared == MAP_FAILED) fail("mmap");
    child.request = request;
    renew_disk();
  }
  receive(child.shared->request, request.length);
  child.shared->request_length = request.length;
  child.shared->answers_length = 0;
  if (request.kind != MORE_CALLS) {
    start_child();
  } else if (write(session.go, "", 1) != 1 && errno != EPIPE && errno != EAGAIN) {
    fail("write");
  }
  await_child();
  int32_t length = child.shared->answers_length;
  send_section(child.shared->answers, length < 0 || length > BATCH_BYTES ? 0 : length);
}

/* Opening one end of a pipe waits for the other. So both ends are held until the grader says, with a
   byte on standard input, that it has its own. From then on its going closes the pipes. */
static void connect_to_grader(const char *requests_path, const char *replies_path) {
  if (mkfifo(requests_path, 0600) != 0 || mkfifo(replies_path, 0600) != 0) fail("mkfifo");
  int held[] = {open(requests_path, O_RDWR), open(replies_path, O_RDWR)};
  if (held[0] < 0 || held[1] < 0) fail("open");
  requests = open(requests_path, O_RDONLY), replies = open(replies_path, O_WRONLY);
  if (requests < 0 || replies < 0) fail("open");
#ifdef F_SETPIPE_SZ
  /* A suite's calls and answers then pass in one go. If this is refused, they take a few. */
  fcntl(requests, F_SETPIPE_SZ, BATCH_BYTES / 4), fcntl(replies, F_SETPIPE_SZ, BATCH_BYTES / 2);
#endif
  if (write(STDOUT_FILENO, "ready\n", 6) < 0) fail("write");
  char byte;
  if (read(STDIN_FILENO, &byte, 1) != 1) _exit(0);
  close(held[0]), close(held[1]);
}

int supervise(char **arguments) {
  die_with_parent(getppid());
  signal(SIGPIPE, SIG_IGN);
  child.isolation = atoi(arguments[0]);
  child.kept_print_bytes = atoi(arguments[3]);
  if ((no_input = open("/dev/null", O_RDONLY)) < 0) fail("/dev/null");
  prints = nameless_file(), output = nameless_file(), child.disk = nameless_file();
  prepare_children();
  connect_to_grader(arguments[1], arguments[2]);

  for (struct request request;; serve(request)) receive(&request, sizeof request);
}
