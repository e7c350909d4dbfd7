// An operation that goes wrong anywhere loses at least its own cheapest testcase. This is a function of
// what was observed and of the points, so new points need no solution to be run again.

import { printableLine } from "../../common/printable.js";
import type { Operation } from "../../core/signatures.js";
import type { TestResult } from "../../results/record.js";
import { didNotPass } from "../../results/summary.js";
import type { Testcase } from "../suite/suite.js";

/** `tests` have their points, and no charge. */
export function withCharges(tests: TestResult[], testcases: Testcase[]): TestResult[] {
  const subjects = new Map(testcases.map(({ name, about }) => [printableLine(name), about]));
  // A testcase that is worth nothing has been dropped, with all that it showed.
  const counting = tests.filter(({ maxScore }) => maxScore > 0);
  const sightings = counting
    .flatMap((test) => (test.mistakes ?? []).map((mistake) => ({ test, ...mistake })))
    .sort((a, b) => +!a.explanation - +!b.explanation || +a.test.hidden - +b.test.hidden);

  const charged = new Map<TestResult, TestResult>();
  for (const operation of new Set(sightings.map((each) => each.operation))) {
    const about = counting.filter(({ name }) =>
      subjects.get(name)!.includes(operation as Operation),
    );
    // A shared testcase may have failed for its other subject, so it cannot pay for this one.
    const own = about.filter(({ name }) => subjects.get(name)!.length === 1);
    if (own.some(didNotPass)) continue;
    const [cheapest] = (own.length > 0 ? own : about).toSorted(
      (a, b) => a.maxScore - b.maxScore || +a.hidden - +b.hidden,
    );
    if (!cheapest || didNotPass(cheapest) || charged.has(cheapest)) continue;
    const { test, explanation } = sightings.find((each) => each.operation === operation)!;
    const chargedFor = { operation, name: test.name, title: test.title, hidden: test.hidden };
    charged.set(cheapest, { ...cheapest, status: "failed", score: 0, chargedFor, explanation });
  }
  return tests.map((test) => charged.get(test) ?? test);
}

/** What running the testcase showed. */
export function withoutCharge(test: TestResult): TestResult {
  if (!test.chargedFor) return test;
  return { ...test, status: "passed", chargedFor: undefined, explanation: undefined };
}
