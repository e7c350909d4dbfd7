// Tells the usual causes of a wrong answer apart, by what it left on the disk and in the buffer.

import { type ByteString, toByteString } from "../../core/bytes.js";
import { differingIndexes } from "../../core/compare.js";
import { blockBytes, blocksOf, inspectDisk, isDataBlock } from "../../core/inspect.js";
import { BLOCKSIZE, DATA_BLOCK_USED, NUM_DATA_BLOCKS } from "../../core/layout.js";
import { handleAt, imageOf } from "../../core/machine-state.js";
import { functionsIn } from "../../intake/code/functions.js";
import type { Answer } from "../../runtime/runtime.js";
import type { Difference } from "../differences.js";
import type { Violation } from "../judge.js";
import { RULES } from "../rules.js";
import { filesOn, freeBlocks, sizeOf } from "../world.js";
import type { Observed, Symptom } from "./hints.js";

/** Fewer bytes than this may turn up somewhere else by chance. */
export const TELLING_BYTES = 4;
/** This bounds the work on text that is made to be slow. */
const LONGEST_LINE = 300;
const COMPARES_NAMES = /\b\w*name\s*[=!]=\s*[\w.>[\]-]*name\b/i;

export function symptomOfAnswer(
  observed: Observed,
  difference: Difference,
  answer: Answer,
): Symptom | undefined {
  const { violation, evidence } = observed;
  const { rule, expected } = violation;
  if (difference.aspect === "data" && skipsZeros(violation, answer)) return "skipped-zeros";
  if (takesNeighbour(violation, difference, answer)) return "not-neighbours";
  if (wrapsAround(violation, answer)) return "far-seek";
  if (evidence === "never-saved" && expected.result !== -1) return evidence;
  if (evidence === "no-return") return undefined;
  if ("name" in violation.call && comparesNamesAsPointers(observed)) return "names-as-pointers";
  // A switch's own rules are narrow, and have hints that know the switch.
  const isOfSwitch =
    !(rule in RULES) || (rule === "delete.frees" && violation.before.lab.rules[rule]!.hint);
  if (isOfSwitch) return undefined;
  if (evidence === "never-allocated") return evidence;
  if (difference.result !== undefined) return ofResult(observed, difference.result);
  if (expected.result === -1) return ofChangeInRefusal(violation, difference, answer);
  if (difference.aspect === "own-handle") return ofHandle(violation, answer);
  const symptom = ofEffect(violation, difference, answer);
  if (!symptom && rule === "write.size" && evidence === "never-set") return "size-untouched";
  const isAboutData = rule === "data.binary" || evidence === "set-as-string";
  return isAboutData && !/^(terminator|lost-neighbours|grew-by-count)$/.test(symptom ?? "")
    ? "as-string"
    : symptom;
}

/** What a read or a write should have left in the buffer or the file, and what it left there. */
export function bytesAfter(
  { call, before, expected }: Violation,
  answer: Answer,
): Omit<Versions, "old"> | undefined {
  if (expected.result === -1 || (call.op !== "read" && call.op !== "write")) return undefined;
  if (call.op === "read") {
    const wanted = expected.bytes ?? "";
    return { wanted, got: toByteString(answer.buffer!.subarray(0, wanted.length)) };
  }
  const { name = "" } = before.handles.get(call.handle) ?? {};
  const [wanted, got] = [expected.after.files, filesOn(imageOf(answer.state), before.lab)].map(
    (files) => files.get(name)?.contents,
  );
  return wanted === undefined || got === undefined ? undefined : { wanted, got };
}

/** A string function would have lost the bytes after a zero as well. */
function skipsZeros(violation: Violation, answer: Answer): boolean {
  const { wanted = "", got = "" } = bytesAfter(violation, answer) ?? {};
  const wrong = differingIndexes(wanted, got);
  return wrong.length > 1 && wrong.every((at) => wanted[at] === "\0");
}

/** It freed or read a block that is not the file's, and that lies just after one that is. */
function takesNeighbour(violation: Violation, { aspect }: Difference, answer: Answer): boolean {
  const { rule, call, before, stateBefore } = violation;
  const open = "handle" in call ? before.handles.get(call.handle) : undefined;
  if (!open) return false;
  const image = imageOf(stateBefore);
  const { blockList, inodes } = inspectDisk(image, before.lab.layout);
  const { blocks } = inodes[before.files.get(open.name)!.inode]!;
  if (rule === "write.atomic" && aspect === "layout") {
    const after = inspectDisk(imageOf(answer.state)).blockList;
    const isUsed = (block: number): boolean => blockList[block] === DATA_BLOCK_USED;
    return differingIndexes(blockList, after).some(
      (block) => block > 0 && isUsed(block) && !isUsed(block - 1) && !blocks.includes(block),
    );
  }
  const bytes = call.op === "read" && aspect === "data" && bytesAfter(violation, answer);
  if (!bytes) return false;
  const at = differingIndexes(bytes.wanted, bytes.got)[0]!;
  const slot = (open.offset + at) / BLOCKSIZE;
  const next = (blocks[slot - 1] ?? NaN) + 1;
  if (!isDataBlock(next) || blocks.includes(next)) return false;
  const found = bytes.got.slice(at, at + TELLING_BYTES);
  return isElsewhereIn(toByteString(blockBytes(image, next).subarray(0, TELLING_BYTES)), found);
}

