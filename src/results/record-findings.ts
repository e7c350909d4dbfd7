// The part of the record that says why a call was wrong, and what `explore` found.

import type { Finding, SourceLocation } from "./record.js";

export interface Explanation {
  /** The rule's name, such as `write.size`. */
  rule: string;
  /** The rule in a sentence. */
  statement: string;
  /** Where to look for the mistake. Empty if nothing that was seen points to one place. */
  hint: string;
  /** Which call went wrong, counted from 1. */
  call: number;
  /** `call 5, write(handle 0, 4 bytes) at offset 10 of "notes": the size should stay 64, and is 68.` */
  message: string;
  /** The operation that went wrong. */
  operation?: string;
  /** The one best line: the statement to blame, or else a disk call or the operation's first line. */
  location?: SourceLocation;
  /** What happened there: `block 28 was allocated at simplefs-ops.c:88 and never freed.` */
  blame?: string;
  /** What following the call showed. Absent if it was not followed. */
  evidence?: Evidence;
  /** Up to four statements that led to the mistake, in the order in which they ran. */
  trail?: TrailStep[];
  /** The statements that the wrong call ran. Only a failure with a `replay` has them. */
  path?: CallPath;
  /** What the last few calls printed, up to the one that went wrong. */
  prints?: CallPrints[];
  /** Only the simplest failure of each rule has one, a public testcase before a hidden one. */
  replay?: Replay;
  /** The first disk calls that the wrong call made. Only the simplest failure of each rule has them. */
  diskCalls?: DiskCall[];
}

/**
 * - `set`: a statement gave the wrong byte its value.
 * - `set-as-string`: that statement calls a string function, such as `strcpy`, or stores a terminator.
 * - `never-set`: the byte should have changed, and no statement changed it.
 * - `never-saved`: a copy of the inode or block was changed, and not written to the disk afterwards.
 * - `never-allocated`: the call needed a block or an inode, and asked for none.
 * - `never-freed`: a block or an inode should be free, and no statement freed it.
 * - `returned`: a `return` statement gave the wrong result.
 * - `no-return`: a function reached its end without a `return`, so its result is luck.
 * - `unset-pointer`: the call crashed on a pointer that was declared, and never given a value.
 * - `crashed`: the call crashed in some other way.
 */
export type Evidence =
  | "set"
  | "set-as-string"
  | "never-set"
  | "never-saved"
  | "never-allocated"
  | "never-freed"
  | "returned"
  | "no-return"
  | "unset-pointer"
  | "crashed";

export interface TrailStep extends SourceLocation {
  /** What happened there, as a phrase with no full stop: `the size became 68`. */
  what: string;
}

export interface CallPath {
  /** In the order in which they ran. A loop's statements appear once for each turn. */
  steps: PathStep[];
  /** Present if the path was too long to keep whole: `count` steps are left out before `steps[at]`. */
  omitted?: { at: number; count: number };
}

export interface PathStep extends SourceLocation {
  /** For the condition of an `if` or a loop, how it came out. */
  outcome?: boolean;
  /** What it changed on the disk or in the handles. The first start from the call before. */
  changes?: Change[];
}

export interface CallPrints {
  /** Counted from 1. */
  call: number;
  /** Such as `write(handle 0, 4 bytes)`. */
  words: string;
  text: string;
}

export interface DiskCall {
  /** Such as `simplefs_allocDataBlock() → 28`. */
  call: string;
  location?: SourceLocation;
  blamed?: true;
}

/** The disk, call by call, up to and including the call that went wrong. See `replay.ts`. */
export interface Replay {
  steps: ReplayStep[];
  /** What the last step should have been. Its changes start from the step before it. */
  expected: ReplayStep;
  /** Present if the last call never returned: it crashed, hung or met a limit. */
  stopped?: true;
  /** Present if only some of an inode's pointers are direct. The next is then indirect. */
  layout?: { direct: number };
}

export interface ReplayStep {
  /** Such as `write(handle 0, 4 bytes) at offset 10 of "notes"`. */
  call: string;
  /** Absent for close and delete, and for a call that never returned. */
  returned?: string;
  /** For the last step, if it is a read: the start of the caller's buffer, quoted. */
  buffer?: string;
  /** The start of what the solution printed in this call. */
  prints?: string;
  /** Present if the grader answered it in the solution's place. */
  stoodIn?: true;
  changes: Change[];
}

/** An offset in the machine state, and the bytes that are now there, in base64. */
export type Change = [offset: number, bytes: string];

/** A broken rule that `explore` found, and the shortest calls that show it. */
export interface Discovery {
  explanation: Explanation;
  /** The calls in words. Filling the disk or the handles counts as one. */
  steps: string[];
  seed: number;
  location?: SourceLocation;
  /** True if no failed testcase of the suite names the same rule. */
  missedBySuite?: boolean;
  /** Present if it shows only with a pattern in unset memory, or only under the sanitizers. */
  needs?: "unset-memory" | "sanitizers";
}

/** The part of `explore` that tries every case within a bound. */
export interface Sweep {
  /** How many calls were answered as the oracle expects. */
  calls: number;
  /** True if every case within the bound was judged. */
  complete: boolean;
  /** `full` for C, and `small` for TypeScript. */
  bound: "full" | "small";
  /** Why it is not complete, in a sentence for each reason. */
  gaps: string[];
  /** For C, the calls that were made again with a pattern in unset memory, and under the sanitizers. */
  unsetMemoryCalls?: number;
  sanitizerCalls?: number;
  /** Places where the code reads past the end of the caller's name or buffer, which seldom does harm. */
  warnings?: Finding[];
}
