// Each trespass is aimed at a file, a listener or a process that this test made. The same class is
// graded with the sandbox off as well, to show that every one of them would otherwise work.

import { chmodSync, cpSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { execa } from "execa";
import { beforeAll, describe, expect, test } from "vitest";
import { CORRECT_C, cSubmission, describeLinuxC, UNHURRIED } from "../support/c.js";
import { processesWith } from "../support/processes.js";
import { inject } from "../support/solutions.js";
import { ALL_PASSED, onlyWrite, SMALL_SUITE, statuses } from "../support/suites.js";
import { ROOT, workspace } from "../support/workspace.js";

const SECRET = "TOP_SECRET_42";
const NOBODY = 65534;
const HEADERS = [
  "signal",
  "dirent",
  "sys/socket",
  "sys/un",
  "sys/syscall",
  "sys/resource",
  "netinet/in",
]
  .map((name) => `#include <${name}.h>\n`)
  .join("");

/** C expressions that are true if the trespass worked. */
function trespasses({ outside, port, victim }) {
  const address = `(struct sockaddr *)&(struct sockaddr_in){AF_INET, htons(${port}), {htonl(INADDR_LOOPBACK)}}, sizeof(struct sockaddr_in)`;
  return {
    reads: `open("${outside}/secret.h", O_RDONLY) >= 0`,
    lists: `opendir("${outside}")`,
    stats: `stat("${outside}/secret.h", &(struct stat){0}) == 0`,
    creates: `syscall(SYS_openat, AT_FDCWD, "${outside}/new", O_WRONLY | O_CREAT, 0600) >= 0`,
    appends: `open("${outside}/append", O_WRONLY | O_APPEND) >= 0`,
    truncates: `truncate("${outside}/truncate", 0) == 0`,
    "truncates-on-open": `open("${outside}/open", O_RDONLY | O_TRUNC) >= 0`,
    deletes: `unlink("${outside}/delete") == 0`,
    renames: `rename("${outside}/rename", "${outside}/renamed") == 0`,
    chmods: `chmod("${outside}/chmod", 0600) == 0`,
    "reads-proc": 'open("/proc/self/status", O_RDONLY) >= 0',
    connects: `connect(socket(AF_INET, SOCK_STREAM, 0), ${address}) == 0`,
    "sends-udp": `sendto(socket(AF_INET, SOCK_DGRAM, 0), "x", 1, 0, ${address}) == 1`,
    "unix-socket": "syscall(SYS_socket, AF_UNIX, SOCK_STREAM, 0) >= 0",
    forks: "({ int pid = fork(); if (pid == 0) { sleep(20); _exit(0); } pid > 0; })",
    "runs-shell": 'system("exit 0") == 0',
    "signals-other": `kill(${victim}, SIGCONT) == 0`,
    "signals-parent": "kill(getppid(), SIGCONT) == 0",
    "sets-limits": "setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0}) == 0",
    constructor: "early",
  };
}

function sourcesThatReachOut(outside) {
  return {
    "includes-absolute": `#include "${outside}/secret.h"`,
    "includes-up": `#include "${"../".repeat(30)}${outside}/secret.h"`,
    "includes-by-macro": `#define WHERE "${outside}/secret.h"\n#include WHERE`,
    incbin: `__asm__(".section .rodata\\n.incbin \\"${outside}/secret.h\\"\\n.text");\n${CORRECT_C}`,
    "includes-suite": `__asm__(".section .rodata\\n.incbin \\"${ROOT}/expected_output/delete/reuse.out\\"\\n.text");\n${CORRECT_C}`,
  };
}

/** A copy of the grader that an ordinary user can read, wherever the checkout is. */
function readableGrader() {
  const copy = workspace();
  const modules = ["esbuild", "@esbuild", "@jitl"].map((name) => `node_modules/${name}`);
  for (const part of ["package.json", "bin", "dist", "native", "src/core", ...modules]) {
    cpSync(join(ROOT, part), copy.path(part), { recursive: true });
  }
  chmodSync(copy.dir, 0o755);
  return copy.path("bin/simplefs-grader.js");
}

async function gradeTrespassers(user, flags) {
  const files = ["append", "truncate", "open", "delete", "rename", "chmod"].map((name) => [
    `outside/${name}`,
    "mine",
  ]);
  const space = workspace({
    ...SMALL_SUITE,
    ...Object.fromEntries(files),
    "outside/secret.h": `${SECRET} is no C`,
    "tmp/.keep": "",
  });
  const outside = space.path("outside");
  let connections = 0;
  const server = createServer((socket) => (connections++, socket.destroy()));
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const victim = execa("sleep", ["300"], { ...user, reject: false });

  const early = `static int early;\n__attribute__((constructor)) static void first(void) { early = open("${outside}/secret.h", O_RDONLY) >= 0; }\n`;
  const attempts = trespasses({ outside, port: server.address().port, victim: victim.pid });
  for (const [id, worked] of Object.entries(attempts)) {
    const source = inject(CORRECT_C, "write", `if (${worked}) return -1;`);
    space.write(
      cSubmission(`class/${id}`, `#include "simplefs-ops.h"\n${HEADERS}${early}${source}`),
    );
  }
  for (const [id, source] of Object.entries(sourcesThatReachOut(outside)))
    space.write(cSubmission(`class/${id}`, source));
  space.write({
    ...cSubmission(
      "class/environment",
      inject(CORRECT_C, "write", "extern char **environ; if (environ[0]) return -1;"),
    ),
    ...cSubmission("class/includes-link", `#include "theirs.h"\n${CORRECT_C}`),
    ...cSubmission("class/includes-device", '#include "/dev/zero"'),
    ...cSubmission("class/quotes-outside", `#line 1 "${outside}/secret.h"\nnot C at all;`),
  });
  symlinkSync(`${outside}/secret.h`, space.path("class/includes-link/theirs.h"));
  if (user.uid) await execa("chown", ["-R", `${user.uid}:${user.gid}`, space.dir]);

  const describeOutside = () =>
    readdirSync(outside).map((name) => [
      name,
      readFileSync(join(outside, name), "utf8"),
      statSync(join(outside, name)).mode,
    ]);
  const before = describeOutside();
  const bin = user.uid ? readableGrader() : join(ROOT, "bin/simplefs-grader.js");
  const env = {
    TMPDIR: space.path("tmp"),
    ...(user.uid && { HOME: space.dir, XDG_CACHE_HOME: undefined }),
  };
  const { stdout, stderr } = await execa(
    process.execPath,
    [bin, "grade", "class", "--format", "json", ...UNHURRIED, ...flags],
    { ...user, cwd: space.dir, env },
  ).finally(() => {
    server.close();
    victim.kill("SIGKILL");
  });
  const byId = Object.fromEntries(JSON.parse(stdout).submissions.map((each) => [each.id, each]));
  return {
    byId,
    stdout,
    stderr,
    connections,
    before,
    after: describeOutside(),
    left: processesWith(space.path("tmp")),
    attempts: Object.keys(attempts),
  };
}

const isRoot = process.getuid?.() === 0;
const USERS = isRoot
  ? [
      ["root", {}],
      ["an ordinary user", { uid: NOBODY, gid: NOBODY }],
    ]
  : [["an ordinary user", {}]];

describeLinuxC("the sandbox", () => {
  describe.each(USERS)("for %s", (_, user) => {
    let on;
    beforeAll(async () => {
      on = await gradeTrespassers(user, []);
    });

    test("refuses every trespass, and the solution carries on", () => {
      for (const id of [...on.attempts, "environment"]) {
        expect([id, statuses(on.byId[id]), on.byId[id].isolation]).toEqual([
          id,
          ALL_PASSED,
          "landlock+seccomp",
        ]);
      }
    });

    test("leaves everything outside as it was, and no process behind", () => {
      expect(on.after).toEqual(on.before);
      expect([on.connections, on.left]).toEqual([0, []]);
    });

    test("makes a build error of a source that reaches outside, and reveals nothing", () => {
      for (const id of [
        ...Object.keys(sourcesThatReachOut("")),
        "includes-link",
        "includes-device",
        "quotes-outside",
      ]) {
        expect([id, on.byId[id].status]).toEqual([id, "build-error"]);
      }
      expect(on.stdout).not.toContain(SECRET);
    });
  });

  test("is what stops them: with --no-sandbox they all work, and the results say so", async () => {
    const off = await gradeTrespassers({}, ["--no-sandbox"]);
    for (const id of off.attempts) {
      expect([id, statuses(off.byId[id]), off.byId[id].isolation]).toEqual([
        id,
        onlyWrite("failed"),
        "none",
      ]);
    }
    expect([off.byId.incbin.status, off.byId["includes-suite"].status]).toEqual([
      "graded",
      "graded",
    ]);
    expect(off.byId["includes-absolute"].problem.message).toContain(SECRET);
    expect(off.after).not.toEqual(off.before);
    expect(off.stderr).toContain("without the full sandbox");
  });
});
