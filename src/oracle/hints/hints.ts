// Picks the hint that fits what went wrong. A hint says where to look, and never gives the code.

import type { SourceLocation } from "../../results/record.js";
import type { Evidence, Explanation } from "../../results/record-findings.js";
import type { Answer, Run } from "../../runtime/runtime.js";
import type { Difference } from "../differences.js";
import type { Violation } from "../judge.js";
import type { Outline } from "../outline.js";
import { symptomOfAnswer } from "./answer-symptoms.js";
import { symptomOfHalt } from "./halt-symptoms.js";
import { symptomOfEarlierFailure, symptomOfHistory } from "./history-symptoms.js";

/** The hint for each symptom. */
export const HINTS = {
  "mistyped-handles":
    "Begin with the warning about file_handle_array. While its type is wrong, no use of it works.",
  "unset-pointer":
    "This call uses a pointer that is declared and never set. What memory is it meant to point at?",
  "bad-address": "Check each pointer and each index on this line. Where did it get its value?",
  "not-imported": "The disk has this name, but a file sees only the names that it imports.",
  "not-declared": "Nothing declares this name where it is used. Check its spelling and its scope.",
  "undefined-value":
    "A value on this line is undefined, as an array's is outside its bounds. Where does it come from?",
  "array-overrun":
    "A copy must fit in its array. Work out where this one starts, and how long it is.",
  "no-block":
    "-1 marks a slot that has no block. Should this slot have one by now, or should the call not reach it?",
  "no-inode": "-1 is no inode's number. Where did it come from, and was it checked on the way?",
  "bad-number":
    "Follow this number back to where it got its value. Is it a number of the right kind?",
  "freed-twice": "What freed it the first time, and what still leads to it?",
  "before-buffer":
    "The first byte that is asked for belongs at the buffer's start, wherever it lies in its block.",
  exit: "An operation reports a failure by its result, and the program goes on.",

  "never-saved":
    "Reading from the disk gives you a copy. What happens to that copy after you have changed it?",
  "never-allocated":
    "This call needs something that is still free on the disk. Where does it ask for it?",
  "as-string":
    "The data is not a string. It may hold any byte, and only the count says how long it is.",
  terminator: "The data is not a string, so nothing marks its end. The byte after it is not yours.",
  "names-as-pointers": "In C a name is a pointer. What does == compare, when it is given two?",
  "returned-count": "Unlike Linux, this file system does not return a count or a position here.",

  "stale-bytes":
    "The file held these bytes before another handle replaced them. Where have they been kept since?",
  "stale-size":
    "Another handle has changed the file's size. Does this call go by the inode on the disk, or by an older copy?",
  "outlived-file":
    "A deleted file in the same inode was long enough for this call. What do you still remember of it?",
  "after-failure":
    "An earlier call failed, as it should. Has it left a flag, a count or a copy that this call goes by?",
  "leaked-handle":
    "An entry that no open returned is marked as in use. Which earlier call took it, and kept it?",
  "skipped-zeros":
    "Zeros must be copied like any other bytes. A block or a buffer holds whatever was last put there.",
  "not-neighbours":
    "Blocks need not lie side by side on the disk. Where does this call get each block's number from?",
  "far-seek": "The offset has wrapped around. Has every number on its way as many bits as an int?",

  "name-search":
    "The search for the name gave the wrong answer. Which inodes does it try, and what is a match?",
  "handle-search":
    "The search for a free handle gave the wrong answer. Which entries does it try, and what marks one as free?",
  "inode-result":
    "Which numbers do you take for a failure, and which do you return? 0 and 7 are inodes too.",
  "early-block": "A new file has no bytes. What would it keep in a block?",
  "stale-offset": "The entry may still hold what its last user left there.",
  "allocation-failed": "The allocator can fail. What happens to its answer then?",
  "changed-before-check":
    "The call is right to fail. What has it changed by the time it finds that out?",
  "kept-blocks": "When the call gives up, which blocks has it taken already?",
  "replaced-bytes":
    "When the call gives up, which of the file's old bytes has it replaced already?",

  "grew-by-count": "Bytes that replace old ones do not make a file longer.",
  "cut-short": "A write that ends before the end of the file does not cut the rest off.",
  "ignored-offset": "The size counts from the start of the file, and this write starts further on.",
  "size-untouched":
    "The size has not kept up with the file. On which paths through the call is it updated?",
  "extra-block":
    "Before allocating, ask whether that slot has a block already, and whether any byte will land in it.",
  "lost-block": "A block is the file's only once the inode on the disk points to it.",
  "lost-neighbours":
    "The disk takes whole blocks. What was in the rest of this block, and is it there when you save it?",
  "wrong-source":
    "These bytes are from another part of the caller's buffer. Follow your place in it, from piece to piece.",
  "wrong-start":
    "A write may start in the middle of a block. Where in the block does its first piece go?",
  "never-arrived": "Some of the bytes never reached the file. How far does the copying get?",
  "write-at-edge":
    "Try your checks on a write that ends exactly at a block's end, or needs the very last block.",
  "past-limit":
    "The limit is in bytes, and is on where the write ends. Which check should have stopped it?",

  "wrong-place":
    "These bytes are from another place in the file. A read may start and end in the middle of a block.",
  "never-filled":
    "This part of the caller's buffer is as it was. How far does the copying get, and where to?",
  "copied-too-much":
    "The buffer may have no room for more than was asked for. How long is your last piece?",
  "read-to-end": "A read may end exactly at the end of the file. Try your check on one that does.",
  "read-past-end":
    "What counts is where the read ends, and the file ends at its size, not at a block's end.",
  "moved-offset": "Unlike Linux, this file system moves an offset only in seek.",

  "seek-to-edge": "Both ends are allowed. Try your check on a seek that lands exactly on one.",
  "seek-before-start": "A seek can go backwards too. Which check should have stopped this one?",
  "seek-past-end": "What counts is where the seek lands, and the bound is the file's size now.",
  "seek-as-position": "The argument is a distance from where the offset is, not a position.",
  "offset-untouched": "Do you move the handle itself, or a copy of it?",
  "blocks-not-freed":
    "Freeing an inode does not free its blocks, and wipes the record of them. Block 0 is a block too.",
};

