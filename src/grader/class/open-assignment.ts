import { CacheEntry } from "../../common/cache.js";
import { BrokenSuite } from "../../common/errors.js";
import { listSome } from "../../common/words.js";
import type { RecordHeader } from "../../results/conditions.js";
import { type Assignment, isExpected } from "../assignment.js";
import { thisTool } from "../identity.js";
import type { Settings } from "../settings.js";
import type { LazyCSupport } from "../solution/c-support.js";
import { hasReference } from "../solution/reference.js";
import { outputsOf, withTooling } from "../solution/unscored.js";
import { hashData } from "../suite/data.js";
import { needingOutputs } from "../suite/fit-to-lab.js";
import { isShippedSuite } from "../suite/folders.js";
import { hashEach, hashSuite, readExpected, type Suite } from "../suite/suite.js";

/** An assignment, with what this process holds for it while grading goes on. */
export interface OpenAssignment {
  assignment: Assignment;
  /** The heading of the record that it will give. */
  run: RecordHeader;
  c: LazyCSupport;
}

interface Opening {
  suite: Suite;
  settings: Settings;
  note: (text: string) => void;
}

/** Proves that a suite works, and only then lets `use` grade with it. */
export function withAssignment<T>(
  opening: Opening,
  use: (open: OpenAssignment) => Promise<T>,
): Promise<T> {
  return withTooling(opening.settings, undefined, async ({ c }) =>
    use(await openAssignment(opening, c)),
  );
}

/** The same, for a caller that holds `c`. */
export async function openAssignment(
  { suite, settings, note }: Opening,
  c: LazyCSupport,
): Promise<OpenAssignment> {
  c.suite = suite;
  const derived = needingOutputs(suite);
  const saved = { ...suite, testcases: suite.testcases.filter((each) => !derived.includes(each)) };
  const expected = readExpected(saved);
  const outputs = await outputsOf({ ...suite, testcases: derived }, { settings, c });
  for (const [{ name }, stdout] of outputs) expected.set(name, stdout);
  const assignment = { suite, expected, settings };
  const run = runOf(assignment);
  // The shipped suite is proved by the project's own tests.
  if (!isShippedSuite(suite.folders) && hasReference()) {
    await prove({ ...assignment, suite: saved }, run, c, note);
  }
  // Only now have the testcases run, and read whatever they read.
  run.suite.data = hashData(suite.bundle);
  return { assignment, run, c };
}

/** A proof is kept where it rests on nothing but the run's heading and the testcases' own code. */
async function prove(
  assignment: Assignment,
  run: RecordHeader,
  c: LazyCSupport,
  note: Opening["note"],
): Promise<void> {
  const { bundle, cFiles } = assignment.suite;
  const canKeep = bundle?.isPure && cFiles.size === 0;
  const heading = Buffer.from(JSON.stringify(run));
  const proof = canKeep ? new CacheEntry("proof", [heading, bundle.code]) : undefined;
  if (proof?.read()) return;
  const stale = await staleOutputs(assignment, c);
  if (stale.length === 0) return proof?.write(heading);
  note(
    `The reference does not give the expected output of ${listSome(stale)}. If that is not ` +
      'meant, run "simplefs-grader expect".',
  );
}

async function staleOutputs(assignment: Assignment, c: LazyCSupport): Promise<string[]> {
  const { suite, settings } = assignment;
  const withC = suite.cFiles.size > 0 && (await canRunC(c));
  const testcases = suite.testcases.filter(({ language }) => withC || language === "ts");
  const outputs = await outputsOf({ ...suite, testcases }, { settings, c });
  return [...outputs]
    .filter(([testcase, stdout]) => !isExpected(stdout, testcase, assignment))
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

function runOf({ suite, expected, settings }: Assignment): RecordHeader {
  const { limits, ignoreWhitespace, sanitize, exploreSeed } = settings;
  const hasAdvice = sanitize || exploreSeed !== undefined;
  return {
    schemaVersion: 1,
    tool: thisTool(),
    lab: suite.lab,
    suite: {
      hash: hashSuite(suite, expected),
      ignoreWhitespace,
      testcases: hashEach(suite, expected),
    },
    limits,
    advice: hasAdvice ? { sanitize: sanitize || undefined, exploreSeed } : undefined,
  };
}
