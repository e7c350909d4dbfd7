// For a call that crashed: where the values that it crashed on came from.

import type { Halt } from "../../runtime/runtime.js";
import type { Violation } from "../judge.js";
import { freeBlocks } from "../world.js";
import { checksFor } from "./checks.js";
import { behind, conditionsBefore, guardsOf, isInside } from "./conditions.js";
import type { Execution, History } from "./history.js";
import { type Clue, cluesOf, type Finding, locationOf } from "./trail.js";
import { neverAllocated } from "./undone.js";
import { calculationsBehind, definitionOf, VARIABLE } from "./values.js";

export function crash(history: History, violation: Violation, halt: Halt): Finding | undefined {
  const { before, expected, sound } = violation;
  const execution = crashedStatement(history, halt);
  if (!execution) return undefined;
  const crashed = { execution, what: "the call crashed" };
  const pointer = unsetPointerIn(execution);
  if (pointer) return { evidence: "unset-pointer", sequel: crashed, clues: [pointer, crashed] };

  const guards = guardsOf(execution).slice(0, 1);
  const sources = cluesOf([
    ...guards,
    ...[execution, ...guards].flatMap((each) => calculationsBehind(each)),
  ]);
  const found: Finding = { evidence: "crashed", sequel: crashed, clues: [crashed, ...sources] };
  if (halt.cause !== "disk-misuse" || !sound || expected.silent) return found;
  const needsBlock = freeBlocks(expected.after) < freeBlocks(before);
  const hasAsked = history.diskCalls.some(({ name }) => name === "allocDataBlock");
  if (needsBlock && !hasAsked) return neverAllocated(history, "DataBlock", found);
  // Unless it was cleaning up, a call that should have been refused got past its checks.
  const isUnchecked = expected.result === -1 && !/simplefs_free/.test(execution.statement.code);
  const reasons = isUnchecked ? checksFor(history, violation) : checksOnArgument(execution);
  return { ...found, clues: [...cluesOf(reasons.slice(0, 2)), ...found.clues] };
}

/** The conditions that let it run, and that test a variable which it uses. */
function checksOnArgument(execution: Execution): Execution[] {
  // A number that is worked out in the call itself was never tested.
  if (/simplefs_\w+\)?\s*\(\s*\w+\s*[-+*/%][^>]/.test(execution.statement.code)) return [];
  const used = new Set(execution.statement.code.match(VARIABLE));
  const { within } = execution.statement;
  // Beside its own guards, an `if` in the same block may have passed over it with `continue`.
  const isNear = ({ statement: { heads } }: Execution): boolean =>
    isInside(execution.statement, heads) || (heads!.within === within && !heads!.isLoop);
  const checks = conditionsBefore(execution).filter(
    (each) => isNear(each) && each.statement.code.match(VARIABLE)?.some((name) => used.has(name)),
  );
  return checks.flatMap((check) => behind(check));
}

/** It must be where the graded run crashed. A `return` may be over, and its caller have crashed. */
function crashedStatement({ crashedAt }: History, { location }: Halt): Execution | undefined {
  for (let each = crashedAt; each; each = each.frame.caller) {
    const { file, line = 0 } = locationOf(each) ?? {};
    const lines = each.statement.code.split("\n").length;
    if (
      !location ||
      (location.file === file && location.line >= line && location.line < line + lines)
    )
      return each;
  }
  return undefined;
}

/** A pointer in that statement, or in a call that led to it, whose declaration gave it no value. */
function unsetPointerIn(execution: Execution): Clue | undefined {
  for (const name of execution.statement.code.match(VARIABLE) ?? []) {
    const declares = new RegExp(
      String.raw`^\w+[\s*][^(]*?(?<=\*\s*)${name.replaceAll("$", "")}\s*(,|$)`,
    );
    const declaration = execution.frame.executions.findLast(
      ({ statement }) => statement.kind === "plain" && declares.test(statement.code),
    );
    if (declaration && (definitionOf(execution, name)?.index ?? -1) < declaration.index) {
      return {
        execution: declaration,
        what: `the pointer \`${name.slice(0, 60)}\` was declared with no value`,
      };
    }
  }
  return execution.frame.caller && unsetPointerIn(execution.frame.caller);
}
