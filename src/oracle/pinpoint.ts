// Explains failures in full: the rule, and the line of the student's own code that is to blame.

import { groupBy } from "../common/group-by.js";
import { functionName } from "../core/signatures.js";
import type { Limits } from "../results/record.js";
import type { Explanation } from "../results/record-findings.js";
import type { Program, Run } from "../runtime/runtime.js";
import { explain, printsUpTo, replayOf } from "./explain.js";
import { byDiskCalls } from "./follow/disk-calls.js";
import { byStatements, type Lines } from "./follow/follow.js";
import { withHint } from "./hints/hints.js";
import { culpritOf, type Violation } from "./judge.js";
import type { Outline } from "./outline.js";

export interface Failure {
  run: Run;
  violation: Violation;
  /** True if its explanation gets a replay, a path and the list of its disk calls. */
  inFull: boolean;
  /** True if it is from a hidden testcase. */
  isSecret?: boolean;
}

export interface BuiltSolution {
  program: Program;
  outline: Outline;
  limits: Limits;
}

/** Names an unwritten operation or a missing return as such, and not by the rule that it breaks. */
export function withPlainCause(violation: Violation, outline: Outline): Violation {
  const op = culpritOf(violation);
  if (violation.rule === "run.export") return violation;
  if (violation.rule === "run.unwritten" || outline.definitionOf(op)?.isStub) {
    const detail = `${op} is not written yet`;
    return { ...violation, rule: "run.unwritten", plainRule: "run.unwritten", detail, culprit: op };
  }
  const result = violation.difference?.result;
  const hasOpenEnd = outline.openEndOf(op)?.name === functionName(op);
  if (result === undefined || !(hasOpenEnd || Number.isNaN(result))) return violation;
  const ruleIfReturned = Number.isNaN(result) ? undefined : violation.rule;
  return { ...violation, rule: "run.return", plainRule: "run.return", ruleIfReturned };
}

/** The compiler says only that a function may lack a return. Following shows whether this call did. */
function unlessReturned(violation: Violation, found?: Lines): Violation {
  const rule = found?.evidence === "returned" && violation.ruleIfReturned;
  return rule ? { ...violation, rule, plainRule: rule } : violation;
}

/** `failures` has the simplest first. Of those that are alike, only that one is followed. */
export async function pinpoint(failures: Failure[], built: BuiltSolution): Promise<Explanation[]> {
  const followable = failures.filter(
    (failure) => hasWrongAnswer(failure) || hasHaltedInCall(failure),
  );
  const groups = [...groupBy(followable, likenessOf).values()];
  const leads = groups.flatMap((group) => group.filter(({ inFull }, at) => inFull || at === 0));
  const lines = await byStatements(leads, built);
  for (const [lead, ...others] of groups) {
    const found = lines.get(lead!);
    for (const other of others) if (found && !lines.has(other)) lines.set(other, sharedFrom(found));
  }
  const left = failures.filter((failure) => hasWrongAnswer(failure) && !lines.has(failure));
  for (const [failure, found] of await byDiskCalls(left, built)) lines.set(failure, found);

  return failures.map((failure) => {
    const { run, inFull } = failure;
    const found = lines.get(failure);
    const violation = unlessReturned(failure.violation, found);
    const explanation = {
      ...explain(violation),
      operation: culpritOf(violation),
      ...found,
      ...(found?.location ? {} : withoutDiskCall(failure, built.outline)),
      prints: printsUpTo(run, violation),
      replay: inFull ? replayOf(run, violation) : undefined,
    };
    return withHint(explanation, { run, violation }, built.outline);
  });
}

function hasWrongAnswer({ run, violation: { difference, call, rule, index } }: Failure): boolean {
  return !!difference && !!run.steps[index] && !call.standIn && rule !== "run.unwritten";
}

function hasHaltedInCall({
  run: { halt, unanswered },
  violation: { difference, rule },
}: Failure): boolean {
  return (
    !difference &&
    !!halt?.location &&
    halt.status !== "limit" &&
    !!unanswered &&
    rule !== "run.unwritten"
  );
}

/** Failures are alike if one operation breaks one rule, and leaves the same thing wrong or crashes on one line. */
function likenessOf({
  run,
  violation: { rule, ruleIfReturned, call, difference, expected },
}: Failure): string {
  // Where a hang was stopped is chance.
  const crashedAt = run.halt?.status === "crashed" ? run.halt.location : undefined;
  const how = difference
    ? [difference.aspect, difference.where?.part, difference.shouldStay === true]
    : [crashedAt?.file, crashedAt?.line];
  return [rule, ruleIfReturned, call.op, expected.result === -1, ...how].join();
}

/** Another call's statements and values would be untrue of this one, so only its line is given. */
function sharedFrom({ location, evidence }: Lines): Lines {
  const blame = `a simpler failure of this kind was followed to ${location!.file}:${location!.line}.`;
  return { location, evidence, blame };
}

function withoutDiskCall(
  { run, violation }: Failure,
  outline: Outline,
): Pick<Explanation, "location" | "blame"> {
  const op = culpritOf(violation);
  const definition = outline.definitionOf(op)?.location;
  if (violation.rule === "run.unwritten") return { location: definition };
  if (!violation.difference) return { location: run.halt?.location ?? definition };
  const end = outline.openEndOf(op);
  // Ending without a result spoils only the result, unless it is a helper that does.
  if (!end || (end.name === functionName(op)) !== (violation.rule === "run.return")) {
    return { location: definition };
  }
  const { file, line } = end.location;
  const blame = `${end.name} can end at ${file}:${line} without a return, so its result is luck.`;
  return { location: end.location, blame };
}
