import { needsIndirect } from "../../core/file-layout.js";
import { MAX_FILE_BYTES } from "../../core/layout.js";
import type { Switch } from "../switch.js";
import { sizeOf } from "../world.js";

const layout = { direct: 3 };

const DRAWING = `The file now has 300 bytes in five data blocks, and holds six blocks in all. Your block numbers may
differ, since any free block will do.

\`\`\`text
 the inode
+----------------------+
| direct_blocks[0] = 0 |--> block 0: bytes 0 to 63
| direct_blocks[1] = 1 |--> block 1: bytes 64 to 127
| direct_blocks[2] = 2 |--> block 2: bytes 128 to 191
| direct_blocks[3] = 3 |--> block 3: the indirect block
+----------------------+   +---------------+
                           | entry 0  =  4 |--> block 4: bytes 192 to 255
                           | entry 1  =  5 |--> block 5: bytes 256 to 299
                           | entry 2  = -1 |
                           | ...           |
                           | entry 15 = -1 |
                           +---------------+
\`\`\``;

export const indirectBlock: Switch = {
  title: "The fourth pointer is indirect",
  description:
    "`direct_blocks[0]` to `direct_blocks[2]` lead to a file's first 192 bytes. `direct_blocks[3]` " +
    "leads to the indirect block: a data block that holds 16 block numbers, each a 32-bit " +
    "little-endian integer, with -1 in those that are unused. They lead to the rest of the file, " +
    "which can so have up to 1,216 bytes. `MAX_FILE_SIZE` is still 4, the length of the array.\n\n" +
    "A file of 192 bytes or fewer has no indirect block, and -1 in `direct_blocks[3]`. A longer one " +
    "has one. It comes from the same 30 blocks as the data: a write must count it among those that " +
    "it needs, and it is freed with the others.",
  example: () => [
    { op: "create", name: "notes" },
    { op: "open", name: "notes" },
    { op: "write", handle: 0, nbytes: 192, note: "It fills the three direct blocks." },
    {
      op: "write",
      handle: 0,
      nbytes: 1,
      from: 192,
      note: "It needs a data block and the indirect block.",
    },
    { op: "write", handle: 0, nbytes: 107, from: 193, note: "It needs one more data block." },
  ],
  drawing: DRAWING,
  rewords: [
    [/(Writes .*?\.)/g, "$1 Past 192 bytes, a file needs its indirect block."],
    [/and its data blocks\./g, "and all its blocks, the indirect one too."],
  ],
  layout,
  rules: {
    "indirect.block": {
      statement:
        "A file over 192 bytes, and no other, has an indirect block, which lists its further blocks and then -1s.",
      hint: "direct_blocks[3] leads to 16 block numbers, not to data. A new block holds whatever was there before.",
    },
    "indirect.size": {
      statement: "With its indirect block, a file can grow to {limit} bytes.",
      hint: "MAX_FILE_SIZE counts the inode's pointers, and is no longer the limit: that is 3 + 16 blocks.",
    },
    "indirect.read": {
      statement: "A file's bytes from 192 on are in the blocks that its indirect block lists.",
      hint: "The file's fourth block is entry 0 of the indirect block, and its fifth is entry 1.",
    },
    "delete.frees": {
      statement:
        "Deleting a file frees its inode, its data blocks and its indirect block, and nothing else.",
      hint: "The indirect block leads to blocks that must be freed, and is a block itself. So is block 0.",
    },
  },

  blame({ before, call, expected, aspect }) {
    const open = "handle" in call ? before.handles.get(call.handle) : undefined;
    if (!open) return undefined;
    const end = open.offset + ("nbytes" in call ? call.nbytes : 0);
    const getsIndirect =
      needsIndirect(end, layout) && !needsIndirect(sizeOf(before, open.name), layout);
    // It went ahead without the block that it lacked.
    if (expected.rule === "write.atomic" && aspect === "result" && getsIndirect)
      return "indirect.block";
    if (expected.result === -1) return undefined;
    const isLong = [before, expected.after].some((world) =>
      needsIndirect(sizeOf(world, open.name), layout),
    );
    if (aspect === "layout" && isLong) return "indirect.block";
    if (call.op === "write" && aspect === "refusal" && end > MAX_FILE_BYTES) return "indirect.size";
    return call.op === "read" && aspect === "data" && needsIndirect(end, layout)
      ? "indirect.read"
      : undefined;
  },
};
