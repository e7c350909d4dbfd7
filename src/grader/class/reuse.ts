// A submission is run again only if something that its verdicts depend on has changed.

import type { Submission } from "../../intake/submission.js";
import { conditionsOf, type Run } from "../../results/conditions.js";
import type { SubmissionResult } from "../../results/record.js";
import type { CSupport } from "../solution/c-support.js";
import { type Outcome, withPoints } from "../solution/outcomes.js";
import { hashFiles, type Testcase } from "../suite/suite.js";

/** `hash` is that of the submission's files. */
export function fingerprintOf(
  submission: Submission,
  hash: string,
  run: Run,
  c?: CSupport,
): string {
  const { compiler, version, isolation } = c?.toolchain ?? {};
  const conditions = conditionsOf({ ...run, compiler: version }, submission)
    .filter(({ kind }) => kind !== "scoring")
    .map(({ name, value }): [string, string] => [name, value]);
  const own = JSON.stringify({ ...submission, files: hash, flags: compiler?.args, isolation });
  return hashFiles([...conditions, ["the submission", own]]);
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
  "adjustments",
  "repair",
  "steps",
  "gradedWith",
] as const;
