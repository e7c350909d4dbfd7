/* Runs each testcase in a fresh process, within limits, and says what went wrong. "make check"
   starts it in .build, with the name of the testcase or group to run (empty for all) and the
   compiler's. */
#include <ctype.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>

#include "../c-testcases/check.h"

{{settings}}

enum { SHOWN_MISTAKES = 3, SHOWN_PRINT_LINES = 4, MOST_TIMEOUTS = 3 };

{{includes}}

static struct testcase {
  const char *name, *title;
  int (*run)(void);
  /* For a testcase that was written in C, and is judged by what it prints. */
  const char *file, *output;
  int isChosen, hasRun, isExplained;
  struct outcome outcome;
  char prints[400];
} testcases[] = {
{{testcases}}
    {0},
};

#define EACH(testcase) \
  for (struct testcase *testcase = testcases; testcase->name; testcase++) \
    if (testcase->isChosen)

static int timeouts;

static void limit(int resource, rlim_t most) { setrlimit(resource, &(struct rlimit){most, most}); }

static void becomeTestcase(const struct testcase *testcase, int prints) {
  int nothing = open("/dev/null", O_RDWR);
  dup2(nothing, STDIN_FILENO);
  dup2(prints, STDOUT_FILENO);
  dup2(testcase->run ? prints : nothing, STDERR_FILENO);
  setbuf(stdout, NULL);
  limit(RLIMIT_CORE, 0);
  /* The margins are for the disk's image, and for this program itself. */
  limit(RLIMIT_FSIZE, OUTPUT_KILOBYTES * (rlim_t)1024 + NUM_BLOCKS * BLOCKSIZE);
  limit(RLIMIT_DATA, (MEMORY_MEGABYTES + (rlim_t)16) << 20);
  long long microseconds = CPU_SECONDS * 1e6;
  setitimer(ITIMER_PROF,
            &(struct itimerval){.it_value = {microseconds / 1000000, microseconds % 1000000}},
            NULL);
  /* For a solution that waits, and so uses no CPU time. */
  alarm(5 + 5 * CPU_SECONDS);
  if (testcase->run) exit(testcase->run());
  char program[1000];
  snprintf(program, sizeof program, "programs/%s.out", testcase->file);
  execl(program, program, (char *)NULL);
  exit(1);
}

/* For a process that ended before the testcase did. An earlier mistake stays the one to show. */
static void noteHalt(int status) {
  int signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0,
      isTimeout = signal == SIGPROF || signal == SIGALRM;
  char *words = outcome->difference;
  timeouts += isTimeout;
  outcome->verdict = FAILED;
  if (outcome->rule) return;
  outcome->wrong = outcome->current;
  outcome->rule = isTimeout           ? RULE_RUN_TIMEOUT
                  : signal == SIGXFSZ ? RULE_RUN_LIMIT
                                      : RULE_RUN_CRASH;
  if (isTimeout)
    sprintf(words, "it did not return within the limit of %g s", (double)CPU_SECONDS);
  else if (signal == SIGXFSZ)
    sprintf(words, "it printed more than %d KB", (int)OUTPUT_KILOBYTES);
  else if (signal)
    sprintf(words, "it crashed (%.100s)", strsignal(signal));
  else
    sprintf(words, "it ended the program with exit(%d)", WEXITSTATUS(status));
}

static const char *skipBlankLines(const char *text) {
  const char *line = text;
  for (; isspace((unsigned char)*text); text++)
    if (*text == '\n') line = text + 1;
  return *text ? line : text;
}

static int shownLength(const char *line) {
  int length = strcspn(line, "\r\n");
  return length < 160 ? length : 160;
}

