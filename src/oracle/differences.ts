// Finds, and puts in words, the first way in which an answer differs from what was expected.

import { plural } from "../common/words.js";
import { type ByteString, quoteBytes, toByteString } from "../core/bytes.js";
import { compareHandles, compareInodes, differingIndexes } from "../core/compare.js";
import { checkConsistency } from "../core/consistency.js";
import { fileContents, inspectDisk } from "../core/inspect.js";
import { BLOCKSIZE, MAX_OPEN_FILES, USED } from "../core/layout.js";
import { handleAt } from "../core/machine-state.js";
import type { Answer, Call } from "../runtime/runtime.js";
import type { Expectation } from "./expectation.js";
import { inBlock, inInode, type DiskLocation, locationOfProblem } from "./disk-location.js";
import type { World } from "./world.js";

export interface Difference {
  aspect:
    | "refusal"
    | "result"
    | "data"
    | "beyond"
    | "files"
    | "size"
    | "layout"
    | "own-handle"
    | "other-handle";
  detail: string;
  where?: DiskLocation;
  /** The call changed something that it should have left as it was. */
  shouldStay?: boolean;
  /** What the call returned, if that is what differs. NaN if it was no number. */
  result?: number;
}

export function inResult(
  before: World,
  call: Call,
  expected: Expectation,
  result: number,
): Difference | undefined {
  if (result === expected.result) return undefined;
  const returned = Number.isNaN(result) ? "no number" : String(result);
  const because = expected.because ? `, since ${expected.because}` : "";
  const differs = (detail: string): Difference => ({
    aspect: result === -1 ? "refusal" : "result",
    detail,
    result,
  });

  if (expected.result === -1)
    return differs(`it should fail with -1${because}, and returned ${returned}`);
  if (call.op === "open" && before.handles.has(result)) {
    return differs(`it returned handle ${result}, which is already in use`);
  }
  const needsReason = result === -1 || ("nbytes" in call && expected.result > 0);
  const wanted =
    call.op === "open"
      ? `a handle from 0 to ${MAX_OPEN_FILES - 1}`
      : `${call.op === "create" ? "the new inode's number, " : ""}${expected.result}`;
  return differs(
    `it should return ${wanted}${needsReason ? because : ""}, and returned ${returned}`,
  );
}

export function inBuffer(
  call: Call,
  expected: Expectation,
  { buffer }: Answer,
): Difference | undefined {
  if (call.op !== "read") return undefined;
  const bytes = expected.bytes ?? "";
  const wanted = bytes + toByteString(call.buffer.subarray(bytes.length));
  const got = toByteString(buffer!);
  const [at] = differingIndexes(wanted, got);
  if (at === undefined) return undefined;
  if (at < bytes.length) {
    const [should, is] = [excerpt(bytes, at), excerpt(got.slice(0, bytes.length), at)];
    return {
      aspect: "data",
      detail: `from byte ${at} the buffer should hold ${should}, and holds ${is}`,
    };
  }
  const what = bytes
    ? `only the first ${plural(bytes.length, "byte")} of the buffer`
    : "nothing in the buffer";
  return {
    aspect: "beyond",
    detail: `it should change ${what}, and set byte ${at} to ${quoteBytes(got[at]!)}`,
  };
}

/** The files come first, then the disk's consistency, and last the files' bytes. */
export function onDisk(before: World, after: World, image: Uint8Array): Difference | undefined {
  const disk = inspectDisk(image, after.lab.layout);
  // The oracle leaves out the pointers: any free block will do.
  const expected = [...after.files].map(([name, { inode, contents }]) => {
    return { number: inode, status: USED, name, size: contents.length, contents };
  });
  const differences = compareInodes(expected, image, disk);

  const inFile = differences.find(({ field }) => field !== "contents");
  if (inFile) {
    const { inode, field } = inFile;
    const { name, size } = expected.find(({ number }) => number === inode)!;
    const actual = disk.inodes[inode]!;
    if (field === "size") {
      const shouldStay = before.files.get(name)?.contents.length === size;
      const verb = shouldStay ? "stay" : "be";
      const whose = after.files.size > 1 ? ` of ${quoteBytes(name)}` : "";
      const detail = `the size${whose} should ${verb} ${size}, and is ${actual.size}`;
      return { aspect: "size", detail, shouldStay, where: inInode(inode, "size") };
    }
    const instead =
      field === "name" ? `is named ${quoteBytes(actual.name)}` : "is not marked as in use";
    const detail = `inode ${inode} should hold ${quoteBytes(name)}, and ${instead}`;
    return { aspect: "files", detail, where: inInode(inode, "identity") };
  }
  const extra = disk.files.find(({ name }) => !after.files.has(name));
  if (extra) {
    const detail = `there should be no file ${quoteBytes(extra.name)}, and inode ${extra.number} holds one`;
    return { aspect: "files", detail, where: inInode(extra.number, "identity") };
  }

  const [problem] = checkConsistency(image, after.lab.layout, disk);
  if (problem) {
    const detail = `afterwards ${problem.message}`;
    return { aspect: "layout", detail, where: locationOfProblem(problem) };
  }

  const [inContents] = differences.sort((a, b) => a.inode - b.inode);
  if (!inContents) return undefined;
  const [file, at] = [disk.inodes[inContents.inode]!, inContents.at[0]!];
  const [wanted, got] = [after.files.get(file.name)!.contents, fileContents(image, file)];
  const shouldStay = before.files.get(file.name)?.contents[at] === wanted[at];
  const verb = shouldStay ? "still hold" : "hold";
  const place = `from byte ${at} ${quoteBytes(file.name)}`;
  return {
    aspect: "data",
    detail: `${place} should ${verb} ${excerpt(wanted, at)}, and holds ${excerpt(got, at)}`,
    shouldStay,
    where: inBlock(file.blocks[Math.floor(at / BLOCKSIZE)]!, at % BLOCKSIZE),
  };
}

/** Only open handles are looked at: how a free one is marked is the solution's own business. */
export function inHandles(
  before: World,
  call: Call,
  expected: Expectation,
  state: Uint8Array,
): Difference | undefined {
  const { handles, files } = expected.after;
  if (handles.size === 0) return undefined;
  const own = "handle" in call ? call.handle : call.op === "open" ? expected.result : undefined;
  const ownFirst = [...handles]
    .map(([number, { name, offset }]) => ({ number, inode_number: files.get(name)!.inode, offset }))
    .sort((a, b) => +(b.number === own) - +(a.number === own));
  const [difference] = compareHandles(ownFirst, state);
  if (!difference) return undefined;

  const { handle, field } = difference;
  const aspect = handle === own ? "own-handle" : "other-handle";
  const [{ name, offset }, entry] = [handles.get(handle)!, handleAt(state, handle)!];
  if (field === "inode_number") {
    const should = `handle ${handle} should have inode ${files.get(name)!.inode}, which is ${quoteBytes(name)}`;
    return { aspect, detail: `${should}, and has ${entry.inode_number}` };
  }
  const shouldStay = before.handles.get(handle)?.offset === offset;
  const verb = shouldStay ? "stay" : "be";
  const whose = handle === own ? "the offset" : `the offset of handle ${handle}`;
  return {
    aspect,
    shouldStay,
    detail: `${whose} should ${verb} ${offset}, and is ${entry.offset}`,
  };
}

function excerpt(bytes: ByteString, from: number): string {
  const length = /[^ -~]/.test(bytes.slice(from, from + 8)) ? 4 : 8;
  return quoteBytes(bytes.slice(from, from + length)) + (bytes.length > from + length ? "…" : "");
}
