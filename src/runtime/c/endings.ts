// Says in words why a C solution's process ended.

import { constants } from "node:os";
import { printableBytes } from "../../common/printable.js";
import type { Limits } from "../../results/record.js";
import * as halts from "../halts.js";
import type { Halt } from "../runtime.js";
import type { Report } from "./protocol.js";

const MEANINGS: Record<string, string> = {
  SIGSEGV: "a segmentation fault: a bad pointer, or an index far out of range",
  SIGBUS: "a bad pointer",
  SIGFPE: "a division by zero",
  SIGILL: "a jump to something that is not code",
  SIGABRT: "abort(), a failed assert, or a damaged heap",
};

export function haltOf(report: Report, limits: Limits): Halt {
  const { ending, claim, code, message } = report;
  if (ending === "timed-out") return halts.outOfTime(limits);
  if (ending === "too-large" || claim === "out-of-memory") return halts.outOfMemory(limits);
  switch (claim) {
    case "signalled":
      return signalled(report.signal, limits);
    case "out-of-stack":
      return halts.outOfStack();
    case "misused":
      return halts.misusedDisk(oneLine(message));
    case "missing":
      return halts.missingOperation(report.operation ?? "");
    case "not-loaded":
      return { status: "crashed", message: `could not be loaded${oneLine(message)}` };
    case "before-buffer":
      return {
        status: "crashed",
        message: "wrote before the start of the caller's buffer, and was stopped",
        cause: claim,
      };
    case "none":
      if (ending === "killed") return signalled(code, limits);
      if (ending === "exited") return halts.calledExit(code);
      return { status: "crashed", message: "wrote over the harness's memory or used its pipes" };
  }
}

function signalled(signal: number, limits: Limits): Halt {
  const name = Object.entries(constants.signals).find(([, number]) => number === signal)?.[0];
  if (name === "SIGXFSZ") return halts.tooMuchOutput(limits);
  if (name === "SIGXCPU") return halts.outOfTime(limits);
  const meaning = name && MEANINGS[name] ? ` (${MEANINGS[name]})` : "";
  return {
    status: "crashed",
    message: `crashed with ${name ?? `signal ${signal}`}${meaning}`,
    cause: "signal",
    report: name,
  };
}

export function oneLine(bytes: string): string {
  return printableBytes(bytes).replace(/[\t\n]/g, " ");
}
