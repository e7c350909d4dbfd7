// An example submission, not a student's: it was left unfinished, and a bracket is missing.

import { simplefs_allocInode } from "./simplefs-disk.js";

export function simplefs_create(filename: string): number {
  const inodeNumber = simplefs_allocInode();
  if (inodeNumber === -1 return -1;
  return inodeNumber;
}
