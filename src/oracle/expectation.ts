// What each call must do, given the world before it.

import { plural } from "../common/words.js";
import { type ByteString, encodeUtf8, quoteBytes, toByteString } from "../core/bytes.js";
import { blocksHeld, maxFileBytes } from "../core/file-layout.js";
import { MAX_NAME_STRLEN, MAX_OPEN_FILES, NUM_INODES } from "../core/layout.js";
import { returnsValue } from "../core/signatures.js";
import type { Call } from "../runtime/runtime.js";
import type { RuleName } from "./rules.js";
import {
  emptyWorld,
  freeBlocks,
  type OpenFile,
  sizeOf,
  withEntry,
  withoutEntries,
  type World,
} from "./world.js";

export interface Expectation {
  /** The rule that this situation is about. */
  rule: string;
  /** -1 if the call must fail, and 0 if it returns nothing. */
  result: number;
  /** Why, where that is not plain: "the file has 10 bytes". */
  because?: string;
  after: World;
  /** What a read must put at the start of the buffer. */
  bytes?: ByteString;
  /** The handout does not say. The rest is then what the reference does. */
  silent?: boolean;
}

/** `chosen` is the inode or handle that the solution picked. Any free one will do. */
export function expectationFor(world: World, call: Call, chosen = -1): Expectation {
  const { switches } = world.lab;
  const withFirst = (count: number, asked: Call): Expectation => {
    if (count === 0) return inHandout(world, asked, chosen);
    const usual = (other: Call): Expectation => withFirst(count - 1, other);
    return switches[count - 1]!.expect?.(world, asked, usual) ?? usual(asked);
  };
  return withFirst(switches.length, call);
}

/** The handout speaks only of names of 1 to 7 bytes. The reference takes one more. */
export function ifNamesHold(
  world: World,
  call: Call,
  names: ByteString[],
  expect: () => Expectation,
): Expectation {
  const longest = Math.max(...names.map(({ length }) => length));
  if (longest > MAX_NAME_STRLEN || names.some((name) => name === "" || name.includes("\0"))) {
    return unspecified(world, call, "an inode cannot hold this name");
  }
  return longest < MAX_NAME_STRLEN ? expect() : asUnspecified(expect());
}

function inHandout(world: World, call: Call, chosen: number): Expectation {
  if (call.op === "formatDisk")
    return { rule: "run.crash", result: 0, after: emptyWorld(world.lab) };
  if (call.op === "create" || call.op === "open" || call.op === "delete") {
    const name = encodeUtf8(call.name);
    return ifNamesHold(world, call, [name], () => BY_NAME[call.op](world, name, chosen));
  }

  const open = "handle" in call && world.handles.get(call.handle);
  if (!open) return unspecified(world, call, "the handle is not open");
  if (call.op === "close") {
    const handles = withoutEntries(world.handles, (handle) => handle === call.handle);
    return { rule: "close.keeps", result: 0, after: { ...world, handles } };
  }
  if (call.op === "seek") return seek(world, call.handle, open, call.by);
  if (!("nbytes" in call)) return unspecified(world, call, "the lab has no such operation");
  if (call.nbytes < 0) return unspecified(world, call, "the length is negative");
  const expectation =
    call.op === "read"
      ? read(world, open, call.nbytes)
      : write(world, open, call.buffer, call.nbytes);
  return call.nbytes > 0 ? expectation : asUnspecified(expectation);
}

const BY_NAME = { create, open, delete: remove };

function create(world: World, name: ByteString, chosen: number): Expectation {
  if (world.files.has(name)) return refusal(world, "create.duplicate", "the name exists");
  const taken = [...world.files.values()].map((file) => file.inode);
  const inode = pickFree(NUM_INODES, taken, chosen);
  if (inode === undefined) return refusal(world, "create.full", "all 8 inodes are in use");
  const files = withEntry(world.files, name, { inode, contents: "" });
  return { rule: "create.new", result: inode, after: { ...world, files } };
}

