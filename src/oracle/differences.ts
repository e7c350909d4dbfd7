// Finds, and puts in words, the first way in which an answer differs from what was expected.

import { plural } from "../common/words.js";
import { type ByteString, quoteBytes, toByteString } from "../core/bytes.js";
import { checkConsistency } from "../core/consistency.js";
import { fileContents, inspectDisk } from "../core/inspect.js";
import { BLOCKSIZE, MAX_OPEN_FILES } from "../core/layout.js";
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
  const at = firstDifference(wanted, got);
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

export function onDisk(before: World, after: World, image: Uint8Array): Difference | undefined {
  const disk = inspectDisk(image, after.lab.layout);
  const found = disk.files;
  const extra = found.find(({ name }) => !after.files.has(name));
  for (const [name, { inode, contents }] of after.files) {
    const file = found.find((each) => each.number === inode && each.name === name);
    if (!file) {
      const holds = found.find((each) => each.number === inode);
      const instead = holds ? `is named ${quoteBytes(holds.name)}` : "is not marked as in use";
      return {
        aspect: "files",
        detail: `inode ${inode} should hold ${quoteBytes(name)}, and ${instead}`,
        where: inInode(inode, "identity"),
      };
    }
    if (file.size === contents.length) continue;
    const verb = before.files.get(name)?.contents.length === contents.length ? "stay" : "be";
    const whose = after.files.size > 1 ? ` of ${quoteBytes(name)}` : "";
    return {
      aspect: "size",
      detail: `the size${whose} should ${verb} ${contents.length}, and is ${file.size}`,
      where: inInode(inode, "size"),
    };
  }
  if (extra) {
    const detail = `there should be no file ${quoteBytes(extra.name)}, and inode ${extra.number} holds one`;
    return { aspect: "files", detail, where: inInode(extra.number, "identity") };
  }

  const [problem] = checkConsistency(image, after.lab.layout, disk);
  if (problem)
    return {
      aspect: "layout",
      detail: `afterwards ${problem.message}`,
      where: locationOfProblem(problem),
    };

  for (const file of found) {
    const [wanted, got] = [after.files.get(file.name)!.contents, fileContents(image, file)];
    const at = firstDifference(wanted, got);
    if (at === undefined) continue;
    const verb = before.files.get(file.name)?.contents[at] === wanted[at] ? "still hold" : "hold";
    const place = `from byte ${at} ${quoteBytes(file.name)}`;
    return {
      aspect: "data",
      detail: `${place} should ${verb} ${excerpt(wanted, at)}, and holds ${excerpt(got, at)}`,
      where: inBlock(file.blocks[Math.floor(at / BLOCKSIZE)]!, at % BLOCKSIZE),
    };
  }
  return undefined;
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
  for (const [handle, { name, offset }] of [...handles].sort(
    ([a], [b]) => +(b === own) - +(a === own),
  )) {
    const aspect = handle === own ? "own-handle" : "other-handle";
    const [entry, { inode }] = [handleAt(state, handle)!, files.get(name)!];
    if (entry.inode_number !== inode) {
      const should = `handle ${handle} should have inode ${inode}, which is ${quoteBytes(name)}`;
      return { aspect, detail: `${should}, and has ${entry.inode_number}` };
    }
    if (entry.offset === offset) continue;
    const verb = before.handles.get(handle)?.offset === offset ? "stay" : "be";
    const whose = handle === own ? "the offset" : `the offset of handle ${handle}`;
    return { aspect, detail: `${whose} should ${verb} ${offset}, and is ${entry.offset}` };
  }
  return undefined;
}

function firstDifference(wanted: ByteString, got: ByteString): number | undefined {
  if (wanted === got) return undefined;
  let at = 0;
  while (wanted[at] === got[at]) at++;
  return at;
}

function excerpt(bytes: ByteString, from: number): string {
  const length = /[^ -~]/.test(bytes.slice(from, from + 8)) ? 4 : 8;
  return quoteBytes(bytes.slice(from, from + length)) + (bytes.length > from + length ? "…" : "");
}
