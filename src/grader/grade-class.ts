import { inLanes } from "../common/lanes.js";
import type { Entry, Submission } from "../intake/submission.js";
import type { Results, SubmissionResult } from "../results/record.js";
import { type OpenAssignment, resultsOf } from "./assignment.js";
import type { CSupport, LazyCSupport } from "./c-support.js";
import type { Assignment } from "./grade-submission.js";
import { keptSources } from "./kept-sources.js";
import { graderFailure, notRun, type Outcome } from "./outcomes.js";
import { hashFiles } from "./suite.js";

/** Something that grades one submission at a time: a `Grader`, or a worker with one in it. */
export interface Grading {
  grade(submission: Submission, c?: CSupport): Promise<Outcome>;
}

/** Grades a class, `lanes` at a time, and returns the results in the entries' order. */
export async function gradeEntries(
  entries: Entry[],
  { assignment, c }: OpenAssignment,
  {
    grading,
    lanes = 1,
    onProgress,
  }: { grading: Grading; lanes?: number; onProgress?: (done: number) => void },
): Promise<Results> {
  const submissions: SubmissionResult[] = [];
  let done = 0;
  await inLanes([...entries.entries()], lanes, async ([index, entry]) => {
    const { id, source, student, late } = entry;
    const { tests, ...outcome } = await gradeEntry(entry, assignment, grading, c);
    const lateness = late && { ...late, rawScore: outcome.score, penalty: 0 };
    submissions[index] = { id, ...outcome, source, student, late: lateness, tests };
    onProgress?.(++done);
  });
  return resultsOf(assignment, submissions, await c.compiler());
}

async function gradeEntry(
  entry: Entry,
  { suite }: Assignment,
  grading: Grading,
  c: LazyCSupport,
): Promise<Outcome> {
  const { testcases } = suite;
  let submission: Submission | undefined;
  try {
    const read = await entry.read();
    if ("reason" in read) {
      return notRun(
        "invalid",
        { message: read.reason },
        { testcases, language: null, warnings: read.warnings },
      );
    }
    submission = read;
    const support = submission.language === "c" ? await c.get() : undefined;
    const outcome = await grading.grade(submission, support);
    return { ...outcome, hash: hashFiles(submission.files), files: keptSources(submission) };
  } catch (error) {
    const { language = null, warnings = [] } = submission ?? {};
    return notRun("error", graderFailure(error), { testcases, language, warnings });
  }
}
