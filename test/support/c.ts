import { readFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { describe } from "vitest";
import { findCompiler } from "../../src/runtime/c/compiler.js";
import { BIN, ROOT } from "./workspace.js";

export const CORRECT_C = readFileSync(join(ROOT, "native/reference/simplefs-ops.c"), "utf8");
export const OPS_HEADER = readFileSync(join(ROOT, "native/include/simplefs-ops.h"), "utf8");

export const COMPILER = (() => {
  try {
    return findCompiler().path;
  } catch (error) {
    if (process.env.CI && process.platform !== "win32") throw error;
    console.warn(`Skipping the C tests. ${error.message}`);
  }
})();

/** For tests that need a C compiler. Without one they are skipped aloud, but in CI only on Windows. */
export const describeC = describe.skipIf(!COMPILER);

/** The files of a C submission in the folder `id`. */
export function cSubmission(id, source, more = {}) {
  const files = { "simplefs-ops.c": source, "simplefs-ops.h": OPS_HEADER, ...more };
  return Object.fromEntries(
    Object.entries(files)
      .filter(([, text]) => text !== undefined)
      .map(([name, text]) => [`${id}/${name}`, text]),
  );
}

/** For tests of the sandbox, and those that look in /proc. */
export const describeLinuxC = describe.skipIf(!COMPILER || process.platform !== "linux");

/** For a test of another limit, or of none, which the limit on time must never come before. */
export const UNHURRIED = ["--cpu-limit", "60"];

/** A way to run the grader, with `--format json`, as if on a kernel that lacks one system call. */
export async function withoutSystemCall(space, name, { secondArgument, env } = {}) {
  space.write({
    "lacking.c": `
      #include <errno.h>
      #include <linux/filter.h>
      #include <linux/seccomp.h>
      #include <sys/prctl.h>
      #include <sys/resource.h>
      #include <sys/syscall.h>
      #include <unistd.h>
      int main(int argc, char **argv) {
        struct sock_filter filter[] = {
          BPF_STMT(BPF_LD | BPF_W | BPF_ABS, 0), BPF_JUMP(BPF_JMP | BPF_JEQ, SYS_${name}, 0, 3),
          BPF_STMT(BPF_LD | BPF_W | BPF_ABS, 24),
          BPF_JUMP(BPF_JMP | BPF_JEQ, ${secondArgument ?? 0}, 0, ${secondArgument ? 1 : 0}),
          BPF_STMT(BPF_RET, SECCOMP_RET_ERRNO | ENOSYS), BPF_STMT(BPF_RET, SECCOMP_RET_ALLOW)};
        prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0);
        prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &(struct sock_fprog){6, filter});
        return execv(argv[1], argv + 1);
      }`,
  });
  await execa(COMPILER, ["lacking.c", "-o", "lacking"], { cwd: space.dir });
  return async (...args) => {
    const command = [process.execPath, BIN, ...args, "--format", "json"];
    const result = await execa("./lacking", command, { cwd: space.dir, env, reject: false });
    return { ...result, results: JSON.parse(result.stdout).submissions };
  };
}
