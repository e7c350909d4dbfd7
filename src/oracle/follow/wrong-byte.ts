// For a wrong byte: the statement that gave it its value, or else what never happened to it.

import { BLOCKSIZE, INODE_SIZE } from "../../core/layout.js";
import { BUFFER_ADDRESS, MAX_CALL_BYTES } from "../../runtime/wire.js";
import {
  addsRunningTotal,
  calculationsBehind,
  guardsOf,
  lastRuns,
  originOf,
  reasonsFor,
  statementsThat,
  takenInstead,
  turnsFrom,
  whyNot,
} from "./causes.js";
import type { Execution, History, LoggedCall, Range, Store } from "./history.js";
import { type Clue, cluesOf, type Finding, locationOf } from "./trail.js";
import type { WrongPlace } from "./wrong-place.js";

const AS_STRING =
  /\b(str[nl]?(cpy|cat|len|dup)|sn?printf)\s*\(|\]\s*=\s*(0|' +')$|Text(En|De)coder|\.(en|de)code\(/;

export function wrongByte(
  history: History,
  place: WrongPlace,
  isRefused = false,
): Finding | undefined {
  const { slot } = place;
  if (!slot) {
    const store = history.storesTo(place).at(-1);
    if (store?.by) return wasSet(store.by, place);
    const buffer = { address: BUFFER_ADDRESS, length: MAX_CALL_BYTES };
    return neverSet(history, place, place.field ? undefined : history.storesTo(buffer).at(-1)?.by);
  }
  const calls = history.diskCalls.filter(
    ({ name, number }) => name.endsWith(slot.table) && number === slot.number,
  );
  const changedAt = history.storesTo(place).at(-1)?.time;
  const saves = calls.filter(({ name }) => /^(write|freeInode)/.test(name));
  const save = saves.find(({ time }) => time === changedAt) ?? saves.at(-1);
  if (!save?.by) return neverSaved(history, place, calls) ?? neverSet(history, place);
  if (save.name === "freeInode") {
    return { evidence: "set", clues: [...cluesOf(guardsOf(save.by).slice(0, 1)), diskClue(save)] };
  }

  const inCopy = { address: save.address + slot.offset, length: place.length };
  const load = lastLoadInto(history, inCopy, save.time);
  const isSince = ({ time }: Store): boolean => time > (load?.time ?? -1) && time <= save.time;
  const setter = history.storesTo(inCopy).findLast(isSince)?.by;
  const around = [diskClue(save)];
  if (setter && !place.shouldChange && isRefused) {
    // The copy may be changed as it likes. It is the saving of it that a refused call must not do.
    const { evidence, clues } = wasSet(setter, place);
    return {
      evidence,
      clues: [...around, clues[0]!, { execution: history.last!, what: "it returned -1" }],
    };
  }
  if (setter) {
    const passedOver = place.shouldChange ? branchWithout(history, place, setter.index) : [];
    const { evidence, clues } = wasSet(setter, place, around);
    return {
      evidence: passedOver.length > 0 ? "never-set" : evidence,
      clues: [...passedOver, ...clues],
    };
  }
  if (load?.by && (load.number !== save.number || !place.shouldChange)) {
    return {
      evidence: "set",
      clues: [...around, diskClue(load), ...cluesOf(calculationsBehind(save.by))],
    };
  }
  const unsaved =
    place.shouldChange && place.field ? neverSaved(history, place, calls, around) : undefined;
  const copy = { address: save.address, length: slot.table === "Inode" ? INODE_SIZE : BLOCKSIZE };
  const nearest = place.field ? undefined : history.storesTo(copy).findLast(isSince)?.by;
  if (unsaved) return unsaved;
  if (place.shouldChange) return neverSet(history, place, nearest, around);
  // It was saved from a copy that was never read, and that held these bytes from the start.
  const clues = [
    ...cluesOf([
      ...whyNot(history, new RegExp(`read${slot.table}`)).slice(0, 1),
      declarationOf(save),
    ]),
    ...around,
    ...cluesOf([nearest]),
  ];
  return {
    evidence: "set",
    clues,
    undone: `${subjectOf(save)} was saved from a copy that was never read from the disk`,
  };
}

export function diskClue(call: LoggedCall): Clue {
  const verbs = { alloc: "allocated", free: "freed", read: "read", write: "saved" };
  const verb = verbs[call.name.replace(/[A-Z].*/, "") as keyof typeof verbs];
  return { execution: call.by!, what: `${subjectOf(call)} was ${verb}` };
}

export function subjectOf({ name, number }: Pick<LoggedCall, "name" | "number">): string {
  return `${name.endsWith("Inode") ? "inode" : "block"} ${number}`;
}

function wasSet(
  setter: Execution,
  { noun, value, field, shouldChange }: WrongPlace,
  around: Clue[] = [],
): Finding {
  const set = {
    execution: setter,
    word: field,
    what: value === undefined ? `${noun} was set` : `${noun} became ${value}`,
  };
  const calculations = calculationsBehind(setter);
  const [guard] = guardsOf(setter);
  // `size = end` is right wherever the size should change. Then it is `end` that is wrong.
  const origin = originOf(setter);
  const isPassedOn =
    value !== undefined &&
    calculations.includes(origin) &&
    (shouldChange || guard || origin.frame !== setter.frame);
  const first = cluesOf([isPassedOn ? origin : calculations.find(addsRunningTotal)]);
  const isString =
    !field && [setter, ...calculations].some(({ statement }) => AS_STRING.test(statement.code));
  return {
    evidence: isString ? "set-as-string" : "set",
    clues: [
      ...first,
      set,
      ...cluesOf(calculations.slice(0, field ? 1 : 2)),
      ...around,
      ...cluesOf([guard, ...calculations]),
    ],
  };
}

/** Of the branches of an `if`, one assigns the field, and after `since` the call took another. */
function branchWithout(history: History, { field, noun }: WrongPlace, since: number): Clue[] {
  if (field !== "file_size" && field !== "offset") return [];
  const turn = turnsFrom(history, statementsThat(history, assignmentTo(field))).find(
    (each) => each.index > since && takenInstead(each),
  );
  if (!turn) return [];
  return [
    { execution: takenInstead(turn)!, what: `the branch that was taken left ${noun} alone` },
    { execution: turn },
  ];
}

/** `nearest` is the statement that last changed the bytes around it. */
function neverSet(
  history: History,
  place: WrongPlace,
  nearest?: Execution,
  around: Clue[] = [],
): Finding | undefined {
  const { noun, field, slot } = place;
  const assigns = field ? assignmentTo(field) : slot ? /writeDataBlock/ : /readDataBlock/;
  const turns = whyNot(history, assigns);
  // An assignment that ran may have stored what was there already, or stored it somewhere else.
  const ran =
    nearest ?? lastRuns(history.executions).find(({ statement }) => assigns.test(statement.code));
  const tried = ran ? [ran, ...calculationsBehind(ran).slice(0, 2), ...turns.slice(0, 1)] : [];
  // A loop that copies byte by byte was cut short. One that copies whole pieces may not have been.
  const [stop] = nearest ? turnsFrom(history, [nearest.statement]) : [];
  const isCutShort =
    stop && (!stop.statement.heads?.isLoop || !/\w\s*\(/.test(nearest!.statement.code));
  if (stop) tried.splice(isCutShort ? 0 : 2, 0, reasonsFor(stop)[0]!);
  const end = { execution: history.last!, what: "the call ended" };
  const passedOver = branchWithout(history, place, ran?.index ?? -1);
  const isString = !field && tried.some(({ statement }) => AS_STRING.test(statement.code));
  return {
    evidence: isString ? "set-as-string" : "never-set",
    undone: passedOver.length > 0 ? undefined : `${noun} was never ${field ? "changed" : "set"}`,
    clues: [
      ...passedOver,
      ...cluesOf(ran ? tried : turns.slice(0, 3)),
      ...around,
      ...cluesOf(turns),
      end,
    ],
  };
}

/** A copy of the inode or block was changed there, and not saved afterwards. */
function neverSaved(
  history: History,
  place: WrongPlace,
  calls: LoggedCall[],
  around: Clue[] = [],
): Finding | undefined {
  const { slot, field, length, noun } = place;
  const copies = calls.filter(({ address }) => address !== 0);
  // A copy's memory changes too when it is freed, or when the stack is used again.
  const isMeant = ({ statement: { code, kind } }: Execution): boolean =>
    field ? code.includes(field) : kind === "plain" && !/\bfree\s*\(|simplefs_/.test(code);
  const change = copies
    .flatMap(({ address, time }) =>
      history
        .storesTo({ address: address + slot!.offset, length })
        .filter((store) => store.time > time),
    )
    .sort((a, b) => a.time - b.time)
    .findLast(({ by }) => by && isMeant(by));
  const saves = calls.some(({ name }) => name.startsWith("write"));
  const changer =
    change?.by ??
    (field && !saves
      ? lastRuns(history.executions).find(({ statement }) =>
          assignmentTo(field).test(statement.code),
        )
      : undefined);
  if (!changer) return undefined;
  const subject = subjectOf({ name: `write${slot!.table}`, number: slot!.number });
  const turns = whyNot(history, new RegExp(`write${slot!.table}`)).slice(0, 2);
  const changed = { execution: changer, word: field, what: `${noun} was changed in a copy` };
  const elsewhere = history.diskCalls.filter(
    ({ name, time, by }) =>
      by && name === `write${slot!.table}` && time > (change?.time ?? Infinity),
  );
  const end = { execution: history.last!, what: "the call ended" };
  const clues = [...elsewhere.slice(-1).map(diskClue), ...cluesOf(turns), ...around];
  const { file, line } = locationOf(changer, field)!;
  return {
    evidence: "never-saved",
    undone: `the change to ${subject} at ${file}:${line} was never saved`,
    clues: [clues[0] ?? end, changed, ...clues, end],
  };
}

function assignmentTo(field: string): RegExp {
  const written = field === "name" ? String.raw`|(cpy|printf)\s*\([^,]*\bname\b` : "";
  return new RegExp(
    String.raw`(\.|->)${field}\s*(\[.*\]\s*)?([-+]?=(?!=)|\+\+)|\b${field}:${written}`,
  );
}

function lastLoadInto(
  { diskCalls }: History,
  { address }: Range,
  before: number,
): LoggedCall | undefined {
  return diskCalls.findLast((call) => {
    const offset = address - call.address;
    const size = call.name === "readInode" ? INODE_SIZE : BLOCKSIZE;
    return call.name.startsWith("read") && call.time < before && offset >= 0 && offset < size;
  });
}

/** The statement that last cleared or made the buffer which a disk call was given. */
function declarationOf({ by }: LoggedCall): Execution | undefined {
  const name = /,[\s&]*([A-Za-z_]\w*)[^,]*$/.exec(by!.statement.code)?.[1];
  const makes = new RegExp(
    String.raw`^[\w\s*]+[\s*]${name}\s*[[=]|^(memset|bzero)\s*\(\s*${name}\b|^${name}(\.fill\(|\s*=)`,
  );
  return name
    ? by!.frame.executions.findLast(
        ({ index, statement }) => index < by!.index && makes.test(statement.code),
      )
    : undefined;
}
