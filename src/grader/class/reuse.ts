// A submission is run again only if something that its verdicts depend on has changed.

import type { Submission } from "../../intake/submission.js";
import { conditionsOf } from "../../results/conditions.js";
import type { SubmissionResult } from "../../results/record.js";
import type { CSupport } from "../solution/c-support.js";
import { type Outcome, withPoints } from "../solution/outcomes.js";
import { hashFiles, type Suite, type Testcase } from "../suite/suite.js";
import type { OpenAssignment } from "./open-assignment.js";

/** No digest can cover a testcase that may look at files, the environment, the clock or chance. */
export function allowsReuse({ bundle }: Suite): boolean {
  return bundle?.isPure ?? true;
}

/**
 * The one key of reuse: a digest of all that running the submission depends on, and of nothing that
 * only decides what it is worth. `hash` is that of the submission's files.
 */
export function fingerprintOf(
  submission: Submission,
  hash: string,
  { assignment: { suite }, run }: OpenAssignment,
  c?: CSupport,
): string | undefined {
  if (!allowsReuse(suite)) return undefined;
  const { compiler, version, isolation } = c?.toolchain ?? {};
  const conditions = conditionsOf({ ...run, compiler: version }, submission)
    .filter(({ kind }) => kind !== "scoring")
    .map(({ name, value = "" }): [string, string] => [name, value]);
  const own = JSON.stringify({ ...submission, files: hash, flags: compiler?.args, isolation });
  // The compiled testcases hold all that they import, from wherever it came.
  const code = suite.bundle?.digest ?? "";
  return hashFiles([...conditions, ["the testcases", code], ["the submission", own]]);
}

/** What running the solution gave, at today's points, without all that was decided afterwards. */
export function outcomeIn(earlier: SubmissionResult, testcases: Testcase[]): Outcome {
  const outcome: Partial<SubmissionResult> = withPoints(earlier, testcases);
  for (const key of DECIDED_LATER) delete outcome[key];
  return outcome as Outcome;
}

const DECIDED_LATER = [
  "id",
  "source",
  "student",
  "late",
  "mark",
  "newFilesSinceMark",
  "adjustments",
  "repair",
  "newFilesSince",
  "steps",
  "gradedWith",
] as const;
