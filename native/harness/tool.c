/* harness tool ISOLATION CPU_SECONDS MEGABYTES FOLDER READABLE... -- PROGRAM ARGUMENT...
   Runs a tool that may write only in FOLDER, and ends all of its processes when the grader goes. */
#include "harness.h"

#include <poll.h>
#include <sys/wait.h>

enum { NOT_STARTED = 125, WALL_MILLISECONDS = 300000 };

static _Noreturn void become_tool(char **arguments) {
  int isolation = atoi(arguments[0]);
  char **readable = arguments + 4, **command = readable;
  while (command[1] && strcmp(*command, "--") != 0) command++;
  *command++ = NULL;

  set_limit(RLIMIT_CPU, atoi(arguments[1]) + 1);
  set_limit(RLIMIT_AS, atoi(arguments[2]) * MEGABYTE);
  set_limit(RLIMIT_FSIZE, 64 * MEGABYTE);
  if (freopen("/dev/null", "r", stdin) && confine_tool(isolation, arguments[3], readable) == 0) {
    execvp(command[0], command);
  }
  perror(command[0]);
  _exit(NOT_STARTED);
}

int run_tool(char **arguments) {
  /* A signal to the grader's process group must not end this one before it has cleaned up. */
  setpgid(0, 0);
  int running[2];
  pid_t self = getpid(), tool = pipe(running) == 0 ? fork() : -1;
  if (tool < 0) {
    perror("fork");
    return NOT_STARTED;
  }
  if (tool == 0) {
    setpgid(0, 0);
    die_with_parent(self);
    become_tool(arguments);
  }
  setpgid(tool, tool);
  close(running[1]);

  /* The first pipe closes when the grader ends, and the second when the tool and its children do. */
  struct pollfd ends[] = {{STDIN_FILENO, POLLIN, 0}, {running[0], POLLIN, 0}};
  while (poll(ends, 2, WALL_MILLISECONDS) < 0 && errno == EINTR) continue;
  if (!ends[1].revents) kill(-tool, SIGKILL);

  int status;
  if (waitpid(tool, &status, 0) < 0) return NOT_STARTED;
  return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}
