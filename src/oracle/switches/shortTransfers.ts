import { maxFileBytes } from "../../core/file-layout.js";
import { BLOCKSIZE } from "../../core/layout.js";
import type { Switch } from "../switch.js";
import { sizeOf } from "../world.js";

export const shortTransfers: Switch = {
  title: "Reads and writes do as much as they can",
  description:
    "`simplefs_read` copies up to `nbytes` bytes, stopping at the end of the file, and returns how " +
    "many it copied. At the end of the file that is 0.\n\n`simplefs_write` stores as many of the " +
    "buffer's first bytes as the limit on a file's size and the free blocks allow, and returns how " +
    "many it stored. Only when there is room for none does it return -1, and it then changes nothing.",
  example: ({ layout }) => [
    { op: "create", name: "notes" },
    { op: "open", name: "notes" },
    { op: "write", handle: 0, nbytes: 100, note: "All of it fits." },
    { op: "read", handle: 0, nbytes: 50, from: 80, note: "Only 20 bytes are left." },
    { op: "read", handle: 0, nbytes: 50, from: 100, note: "The end of the file is no failure." },
    { op: "write", handle: 0, nbytes: 2000, note: "It stops at the largest size of a file." },
    { op: "write", handle: 0, nbytes: 1, from: maxFileBytes(layout), note: "Not one byte fits." },
  ],
  rewords: [
    [/Reads all [^.]*\./g, "Reads up to nbytes, and returns how many: 0 at the end."],
    [/Writes all [^.]*\./g, "Writes as many as fit, and returns how many, or -1 if none do."],
  ],
  rules: {
    "write.count": {
      statement:
        "A write stores as many bytes as the limit of {limit} and the free blocks allow, and returns that count.",
      hint: "Work out where the write can end before you copy anything. Room in the last block counts.",
    },
    "write.nothing": {
      statement: "A write with no room for even one byte returns -1, and changes nothing.",
      hint: "A count of 0 is not the answer here. Have you taken a block that you then cannot use?",
    },
    "read.count": {
      statement:
        "A read gives the bytes that there are, up to nbytes, and returns their count: 0 at the end.",
      hint: "Asking for too much is no failure. The end is the file's size, not the end of its last block.",
    },
    "read.data": {
      statement: "A read gives the file's bytes from the offset on.",
    },
    "read.exact": {
      statement:
        "A read fills exactly the bytes that it counts, and leaves the rest of the buffer alone.",
      hint: "Cut the count down to what the file has before you copy. The buffer is not a string.",
    },
  },
  retires: ["write.fits", "write.limit", "write.atomic", "read.bounds"],

  expect(world, call, usual) {
    if ((call.op !== "read" && call.op !== "write") || usual(call).silent) return undefined;
    const { name, offset } = world.handles.get(call.handle)!;
    if (call.op === "read") {
      const size = sizeOf(world, name);
      const count = Math.min(call.nbytes, size - offset);
      const because = `the file ends at ${size}`;
      if (count === 0) return { rule: "read.count", result: 0, because, after: world };
      return { ...usual({ ...call, nbytes: count }), result: count, because };
    }
    // What stops a write stops it at a block's edge.
    let end = Math.min(offset + call.nbytes, maxFileBytes(world.lab.layout));
    for (; end > offset; end = BLOCKSIZE * Math.floor((end - 1) / BLOCKSIZE)) {
      const expected = usual({ ...call, nbytes: end - offset });
      if (expected.result !== -1) return { ...expected, result: end - offset };
    }
    return { ...usual({ ...call, nbytes: 1 }), rule: "write.nothing" };
  },

  blame({ call, expected, aspect }) {
    const isCount = (aspect === "result" || aspect === "refusal") && expected.result !== -1;
    return "nbytes" in call && isCount ? `${call.op}.count` : undefined;
  },
};
