import { SetupError } from "../common/errors.js";
import type { OpenAssignment } from "../grader/class/open-assignment.js";
import { gradeInParallel } from "../grader/class/pool.js";
import type { Entry } from "../intake/submission.js";
import type { Language } from "../results/record.js";
import { didNotPass, roundPoints } from "../results/summary.js";
import type { LibrarySolution } from "./library.js";
import { measureBreakage, type BreakageScore } from "./broken-operations.js";

export interface Audit {
  schemaVersion: 1;
  language: Language;
  maxScore: number;
  faults: (Graded & { rule: string })[];
  correct: Graded[];
  /** The faults that cost nothing, and the correct solutions that cost something. */
  survivors: string[];
  docked: string[];
  /** The rules for which no testcase fails a solution that breaks them. */
  unreachedRules: string[];
  /** Empty unless the testcases say what they are about. */
  outages: BreakageScore[];
  /** Likewise. Their operations only pretend to work. */
  fakes: BreakageScore[];
}

export interface Graded {
  name: string;
  cost: number;
  failedTests: string[];
}

/** Grades the library as if it were a class, and says where the suite misjudges it. */
export async function audit(
  library: LibrarySolution[],
  open: OpenAssignment,
  options: { jobs: number; onProgress?: (done: number) => void },
): Promise<Audit> {
  const entries = library.map(({ name, submission }): Entry => ({
    id: name,
    source: "library",
    read: () => Promise.resolve(submission),
  }));
  const { submissions } = await gradeInParallel(entries, open, options);
  const graded = submissions.map(({ id, status, problem, score, maxScore, tests }, index) => {
    if (status !== "graded") throw new SetupError(`Could not grade ${id}. ${problem!.message}`);
    const failedTests = tests.filter(didNotPass).map((test) => test.name);
    return {
      name: id,
      rule: library[index]!.rule,
      cost: roundPoints(maxScore - score!),
      failedTests,
    };
  });

  const faults = graded.flatMap(({ rule, ...rest }) => (rule ? [{ ...rest, rule }] : []));
  const correct = graded.filter(({ rule }, index) => !rule && !library[index]!.breakage);
  const measure = (areFakes: boolean): BreakageScore[] =>
    library.flatMap(({ breakage }, index) =>
      breakage && Boolean(breakage.isFake) === areFakes
        ? measureBreakage(breakage, open.assignment.suite.testcases, submissions[index]!.tests)
        : [],
    );
  const reached = new Set(faults.filter(({ cost }) => cost > 0).map(({ rule }) => rule));
  return {
    schemaVersion: 1,
    language: library[0]!.submission.language,
    maxScore: submissions[0]!.maxScore,
    faults,
    correct,
    survivors: faults.filter(({ cost }) => cost === 0).map(({ name }) => name),
    docked: correct.filter(({ cost }) => cost > 0).map(({ name }) => name),
    unreachedRules: [...new Set(faults.map(({ rule }) => rule))]
      .filter((rule) => !reached.has(rule))
      .sort(),
    outages: measure(false),
    fakes: measure(true),
  };
}
