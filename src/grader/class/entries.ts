import { inLanes } from "../../common/lanes.js";
import type { Entry, Submission } from "../../intake/submission.js";
import type { Results, SubmissionResult } from "../../results/record.js";
import type { CSupport } from "../solution/c-support.js";
import { graderFailure, notRun, type Outcome } from "../solution/outcomes.js";
import { hashFiles } from "../suite/suite.js";
import { keptSources } from "./kept-sources.js";
import type { OpenAssignment } from "./open-assignment.js";
import { fingerprintOf, outcomeIn } from "./reuse.js";

/** Something that grades one submission at a time: a `Grader`, or a worker with one in it. */
export interface Grading {
  grade(submission: Submission, c?: CSupport): Promise<Outcome>;
}

export interface ClassOptions {
  onProgress?: (done: number) => void;
  /** Earlier results. One whose fingerprint still holds is taken as it is. */
  reusable?: SubmissionResult[];
}

/** Grades a class, `lanes` at a time, and returns the results in the entries' order. */
export async function gradeEntries(
  entries: Entry[],
  open: OpenAssignment,
  {
    grading,
    lanes = 1,
    onProgress,
    reusable = [],
  }: ClassOptions & { grading: Grading; lanes?: number },
): Promise<Results> {
  const earlier = new Map(reusable.map((result) => [result.id, result]));
  const submissions: SubmissionResult[] = [];
  let done = 0;
  await inLanes([...entries.entries()], lanes, async ([index, entry]) => {
    const { id, source, student, late } = entry;
    const { tests, ...outcome } = await gradeEntry(entry, open, grading, earlier.get(id));
    const lateness = late && { ...late, rawScore: outcome.score, penalty: 0 };
    submissions[index] = { id, ...outcome, source, student, late: lateness, tests };
    onProgress?.(++done);
  });
  return { ...open.run, compiler: await open.c.compiler(), submissions };
}

async function gradeEntry(
  entry: Entry,
  open: OpenAssignment,
  grading: Grading,
  earlier?: SubmissionResult,
): Promise<Outcome> {
  const { testcases } = open.assignment.suite;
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
    const support = submission.language === "c" ? await open.c.get() : undefined;
    const hash = hashFiles(submission.files);
    const fingerprint = fingerprintOf(submission, hash, open, support);
    if (fingerprint && earlier?.fingerprint === fingerprint) return outcomeIn(earlier, testcases);
    const outcome = await grading.grade(submission, support);
    return { ...outcome, hash, fingerprint, files: keptSources(submission) };
  } catch (error) {
    const { language = null, warnings = [] } = submission ?? {};
    return notRun("error", graderFailure(error), { testcases, language, warnings });
  }
}
