// The handout, as rules.

export interface Rule {
  /** `{limit}` stands for the largest size that a file can have. */
  statement: string;
  /** Only for a rule that is nearly always broken in one way. Other hints are in `hints/hints.ts`. */
  hint?: string;
}

export const RULES = {
  "create.new": {
    statement: "Creating a new name works while an inode is free, and returns that inode's number.",
  },
  "create.inode": {
    statement:
      "A new file's inode is in use, holds its name, and has size 0 and -1 for every block.",
    hint: "Allocating changes only the free list. Which fields do you set, and do they reach the disk?",
  },
  "create.duplicate": {
    statement: "Creating a name that exists fails, and changes nothing.",
  },
  "create.full": {
    statement: "Creating a file fails, and changes nothing, when all 8 inodes are in use.",
  },
  "name.exact": {
    statement: "Two names are the same only if all their bytes are.",
    hint: "Think of a name that starts with another, or differs from it only in one byte or its case.",
  },
  "open.existing": {
    statement: "Opening a file that exists returns an unused handle, while one of the 20 is left.",
  },
  "open.entry": {
    statement:
      "Opening fills in the handle's entry of file_handle_array: the file's inode, at offset 0.",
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
  },
  "write.data": {
    statement:
      "A write puts exactly its bytes at the offset, and every other byte stays as it was.",
  },
  "write.size": {
    statement: "After a write, the size is the old size or the write's end, whichever is larger.",
  },
  "write.blocks": {
    statement:
      "A write allocates the blocks that the file lacks and no others, so overwriting needs none.",
  },
  "write.limit": {
    statement: "A write that would end past {limit} bytes fails, and changes nothing.",
  },
  "write.atomic": {
    statement: "A write that cannot get all its blocks fails, and leaves the disk as it was.",
  },
  "write.offset": {
    statement: "A write does not move the offset.",
  },
  "read.data": {
    statement: "A read within the file returns 0, and gives the file's bytes from the offset on.",
  },
  "read.exact": {
    statement: "A read fills exactly the bytes asked for, and leaves the rest of the buffer alone.",
  },
  "read.bounds": {
    statement: "A read that would go past the end of the file fails, and leaves the buffer alone.",
  },
  "read.unchanged": {
    statement: "A read changes neither the offset nor the disk.",
  },
  "data.binary": {
    statement: "A file may hold any bytes, zero among them.",
  },
  "seek.moves": {
    statement: "A seek moves the offset by its argument, forwards or back, and returns 0.",
  },
  "seek.bounds": {
    statement:
      "A seek may land anywhere from 0 to the size, both included. Otherwise it fails and stays.",
  },
  "delete.frees": {
    statement: "Deleting a file frees its inode and all its data blocks, and nothing else.",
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
  },
  "run.timeout": {
    statement: "Every call returns promptly.",
    hint: "Look for a loop that makes no progress on some turn. What has to change for it to end?",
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
