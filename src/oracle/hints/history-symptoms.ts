// Tells when a wrong answer comes of something that the solution kept from an earlier call.

import { differingIndexes } from "../../core/compare.js";
import { inspectDisk } from "../../core/inspect.js";
import { NONE } from "../../core/layout.js";
import { handlesOf, imageOf } from "../../core/machine-state.js";
import type { Answer, Step } from "../../runtime/runtime.js";
import type { Difference } from "../differences.js";
import { MOST_REPLAY_STEPS } from "../explain.js";
import { filesOn, sizeOf } from "../world.js";
import { bytesAfter, TELLING_BYTES } from "./answer-symptoms.js";
import type { Observed, Symptom } from "./hints.js";

function earlierSteps({ run, violation: { index } }: Observed): Step[] {
  return run.steps.slice(0, index);
}

export function symptomOfHistory(
  observed: Observed,
  difference: Difference,
  answer: Answer,
): Symptom | undefined {
  const { call, expected, index, sound } = observed.violation;
  // The bound keeps a long run from being gone through for each of its failures.
  if (!sound || index > MOST_REPLAY_STEPS) return undefined;
  if (call.op === "open")
    return difference.aspect === "refusal" && hasLeakedHandle(observed)
      ? "leaked-handle"
      : undefined;
  if (expected.result !== -1) return ofOlderCopy(observed, difference, answer);
  return difference.aspect === "result" && fitsDeletedFile(observed) ? "outlived-file" : undefined;
}

/** The last resort, for a refusal that nothing else explains. */
export function symptomOfEarlierFailure(
  observed: Observed,
  { aspect }: Difference,
): Symptom | undefined {
  const { rule, before } = observed.violation;
  if (aspect !== "refusal" || before.lab.rules[rule]!.hint) return undefined;
  const steps = earlierSteps(observed);
  const hasWorked = steps.some(
    ({ call, answer }) => call.op === observed.violation.call.op && answer.result !== -1,
  );
  return hasWorked && steps.some(({ answer }) => answer.result === -1)
    ? "after-failure"
    : undefined;
}

function hasLeakedHandle(observed: Observed): boolean {
  const opens = earlierSteps(observed).filter(({ call }) => call.op === "open");
  const returned = new Set(opens.map(({ answer }) => answer.result));
  return handlesOf(observed.violation.stateBefore).some(
    ({ inode_number }, handle) => inode_number !== NONE && !returned.has(handle),
  );
}

/** The file that the call is on, and the byte at which the call ends. */
function reachOf({ violation }: Observed): { name: string; from: number; end: number } | undefined {
  const { call, before } = violation;
  const open = "handle" in call ? before.handles.get(call.handle) : undefined;
  const amount = "nbytes" in call ? call.nbytes : "by" in call ? call.by : undefined;
  if (!open || amount === undefined) return undefined;
  return { name: open.name, from: open.offset, end: open.offset + amount };
}

/** Whether the answer fits the file as it was before a write through another handle. */
function ofOlderCopy(
  observed: Observed,
  { aspect }: Difference,
  answer: Answer,
): Symptom | undefined {
  const { violation } = observed;
  const { call, before } = violation;
  const reach = reachOf(observed);
  if (!reach || !("handle" in call)) return undefined;
  const contentsAfter = ({ state }: Answer): string | undefined =>
    filesOn(imageOf(state), before.lab).get(reach.name)?.contents;
  const steps = earlierSteps(observed);
  const openedAt = steps.findLastIndex(
    (step) => step.call.op === "open" && step.answer.result === call.handle,
  );
  const copies = steps.flatMap(({ call: other }, at) =>
    at > openedAt && other.op === "write" && other.handle !== call.handle
      ? (contentsAfter(steps[at - 1]!.answer) ?? [])
      : [],
  );
  const { contents } = before.files.get(reach.name)!;
  const older = copies.filter((copy) => copy !== contents);

  if (aspect === "refusal" || aspect === "size") {
    const fits = ({ length }: string): boolean =>
      call.op === "write"
        ? length > reach.end && length < contents.length && length === contentsAfter(answer)?.length
        : length < reach.end;
    return older.some(fits) ? "stale-size" : undefined;
  }
  const bytes = aspect === "data" && bytesAfter(violation, answer);
  if (!bytes) return undefined;
  const at = differingIndexes(bytes.wanted, bytes.got)[0]!;
  const found = bytes.got.slice(at, at + TELLING_BYTES);
  const isIn = (version: string): boolean =>
    version.startsWith(found, at + (call.op === "read" ? reach.from : 0));
  return found.length === TELLING_BYTES && older.some(isIn) && !isIn(contents)
    ? "stale-bytes"
    : undefined;
}

/** Whether a read or a seek that has refused before now goes as far as its inode's last file did. */
function fitsDeletedFile(observed: Observed): boolean {
  const { call, before } = observed.violation;
  const reach = reachOf(observed);
  if (!reach || call.op === "write" || reach.end <= sizeOf(before, reach.name)) return false;
  const { inode } = before.files.get(reach.name)!;
  const steps = earlierSteps(observed);
  const sizeAfter = ({ answer }: Step): number =>
    inspectDisk(imageOf(answer.state)).inodes[inode]!.size;
  const deletedAt = steps.findLastIndex((step) => step.call.op === "delete");
  return (
    steps.some((step) => step.call.op === call.op && step.answer.result === -1) &&
    steps.slice(0, Math.max(0, deletedAt)).some((step) => sizeAfter(step) >= reach.end)
  );
}
