// Reads a followed call for the statements that led to its mistake.

import { blocksOf, inspectDisk } from "../../core/inspect.js";
import { imageOf } from "../../core/machine-state.js";
import type { Answer } from "../../runtime/runtime.js";
import type { Violation } from "../judge.js";
import { freeBlocks } from "../world.js";
import type { History, LoggedCall } from "./history.js";
import { cluesOf, type Finding, subjectOf } from "./trail.js";
import { neverAllocated } from "./undone.js";
import { argumentOf, wrongByte } from "./wrong-byte.js";
import { wrongMark } from "./wrong-mark.js";
import { wrongPlaceOf } from "./wrong-place.js";
import { wrongResult } from "./wrong-result.js";

export function findingIn(
  history: History,
  violation: Violation,
  answer: Answer,
): Finding | undefined {
  const { difference, before, expected } = violation;
  if (!history.last) return undefined;
  if (difference!.result !== undefined) return wrongResult(history, violation);
  const where = difference!.where;
  const hasAsked = (name: string): boolean => history.diskCalls.some((call) => call.name === name);

  const stray = strayCall(history, violation, answer);
  if (stray?.by) {
    const verb = stray.name.startsWith("read") ? "read" : "written";
    const clue = {
      execution: stray.by,
      what: `${subjectOf(stray)}, which is not this file's, was ${verb}`,
    };
    const [first, ...rest] = argumentOf(stray);
    return {
      evidence: "set",
      clues: [...cluesOf(first === stray.by ? [] : [first]), clue, ...cluesOf(rest)],
    };
  }
  const isMark = where?.part === "mark";
  const place = isMark && where.table === "DataBlock" ? undefined : wrongPlaceOf(violation, answer);
  const found =
    (isMark ? wrongMark(history, violation, answer.state) : undefined) ??
    (place && wrongByte(history, place, expected.result === -1));
  if (
    difference!.aspect === "layout" &&
    freeBlocks(expected.after) < freeBlocks(before) &&
    !hasAsked("allocDataBlock")
  ) {
    return neverAllocated(history, "DataBlock", found);
  }
  if (expected.after.files.size > before.files.size && !hasAsked("allocInode")) {
    return neverAllocated(history, "Inode", found);
  }
  return found;
}

/** A read or a write, as the operation is, of a block that is not the file's. */
export function strayCall(
  { diskCalls }: History,
  { call, before, difference, expected }: Violation,
  { state }: Answer,
): LoggedCall | undefined {
  if (difference?.aspect !== "data" || expected.result === -1 || !("handle" in call))
    return undefined;
  const name = before.handles.get(call.handle)?.name;
  const file = inspectDisk(imageOf(state), before.lab.layout).files.find(
    (each) => each.name === name,
  );
  return diskCalls.find(
    (each) =>
      each.name === `${call.op}DataBlock` &&
      file &&
      each.number >= 0 &&
      !blocksOf(file).includes(each.number),
  );
}
