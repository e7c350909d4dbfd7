import { plural } from "../../common/words.js";
import type { Switch } from "../switch.js";
import { withEntry } from "../world.js";

export const truncate: Switch = {
  title: "One more operation: truncate",
  description:
    "`simplefs_truncate(file_handle, size)` makes the open file `size` bytes long, keeping its first " +
    "bytes, frees the blocks that are then unused, and returns 0. Any handle on that file whose " +
    "offset lay beyond `size` then has the offset `size`.\n\nIt never makes a file longer: if " +
    "`size` is negative or above the file's size, it returns -1 and changes nothing.",
  example: () => [
    { op: "create", name: "notes" },
    { op: "open", name: "notes" },
    { op: "open", name: "notes" },
    { op: "write", handle: 0, nbytes: 150 },
    { op: "seek", handle: 1, by: 120 },
    {
      op: "truncate",
      handle: 0,
      size: 64,
      from: 10,
      note: "Two blocks are freed. Only h1 was past the new end.",
    },
    { op: "truncate", handle: 0, size: 65, note: "A file cannot grow this way." },
    { op: "truncate", handle: 0, size: 0, note: "An empty file has no block." },
  ],
  operation: {
    name: "truncate",
    summary:
      "Cuts the file to size, frees its spare blocks, pulls in its handles. Returns 0, or -1.",
  },
  rules: {
    "truncate.cuts": {
      statement:
        "Truncating cuts the file to the size, frees just the blocks that it no longer needs, and returns 0.",
      hint: "How many blocks does the new size need, when it is 0, 64 or 65? What must a freed block's pointer be?",
    },
    "truncate.bounds": {
      statement:
        "Truncating to a negative size, or to more than the file has, fails and changes nothing.",
      hint: "The bound is the file's size now. Check both ends before you change anything.",
    },
    "truncate.offsets": {
      statement:
        "Truncating moves each of the file's handles that is past the new end to the end, and no other.",
      hint: "The file may be open more than once, and other files are open too.",
    },
  },

  expect(world, call) {
    const open = call.op === "truncate" && world.handles.get(call.handle);
    if (!open) return undefined;
    const { size } = call;
    const { inode, contents } = world.files.get(open.name)!;
    const because = `the file has ${plural(contents.length, "byte")}`;
    if (size < 0 || size > contents.length) {
      return { rule: "truncate.bounds", result: -1, because, after: world };
    }
    const files = withEntry(world.files, open.name, { inode, contents: contents.slice(0, size) });
    const handles = new Map(world.handles);
    for (const [handle, { name, offset }] of handles) {
      if (name === open.name && offset > size) handles.set(handle, { name, offset: size });
    }
    return { rule: "truncate.cuts", result: 0, because, after: { ...world, files, handles } };
  },

  blame({ call, expected, aspect }) {
    const isHandle = aspect === "own-handle" || aspect === "other-handle";
    return call.op === "truncate" && isHandle && expected.result === 0
      ? "truncate.offsets"
      : undefined;
  },

  aim({ id, size, place, die }) {
    return { op: "truncate", id, size: [-1, size + 1, size][die % 10] ?? place };
  },
};
