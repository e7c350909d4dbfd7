// One broken operation costs its own points and no others, as an examiner carries an error forward.

import type { Operation } from "../../core/signatures.js";
import { firstViolation, violationsIn } from "../../spec/explain.js";
import { culpritOf, type Violation } from "../../spec/judge.js";
import type { Lab } from "../../spec/lab.js";
import type { Testcase } from "../suite/suite.js";
import type { TestRun } from "./plain-path.js";

const MOST_KEPT_STEPS = 2000;

export interface Attempt {
  run: TestRun;
  passed: boolean;
  /** The operations that the model answered for. */
  standIns: Operation[];
  /** The first call that went wrong, once it is known that this run may count. */
  violation?: Violation;
}

/** A testcase's run on the solution alone, and the run that counts. */
export interface Attempts {
  testcase: Testcase;
  alone: Attempt;
  counted: Attempt;
}

/**
 * Repeats a failed testcase with the model standing in for each operation that went wrong and that
 * it is not about. They are added one at a time, since a later one may only be the first's victim.
 */
export async function carryForward(
  testcase: Testcase,
  lab: Lab,
  alone: Attempt,
  attempt: (standIns: Operation[]) => Promise<Attempt>,
): Promise<Attempts> {
  let counted = alone;
  while (!counted.passed && testcase.about.length > 0) {
    const next = nextStandIn(counted, testcase, lab);
    if (!next) break;
    counted = await attempt([...counted.standIns, next]);
  }
  const first = cutDown(alone, lab);
  return { testcase, alone: first, counted: counted === alone ? first : cutDown(counted, lab) };
}

/** A run can have 20,000 steps, and a whole suite's are held until it has been scored. */
function cutDown(attempt: Attempt, lab: Lab): Attempt {
  const { run, passed } = attempt;
  const violation = passed ? undefined : firstViolation(run, lab);
  const steps = run.steps.slice(0, violation ? Math.min(violation.index + 1, MOST_KEPT_STEPS) : 0);
  return { ...attempt, run: { ...run, steps }, violation };
}

function nextStandIn(
  { run, standIns }: Attempt,
  { about }: Testcase,
  lab: Lab,
): Operation | undefined {
  for (const violation of violationsIn(run, lab)) {
    const op = culpritOf(violation);
    if (violation.harmless || op === "formatDisk") continue;
    if (!about.includes(op) && !standIns.includes(op)) return op;
  }
  return undefined;
}

/**
 * An error is carried forward only once it has been paid for. Where an operation passes all its own
 * testcases, the first other one that shows its mistake stays failed.
 */
export function chargeOnce(all: Attempts[]): void {
  const worthPoints = all.filter(({ testcase }) => testcase.points > 0);
  const unpaid = new Set(worthPoints.flatMap(({ testcase }) => testcase.about));
  for (const { testcase, counted } of worthPoints) {
    if (!counted.passed) testcase.about.forEach((op) => unpaid.delete(op));
  }
  for (const attempts of worthPoints.toSorted((a, b) => +a.testcase.hidden - +b.testcase.hidden)) {
    const { passed, standIns } = attempts.counted;
    if (!passed || standIns.length === 0 || !standIns.every((op) => unpaid.has(op))) continue;
    attempts.counted = attempts.alone;
    standIns.forEach((op) => unpaid.delete(op));
  }
}
