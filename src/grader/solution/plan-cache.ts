// What the fast path learns of a suite is kept for the next `check`, which has no class to share it with.

import { deserialize, serialize } from "node:v8";
import { CacheEntry } from "../../common/cache.js";
import type { Assignment } from "../assignment.js";
import { thisTool } from "../identity.js";
import type { Plan } from "./fast-path.js";
import { Grader } from "./grader.js";

const MOST_KEPT_PASSES = 4;

/** A `Grader` that starts from what earlier ones have learnt of this very assignment. */
export function cachingGrader(assignment: Assignment): Pick<Grader, "grade"> {
  const grader = new Grader(assignment);
  const { suite, expected, settings } = assignment;
  if (!suite.bundle?.isPure) return grader;

  const { testcases } = suite;
  const entry = new CacheEntry("plan-cache", [
    thisTool().build!,
    process.version,
    suite.bundle.code,
    JSON.stringify([suite.lab, settings.ignoreWhitespace, testcases]),
    ...testcases.map(({ name }) => expected.get(name)!),
  ]);
  const { plans } = grader.fastPath;
  const kept = entry.read();
  for (const [at, plan] of (kept ? (deserialize(kept) as Plan[]) : []).entries()) {
    // A plan without a batch is made again, since a busy machine may have been the cause.
    if (plan.batch) plans.set(testcases[at]!, plan);
  }
  const latest = (): unknown[] =>
    testcases.map((each) => plans.get(each)).map((each) => each?.passes[0] ?? each?.batch);

  return {
    async grade(...job) {
      const before = latest();
      const outcome = await grader.grade(...job);
      if (latest().some((each, at) => each !== before[at])) {
        const all = testcases.map((testcase): Plan => {
          const { batch, passes = [] } = plans.get(testcase) ?? {};
          return { batch, passes: passes.slice(0, MOST_KEPT_PASSES) };
        });
        entry.write(serialize(all));
      }
      return outcome;
    },
  };
}
