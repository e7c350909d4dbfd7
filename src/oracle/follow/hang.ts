// For a call that never returned: the loop that was still turning when the call was given up.

import { groupBy } from "../../common/group-by.js";
import { isInside, lastRuns } from "./conditions.js";
import type { Execution, History } from "./history.js";
import { cluesOf, type Finding } from "./trail.js";
import { calculationsBehind } from "./values.js";

/** A loop with fewer turns may only have begun as the call was given up. */
const FEWEST_TURNS = 4;

export function hang({ executions, isGivenUp }: History): Finding | undefined {
  if (!isGivenUp) return undefined;
  // An inner loop, or one in a helper, may turn as often, but it ends now and then.
  const late = executions.slice(executions.length >> 1);
  const tests = late.filter(
    ({ statement, outcome }) => statement.heads?.isLoop && outcome !== undefined,
  );
  const endless = [...groupBy(tests, ({ statement }) => statement).values()].find(
    (runs) => runs.length >= FEWEST_TURNS && !hasEnded(runs[0]!),
  );
  if (!endless) return undefined;
  const test = endless.at(-1)!;
  const loop = test.statement.heads;
  const exits = lastRuns(late).filter(
    ({ statement, outcome }) =>
      outcome !== undefined && !statement.heads!.isLoop && isInside(statement, loop),
  );
  return {
    sequel: "the loop never ended",
    clues: cluesOf([test, ...calculationsBehind(test).slice(0, 2), ...exits]),
  };
}

/** True if its function has left the loop since this test of it. */
function hasEnded({ frame, index, statement: { heads } }: Execution): boolean {
  const isOutside = ({ statement }: Execution): boolean =>
    statement.kind === "return" || (statement.heads !== heads && !isInside(statement, heads));
  return frame.executions.some((each) => each.index > index && isOutside(each));
}
