import { encodeUtf8, quoteBytes } from "../../core/bytes.js";
import { ifNamesHold } from "../expectation.js";
import type { Switch } from "../switch.js";
import { withEntry, withoutEntries } from "../world.js";

export const rename: Switch = {
  title: "One more operation: rename",
  description:
    "`simplefs_rename(from, to)` gives the file `from` the name `to`, and returns 0. The file keeps " +
    "its inode and its contents, and handles that are open on it go on working.\n\nIf there is no " +
    "file `from`, or there is already a file `to`, it returns -1 and changes nothing. So it also " +
    "fails when the two names are the same.",
  example: () => [
    { op: "create", name: "notes" },
    { op: "open", name: "notes" },
    { op: "create", name: "log" },
    { op: "rename", name: "notes", to: "todo", note: "The file keeps inode 0." },
    { op: "write", handle: 0, nbytes: 10, note: "The open handle still works." },
    { op: "rename", name: "notes", to: "mail", note: "The old name is gone." },
    { op: "rename", name: "todo", to: "log", note: "That name is taken." },
    { op: "rename", name: "todo", to: "todo", note: "So is the file's own." },
  ],
  operation: {
    name: "rename",
    summary: "Gives a file a name that no file has, in the same inode. Returns 0, or -1.",
  },
  rules: {
    "rename.name": {
      statement:
        "Renaming changes the name and nothing else, and returns 0: the inode, the data and the handles stay.",
      hint: "Only one field changes. What is left of the old name if the new one is shorter?",
    },
    "rename.missing": {
      statement: "Renaming a file that does not exist fails, and changes nothing.",
      hint: "A freed inode still holds its old name. What does your search leave when it finds no match?",
    },
    "rename.taken": {
      statement:
        "Renaming to a name that exists fails and changes nothing, even if it is the file's own.",
      hint: "Look for the new name among all the files before you change anything.",
    },
  },

  expect(world, call) {
    if (call.op !== "rename") return undefined;
    const [from, to] = [encodeUtf8(call.name), encodeUtf8(call.to)];
    return ifNamesHold(world, call, [from, to], () => {
      const file = world.files.get(from);
      if (!file || world.files.has(to)) {
        const because = file ? `${quoteBytes(to)} exists` : `there is no file ${quoteBytes(from)}`;
        return {
          rule: file ? "rename.taken" : "rename.missing",
          result: -1,
          because,
          after: world,
        };
      }
      const others = withoutEntries(world.files, (name) => name === from);
      const handles = new Map(world.handles);
      for (const [handle, open] of handles) {
        if (open.name === from) handles.set(handle, { ...open, name: to });
      }
      const after = { ...world, files: withEntry(others, to, file), handles };
      return { rule: "rename.name", result: 0, after };
    });
  },

  blame: ({ call, expected }) => (call.op === "rename" ? expected.rule : undefined),

  aim({ likelyName, anyName, die }) {
    return { op: "rename", name: likelyName, to: die % 8 === 0 ? likelyName : anyName };
  },
};