export type Symptom = keyof typeof HINTS;

/** All that is known of a failure. */
export interface Observed {
  violation: Violation;
  run: Run;
  outline: Outline;
  evidence?: Evidence;
  /** The line to blame, and those that led to it. */
  lines: SourceLocation[];
}

/** With no known symptom, it keeps its rule's own hint, which is empty for most rules. */
export function withHint(
  explanation: Explanation,
  { run, violation }: Pick<Observed, "run" | "violation">,
  outline: Outline,
): Explanation {
  const { evidence, location, trail = [] } = explanation;
  const lines = location ? [location, ...trail] : trail;
  const symptom = symptomOf({ violation, run, outline, evidence, lines });
  return symptom ? { ...explanation, hint: HINTS[symptom] } : explanation;
}

function symptomOfWrongAnswer(
  observed: Observed,
  difference: Difference,
  answer: Answer,
): Symptom | undefined {
  return (
    symptomOfHistory(observed, difference, answer) ??
    symptomOfAnswer(observed, difference, answer) ??
    symptomOfEarlierFailure(observed, difference)
  );
}

function symptomOf(observed: Observed): Symptom | undefined {
  const { violation, run } = observed;
  const { rule, call, difference, index } = violation;
  if (/^(strict\.|run\.(return|export|unwritten))/.test(rule)) return undefined;
  if (observed.outline.mistypedHandlesFor(call)) return "mistyped-handles";
  const answer = run.steps[index]?.answer;
  if (difference) return answer && symptomOfWrongAnswer(observed, difference, answer);
  return run.halt && symptomOfHalt(observed, run.halt);
}