/* As "diff -w -B" does: white space and blank lines do not count. */
static void compareOutput(const char *got, const char *expected) {
  for (;;) {
    const char *gotLine = got = skipBlankLines(got),
               *expectedLine = expected = skipBlankLines(expected);
    if (!*got && !*expected) break;
    for (;; got++, expected++) {
      got += strspn(got, " \t\v\f\r");
      expected += strspn(expected, " \t\v\f\r");
      if (*got != *expected || !*got || *got == '\n') break;
    }
    if ((*got && *got != '\n') || (*expected && *expected != '\n')) {
      snprintf(outcome->difference, sizeof outcome->difference,
               "it should print \"%.*s\", and printed \"%.*s\"", shownLength(expectedLine),
               expectedLine, shownLength(gotLine), gotLine);
      outcome->verdict = FAILED;
      return;
    }
  }
  outcome->verdict = PASSED;
}

static void run(struct testcase *testcase) {
  memset(outcome, 0, sizeof *outcome);
  int prints = open("prints", O_RDWR | O_CREAT | O_TRUNC, 0666), status;
  pid_t child = prints < 0 ? -1 : fork();
  if (child == 0) becomeTestcase(testcase, prints);
  if (child < 0 || waitpid(child, &status, 0) < 0) {
    perror("Could not run a testcase");
    exit(2);
  }
  long printed = lseek(prints, 0, SEEK_END);
  if (testcase->output && WIFEXITED(status)) {
    char *output = calloc(printed + 1, 1);
    if (pread(prints, output, printed, 0) >= 0) compareOutput(output, testcase->output);
    free(output);
  }
  if (outcome->verdict == RUNNING) noteHalt(status);
  if (outcome->wrong.number) {
    long to = outcome->wrong.printsTo < 0 ? printed : outcome->wrong.printsTo;
    long from = to - (long)sizeof testcase->prints + 1;
    if (from < outcome->wrong.printsFrom) from = outcome->wrong.printsFrom;
    if (pread(prints, testcase->prints, to - from, from) < 0) perror("prints");
  }
  close(prints);
  testcase->outcome = *outcome;
  testcase->hasRun = 1;
}

/* ---- The report ---- */

static int groupLength(const char *name) { return strchr(name, '/') ? strcspn(name, "/") : 0; }

static int isInGroup(const struct testcase *testcase, const char *group, int length) {
  return groupLength(testcase->name) == length && strncmp(testcase->name, group, length) == 0;
}

static void printGroup(const struct testcase *first) {
  int length = groupLength(first->name), passed = 0, count = 0, width = 0;
  EACH (testcase) {
    if (!isInGroup(testcase, first->name, length)) continue;
    if (testcase < first) return;
    passed += testcase->outcome.verdict == PASSED;
    count++;
  }
  printf("%-9.*s %2d of %2d pass", length ? length : 9, length ? first->name : "testcases", passed,
         count);
  EACH (testcase) {
    if (!passed || width > 48 || testcase->outcome.verdict != FAILED ||
        !isInGroup(testcase, first->name, length))
      continue;
    const char *name = testcase->name + length + (length > 0),
               *before = width ? ", " : "  failed: ";
    width += width + strlen(before) + strlen(name) > 48 ? 48 + printf("%s...", before)
                                                        : printf("%s%s", before, name);
  }
  putchar('\n');
}

static const char *operationOf(const struct testcase *testcase) {
  return testcase->outcome.wrong.number ? testcase->outcome.wrong.situation->operation : "";
}

/* Lowest for the operation that is written first, and then for a testcase of that operation's own.
 */
static int rankOf(const struct testcase *testcase) {
  static const char order[] = OPERATIONS;
  const char *operation = operationOf(testcase),
             *place = *operation ? strstr(order, operation) : NULL;
  return 2 * (place ? place - order : (int)sizeof order) +
         !isInGroup(testcase, operation, strlen(operation));
}

static struct testcase *nextToExplain(void) {
  struct testcase *best = NULL;
  EACH (testcase) {
    if (testcase->outcome.verdict != FAILED || testcase->isExplained) continue;
    if (!best || rankOf(testcase) < rankOf(best)) best = testcase;
  }
  return best;
}

