// A replay stores each machine state as its difference from the one before, starting from a
// formatted disk. This file has no Node imports, because the HTML report runs it too.

import { fromByteString, toByteString } from "../core/bytes.js";
import { FORMATTED_STATE } from "../core/machine-state.js";
import type { Change, PathStep, Replay } from "./record-findings.js";

/** A gap this short costs less to repeat than to start a new change for. */
const LONGEST_GAP = 8;

export function changesBetween(before: Uint8Array, after: Uint8Array): Change[] {
  const changes: Change[] = [];
  for (let start = 0; start < after.length; start++) {
    if (before[start] === after[start]) continue;
    let last = start;
    for (let at = start; at < after.length && at - last <= LONGEST_GAP; at++) {
      if (before[at] !== after[at]) last = at;
    }
    changes.push([start, btoa(toByteString(after.subarray(start, last + 1)))]);
    start = last;
  }
  return changes;
}

/** The machine state after each step, and the one that the last step should have left. */
export function statesOf(replay: Replay): { actual: Uint8Array[]; expected: Uint8Array } {
  const states = [FORMATTED_STATE];
  for (const step of replay.steps) states.push(applyChanges(states.at(-1)!, step.changes));
  return {
    actual: states.slice(1),
    expected: applyChanges(states.at(-2)!, replay.expected.changes),
  };
}

/** The changes that take a formatted disk to where the replay's last call began. */
export function changesBeforeLast(replay: Replay): Change[] {
  return changesBetween(FORMATTED_STATE, statesOf(replay).actual.at(-2) ?? FORMATTED_STATE);
}

/** The machine state as a call began, which `before` leads to, and then after each of its steps. */
export function statesAlong(before: Change[], steps: PathStep[]): Uint8Array[] {
  const states = [applyChanges(FORMATTED_STATE, before)];
  for (const { changes = [] } of steps) states.push(applyChanges(states.at(-1)!, changes));
  return states;
}

function applyChanges(before: Uint8Array, changes: Change[]): Uint8Array {
  const after = before.slice();
  for (const [offset, bytes] of changes) after.set(fromByteString(atob(bytes)), offset);
  return after;
}