/** A seek that is far out of bounds has landed where it would in 8 or 16 bits. */
function wrapsAround({ call, before }: Violation, { result, state }: Answer): boolean {
  const open = call.op === "seek" && before.handles.get(call.handle);
  if (!open || result === -1 || Math.abs(call.by) < 2 ** 8) return false;
  const missed = open.offset + call.by - handleAt(state, call.handle)!.offset;
  return missed !== 0 && missed % 2 ** 8 === 0;
}

function ofResult(observed: Observed, result: number): Symptom | undefined {
  const { rule, call, before, expected } = observed.violation;
  const open = "handle" in call ? before.handles.get(call.handle) : undefined;
  if (!open) return ofSearch(observed, result);
  const amount = "nbytes" in call ? call.nbytes : "by" in call ? call.by : NaN;
  const [end, size] = [open.offset + amount, sizeOf(before, open.name)];
  if (expected.result === -1) {
    if (call.op !== "seek") return symptomOfMissedRefusal(observed);
    return end < 0 ? "seek-before-start" : "seek-past-end";
  }
  if (result !== -1) return result === amount || result === end ? "returned-count" : undefined;
  if (call.op === "seek") return end === 0 || end === size ? "seek-to-edge" : undefined;
  if (call.op === "read") return end === size ? "read-to-end" : undefined;
  if (rule === "write.blocks") return "extra-block";
  return end % BLOCKSIZE === 0 || freeBlocks(expected.after) === 0 ? "write-at-edge" : undefined;
}

/** For a call that should have failed, and went ahead. */
export function symptomOfMissedRefusal({
  violation: { rule },
  outline,
}: Observed): Symptom | undefined {
  if (rule === "write.limit") return "past-limit";
  if (rule === "read.bounds") return "read-past-end";
  if (rule !== "write.atomic" && rule !== "create.full") return undefined;
  const allocator = rule === "write.atomic" ? "allocDataBlock" : "allocInode";
  const isCalled = [...outline.files.values()]
    .flatMap(functionsIn)
    .some(({ body }) => body.includes(allocator));
  return isCalled ? "allocation-failed" : "never-allocated";
}

/** The source of the line to blame, and then of those that led to it. */
function codeOf({ lines, outline }: Observed): string[] {
  return lines.map(({ file, line }) => outline.files.get(file)?.split("\n")[line - 1] ?? "");
}

function comparesNamesAsPointers(observed: Observed): boolean {
  const isC = observed.lines.some(({ file }) => /\.[ch]$/i.test(file));
  return isC && codeOf(observed).some((code) => COMPARES_NAMES.test(code.slice(0, LONGEST_LINE)));
}

/** create and open each make two searches, and only the line that decided can tell which went wrong. */
function ofSearch(observed: Observed, result: number): Symptom | undefined {
  const { rule, before } = observed.violation;
  if (rule === "create.full") return symptomOfMissedRefusal(observed);
  if (rule === "create.duplicate") return "name-search";
  if (rule === "create.new" && result !== -1) return "inode-result";
  if (rule === "open.existing" && before.handles.has(result)) return "handle-search";
  const [blamed = ""] = codeOf(observed);
  if (rule === "open.existing" && /file_handle_array|MAX_OPEN_FILES/.test(blamed))
    return "handle-search";
  if (rule !== "open.existing" && rule !== "create.new") return undefined;
  // In create, a bound on the inodes may as well be a check for a full table.
  const isOfSearch =
    /\b(name|status)\b/.test(blamed) ||
    (rule === "open.existing" && /NUM_INODES|MAX_FILES/.test(blamed));
  return isOfSearch ? "name-search" : undefined;
}

function ofChangeInRefusal(
  violation: Violation,
  { aspect }: Difference,
  answer: Answer,
): Symptom | undefined {
  if (violation.rule !== "write.atomic") return "changed-before-check";
  if (aspect === "layout") return extraBlocksIn(answer, violation) > 0 ? "kept-blocks" : undefined;
  return aspect === "data" ? "replaced-bytes" : "changed-before-check";
}

/** How many more blocks are allocated than should be. */
function extraBlocksIn({ state }: Answer, { expected }: Violation): number {
  const marks = [...inspectDisk(imageOf(state)).blockList];
  return freeBlocks(expected.after) - marks.filter((mark) => mark !== DATA_BLOCK_USED).length;
}