static void printPrints(char *prints) {
  char *lines[sizeof testcases->prints];
  int count = 0;
  for (char *line = strtok(prints, "\n"); line; line = strtok(NULL, "\n")) lines[count++] = line;
  if (count) puts("  Printed during that call:");
  for (int at = count > SHOWN_PRINT_LINES ? count - SHOWN_PRINT_LINES : 0; at < count; at++) {
    for (char *byte = lines[at]; *byte; byte++)
      if (iscntrl((unsigned char)*byte)) *byte = ' ';
    printf("    | %.160s\n", lines[at]);
  }
}

/* One testcase speaks for all in which the same operation broke the same rule. */
static void explain(struct testcase *shown) {
  const char *rule = shown->outcome.rule;
  int others = -1;
  shown->isExplained = 1;
  EACH (testcase) {
    if (testcase->outcome.verdict != FAILED || !rule || !testcase->outcome.rule) continue;
    if (strcmp(testcase->outcome.rule, rule) != 0 ||
        strcmp(operationOf(testcase), operationOf(shown)) != 0)
      continue;
    testcase->isExplained = 1;
    others++;
  }
  putchar('\n');
  say(0, strcmp(shown->name, shown->title) ? "FAILED %s: %s" : "FAILED %s", shown->name,
      shown->title);
  printMistake(&shown->outcome);
  printPrints(shown->prints);
  if (others > 0)
    say(2, "The same rule is broken in %d more testcase%s.", others, others > 1 ? "s" : "");
}

static void printHowToDebug(const struct testcase *testcase, const char *compiler) {
  printf("\nTo run %s by itself, or in a debugger:\n  %s -g ", testcase->name, compiler);
  if (testcase->run)
    printf("c-testcases/%s.c", testcase->name);
  else
    printf("-I. testcases/%s", testcase->file);
  FILE *sources = fopen("sources", "r");
  for (char name[1000]; sources && fscanf(sources, " %999[^\n]", name) == 1;)
    printf(strchr(name, ' ') ? " '%s'" : " %s", name);
  puts(" simplefs-disk.c && ./a.out");
}

static int isChosenBy(const char *name, const char *only) {
  size_t length = strlen(only);
  return !length || (strncmp(name, only, length) == 0 &&
                     (!name[length] || name[length] == '/' || only[length - 1] == '/'));
}

int main(int argc, char **argv) {
  const char *only = argc > 1 ? argv[1] : "";
  int count = 0, passed = 0, skipped = 0, unexplained = 0;
  outcome = mmap(NULL, sizeof *outcome, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANON, -1, 0);
  for (struct testcase *testcase = testcases; testcase->name; testcase++)
    count += testcase->isChosen = isChosenBy(testcase->name, only);
  if (!count && *only && testcases->name)
    say(0, "No testcase is called %s. Name a group, or a testcase such as %s.", only,
        testcases->name);
  EACH (testcase) {
    if (timeouts < MOST_TIMEOUTS) run(testcase);
    passed += testcase->outcome.verdict == PASSED;
    skipped += !testcase->hasRun;
  }

  EACH (testcase) printGroup(testcase);
  struct testcase *first = nextToExplain();
  for (int shown = 0; shown < SHOWN_MISTAKES && nextToExplain(); shown++) explain(nextToExplain());
  EACH (testcase) unexplained += testcase->outcome.verdict == FAILED && !testcase->isExplained;
  if (unexplained)
    printf("\n%d more failed for other reasons. See one with: make check ONLY=%s\n", unexplained,
           nextToExplain()->name);
  if (first) printHowToDebug(first, argc > 2 ? argv[2] : "gcc");

  if (count) printf("\n%d of %d public testcases pass.\n", passed, count);
  if (skipped)
    say(0, "%d were not run, since %d had already run out of time.", skipped, MOST_TIMEOUTS);
  if (*NEED_NODE) say(0, "These run only with Node.js: %s.", NEED_NODE);
  if (count) {
    say(0,
        "With Node.js you also get your score, the line to look at, pictures of the disk, "
        "and a search for bugs that these testcases miss. See README.md.");
  }
  return count ? passed < count : 2;
}
