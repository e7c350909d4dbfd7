import { BrokenSuite } from "../../common/errors.js";
import { listSome } from "../../common/words.js";
import type { RecordHeader } from "../../results/conditions.js";
import { type Assignment, isExpected } from "../assignment.js";
import { thisTool } from "../identity.js";
import type { Settings } from "../settings.js";
import { LazyCSupport } from "../solution/c-support.js";
import { hasReference } from "../solution/reference.js";
import { outputsOf } from "../solution/unscored.js";
import { hashData } from "../suite/data.js";
import { needingOutputs } from "../suite/fit-to-lab.js";
import { isShippedSuite } from "../suite/folders.js";
import { hashEach, hashSuite, readExpected, type Suite } from "../suite/suite.js";

/** An assignment, with the processes and files that grading it needs. Disposing of it removes them. */
export interface OpenAssignment extends AsyncDisposable {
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

/** Runs the suite on the reference first, so that a broken testcase stops the run before any grade. */
export async function openAssignment(opening: Opening): Promise<OpenAssignment> {
  const c = new LazyCSupport(opening.settings, opening.suite);
  try {
    return { ...(await prepare(opening, c)), c, [Symbol.asyncDispose]: () => c.close() };
  } catch (error) {
    await c.close();
    throw error;
  }
}

async function prepare(
  { suite, settings, note }: Opening,
  c: LazyCSupport,
): Promise<Pick<OpenAssignment, "assignment" | "run">> {
  const derived = needingOutputs(suite);
  const saved = { ...suite, testcases: suite.testcases.filter((each) => !derived.includes(each)) };
  const expected = readExpected(saved);
  const outputs = await outputsOf({ ...suite, testcases: derived }, { settings, c });
  for (const [{ name }, stdout] of outputs) expected.set(name, stdout);
  const assignment = { suite, expected, settings };
  const run = runOf(assignment);
  // The project's own tests run the shipped suite on the reference.
  if (!isShippedSuite(suite.folders) && hasReference()) {
    const stale = await staleOutputs({ ...assignment, suite: saved }, c);
    if (stale.length > 0) {
      note(
        `The reference does not give the expected output of ${listSome(stale)}. If that is not ` +
          'meant, run "simplefs-grader expect".',
      );
    }
  }
  // Only now have the testcases run, and read whatever they read.
  run.suite.data = hashData(suite.bundle);
  return { assignment, run };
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
