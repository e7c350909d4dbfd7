// For a wrong byte: the statement that gave it its value, followed back through the copy that was saved.

import { BLOCKSIZE, INODE_SIZE } from "../../core/layout.js";
import { BUFFER_ADDRESS, MAX_CALL_BYTES } from "../../runtime/wire.js";
import { guardsOf, isInside, lastRuns, statementsThat, whyNot } from "./conditions.js";
import type { Execution, History, LoggedCall, Store } from "./history.js";
import { type Clue, cluesOf, diskClue, endOf, type Finding, offsetOf, subjectOf } from "./trail.js";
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

const CLEARS = /^(memset|bzero)\b|\.fill\(|^[\w\s]+\s\w+\s*\[[^(]*$/;

/** `isRefused` is true of a call that rightly failed, and should have changed nothing. */
export function wrongByte(history: History, place: WrongPlace, isRefused = false): Finding {
  const { slot, field } = place;
  if (!slot) {
    const setter = history.storesTo(place).at(-1)?.by;
    if (setter) return wasSet(setter, place, isRefused ? [endOf(history, "it returned -1")] : []);
    const inBuffer = history.storesTo({ address: BUFFER_ADDRESS, length: MAX_CALL_BYTES });
    // A copy that filled later bytes came too late, and the last one may have missed the buffer altogether.
    if (!field && inBuffer.some(({ address }) => address > place.address)) {
      return neverSet(history, place, nearestOf(inBuffer, place.address));
    }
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
    ? { ...found, clues: [diskClue(save), ...givingUp(history), found.clues[0]!] }
    : found;
}

/** How a call came to fail: the allocation that was refused, what it then undid, and its result. */
function givingUp(history: History): Clue[] {
  const { diskCalls } = history;
  const refused = diskCalls.find(({ name, number }) => name.startsWith("alloc") && number === -1);
  const end = endOf(history, "it returned -1");
  if (!refused?.by) return [end];
  const frees = statementsThat(history, /freeDataBlock/);
  const undo = lastRuns(history.executions).find(
    ({ index, statement: { heads } }) =>
      index > refused.by!.index && heads && frees.some((each) => isInside(each, heads)),
  );
  return [
    { execution: refused.by, what: "the disk had no free block left" },
    ...cluesOf([undo]),
    end,
  ];
}

/** The statement that last changed the bytes just before `address`, or else any others. */
function nearestOf(stores: Store[], address: number): Execution | undefined {
  const earlier = stores.filter((store) => store.address < address);
  return (earlier.at(-1) ?? stores.at(-1))?.by;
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

  // Making or clearing a block is not what was meant to fill it.
  const isMeant = (store: Store): boolean =>
    isSinceLoad(store) && !!store.by && (!!field || !CLEARS.test(store.by.statement.code));
  const changers = history
    .storesTo({ address, length })
    .filter(isMeant)
    .map(({ by }) => by!);
  const changer = changers.at(-1);
  const cleared = history.storesTo({ address, length }).findLast(isSinceLoad)?.by;
  if (!changer && cleared && load && !shouldChange) return wasSet(cleared, place, saved);
  if (changer) {
    // A whole inode was copied, and the field had its value from before that.
    const isWhole = field && !changer.statement.code.includes(field);
    const isFirstSight = !field && changer === save.by;
    const setter =
      (isWhole && lastAssignmentTo(history, field, changer.index)) ||
      (isFirstSight && lastCopyInto(nameOfCopy(save), changer)) ||
      changer;
    const passedOver = shouldChange ? branchWithout(history, place, setter.index) : [];
    const found = wasSet(
      setter,
      place,
      [...saved, ...dataAfter(history, place, setter)],
      field ? changers : [],
    );
    return passedOver.length > 0
      ? { evidence: "never-set", clues: [...passedOver, ...found.clues] }
      : found;
  }
  if (load?.by && (load.number !== save.number || !shouldChange)) {
    return { evidence: "set", clues: [...saved, diskClue(load), ...cluesOf(argumentOf(save))] };
  }
  const nearest = field
    ? undefined
    : nearestOf(history.storesTo({ address: save.address, length: size }).filter(isMeant), address);
  if (shouldChange)
    return (
      (field && neverSaved(history, place, calls, saved)) ||
      neverSet(
        history,
        place,
        field ? undefined : (nearest ?? lastCopyInto(nameOfCopy(save), save.by!)),
        [...saved, ...dataAfter(history, place)],
      )
    );
  const [turn] = whyNot(history, new RegExp(`read${slot!.table}`));
  const maker = makerOfCopy(save);
  // A declaration may stand anywhere, so it says less than a statement that clears the copy.
  const isCleared = maker && /^(memset|bzero)|^\w+(\.fill\(|\s*=)/.test(maker.statement.code);
  const suspects = cluesOf([turn, ...(isCleared ? [maker, nearest] : [nearest, maker])]);
  const unread = `${subjectOf(save)} was saved from a copy that was never read from the disk`;
  const sequel = { ...saved[0]!, what: unread };
  return { evidence: "set", sequel, clues: [...suspects, sequel] };
}

/** A size that is too small has not kept up with the last block that was saved. */
function dataAfter({ diskCalls }: History, place: WrongPlace, setter?: Execution): Clue[] {
  const last = diskCalls.findLast(({ name }) => name === "writeDataBlock");
  const isLater = last?.by && last.by.index > (setter?.index ?? -1);
  return isLater && place.field === "file_size" && place.shouldChange ? [diskClue(last)] : [];
}

/** `changers` are all the statements that changed it, if each may have built on the one before. */
function wasSet(
  setter: Execution,
  place: WrongPlace,
  saved: Clue[],
  changers: Execution[] = [],
): Finding {
  const { noun, value, was = 0, field, shouldChange } = place;
  const what = value === undefined ? `${noun} was set` : `${noun} became ${value}`;
  const guards = guardsOf(setter);
  const origin = originOf(setter, field).execution;
  const sources = [fillerOf(setter) ?? [], calculationsBehind(setter, field)].flat();
  const asString = field ? undefined : [setter, ...sources].find(treatsAsString);
  let first = [asString ?? sources.find(addsRunningTotal)];
  if (value !== undefined && !/alloc/.test(origin.statement.code)) {
    // In `size = end`, it is `end` that is wrong, unless the size should not have been set at all.
    const isMiscalculated =
      shouldChange || (field === "file_size" && value > was) || origin.frame !== setter.frame;
    if (isMiscalculated && (sources.includes(origin) || field === "offset")) first = [origin];
  } else if (value !== undefined && !shouldChange) {
    // One block too many was taken, so the loop that takes them went too far.
    const bound = guards.find(({ statement }) => statement.heads!.isLoop) ?? guards[0];
    first = bound ? [calculationsBehind(bound)[0], bound] : [];
  }
  const set = { execution: setter, at: offsetOf(setter, field), what };
  const earlier = lastRuns(changers)
    .filter(({ statement }) => statement !== setter.statement && statement.code.includes(field!))
    .map((execution) => ({ execution, what: `${noun} was changed` }));
  // In a loop that copies byte by byte, its bound does what the length does in `memcpy`.
  const bound = field || !/\w\s*\(/.test(setter.statement.code) ? guards.slice(0, 1) : [];
  return {
    sequel: set,
    evidence: asString ? "set-as-string" : "set",
    clues: [
      ...cluesOf(first.filter((each) => each !== setter)),
      set,
      ...earlier,
      ...cluesOf([...sources.slice(0, 2), ...bound, ...sources, origin]),
      ...cluesOf(bound.flatMap((each) => calculationsBehind(each)).slice(0, 1)),
      ...saved,
      ...cluesOf([guards[0], setter.frame.caller]),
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
