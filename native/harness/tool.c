/* harness tools
   Starts tools for the grader, which could do it itself only at many times the cost. A request on
   stdin is a 32-bit length and that many bytes of strings, each ended by a NUL:

     ID ISOLATION CPU_SECONDS MEGABYTES FOLDER WORKING_FOLDER READABLE... -- PROGRAM ARGUMENT...

   The tool may write only in FOLDER, where its output goes to the files ID.out and ID.err. When it
   ends, "ID STATUS" is printed. When the grader goes, every process of every tool is ended. */
#include "harness.h"

#include <poll.h>
#include <sys/wait.h>

enum { ID, ISOLATION, CPU_SECONDS, MEGABYTES, FOLDER, WORKING_FOLDER, READABLE };
enum { NOT_STARTED = 125, WALL_MILLISECONDS = 300000 };

static int redirect(int descriptor, char **request, const char *extension) {
  char path[8192];
  snprintf(path, sizeof path, "%s/%s.%s", request[FOLDER], request[ID], extension);
  int file = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
  return file >= 0 && dup2(file, descriptor) >= 0;
}

static _Noreturn void become_tool(char **request) {
  char **readable = request + READABLE, **command = readable;
  while (strcmp(*command, "--") != 0) command++;
  *command++ = NULL;

  set_limit(RLIMIT_CPU, atoi(request[CPU_SECONDS]) + 1);
  set_limit(RLIMIT_AS, atoi(request[MEGABYTES]) * MEGABYTE);
  set_limit(RLIMIT_FSIZE, 64 * MEGABYTE);
  if (redirect(STDERR_FILENO, request, "err") && redirect(STDOUT_FILENO, request, "out") &&
      dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO) >= 0 &&
      chdir(request[WORKING_FOLDER]) == 0 && setenv("TMPDIR", request[FOLDER], 1) == 0 &&
      confine_tool(atoi(request[ISOLATION]), request[FOLDER], readable) == 0) {
    execvp(command[0], command);
  }
  perror(command[0]);
  _exit(NOT_STARTED);
}

static int run_tool(char **request) {
  int running[2];
  pid_t self = getpid(), tool = pipe(running) == 0 ? fork() : -1;
  if (tool < 0) return NOT_STARTED;
  if (tool == 0) {
    setpgid(0, 0);
    die_with_parent(self);
    become_tool(request);
  }
  setpgid(tool, tool);
  close(running[1]);

  /* The first hangs up when the grader ends, and the second when the tool and its children do. */
  struct pollfd ends[] = {{STDIN_FILENO, POLLHUP, 0}, {running[0], POLLIN, 0}};
  while (poll(ends, 2, WALL_MILLISECONDS) < 0 && errno == EINTR) continue;
  if (!ends[1].revents) kill(-tool, SIGKILL);

  int status;
  if (waitpid(tool, &status, 0) < 0) return NOT_STARTED;
  return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

static char **split(char *strings, int32_t length) {
  char **request = calloc(length + 1, sizeof *request), **next = request;
  for (char *at = strings; request && at < strings + length; at += strlen(at) + 1) *next++ = at;
  return request;
}

/* A watcher that is killed never reports. Ending here tells the grader to start afresh. */
static void on_watcher_end(int number) {
  (void)number;
  for (int status; waitpid(-1, &status, WNOHANG) > 0;) {
    if (status != 0) _exit(1);
  }
}

int serve_tools(void) {
  /* A signal to the grader's process group must not end a watcher before it has cleaned up. */
  setpgid(0, 0);
  sigaction(SIGCHLD, &(struct sigaction){.sa_handler = on_watcher_end, .sa_flags = SA_RESTART}, NULL);
  for (int32_t length; fread(&length, sizeof length, 1, stdin);) {
    char *strings = malloc(length);
    pid_t watcher = strings && fread(strings, length, 1, stdin) ? fork() : -1;
    if (watcher < 0) return 1;
    if (watcher == 0) {
      signal(SIGCHLD, SIG_DFL);
      char **request = split(strings, length);
      _exit(!request || dprintf(STDOUT_FILENO, "%s %d\n", request[ID], run_tool(request)) < 0);
    }
    free(strings);
  }
  return 0;
}
