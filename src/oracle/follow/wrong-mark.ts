// For a block or an inode that is wrongly free, or wrongly in use.

import { USED } from "../../core/layout.js";
import type { Violation } from "../judge.js";
import { conditionsBefore, guardsOf, whyNot } from "./conditions.js";
import type { Execution, History, LoggedCall } from "./history.js";
import {
  type Clue,
  cluesOf,
  diskClue,
  endOf,
  type Finding,
  locationOf,
  subjectOf,
} from "./trail.js";
import { calculationsBehind } from "./values.js";

/** `after` is the machine state that the call left. */
export function wrongMark(
  history: History,
  { difference, expected }: Violation,
  after: Uint8Array,
): Finding | undefined {
  const { table, number, bytes } = difference!.where!;
  const calls = history.diskCalls.filter(({ by }) => by);
  const subject = subjectOf({ name: `free${table}`, number });
  const own = calls.findLast(
    (call) => call.number === number && [`alloc${table}`, `free${table}`].includes(call.name),
  );
  if (own?.name.startsWith("free")) {
    // Freeing is wrong only for some blocks, so the loop that chooses them comes first.
    const [freed, ...reasons] = withReasons(own);
    return { evidence: "set", clues: [...reasons.slice(0, 1), freed!, ...reasons] };
  }
  if (after[bytes.at(-1)!] !== USED) return undefined;

  const turns = cluesOf(whyNot(history, new RegExp(`free${table}`)).slice(0, 2));
  if (!own) {
    // It was in use before, and the pointer to it has gone.
    const fresh = calls.find(({ name }) => name === `alloc${table}`);
    const saves = calls.filter(({ name }) => /^(free|write)Inode/.test(name)).slice(-1);
    const reasons = fresh
      ? withReasons(fresh)
      : [
          ...turns,
          ...cluesOf(turns.flatMap(({ execution }) => calculationsBehind(execution)).slice(0, 1)),
        ];
    return {
      evidence: "never-freed",
      sequel: `${subject} was never freed`,
      clues: [
        ...reasons,
        ...saves.map(diskClue),
        ...(fresh ? [] : lastChecks(saves[0]?.by)),
        endOf(history),
      ],
    };
  }

  const { file, line } = locationOf(own.by!)!;
  const allocated = { execution: own.by!, what: `${subject} was allocated, and never freed` };
  if (expected.result !== -1) {
    const blame = `${subject} was allocated at ${file}:${line} and never freed.`;
    return {
      evidence: "never-freed",
      blame,
      clues: [allocated, ...withReasons(own), endOf(history)],
    };
  }
  // It was right to allocate it. The mistake lies where the call gave up.
  const end = endOf(history, "it returned -1");
  const exit = (calls.findLast((call) => call.number === -1) ?? own).by!.frame.executions.at(-1)!;
  const [first, ...rest] = [...turns, exit === end.execution ? end : { execution: exit }];
  return {
    evidence: "never-freed",
    sequel: `${subject}, allocated at ${file}:${line}, was never freed`,
    clues: [first, allocated, ...rest, end, ...lastChecks(exit)],
  };
}

/** With no statement that frees it, the last conditions show what the call did in its place. */
function lastChecks(execution?: Execution): Clue[] {
  return execution ? cluesOf(conditionsBefore(execution).slice(0, 2)) : [];
}

function withReasons(call: LoggedCall): Clue[] {
  const guards = guardsOf(call.by!).slice(0, 2);
  const [first, ...outer] = guards;
  return [
    diskClue(call),
    ...cluesOf([first, guards.flatMap((guard) => calculationsBehind(guard))[0], ...outer]),
  ];
}
