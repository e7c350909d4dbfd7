// How much of the sandbox a run gets, and what to do where there is too little.

import { SetupError } from "../../common/errors.js";
import { shippedPath } from "../../common/package.js";
import { FULL_ISOLATION, ISOLATION_NAMES } from "./protocol.js";

/**
 * `required` refuses a kernel that cannot confine C, and `if-offered` takes what it has. `off` does
 * without the full sandbox. Where there is only a part of one, people pass it because they must,
 * and not to be rid of that part, so the part stays.
 */
export type SandboxPolicy = "required" | "if-offered" | "off";

export function chooseIsolation(policy: SandboxPolicy, offered: number): number {
  if (offered === FULL_ISOLATION) return policy === "off" ? 0 : offered;
  if (policy === "required") throw new SetupError(adviceFor(offered, process.platform));
  return offered;
}

/** Docker brings a Linux kernel to other systems. On Linux it would only bring the same one. */
export function adviceFor(offered: number, platform: NodeJS.Platform): string {
  const problem = `This system cannot fully confine C code (it offers: ${ISOLATION_NAMES[offered]}).`;
  const risk = offered
    ? "That keeps seccomp, so a solution cannot write files, start programs or use the network, " +
      "but it can read every file that you can, hidden testcases included."
    : "A solution can then do whatever you can, so use a machine that you can afford to lose.";
  const waive = `Or pass --no-sandbox. ${risk}`;
  if (platform === "linux") {
    return (
      `${problem} Grade on a computer or a virtual machine that runs Linux 5.13 or later, on x86-64 ` +
      "or arm64, with Landlock on. A container has only what its host and its runtime give it, so " +
      `if this is one, update those: another image will not help. ${waive}`
    );
  }
  const grader = shippedPath().replaceAll("'", `'\\''`);
  return (
    `${problem} Grade on Linux 5.13 or later with Landlock on. ${waive} Or grade in a current ` +
    "Docker Desktop, adding your arguments, whose paths must lie within the working folder:\n" +
    `docker run --rm -v "$PWD":/work -v '${grader}':/grader:ro -w /work node:24 ` +
    "sh /grader/bin/in-container.sh grade"
  );
}
