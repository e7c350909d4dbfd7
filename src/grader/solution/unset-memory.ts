// Grading zeroes the memory that a solution never set, so that no score rests on luck. This runs the
// testcases again with a pattern there, to show what would break under plain gcc.

import type { Operation } from "../../core/signatures.js";
import type { Submission } from "../../intake/submission.js";
import type { Finding, TestResult } from "../../results/record.js";
import { buildC } from "../../runtime/c/build.js";
import { firstViolation } from "../../oracle/explain.js";
import type { Violation } from "../../oracle/judge.js";
import { labOf } from "../../oracle/lab.js";
import { outlineOf } from "../../oracle/outline.js";
import { pinpoint, type BuiltSolution } from "../../oracle/pinpoint.js";
import { type Assignment, isExpected } from "../assignment.js";
import type { Testcase } from "../suite/suite.js";
import { withTestcases } from "./build.js";
import type { CSupport } from "./c-support.js";
import type { FastPath } from "./fast-path.js";
import { HangBudget } from "./hang-budget.js";
import type { Runner, TestRun } from "./plain-path.js";

export interface SecondLook {
  runner: Runner;
  fastPath: FastPath;
  c: CSupport;
  assignment: Assignment;
}

interface Broken {
  testcase: Testcase;
  run: TestRun;
  violation?: Violation;
}

const LEAD = "Memory is used before it is set. With a pattern in it, and not the grader's zeros,";

/** For a solution that has failed no testcase. `tests` are in the suite's order. One slip breaks many rules, so only the first is told. */
export async function unsetMemoryWarnings(
  submission: Submission,
  tests: TestResult[],
  look: SecondLook,
): Promise<string[]> {
  const passed = look.assignment.suite.testcases
    .map((testcase, at) => [testcase, tests[at]!] as const)
    .filter(([, { status }]) => status === "passed")
    .sort(([a], [b]) => +a.hidden - +b.hidden);
  const findings = await findUnsetMemory(submission, new Map(passed), look);
  return findings
    .slice(0, 1)
    .map(({ message, location }) =>
      location ? `${location.file}:${location.line}: ${message}` : message,
    );
}

/** `graded` has the public testcases first. One finding for each rule, in its simplest testcase. */
export async function findUnsetMemory(
  submission: Submission,
  graded: Map<Testcase, TestResult>,
  { runner, fastPath, c, assignment }: SecondLook,
): Promise<Finding[]> {
  const { limits } = assignment.settings;
  const lab = labOf(assignment.suite.lab);
  const build = await buildC(submission, {
    toolchain: c.toolchain,
    limits,
    operations: lab.operations,
    patterned: true,
  });
  if ("problem" in build) return [];
  const solution = withTestcases(build.program, c.testcases);
  const budget = new HangBudget(limits);
  const broken = new Map<string | undefined, Broken>();
  try {
    const settled = await fastPath.runAll([...graded.keys()], solution, limits);
    const passes = (testcase: Testcase, run?: TestRun): boolean =>
      !!run && !run.problem && isExpected(run.stdout, testcase, assignment);
    for (const [testcase, test] of graded) {
      // One slip breaks many testcases, and a hidden one could add nothing that may be said.
      if (testcase.hidden && broken.size > 0) break;
      const standIns = ((test.stoodIn ?? []) as Operation[]).map((op) => ({
        op,
        isSetUpOnly: testcase.about.includes(op),
      }));
      if (standIns.length === 0 && passes(testcase, settled.get(testcase))) continue;
      const run = await budget.run((within) => runner.run(testcase, solution, within, standIns));
      if (passes(testcase, run)) continue;
      const violation = firstViolation(run, lab);
      const isEarlier = violation && violation.index + 1 < (test.explanation?.call ?? 0);
      if (test.status !== "passed" && !isEarlier) continue;
      const known = broken.get(violation?.rule);
      if (known && (known.violation?.index ?? 0) <= (violation?.index ?? 0)) continue;
      broken.set(violation?.rule, { testcase, run, violation });
    }
    const built = { program: solution, outline: outlineOf(submission, build), limits };
    const findings: Finding[] = [];
    for (const each of broken.values()) findings.push(await describe(each, built));
    return findings;
  } finally {
    await solution.close();
  }
}

async function describe(
  { testcase, run, violation }: Broken,
  built: BuiltSolution,
): Promise<Finding> {
  if (testcase.hidden) return { message: `${LEAD} a hidden testcase fails.` };
  const start = `${LEAD} ${testcase.name} fails`;
  if (!violation) {
    const { message = "its output differs.", location } = run.problem ?? {};
    return { message: `${start}: ${message}`, location };
  }
  const [explanation] = await pinpoint([{ run, violation, inFull: false }], built);
  const { message, location } = explanation!;
  return { message: `${start} at ${message}`, location };
}