function open(world: World, name: ByteString, chosen: number): Expectation {
  if (!world.files.has(name)) return refusal(world, "open.missing", "there is no such file");
  const handle = pickFree(MAX_OPEN_FILES, [...world.handles.keys()], chosen);
  if (handle === undefined) return refusal(world, "open.limit", "all 20 handles are in use");
  const handles = withEntry(world.handles, handle, { name, offset: 0 });
  const expectation: Expectation = {
    rule: "open.existing",
    result: handle,
    because: `${world.handles.size} of the 20 handles are in use`,
    after: { ...world, handles, opens: world.opens + 1 },
  };
  const surelyFree = world.handles.size + world.orphans < MAX_OPEN_FILES;
  return surelyFree ? expectation : asUnspecified(expectation);
}

/** The handout lets a solution assume that the file is closed, but the lab's own sample does not. */
function remove(world: World, name: ByteString): Expectation {
  if (!world.files.has(name)) return { rule: "delete.missing", result: 0, after: world };
  const handles = withoutEntries(world.handles, (_, open) => open.name === name);
  const after: World = {
    ...world,
    files: withoutEntries(world.files, (other) => other === name),
    handles,
    orphans: world.orphans + world.handles.size - handles.size,
    deleted: new Set(world.deleted).add(name),
  };
  return { rule: "delete.frees", result: 0, after };
}

function seek(world: World, handle: number, open: OpenFile, by: number): Expectation {
  const size = sizeOf(world, open.name);
  const offset = open.offset + by;
  const because = `it lands at ${offset} and the file has ${plural(size, "byte")}`;
  if (offset < 0 || offset > size) return refusal(world, "seek.bounds", because);
  const handles = withEntry(world.handles, handle, { ...open, offset });
  return { rule: "seek.moves", result: 0, because, after: { ...world, handles } };
}

function read(world: World, { name, offset }: OpenFile, nbytes: number): Expectation {
  const { contents } = world.files.get(name)!;
  const end = offset + nbytes;
  const because = `it ends at ${end} and the file has ${plural(contents.length, "byte")}`;
  if (end > contents.length) return refusal(world, "read.bounds", because);
  return {
    rule: "read.data",
    result: 0,
    because,
    after: world,
    bytes: contents.slice(offset, end),
  };
}

function write(
  world: World,
  { name, offset }: OpenFile,
  buffer: Uint8Array,
  nbytes: number,
): Expectation {
  const { inode, contents: old } = world.files.get(name)!;
  const { layout } = world.lab;
  const end = offset + nbytes;
  if (end > maxFileBytes(layout)) return refusal(world, "write.limit", `it would end at ${end}`);

  const lacking = Math.max(0, blocksHeld(end, layout) - blocksHeld(old.length, layout));
  const free = freeBlocks(world);
  const because = `it ends at ${end} and needs ${plural(lacking, "new block")}, with ${free} free`;
  if (lacking > free) return refusal(world, "write.atomic", because);

  const contents = old.slice(0, offset) + toByteString(buffer.subarray(0, nbytes)) + old.slice(end);
  const files = withEntry(world.files, name, { inode, contents });
  return { rule: "write.fits", result: 0, because, after: { ...world, files } };
}

function pickFree(count: number, taken: number[], chosen: number): number | undefined {
  const isFree = (number: number): boolean => number < count && !taken.includes(number);
  if (Number.isInteger(chosen) && chosen >= 0 && isFree(chosen)) return chosen;
  for (let number = 0; number < count; number++) if (isFree(number)) return number;
  return undefined;
}

function refusal(world: World, rule: RuleName, because: string): Expectation {
  return { rule, result: -1, because, after: world };
}

function unspecified(world: World, call: Call, because: string): Expectation {
  return asUnspecified({
    rule: "strict.reference",
    result: returnsValue(call) ? -1 : 0,
    because,
    after: world,
  });
}

function asUnspecified(expectation: Expectation): Expectation {
  return { ...expectation, rule: "strict.reference", silent: true };
}

/** Where a call on a handle acts: ` at offset 10 of "notes"`. */
export function placeOf(world: World, call: Call): string {
  const open = "handle" in call ? world.handles.get(call.handle) : undefined;
  if (!open) return "";
  return `${call.op === "close" ? "" : ` at offset ${open.offset}`} of ${quoteBytes(open.name)}`;
}
