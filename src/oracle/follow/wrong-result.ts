// For a wrong result: the `return` that was taken, and the conditions that decided it.

import { MAX_OPEN_FILES, NUM_INODES } from "../../core/layout.js";
import type { Violation } from "../judge.js";
import { checksFor, withoutRightSearch } from "./checks.js";
import { decidersOf, guardsOf } from "./conditions.js";
import type { Execution, History } from "./history.js";
import { cluesOf, endOf, type Finding } from "./trail.js";
import { calculationsBehind, codeOf, COMPARES, CONSTANT, originOf } from "./values.js";

export function wrongResult(history: History, violation: Violation): Finding {
  const last = history.last!;
  const result = violation.difference!.result!;
  const returned = endOf(history, `it returned ${Number.isNaN(result) ? "no number" : result}`);
  // If an error was thrown and caught, then that is where the call gave up.
  const thrown = history.executions.findLast(({ statement }) => /^throw\b/.test(statement.code));
  const origin = (result === -1 && thrown) || originOf(last).execution;
  if (origin.statement.kind === "end") {
    const ended = {
      execution: origin,
      what: `${origin.statement.owner.name} ended without a return`,
    };
    const rest = origin === last ? cluesOf(decidersOf(last)) : [returned];
    return { evidence: "no-return", clues: [ended, ...rest] };
  }
  // With one exit, what counts is where the result was set. If that is its first value, it is what ran since.
  const isFirstValue = origin.frame === last.frame && !origin.statement.within;
  const deciders = decidersOf(isFirstValue ? last : origin);
  const [best = last, ...rest] = suspectsOf(history, violation, origin, deciders);
  const others = [
    rest[0],
    calculationsBehind(best)[0],
    ...rest,
    ...deciders,
    origin,
    ...calculationsBehind(best),
  ];
  return {
    evidence: "returned",
    sequel: returned,
    clues: [...cluesOf(best === last ? [] : [best]), returned, ...cluesOf(others)],
  };
}

function suspectsOf(
  history: History,
  violation: Violation,
  origin: Execution,
  deciders: Execution[],
): Execution[] {
  const { call, before, expected, difference } = violation;
  const result = difference!.result!;
  const code = codeOf(origin);
  const isInUse = call.op === "open" && before.handles.has(result);
  if ((result === -1 || isInUse) && COMPARES.test(code) && !origin.statement.heads) return [origin];
  if (isInUse) return [...deciders, ...calculationsBehind(origin)];
  if (result === -1) {
    // If the disk had no block to give, then the question is why one was asked for.
    const refused = history.diskCalls.findLast(
      ({ name, number }) => name.startsWith("alloc") && number === -1,
    )?.by;
    return refused
      ? [...guardsOf(refused).slice(0, 1), refused, ...deciders]
      : withoutRightSearch(deciders, history, violation);
  }
  const most = call.op === "open" ? MAX_OPEN_FILES - 1 : call.op === "create" ? NUM_INODES - 1 : 0;
  const meansSuccess =
    result >= 0 && (result <= most || ("nbytes" in call && result <= call.nbytes));
  if (expected.result === -1 && meansSuccess) return checksFor(history, violation);
  // It decided rightly, and gave the wrong number for that.
  return origin.statement.kind === "return" || CONSTANT.test(code)
    ? [origin]
    : [history.last!, origin];
}
