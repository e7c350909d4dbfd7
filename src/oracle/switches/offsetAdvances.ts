import type { Switch } from "../switch.js";
import { withEntry } from "../world.js";

export const offsetAdvances: Switch = {
  title: "Reads and writes move the offset",
  description:
    "After a `simplefs_read` or a `simplefs_write` that succeeds, the handle's offset is just past " +
    "the last byte that was read or written, as in Linux. After one that fails, it is where it " +
    "was. Other handles on the same file do not move.",
  example: ({ names }) => [
    { op: "create", name: "notes" },
    { op: "open", name: "notes" },
    { op: "open", name: "notes" },
    { op: "write", handle: 0, nbytes: 40, note: "h0 moves, and h1 does not." },
    { op: "write", handle: 0, nbytes: 60, note: "It goes on where the last write ended." },
    { op: "read", handle: 1, nbytes: 30, note: "It reads bytes 0 to 29." },
    {
      op: "read",
      handle: 1,
      nbytes: 80,
      note: names.includes("shortTransfers")
        ? "The offset moves by the 70 bytes that were left."
        : "Only 70 bytes are left, so it fails and stays.",
    },
  ],
  rewords: [[/The offset stays\./g, "The offset moves past the bytes."]],
  rules: {
    "offset.advances": {
      statement: "A read or a write that succeeds moves its handle's offset by the bytes moved.",
      hint: "The next call goes on where this one ended. Do you move the handle itself, or a copy?",
    },
    "offset.stays": {
      statement: "A read or a write that fails leaves the offset where it was.",
      hint: "Move the offset last, once nothing can fail any more.",
    },
    "read.unchanged": {
      statement: "A read does not change the disk.",
      hint: "Does a read need any function that writes, allocates or frees?",
    },
  },
  retires: ["write.offset"],

  expect(world, call, usual) {
    if (call.op !== "read" && call.op !== "write") return undefined;
    const expected = usual(call);
    if (expected.result === -1) return expected;
    const open = world.handles.get(call.handle)!;
    const moved = { ...open, offset: open.offset + call.nbytes };
    const handles = withEntry(world.handles, call.handle, moved);
    return { ...expected, after: { ...expected.after, handles } };
  },

  blame({ call, expected, aspect }) {
    if (!("nbytes" in call) || aspect !== "own-handle") return undefined;
    return expected.result === -1 ? "offset.stays" : "offset.advances";
  },
};
