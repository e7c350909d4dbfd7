import { createContext, Script } from "node:vm";
import { codeOf } from "../common/errors.js";
import type { Step } from "./runtime.js";

// `node:vm` is used for its timer alone, which can stop even WebAssembly in this same thread.
const context = createContext({ work: undefined });
const callWork = new Script("work()");

/**
 * Runs `work`, and returns false if it had to be stopped. Its `finally` blocks then never run.
 * Within another such call, only the outer time limit counts.
 */
export function finishesWithin(milliseconds: number, work: () => void): boolean {
  if (context.work) {
    work();
    return true;
  }
  context.work = work;
  try {
    callWork.runInContext(context, { timeout: Math.ceil(milliseconds), displayErrors: false });
    return true;
  } catch (error) {
    if (codeOf(error) === "ERR_SCRIPT_EXECUTION_TIMEOUT") return false;
    throw error;
  } finally {
    context.work = undefined;
  }
}

/** The CPU time of this process, in milliseconds. It grades one submission at a time. */
export function cpuNow(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** How long a script's own code may run without making a call. */
export const SCRIPT_MILLISECONDS = 3000;

/** The script, not the solution, was in an endless loop. */
export class ScriptStuck extends Error {
  /** `steps` are the calls that it had made. */
  constructor(readonly steps: Step[]) {
    super(`its own code ran for over ${SCRIPT_MILLISECONDS / 1000} s`);
  }
}
