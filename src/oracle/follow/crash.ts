// For a call that crashed: where the values that it crashed on came from.

import type { Halt } from "../../runtime/runtime.js";
import type { Violation } from "../judge.js";
import { freeBlocks } from "../world.js";
import { checksFor } from "./checks.js";
import { guardsOf } from "./conditions.js";
import type { Execution, History } from "./history.js";
import { type Clue, cluesOf, type Finding, locationOf } from "./trail.js";
import { neverAllocated } from "./undone.js";
import { calculationsBehind, definitionOf, VARIABLE } from "./values.js";

export function crash(
  history: History,
  { before, expected, sound }: Violation,
  halt: Halt,
): Finding | undefined {
  const execution = crashedStatement(history, halt);
  if (!execution) return undefined;
  const crashed = { execution, what: "the call crashed" };
  const pointer = unsetPointerIn(execution);
  if (pointer) return { evidence: "unset-pointer", sequel: crashed, clues: [pointer, crashed] };

  const behind = cluesOf([...guardsOf(execution).slice(0, 1), ...calculationsBehind(execution)]);
  const found: Finding = { evidence: "crashed", sequel: crashed, clues: [crashed, ...behind] };
  if (halt.cause !== "disk-misuse" || !sound || expected.silent) return found;
  // A call that should have been refused got past its checks.
  if (expected.result === -1) {
    return {
      ...found,
      clues: [...cluesOf(checksFor(history, expected.rule).slice(0, 2)), ...found.clues],
    };
  }
  const needsBlock = freeBlocks(expected.after) < freeBlocks(before);
  const hasAsked = history.diskCalls.some(({ name }) => name === "allocDataBlock");
  return needsBlock && !hasAsked ? neverAllocated(history, "DataBlock", found) : found;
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
