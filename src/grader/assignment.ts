import { BrokenSuite } from "../common/errors.js";
import { VERSION } from "../common/package.js";
import { listSome } from "../common/words.js";
import type { Results, SubmissionResult } from "../results/record.js";
import type { LazyCSupport } from "./c-support.js";
import { matches } from "./compare.js";
import type { Assignment } from "./grade-submission.js";
import { outputsOf, withBench } from "./outputs.js";
import { hasReference } from "./reference.js";
import { isLenient, type Settings } from "./settings.js";
import { hashSuite, readExpected, type Suite } from "./suite.js";

/** An assignment, with what this process holds for it while grading goes on. */
export interface OpenAssignment {
  assignment: Assignment;
  c: LazyCSupport;
}

/** Proves that a suite works, and only then lets `use` grade with it. */
export async function withAssignment<T>(
  { suite, settings, note }: { suite: Suite; settings: Settings; note: (text: string) => void },
  use: (open: OpenAssignment) => Promise<T>,
): Promise<T> {
  const assignment = { suite, expected: readExpected(suite), settings };
  return withBench(settings, suite, async ({ c }) => {
    // The shipped suite is proved by the project's own tests.
    const stale =
      suite.folders.shipped || !hasReference() ? [] : await staleOutputs({ assignment, c });
    if (stale.length > 0) {
      note(
        `The reference does not give the expected output of ${listSome(stale)}. If that is not ` +
          'meant, run "simplefs-grader expect".',
      );
    }
    return use({ assignment, c });
  });
}

async function staleOutputs({ assignment, c }: OpenAssignment): Promise<string[]> {
  const { suite, expected, settings } = assignment;
  const withC = suite.cFiles.size > 0 && (await canRunC(c));
  const testcases = suite.testcases.filter(({ language }) => withC || language === "ts");
  const outputs = await outputsOf({ ...suite, testcases }, { settings, c });
  return [...outputs]
    .filter(
      ([testcase, stdout]) =>
        !matches(stdout, expected.get(testcase.name)!, isLenient(testcase, settings)),
    )
    .map(([{ name }]) => name);
}

/** A machine that cannot run C can still grade TypeScript. Each C submission is then told why. */
async function canRunC(c: LazyCSupport): Promise<boolean> {
  try {
    await c.get();
    return true;
  } catch (error) {
    if (error instanceof BrokenSuite) throw error;
    return false;
  }
}

export function resultsOf(
  { suite, expected, settings }: Assignment,
  submissions: SubmissionResult[],
  compiler: string | undefined,
): Results {
  return {
    schemaVersion: 1,
    tool: { name: "simplefs-grader", version: VERSION },
    suite: { hash: hashSuite(suite, expected), ignoreWhitespace: settings.ignoreWhitespace },
    limits: settings.limits,
    compiler,
    submissions,
  };
}
