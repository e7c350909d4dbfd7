// For what a call left undone: a byte never set, a copy never saved, or a block never allocated.

import type { DiskLocation } from "../disk-location.js";
import {
  lastRuns,
  reasonsFor,
  statementsThat,
  takenInstead,
  turnsFrom,
  whyNot,
} from "./conditions.js";
import type { Execution, History, LoggedCall } from "./history.js";
import {
  type Clue,
  cluesOf,
  diskClue,
  endOf,
  type Finding,
  locationOf,
  offsetOf,
  subjectOf,
} from "./trail.js";
import { calculationsBehind, fillerOf, lastBefore } from "./values.js";
import type { WrongPlace } from "./wrong-place.js";

const AS_STRING =
  /\b(str[nl]?(cpy|cat|len|dup)|sn?printf)\s*\(|\]\s*=\s*(0|' +')$|Text(En|De)coder|\.(en|de)code\(/;

export function treatsAsString({ statement }: Execution): boolean {
  return AS_STRING.test(statement.code);
}

export function assignmentTo(field: string): RegExp {
  const otherwise =
    { name: String.raw`|(cpy|printf)\s*\([^,]*\bname\b`, status: "|freeInode" }[field] ?? "";
  return new RegExp(
    String.raw`(\.|->)${field}\s*(\[.*\]\s*)?([-+]?=(?!=)|\+\+)|\b${field}:${otherwise}`,
  );
}

export function lastAssignmentTo(
  { executions }: History,
  field: string,
  before = Infinity,
): Execution | undefined {
  const assigns = assignmentTo(field);
  return executions.findLast(
    ({ statement, index }) => index < before && assigns.test(statement.code),
  );
}

/** Of the branches of an `if`, one assigns the field, and after `since` the call took another. */
export function branchWithout(history: History, { field, noun }: WrongPlace, since = -1): Clue[] {
  if (field !== "file_size" && field !== "offset") return [];
  const turns = turnsFrom(history, statementsThat(history, assignmentTo(field)));
  const turn = turns.find((each) => each.index > since && takenInstead(each));
  if (!turn) return [];
  const what = `${noun} was not changed in the branch that ran`;
  return [{ execution: takenInstead(turn)!, what }, { execution: turn }];
}

/** `nearest` is the statement that last changed the bytes around it, and `saved` where they were saved. */
export function neverSet(
  history: History,
  place: WrongPlace,
  nearest?: Execution,
  saved: Clue[] = [],
): Finding {
  const { noun, field, slot } = place;
  const does = field ? assignmentTo(field) : slot ? /writeDataBlock/ : /readDataBlock/;
  const turns = whyNot(history, does);
  // An assignment that ran may have stored what was there already, or stored it somewhere else.
  const ran =
    nearest ?? lastRuns(history.executions).find(({ statement }) => does.test(statement.code));
  const sources = ran ? [ran, fillerOf(ran) ?? [], calculationsBehind(ran, field)].flat() : [];
  const suspects = ran ? sources.slice(0, 3) : turns.slice(0, 3);
  // A loop that copies byte by byte was cut short. One that copies whole pieces may not have been.
  const [stop] = ran && !field ? turnsFrom(history, [ran.statement]) : [];
  const copiesPieces = /\w\s*\(/.test(ran?.statement.code ?? "");
  if (stop)
    suspects.splice(stop.statement.heads?.isLoop && copiesPieces ? 2 : 0, 0, reasonsFor(stop)[0]!);
  const asString = field ? undefined : sources.find(treatsAsString);
  const passedOver = branchWithout(history, place, ran?.index);
  return {
    evidence: asString ? "set-as-string" : "never-set",
    sequel: passedOver.length > 0 ? undefined : `${noun} was never ${field ? "changed" : "set"}`,
    clues: [
      ...passedOver,
      ...cluesOf([asString, ...suspects]),
      ...saved,
      ...cluesOf(turns),
      endOf(history),
      ...cluesOf([...sources, ...suspects.flatMap((each) => calculationsBehind(each))]),
      // What is missing may belong after the last thing that the call did.
      ...cluesOf([
        lastBefore(saved[0]?.execution ?? history.last!, (_, each) => !each.statement.heads),
      ]),
    ],
  };
}

/** A copy was changed there, and not saved afterwards. `calls` are those on its inode or block. */
export function neverSaved(
  history: History,
  { slot, field, length, noun }: WrongPlace,
  calls: LoggedCall[],
  saved: Clue[] = [],
): Finding | undefined {
  const { table, number, offset } = slot!;
  // A copy's memory changes too when it is freed, or when the stack is used again.
  const isMeant = ({ statement: { code, kind } }: Execution): boolean =>
    field ? code.includes(field) : kind === "plain" && !/\bfree\s*\(|simplefs_/.test(code);
  const change = calls
    .filter(({ address }) => address !== 0)
    .flatMap(({ address, time }) =>
      history.storesTo({ address: address + offset, length }).filter((store) => store.time > time),
    )
    .sort((a, b) => a.time - b.time)
    .findLast(({ by }) => by && isMeant(by));
  // A copy that no disk call was ever given has no known address.
  const changer =
    change?.by ?? (field && saved.length === 0 ? lastAssignmentTo(history, field) : undefined);
  const at = changer && locationOf(changer, offsetOf(changer, field));
  if (!at) return undefined;

  const name = `write${table}` as const;
  const elsewhere = history.diskCalls.findLast(
    (call) => call.name === name && (call.by?.index ?? -1) > changer.index,
  );
  const turns = cluesOf(whyNot(history, new RegExp(name)).slice(0, 2));
  const [first, ...rest] = [
    ...(elsewhere ? [diskClue(elsewhere)] : []),
    ...turns,
    ...saved,
    endOf(history),
  ];
  return {
    evidence: "never-saved",
    sequel: `the change to ${subjectOf({ name, number })} at ${at.file}:${at.line} was never saved`,
    clues: [
      first,
      { execution: changer, at: offsetOf(changer, field), what: `${noun} was changed in a copy` },
      ...rest,
    ],
  };
}

/** For a call that should have taken a block or an inode, and asked for none. */
export function neverAllocated(
  history: History,
  table: DiskLocation["table"],
  found?: Finding,
): Finding {
  const turns = whyNot(history, new RegExp(`alloc${table}`)).slice(0, 2);
  const calculations = turns.flatMap((turn) => calculationsBehind(turn)).slice(0, 1);
  const noticed = lastRuns(history.executions).find(
    ({ statement, outcome }) => outcome !== undefined && statement.code.includes("direct_blocks"),
  );
  return {
    evidence: "never-allocated",
    sequel: `no ${table === "Inode" ? "inode" : "block"} was ever allocated`,
    clues: [
      ...cluesOf([...turns, ...calculations, noticed]),
      ...(found?.clues ?? [endOf(history)]),
    ],
  };
}
