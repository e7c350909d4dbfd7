import type { TestResult } from "../results/record.js";
import { simplestFirst } from "../results/summary.js";
import type { Run } from "../runtime/runtime.js";
import { explain, firstViolation, MOST_REPLAY_STEPS, replayOf } from "../spec/explain.js";
import type { Violation } from "../spec/judge.js";

/** Explains one submission's failures together, so that one bug comes out as one rule. */
export class Explanations {
  private readonly failures: { test: TestResult; violation: Violation; steps: Run["steps"] }[] = [];

  add(test: TestResult, run: Run): void {
    const violation = firstViolation(run);
    if (violation)
      this.failures.push({ test, violation, steps: run.steps.slice(0, MOST_REPLAY_STEPS) });
  }

  /** Gives each failure its explanation, and the simplest failure of each rule a replay. */
  attach(): void {
    const named = new Set(this.failures.map(({ violation }) => violation.rule));
    for (const { test, violation } of this.failures) {
      // A mistake that shows with plain text too is not about binary data, and likewise for names.
      const rule = named.has(violation.plainRule) ? violation.plainRule : violation.rule;
      test.explanation = explain({ ...violation, rule });
    }
    const replayed = new Set<string>();
    for (const failure of this.failures.toSorted((a, b) => simplestFirst(a.test, b.test))) {
      const explanation = failure.test.explanation!;
      if (!replayed.has(explanation.rule))
        explanation.replay = replayOf(failure, failure.violation);
      replayed.add(explanation.rule);
    }
  }
}
