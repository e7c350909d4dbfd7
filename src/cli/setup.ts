// From flags and the config file to what the grader takes.

import { availableParallelism } from "node:os";
import { plural } from "../common/words.js";
import { DEFAULT_LIMITS, type Settings } from "../grader/settings.js";
import { findSuite, type SuiteFolders } from "../grader/suite/folders.js";
import { loadSuite } from "../grader/suite/load.js";
import type { Suite } from "../grader/suite/suite.js";
import type { SubmissionResult } from "../results/record.js";
import type { Scoring } from "../results/record-scoring.js";
import { describeLab } from "../results/summary.js";
import { canonicalLab } from "../oracle/lab.js";
import { readConfig } from "./config.js";
import type { Config } from "./config-schema.js";
import { note } from "./console.js";

export interface SetupFlags {
  config?: string;
  testcases?: string;
  expected?: string;
  filter?: string[];
  ignoreWhitespace?: boolean;
  cpuLimit?: number;
  memoryLimit?: number;
  outputLimit?: number;
  sandbox?: boolean;
  sanitize?: boolean;
  jobs?: number;
}

export interface Setup {
  config: Config;
  settings: Settings;
  /** Absent if the config says nothing of it. */
  scoring?: Scoring;
  folders: SuiteFolders;
  filters: string[];
  jobs: number;
}

/** Only `grade` runs other people's code unasked, so only it insists on a sandbox. */
export async function setUp(
  flags: SetupFlags,
  sandbox: Settings["sandbox"] = "if-offered",
): Promise<Setup> {
  const config = await readConfig(flags.config);
  const limits = { ...DEFAULT_LIMITS, ...config.limits };
  const { total, manualPoints, labPoints, points, latePolicy } = config;
  const scoring = { total, manualPoints, labPoints, points, latePolicy };
  return {
    config,
    scoring: Object.values(scoring).some(Boolean) ? scoring : undefined,
    settings: {
      lab: canonicalLab(config.lab),
      limits: {
        cpuSeconds: flags.cpuLimit ?? limits.cpuSeconds,
        memoryMegabytes: flags.memoryLimit ?? limits.memoryMegabytes,
        outputKilobytes: flags.outputLimit ?? limits.outputKilobytes,
      },
      ignoreWhitespace: flags.ignoreWhitespace ?? config.ignoreWhitespace ?? false,
      sandbox: flags.sandbox === false ? "off" : sandbox,
      sanitize: flags.sanitize ?? false,
    },
    folders: findSuite({
      testcases: flags.testcases ?? config.testcases,
      expected: flags.expected ?? config.expected,
    }),
    filters: flags.filter ?? [],
    jobs: flags.jobs ?? config.jobs ?? availableParallelism(),
  };
}

/** Loads the suite, and says which it is. */
export async function announceSuite({
  folders,
  filters,
  scoring,
  settings: { lab },
}: Setup): Promise<Suite> {
  const suite = await loadSuite(folders, { filters, weights: scoring, lab });
  const from = folders.shipped
    ? "the shipped suite"
    : `${folders.testcases} and ${folders.expected}`;
  note(
    `Using ${plural(suite.testcases.length, "testcase")} from ${from}${lab ? `, for the lab with ${describeLab(lab)}` : ""}.`,
  );
  return suite;
}

export function noteWeakIsolation(submissions: Pick<SubmissionResult, "isolation">[]): void {
  const weak = submissions.find(({ isolation }) => isolation === "none" || isolation === "seccomp");
  if (!weak) return;
  const reach = weak.isolation === "none" ? "do whatever you can" : "read your files";
  note(
    `Notice: C code ran without the full sandbox (isolation: ${weak.isolation}), so it could ${reach}.`,
  );
}
