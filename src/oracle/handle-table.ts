// An open that leaves its entry of file_handle_array empty is either a slip, which spoils every later
// call, or the mark of a solution that keeps its open files in a table of its own.

import { imageOf } from "../core/machine-state.js";
import type { Limits } from "../results/record.js";
import type { Answer, Call, Program } from "../runtime/runtime.js";
import { onThisMachine } from "../runtime/slowness.js";
import { idealSolution } from "./ideal.js";
import type { Lab } from "./lab.js";
import { filesOn } from "./world.js";

const NAME = "second";
const TEXT = "hello";

const fileWith = (name: string, text: string): Call[] => [
  { op: "create", name },
  { op: "open", name },
  { op: "write", handle: 0, buffer: Buffer.from(text), nbytes: text.length },
  { op: "close", handle: 0 },
];

/** The file has neither inode 0 nor block 0, to which an empty entry might lead by luck. */
const SET_UP = [...fileWith("first", "?"), ...fileWith(NAME, TEXT)];

type Probe = (perform: (call: Call) => Answer, handle: number, lab: Lab) => boolean;

/** Each is true if one operation finds the file by its handle. The others may have bugs. */
const PROBES: Probe[] = [
  (perform, handle) => {
    const { buffer } = perform({ op: "read", handle, buffer: new Uint8Array(256), nbytes: 4 });
    return Buffer.from(buffer!).toString("latin1", 0, 4) === TEXT.slice(0, 4);
  },
  (perform, handle, lab) => {
    const { state } = perform({ op: "write", handle, buffer: Buffer.from("j"), nbytes: 1 });
    return filesOn(imageOf(state), lab).get(NAME)?.contents[0] === "j";
  },
  (perform, handle) =>
    perform({ op: "seek", handle, by: 1 }).result !== -1 &&
    perform({ op: "seek", handle, by: 20 }).result === -1,
];

/** Ask it only of a solution whose open leaves the entry empty. */
export async function hasOwnHandleTable(
  program: Program,
  lab: Lab,
  usual: Limits,
): Promise<boolean> {
  const limits = onThisMachine(usual);
  for (const probe of PROBES) {
    let findsFile = false;
    await program.run((perform) => {
      const oracle = idealSolution(lab);
      for (const call of SET_UP) perform({ ...call, standIn: oracle(call) });
      findsFile = probe(perform, perform({ op: "open", name: NAME }).result, lab);
    }, limits);
    if (findsFile) return true;
  }
  return false;
}
