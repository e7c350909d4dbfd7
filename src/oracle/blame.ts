// Names the rule that a difference breaks.

import { encodeUtf8, toByteString } from "../core/bytes.js";
import { BLOCKSIZE, blocksFor, type FileHandle, MAX_OPEN_FILES, NONE } from "../core/layout.js";
import { handlesOf } from "../core/machine-state.js";
import type { Call } from "../runtime/runtime.js";
import type { Difference } from "./differences.js";
import type { Expectation } from "./expectation.js";
import type { RuleName } from "./rules.js";
import { freeBlocks, sizeOf, type World } from "./world.js";

export interface Blame {
  rule: string;
  /** The rule that it would be, but for circumstances that point to a particular mistake. */
  plainRule: string;
}

type Aspect = Difference["aspect"];

/** A call that should work can go wrong in ways that have rules of their own. */
const BY_ASPECT: Partial<Record<string, Partial<Record<Aspect, RuleName>>>> = {
  "create.new": {
    files: "create.inode",
    size: "create.inode",
    layout: "create.inode",
    data: "create.inode",
  },
  "open.existing": { "own-handle": "open.entry" },
  "read.data": {
    beyond: "read.exact",
    files: "read.unchanged",
    size: "read.unchanged",
    layout: "read.unchanged",
    "own-handle": "read.unchanged",
  },
  "write.fits": {
    files: "write.data",
    data: "write.data",
    size: "write.size",
    layout: "write.blocks",
    "own-handle": "write.offset",
  },
};

export function blame(
  before: World,
  state: Uint8Array,
  call: Call,
  expected: Expectation,
  aspect: Aspect,
): Blame {
  for (const each of expected.silent ? [] : before.lab.switches) {
    const rule = each.blame?.({ before, call, expected, aspect });
    if (rule) return { rule, plainRule: rule };
  }
  const plainRule =
    aspect === "other-handle" && expected.result !== -1 && !expected.silent
      ? "handle.separate"
      : (BY_ASPECT[expected.rule]?.[aspect] ?? expected.rule);
  const particular = expected.silent
    ? undefined
    : particularRule(before, state, call, plainRule, aspect);
  return { rule: particular ?? plainRule, plainRule };
}

function particularRule(
  before: World,
  state: Uint8Array,
  call: Call,
  rule: string,
  aspect: Aspect,
): RuleName | undefined {
  if ("name" in call) {
    if (rule === "open.existing" && aspect === "refusal" && ranOutOfHandles(before, state))
      return "close.frees";
    return isAboutLookup(rule, aspect) ? lookupRule(before, encodeUtf8(call.name)) : undefined;
  }
  const open = "handle" in call ? before.handles.get(call.handle) : undefined;
  if (!open) return undefined;

  if (call.op === "seek") {
    const atEdge = [0, sizeOf(before, open.name)].includes(open.offset + call.by);
    return aspect === "refusal" && atEdge ? "seek.bounds" : undefined;
  }
  if (call.op !== "read" && call.op !== "write") return undefined;
  if (rule === "write.fits" && aspect === "refusal") {
    const touched = blocksFor(open.offset + call.nbytes) - Math.floor(open.offset / BLOCKSIZE);
    return touched > freeBlocks(before) ? "write.blocks" : undefined;
  }
  const written = call.op === "write" ? toByteString(call.buffer.subarray(0, call.nbytes)) : "";
  const isBinary = /[^\t\n -~]/.test(written + before.files.get(open.name)!.contents);
  return isBinary && ["read.data", "write.data", "write.size"].includes(rule)
    ? "data.binary"
    : undefined;
}

function ranOutOfHandles({ opens, handles }: World, state: Uint8Array): boolean {
  const isUnfreed = ({ inode_number }: FileHandle, handle: number): boolean =>
    inode_number !== NONE && !handles.has(handle);
  return opens >= MAX_OPEN_FILES && handlesOf(state).some(isUnfreed);
}

/** True of the differences that finding the wrong file, or none, would cause. */
function isAboutLookup(rule: string, aspect: Aspect): boolean {
  if (rule === "delete.frees") return aspect === "files";
  if (rule === "create.new") return aspect === "refusal";
  return ["open.missing", "open.entry", "delete.missing"].includes(rule);
}

function lookupRule({ files, deleted }: World, name: string): RuleName | undefined {
  const startsAlike = (other: string): boolean =>
    other !== name && other[0]!.toLowerCase() === name[0]!.toLowerCase();
  if ([...files.keys()].some(startsAlike)) return "name.exact";
  return deleted.has(name) ? "delete.name" : undefined;
}
