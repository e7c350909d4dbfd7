// The handout, as rules. A hint points at the usual mistake, and never gives the code.

export interface Rule {
  /** `{limit}` stands for the largest size that a file can have. */
  statement: string;
  hint: string;
}

export const RULES = {
  "create.new": {
    statement: "Creating a new name works while an inode is free, and returns that inode's number.",
    hint: "Look at what you return, and at which numbers you take for a failure: 0 and 7 are inodes too.",
  },
  "create.inode": {
    statement:
      "A new file's inode is in use, holds its name, and has size 0 and -1 for every block.",
    hint: "Allocating changes only the free list. Which fields do you set, and do they reach the disk?",
  },
  "create.duplicate": {
    statement: "Creating a name that exists fails, and changes nothing.",
    hint: "Does your search cover every inode, past any free ones? Have you taken anything before it ends?",
  },
  "create.full": {
    statement: "Creating a file fails, and changes nothing, when all 8 inodes are in use.",
    hint: "The allocator can fail. What happens to its answer then?",
  },
  "name.exact": {
    statement: "Two names are the same only if all their bytes are.",
    hint: "Think of a name that starts with another, or differs from it only in its last byte or its case.",
  },
  "open.existing": {
    statement: "Opening a file that exists returns an unused handle, while one of the 20 is left.",
    hint: "How do you tell a used handle from an unused one? Inode 0 is a file too, and it may be open twice.",
  },
  "open.entry": {
    statement:
      "Opening fills in the handle's entry of file_handle_array: the file's inode, at offset 0.",
    hint: "The entry may still hold what its last user left there.",
  },
  "open.missing": {
    statement: "Opening a name that does not exist fails, and changes nothing.",
    hint: "What does your search leave behind when it finds no match?",
  },
  "open.limit": {
    statement: "Opening fails, and disturbs no handle, when all 20 are in use.",
    hint: "What does your search for a handle return when it runs off the end?",
  },
  "close.frees": {
    statement: "Closing frees the handle, so that a later open can have it.",
    hint: "Compare what close leaves in the entry with what open looks for.",
  },
  "close.keeps": {
    statement: "Closing leaves the file on the disk as it is.",
    hint: "A handle lives in memory. Does close need the disk at all?",
  },
  "handle.separate": {
    statement: "Each handle has its own offset, and no call disturbs another handle.",
    hint: "A handle is an index into the array, not an inode number: one file may have several.",
  },
  "write.fits": {
    statement:
      "A write returns 0 if it ends within {limit} bytes and the blocks that it lacks are free.",
    hint: "Try your checks on a write that ends exactly at a block's end, or needs the very last block.",
  },
  "write.data": {
    statement:
      "A write puts exactly its bytes at the offset, and every other byte stays as it was.",
    hint: "The disk takes whole blocks. Where does each piece start, and what was around it before?",
  },
  "write.size": {
    statement: "After a write, the size is the old size or the write's end, whichever is larger.",
    hint: "Bytes that replace old ones do not make a file longer, and a short write does not cut it.",
  },
  "write.blocks": {
    statement:
      "A write allocates the blocks that the file lacks and no others, so overwriting needs none.",
    hint: "Before allocating, ask whether that slot has a block already, and whether any byte will land in it.",
  },
  "write.limit": {
    statement: "A write that would end past {limit} bytes fails, and changes nothing.",
    hint: "The limit is on where the write ends. Has anything been written by the time you check it?",
  },
  "write.atomic": {
    statement: "A write that cannot get all its blocks fails, and leaves the disk as it was.",
    hint: "When an allocation fails, which blocks have you taken already, and which bytes have you replaced?",
  },
  "write.offset": {
    statement: "A write does not move the offset.",
    hint: "Unlike Linux, this file system moves an offset only in seek.",
  },
  "read.data": {
    statement: "A read within the file returns 0, and gives the file's bytes from the offset on.",
    hint: "A read may start and end in the middle of a block, and a file's blocks need not be neighbours.",
  },
  "read.exact": {
    statement: "A read fills exactly the bytes asked for, and leaves the rest of the buffer alone.",
    hint: "The buffer is not a string, and may have no room for a terminator or for a whole block.",
  },
  "read.bounds": {
    statement: "A read that would go past the end of the file fails, and leaves the buffer alone.",
    hint: "The end is the file's size, not the end of its last block. Check it before copying anything.",
  },
  "read.unchanged": {
    statement: "A read changes neither the offset nor the disk.",
    hint: "Unlike Linux, this file system moves an offset only in seek.",
  },
  "data.binary": {
    statement: "A file may hold any bytes, zero among them.",
    hint: "String functions stop at a zero byte. Only the count says how long the data is.",
  },
  "seek.moves": {
    statement: "A seek moves the offset by its argument, forwards or back, and returns 0.",
    hint: "The argument is a distance from where the offset is, not a position.",
  },
  "seek.bounds": {
    statement:
      "A seek may land anywhere from 0 to the size, both included. Otherwise it fails and stays.",
    hint: "The bound is the file's size now, not the largest size. Check both ends before you move.",
  },
  "delete.frees": {
    statement: "Deleting a file frees its inode and all its data blocks, and nothing else.",
    hint: "Freeing an inode does not free its blocks, and wipes the record of them. Block 0 is a block too.",
  },
  "delete.missing": {
    statement: "Deleting a name that does not exist changes nothing.",
    hint: "What does your search leave behind when it finds no match?",
  },
  "delete.name": {
    statement: "A deleted name is gone: open fails, create works, and another delete does nothing.",
    hint: "A freed inode still holds its old name. What else must a match check?",
  },
  "run.unwritten": {
    statement: "Every operation has to be written.",
    hint: "The handout says what it does. Get its simplest case to work, and then add the checks.",
  },
  "run.return": {
    statement: "An operation that has a result returns one, on every path.",
    hint: "Follow this call to the end of the function. Which return does it reach?",
  },
  "run.export": {
    statement: "The solution's main file exports every operation.",
    hint: 'Put "export" before each function, or list them in module.exports.',
  },
  "run.crash": {
    statement: "Every operation returns without crashing.",
    hint: "Follow this call by hand, and check each index and block number just before it is used.",
  },
  "run.timeout": {
    statement: "Every call returns promptly.",
    hint: "Look for a loop that makes no progress on some turn, such as a piece of length 0.",
  },
  "run.limit": {
    statement: "A solution stays within the limits on memory and output.",
    hint: "Look for a loop or a recursion that never ends, and allocates or prints as it goes.",
  },
  "strict.reference": {
    statement: "Where the handout is silent, the solution does as the reference does.",
    hint: "No points depend on this. The reference refuses odd arguments, and takes the lowest of everything.",
  },
} satisfies Record<string, Rule>;

export type RuleName = keyof typeof RULES;