function ofHandle(
  { call, before, expected, stateBefore }: Violation,
  { state }: Answer,
): Symptom | undefined {
  const handle = "handle" in call ? call.handle : expected.result;
  const [was, is] = [stateBefore, state].map((each) => handleAt(each, handle)!.offset);
  const wanted = expected.after.handles.get(handle)?.offset;
  if (is === wanted) return undefined;
  if (call.op === "open") return is === was ? "stale-offset" : undefined;
  if (call.op !== "seek")
    return wanted === before.handles.get(handle)?.offset ? "moved-offset" : undefined;
  if (is === was) return "offset-untouched";
  return is === call.by ? "seek-as-position" : undefined;
}

function ofEffect(
  violation: Violation,
  { aspect }: Difference,
  answer: Answer,
): Symptom | undefined {
  const { call, before, expected } = violation;
  const image = imageOf(answer.state);
  const disk = inspectDisk(image, before.lab.layout);
  const extraBlocks = extraBlocksIn(answer, violation);
  if (call.op === "create") return extraBlocks > 0 ? "early-block" : undefined;
  if (call.op === "delete")
    return aspect === "layout" && extraBlocks > 0 ? "blocks-not-freed" : undefined;
  if (call.op !== "read" && call.op !== "write") return undefined;

  const { name, offset } = before.handles.get(call.handle)!;
  const old = before.files.get(name)!;
  const given = toByteString(call.buffer);
  if (call.op === "read") {
    const isInBuffer = aspect === "data" || aspect === "beyond";
    const got = toByteString(answer.buffer!);
    return isInBuffer
      ? ofBuffer({ wanted: expected.bytes!, got, old: given }, old.contents)
      : undefined;
  }
  const inode = disk.inodes[old.inode]!;
  if (aspect === "size")
    return ofSize(inode.size, old.contents.length, offset, given.slice(0, call.nbytes), given);
  if (aspect === "layout") {
    const isHeld =
      NUM_DATA_BLOCKS - freeBlocks(expected.after) <= disk.files.flatMap(blocksOf).length;
    if (extraBlocks > 0) return "extra-block";
    return extraBlocks === 0 && !isHeld ? "lost-block" : undefined;
  }
  const got = filesOn(image, before.lab).get(name)?.contents;
  if (aspect !== "data" || got === undefined) return undefined;
  const wanted = expected.after.files.get(name)!.contents;
  return ofContents({ wanted, got, old: old.contents }, offset, given.slice(0, call.nbytes));
}

/** `buffer` is the caller's whole buffer, of which `data` was to be written. */
function ofSize(
  size: number,
  oldSize: number,
  offset: number,
  data: ByteString,
  buffer: ByteString,
): Symptom | undefined {
  const end = offset + data.length;
  if (size === oldSize + data.length) return "grew-by-count";
  if (size === end) return "cut-short";
  const asString = `${buffer}\0`.indexOf("\0");
  if (asString > 0 && asString !== data.length && size === offset + asString) return "as-string";
  if (size === oldSize) return "size-untouched";
  return size === data.length && offset > 0 ? "ignored-offset" : undefined;
}

/** Some bytes as they should be, as they are, and as they were before the call. */
interface Versions {
  wanted: ByteString;
  got: ByteString;
  old: ByteString;
}

function ofContents(
  { wanted, got, old }: Versions,
  offset: number,
  data: ByteString,
): Symptom | undefined {
  const wrong = differingIndexes(wanted, got);
  const [at] = wrong;
  if (at === undefined) return undefined;
  const end = offset + data.length;
  if (wrong.length === 1 && at === end && got[at] === "\0") return "terminator";
  const found = got.slice(at, at + TELLING_BYTES);
  if (at < offset && data.startsWith(found)) return "wrong-start";
  if (at < offset || at >= end)
    return got.slice(offset, end) === data ? "lost-neighbours" : undefined;
  if (isElsewhereIn(data, found)) return "wrong-source";
  return at < old.length && wrong.every((each) => each >= old.length || got[each] === old[each])
    ? "never-arrived"
    : undefined;
}

function ofBuffer({ wanted, got, old }: Versions, file: ByteString): Symptom | undefined {
  const wrong = differingIndexes(wanted + old.slice(wanted.length), got);
  const at = wrong[0]!;
  if (at >= wanted.length)
    return wrong.length === 1 && got[at] === "\0" ? "terminator" : "copied-too-much";
  if (wrong.every((each) => got[each] === old[each])) return "never-filled";
  return isElsewhereIn(file, got.slice(at, at + TELLING_BYTES)) ? "wrong-place" : undefined;
}

function isElsewhereIn(source: ByteString, found: ByteString): boolean {
  return found.length === TELLING_BYTES && new Set(found).size > 1 && source.includes(found);
}
