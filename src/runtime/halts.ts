// The limits, in the same words for both languages.

import type { Limits } from "../results/record.js";
import type { Halt } from "./runtime.js";

/** What building one submission may use. */
export const BUILD_LIMITS = { cpuSeconds: 5, memoryMegabytes: 1024 };

export const BUILD_TOO_COSTLY =
  `The compiler went past its limits (${BUILD_LIMITS.cpuSeconds} s of CPU time, ` +
  `${BUILD_LIMITS.memoryMegabytes} MB of memory). Remove whatever expands or nests without end.`;

export function outOfTime({ cpuSeconds }: Limits): Halt {
  return { status: "timeout", message: `never returned (stopped after ${cpuSeconds} s)` };
}

export function outOfMemory({ memoryMegabytes }: Limits): Halt {
  return { status: "limit", message: `used more than ${memoryMegabytes} MB of memory` };
}

export function outOfStack(): Halt {
  return { status: "limit", message: "ran out of stack, as endless recursion does" };
}

export function tooMuchOutput({ outputKilobytes }: Limits): Halt {
  return { status: "limit", message: `printed more than ${outputKilobytes} KB`, cause: "output" };
}

export function missingOperation(op: string): Halt {
  return { status: "crashed", message: `has no function simplefs_${op}`, cause: "missing" };
}

export function notExported(op: string): Halt {
  const message = `defines simplefs_${op}, but does not export it`;
  return { status: "crashed", message, cause: "not-exported" };
}

export function misusedDisk(explanation: string): Halt {
  return {
    status: "crashed",
    message: `misused the disk in ${explanation}`,
    cause: "disk-misuse",
    report: explanation,
  };
}

export function calledExit(code: number | string): Halt {
  return {
    status: "crashed",
    message: `called exit(${code}), which ends the whole program`,
    cause: "exit",
  };
}

export function diskCopyLeftOut(file: string): string {
  return `${file} was left out: every solution is graded with the grader's own disk layer.`;
}
