// Says in words why a C solution's process ended.

import { constants } from "node:os";
import { printableBytes } from "../../common/printable.js";
import type { Limits } from "../../results/record.js";
import * as faults from "../faults.js";
import type { Fault } from "../runtime.js";
import type { Report } from "./protocol.js";

const MEANINGS: Record<string, string> = {
  SIGSEGV: "a segmentation fault: a bad pointer, or an index far out of range",
  SIGBUS: "a bad pointer",
  SIGFPE: "a division by zero",
  SIGILL: "a jump to something that is not code",
  SIGABRT: "abort(), a failed assert, or a damaged heap",
};

export function faultOf(report: Report, limits: Limits): Fault {
  const { ending, claim, code, message } = report;
  if (ending === "timed-out") return faults.outOfTime(limits);
  if (ending === "too-large" || claim === "out-of-memory") return faults.outOfMemory(limits);
  switch (claim) {
    case "signalled":
      return signalled(report.signal, limits);
    case "out-of-stack":
      return faults.outOfStack();
    case "misused":
      return faults.misusedDisk(oneLine(message));
    case "missing":
      return faults.missingOperation(report.operation ?? "");
    case "not-loaded":
      return { status: "crashed", message: `could not be loaded${oneLine(message)}` };
    case "none":
      if (ending === "killed") return signalled(code, limits);
      if (ending === "exited") return faults.calledExit(code);
      return { status: "crashed", message: "wrote over the harness's memory or used its pipes" };
  }
}

function signalled(signal: number, limits: Limits): Fault {
  const name = Object.entries(constants.signals).find(([, number]) => number === signal)?.[0];
  if (name === "SIGXFSZ") return faults.tooMuchOutput(limits);
  if (name === "SIGXCPU") return faults.outOfTime(limits);
  const meaning = name && MEANINGS[name] ? ` (${MEANINGS[name]})` : "";
  return { status: "crashed", message: `crashed with ${name ?? `signal ${signal}`}${meaning}` };
}

export function oneLine(bytes: string): string {
  return printableBytes(bytes).replace(/[\t\n]/g, " ");
}
