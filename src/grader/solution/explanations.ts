import { groupBy } from "../../common/group-by.js";
import type { Mistake, TestResult } from "../../results/record.js";
import { seenIn, simplestFirst } from "../../results/summary.js";
import type { Run } from "../../runtime/runtime.js";
import { explain } from "../../oracle/explain.js";
import type { Violation } from "../../oracle/judge.js";
import type { Outline } from "../../oracle/outline.js";
import { pinpoint, type BuiltSolution, withPlainCause } from "../../oracle/pinpoint.js";

export interface Failed {
  /** What gets the explanation. */
  explained: Pick<TestResult, "explanation">;
  test: TestResult;
  run: Run;
  violation: Violation;
}

/** An operation's mistake, in a testcase that is about something else. */
export type Sighting = Failed & { explained: Mistake };

/** An operation is charged once at most, so one explanation of its mistakes is enough. */
export function simplestOfEach(sightings: Sighting[]): Sighting[] {
  const sorted = sightings.toSorted(
    (a, b) => +a.test.hidden - +b.test.hidden || a.violation.index - b.violation.index,
  );
  return [...groupBy(sorted, ({ explained }) => explained.operation).values()].map(
    ([first]) => first!,
  );
}

/** Explains one submission's failures together, so that one bug comes out as one rule. */
export async function attachExplanations(failed: Failed[], built: BuiltSolution): Promise<void> {
  const found = failed.map((each) => ({
    ...each,
    violation: withPlainCause(each.violation, built.outline),
  }));
  const named = new Set(found.map(({ violation }) => violation.rule));
  for (const { explained, violation } of found) {
    // A mistake that shows with plain text too is not about binary data, and likewise for names.
    if (named.has(violation.plainRule)) violation.rule = violation.plainRule;
    explained.explanation = explain(violation);
  }

  // The simplest failure of each rule is given in full.
  const rules = new Set<string>();
  const failures = found
    .toSorted((a, b) => simplestFirst(a.test, b.test))
    .map((failure) => ({
      ...failure,
      isSecret: failure.test.hidden,
      inFull: rules.size < rules.add(failure.violation.rule).size,
    }));
  const explanations = await pinpoint(failures, built);
  failures.forEach(({ explained }, index) => (explained.explanation = explanations[index]));
}

/** A missing return that has been named as a cause is not also a warning that costs no points. */
export function withoutCauses(warnings: string[], tests: TestResult[], outline: Outline): string[] {
  const starts = tests.flatMap(({ explanation, ...test }) => {
    if (!explanation?.operation || seenIn(test).hidden) return [];
    const { rule, blame, location, operation } = explanation;
    const end = blame === undefined ? undefined : outline.openEndOf(operation);
    if (end && end.location.file === location?.file && end.location.line === location.line) {
      return end.message;
    }
    return rule === "run.return" ? `simplefs_${operation} returned ` : [];
  });
  return warnings.filter((warning) => !starts.some((start) => warning.startsWith(start)));
}
