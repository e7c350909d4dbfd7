import { availableParallelism } from "node:os";
import { SetupError } from "../common/errors.js";
import { DEFAULT_LIMITS, LIMIT_RANGES, type Settings } from "../grader/settings.js";
import { findSuite } from "../grader/suite/folders.js";
import type { LabSettings, Limits, Results } from "../results/record.js";
import { canonicalLab } from "../oracle/lab.js";

/** Each option is the flag of the same name, with the same default. No config file is read. */
export interface GradeOptions {
  testcases?: string;
  expected?: string;
  filter?: string[];
  /** As in the config. */
  lab?: LabSettings;
  ignoreWhitespace?: boolean;
  limits?: Partial<Limits>;
  jobs?: number;
  /** False runs C without the full sandbox, as `--no-sandbox` does. */
  sandbox?: boolean;
}

/**
 * Grades what is at `paths`, as the `grade` command does. It rejects with a `SetupError` where that
 * exits with 2 before grading; a submission that the grader failed on has the status `error`.
 */
export async function grade(paths: string[], options: GradeOptions = {}): Promise<Results> {
  // Loaded here, so that a program which wants only the core does not pay for the grader.
  const [{ openClass }, { openAssignment }, { gradeInParallel }, { loadSuite }] = await Promise.all(
    [
      import("../lms/sites.js"),
      import("../grader/class/open-assignment.js"),
      import("../grader/class/pool.js"),
      import("../grader/suite/load.js"),
    ],
  );
  const { jobs = availableParallelism(), ignoreWhitespace = false } = options;
  const limits = { ...DEFAULT_LIMITS, ...options.limits };
  requireWithin("jobs", jobs, [1, 256]);
  for (const [name, range] of Object.entries(LIMIT_RANGES)) {
    requireWithin(`limits.${name}`, limits[name as keyof Limits], range);
  }
  const lab = canonicalLab(options.lab);
  const sandbox = options.sandbox === false ? "off" : "required";
  const settings: Settings = { lab, limits, ignoreWhitespace, sandbox, sanitize: false };
  const suite = await loadSuite(findSuite(options), { filters: options.filter, lab });
  const { entries } = await openClass(paths);
  await using open = await openAssignment({ suite, settings, note: () => undefined });
  return await gradeInParallel(entries, open, { jobs: Math.floor(jobs) });
}

function requireWithin(name: string, value: number, [least, most]: [number, number]): void {
  if (!(value >= least && value <= most))
    throw new SetupError(`${name} must be from ${least} to ${most}.`);
}
