// For a wrong byte: the statement that gave it its value, followed back through the copy that was saved.

import { BLOCKSIZE, INODE_SIZE } from "../../core/layout.js";
import { BUFFER_ADDRESS, MAX_CALL_BYTES } from "../../runtime/wire.js";
import { guardsOf, whyNot } from "./conditions.js";
import type { Execution, History, LoggedCall, Store } from "./history.js";
import { type Clue, cluesOf, diskClue, endOf, type Finding, subjectOf } from "./trail.js";
import { branchWithout, lastAssignmentTo, neverSaved, neverSet, treatsAsString } from "./undone.js";
import {
  addsRunningTotal,
  calculationsBehind,
  COPIES_BYTES,
  definitionOf,
  fillerOf,
  lastBefore,
  lastCopyInto,
  originOf,
} from "./values.js";
import type { WrongPlace } from "./wrong-place.js";

/** `isRefused` is true of a call that rightly failed, and should have changed nothing. */
export function wrongByte(history: History, place: WrongPlace, isRefused = false): Finding {
  const { slot, field } = place;
  if (!slot) {
    const setter = history.storesTo(place).at(-1)?.by;
    if (setter) return wasSet(setter, place, isRefused ? [endOf(history, "it returned -1")] : []);
    const inBuffer = history.storesTo({ address: BUFFER_ADDRESS, length: MAX_CALL_BYTES });
    // The last copy may have missed the buffer altogether.
    const nearest = inBuffer.at(-1)?.by;
    const last = history.executions.findLast(
      ({ statement, index }) => index > (nearest?.index ?? -1) && COPIES_BYTES.test(statement.code),
    );
    return neverSet(history, place, field ? undefined : (last ?? nearest));
  }
  const calls = history.diskCalls.filter(
    ({ name, number, by }) => by && name.endsWith(slot.table) && number === slot.number,
  );
  const changedAt = history.storesTo(place).at(-1)?.time;
  const saves = calls.filter(({ name }) => /^(write|freeInode)/.test(name));
  const save = saves.find(({ time }) => time === changedAt) ?? saves.at(-1);
  if (!save) return neverSaved(history, place, calls) ?? neverSet(history, place);
  if (save.name === "freeInode") {
    const { by } = save;
    const sources = [
      ...guardsOf(by!),
      ...argumentOf(save),
      lastBefore(by!, (_, each) => each.outcome !== undefined),
    ];
    return { evidence: "set", clues: [diskClue(save), ...cluesOf(sources)] };
  }
  const found = throughCopy(history, place, save, calls);
  // A copy may be changed at will. It is saving it that a refused call must not do.
  return isRefused
    ? { ...found, clues: [diskClue(save), found.clues[0]!, endOf(history, "it returned -1")] }
    : found;
}

