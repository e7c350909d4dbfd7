import type { LabSettings, Language, Limits } from "../results/record.js";
import type { SandboxPolicy } from "../runtime/c/isolation.js";

/** How to grade. Plain data, so that it can be sent to a worker. */
export interface Settings {
  /** Absent for the standard lab. */
  lab?: LabSettings;
  limits: Limits;
  /** Compares as `diff -w -B` does. C testcases always are. */
  ignoreWhitespace: boolean;
  sandbox: SandboxPolicy;
  sanitize: boolean;
  /** Also explores each solution, from this seed. */
  exploreSeed?: number;
  /** Nobody will read why a testcase failed, so no failure is explained. */
  scoresOnly?: boolean;
  /** The budget of its random search, if that is not the usual one. */
  exploreCalls?: number;
  /** Runs C that passes every testcase again, with a pattern in unset memory, and warns of a failure. */
  warnsOfUnsetMemory?: boolean;
}

export function isLenient(testcase: { language: Language }, settings: Settings): boolean {
  return settings.ignoreWhitespace || testcase.language === "c";
}

export const DEFAULT_LIMITS: Limits = { cpuSeconds: 1, memoryMegabytes: 64, outputKilobytes: 1024 };

/** The least and the most that each limit may be set to. */
export const LIMIT_RANGES: Record<keyof Limits, [number, number]> = {
  cpuSeconds: [0.05, 600],
  memoryMegabytes: [1, 2000],
  outputKilobytes: [1, 100_000],
};
