// For a block or an inode that is wrongly free, or wrongly in use.

import { USED } from "../../core/layout.js";
import type { DiskLocation } from "../disk-location.js";
import type { Violation } from "../judge.js";
import { calculationsBehind, guardsOf, whyNot } from "./causes.js";
import type { Execution, History } from "./history.js";
import { cluesOf, type Finding, locationOf } from "./trail.js";
import { diskClue, subjectOf } from "./wrong-byte.js";

/** `after` is the machine state that the call left. */
export function wrongMark(
  history: History,
  violation: Violation,
  after: Uint8Array,
): Finding | undefined {
  const { table, number, bytes } = violation.difference!.where!;
  const subject = subjectOf({ name: `free${table}`, number });
  const call = history.diskCalls.findLast(
    (each) =>
      each.by &&
      each.number === number &&
      (each.name === `alloc${table}` || each.name === `free${table}`),
  );
  const reasons = (by: Execution): Execution[] => [
    ...guardsOf(by).slice(0, 1),
    ...guardsOf(by).flatMap(calculationsBehind).slice(0, 1),
  ];
  if (call?.name.startsWith("free")) {
    const clues = [
      diskClue(call),
      ...cluesOf([...reasons(call.by!), ...calculationsBehind(call.by!)]),
    ];
    return { evidence: "set", clues };
  }
  if (after[bytes.at(-1)!] !== USED) return undefined;

  const turns = cluesOf(whyNot(history, new RegExp(`free${table}`)).slice(0, 2));
  const hasFailed = violation.expected.result === -1;
  const end = { execution: history.last!, what: hasFailed ? "it returned -1" : "the call ended" };
  if (call) {
    const { file, line } = locationOf(call.by!)!;
    const allocated = { ...diskClue(call), what: `${subject} was allocated, and never freed` };
    const blame = `${subject} was allocated at ${file}:${line} and never freed.`;
    if (!hasFailed)
      return {
        evidence: "never-freed",
        blame,
        clues: [allocated, ...cluesOf(reasons(call.by!)), end],
      };
    // It was right to allocate it. The mistake lies where the call gave up.
    const gaveUp = history.diskCalls.findLast(({ number }) => number === -1)?.by ?? call.by!;
    const exit = gaveUp.frame.executions.at(-1)!;
    const [first, ...rest] = [...turns, exit === end.execution ? end : { execution: exit }];
    const clues = [first!, allocated, ...rest, end];
    return {
      evidence: "never-freed",
      clues,
      undone: `${subject}, allocated at ${file}:${line}, was never freed`,
    };
  }
  // It was in use before, and the pointer to it has gone.
  const fresh = history.diskCalls.find(({ name, by }) => by && name === `alloc${table}`);
  const released = history.diskCalls.findLast(
    ({ name, by }) => by && /^(free|write)Inode/.test(name),
  );
  const replaced = fresh ? [diskClue(fresh), ...cluesOf(reasons(fresh.by!))] : turns;
  const clues = [...replaced, ...(released ? [diskClue(released)] : []), end];
  return { evidence: "never-freed", clues, undone: `${subject} was never freed` };
}

/** For a call that should have taken a block or an inode, and asked for none. */
export function neverAllocated(
  history: History,
  table: DiskLocation["table"],
  found?: Finding,
): Finding {
  const turns = cluesOf(whyNot(history, new RegExp(`alloc${table}`)).slice(0, 2));
  const calculations = cluesOf(
    turns.flatMap(({ execution }) => calculationsBehind(execution)).slice(0, 1),
  );
  return {
    evidence: "never-allocated",
    undone: `no ${table === "Inode" ? "inode" : "block"} was ever allocated`,
    clues: [
      ...turns,
      ...calculations,
      ...(found?.clues ?? [{ execution: history.last!, what: "the call ended" }]),
    ],
  };
}