function throughCopy(
  history: History,
  place: WrongPlace,
  save: LoggedCall,
  calls: LoggedCall[],
): Finding {
  const { slot, field, length, shouldChange } = place;
  const size = slot!.table === "Inode" ? INODE_SIZE : BLOCKSIZE;
  const address = save.address + slot!.offset;
  const load = history.diskCalls.findLast(
    (call) =>
      call.name === `read${slot!.table}` &&
      call.time < save.time &&
      call.address <= address &&
      address < call.address + size,
  );
  const isSinceLoad = ({ time }: Store): boolean => time > (load?.time ?? -1) && time <= save.time;
  const saved = [diskClue(save)];

  const changer = history.storesTo({ address, length }).findLast(isSinceLoad)?.by;
  if (changer) {
    // A whole inode was copied, and the field had its value from before that.
    const isWhole = field && !changer.statement.code.includes(field);
    const isFirstSight = !field && changer === save.by;
    const setter =
      (isWhole && lastAssignmentTo(history, field, changer.index)) ||
      (isFirstSight && lastCopyInto(nameOfCopy(save), changer)) ||
      changer;
    const passedOver = shouldChange ? branchWithout(history, place, setter.index) : [];
    const found = wasSet(setter, place, saved);
    return passedOver.length > 0
      ? { evidence: "never-set", clues: [...passedOver, ...found.clues] }
      : found;
  }
  if (load?.by && (load.number !== save.number || !shouldChange)) {
    return { evidence: "set", clues: [...saved, diskClue(load), ...cluesOf(argumentOf(save))] };
  }
  const nearest = field
    ? undefined
    : history.storesTo({ address: save.address, length: size }).findLast(isSinceLoad)?.by;
  if (shouldChange)
    return (
      (field && neverSaved(history, place, calls, saved)) ||
      neverSet(
        history,
        place,
        field ? undefined : (nearest ?? lastCopyInto(nameOfCopy(save), save.by!)),
        saved,
      )
    );
  const [turn] = whyNot(history, new RegExp(`read${slot!.table}`));
  return {
    evidence: "set",
    sequel: `${subjectOf(save)} was saved from a copy that was never read from the disk`,
    clues: [...cluesOf([turn, makerOfCopy(save)]), ...saved, ...cluesOf([nearest])],
  };
}

function wasSet(setter: Execution, place: WrongPlace, saved: Clue[]): Finding {
  const { noun, value, was = 0, field, shouldChange } = place;
  const what = value === undefined ? `${noun} was set` : `${noun} became ${value}`;
  const guards = guardsOf(setter);
  const origin = originOf(setter);
  const sources = [fillerOf(setter) ?? [], calculationsBehind(setter)].flat();
  const asString = field ? undefined : [setter, ...sources].find(treatsAsString);
  let first = asString ?? sources.find(addsRunningTotal);
  if (value !== undefined && !/alloc/.test(origin.statement.code)) {
    // In `size = end`, it is `end` that is wrong, unless the size should not have been set at all.
    const isMiscalculated =
      shouldChange || (field === "file_size" && value > was) || origin.frame !== setter.frame;
    if (isMiscalculated && (sources.includes(origin) || field === "offset")) first = origin;
  } else if (value !== undefined && !shouldChange) {
    // One block too many was taken, so the loop that takes them went too far.
    const bound = guards.find(({ statement }) => statement.heads!.isLoop) ?? guards[0];
    first = bound && (calculationsBehind(bound)[0] ?? bound);
  }
  const set = { execution: setter, word: field, what };
  return {
    sequel: set,
    evidence: asString ? "set-as-string" : "set",
    clues: [
      ...cluesOf(first === setter ? [] : [first]),
      set,
      ...cluesOf(sources.slice(0, field ? 1 : 2)),
      ...saved,
      ...cluesOf([guards[0], origin, setter.frame.caller, ...sources]),
    ],
  };
}

/** Where the number of a disk call's inode or block came from. */
export function argumentOf({ by, name }: LoggedCall): Execution[] {
  const variable = new RegExp(String.raw`${name}\)?\s*\(\s*([A-Za-z_]\w*)\s*[,)]`).exec(
    by!.statement.code,
  )?.[1];
  const definition = variable && definitionOf(by!, variable);
  return definition
    ? [definition, ...calculationsBehind(definition)]
    : [by!, ...calculationsBehind(by!)];
}

/** The statement that last cleared or made the buffer which a disk call was given. */
function makerOfCopy(call: LoggedCall): Execution | undefined {
  const name = nameOfCopy(call);
  const makes = new RegExp(
    String.raw`^[\w\s*]+[\s*]${name}\s*[[=]|^(memset|bzero)\s*\(\s*${name}\b|^${name}(\.fill\(|\s*=)`,
  );
  return lastBefore(call.by!, (code) => makes.test(code));
}

function nameOfCopy({ by }: LoggedCall): string {
  return /,[\s&]*([A-Za-z_]\w*)[^,]*$/.exec(by!.statement.code)?.[1] ?? "buf";
}
