// The flags that several commands share.

import type { Options } from "yargs";
import { SetupError } from "../common/errors.js";
import { DEFAULT_LIMITS, LIMIT_RANGES } from "../grader/settings.js";
import { type Format, FORMAT_NAMES } from "../report/formats.js";

/** A flag that is given twice takes its last value. */
function last<T>(value: T | T[]): T {
  return Array.isArray(value) ? value.at(-1)! : value;
}

export function textFlag(describe: string): {
  describe: string;
  type: "string";
  requiresArg: true;
  coerce: typeof last<string>;
} {
  return { describe, type: "string", requiresArg: true, coerce: last };
}

export function numberFlag(
  name: string,
  describe: string,
  [least, most]: [number, number],
  { whole = false } = {},
): { describe: string; requiresArg: true; coerce: (given: string | string[]) => number } {
  const coerce = (given: string | string[]): number => {
    const value = Number(last(given) || NaN);
    if (value >= least && value <= most && (!whole || Number.isInteger(value))) return value;
    const kind = whole ? "a whole number" : "a number";
    throw new SetupError(`--${name} takes ${kind} from ${least} to ${most}, not "${last(given)}".`);
  };
  return { describe, requiresArg: true, coerce };
}

export const SUBMISSION = {
  type: "string",
  default: ".",
  describe: "A file, folder or archive",
} as const;

export const SUITE_FLAGS = {
  testcases: textFlag("Folder of testcases [./testcases, else the shipped suite]"),
  expected: textFlag("Folder of expected outputs [./expected_output]"),
  filter: {
    describe: "Only testcases that match this glob or group; '!name' excludes (repeatable)",
    type: "string",
    array: true,
    nargs: 1,
  },
  "ignore-whitespace": { describe: "Compare as diff -w -B does", type: "boolean" },
} satisfies Record<string, Options>;

const { cpuSeconds, memoryMegabytes, outputKilobytes } = DEFAULT_LIMITS;

export const RUN_FLAGS = {
  config: textFlag("Settings file [./simplefs.config.json]"),
  "cpu-limit": numberFlag(
    "cpu-limit",
    `CPU seconds for a testcase [${cpuSeconds}]`,
    LIMIT_RANGES.cpuSeconds,
  ),
  "memory-limit": numberFlag(
    "memory-limit",
    `Megabytes of memory [${memoryMegabytes}]`,
    LIMIT_RANGES.memoryMegabytes,
  ),
  "output-limit": numberFlag(
    "output-limit",
    `Kilobytes that a solution may print [${outputKilobytes}]`,
    LIMIT_RANGES.outputKilobytes,
  ),
  sandbox: {
    describe: "Confine C; --no-sandbox waives the full sandbox",
    type: "boolean",
    default: true,
  },
} satisfies Record<string, Options>;

export const JOBS_FLAG = {
  jobs: numberFlag("jobs", "Submissions at a time [all cores]", [1, 256], { whole: true }),
};

export const UNMARKED_FLAG = {
  "include-unmarked": {
    describe: "Also send the grades of students who have no hand mark yet",
    type: "boolean",
  },
} satisfies Record<string, Options>;

export const SEED_FLAG = {
  seed: numberFlag(
    "seed",
    "Where the search starts; a seed repeats exactly [1]",
    [0, 2 ** 31 - 1],
    { whole: true },
  ),
};

export const TABLE_OR_JSON_FLAG = {
  format: { describe: "What to print [table]", choices: ["table", "json"], requiresArg: true },
} satisfies Record<string, Options>;

export const RESULT_FLAGS = {
  format: {
    describe: "What to print [table]",
    choices: FORMAT_NAMES,
    requiresArg: true,
    coerce: last<Format>,
  },
  out: textFlag("Folder for results.json, grades.csv, report.html and feedback"),
  sanitize: { describe: "Add AddressSanitizer and UBSan advice for C", type: "boolean" },
} satisfies Record<string, Options>;
