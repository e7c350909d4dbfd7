// A starter is known by what it is, since every lab words its own.

import { reachableFrom } from "./references.js";
import { type Definition, definitionsIn, withoutComments } from "./stubs.js";
import type { Submission } from "./submission.js";

type Source = Pick<Submission, "main" | "files">;

/** Most of the seven. A file with fewer may leave the rest to files beside it. */
const FEWEST_STUBS = 4;

export const UNWRITTEN_LOSES = "a starter with nothing written does not count";

export function isStarter(source: Source): boolean {
  const operations = operationsOf(source);
  return operations.length >= FEWEST_STUBS && operations.every(({ isStub }) => isStub);
}

/** Whether nothing would be lost by passing it over: it is a starter, a part of one, or blank. */
export function isUnwritten(source: Source): boolean {
  const operations = operationsOf(source);
  if (operations.length === 0) return withoutComments(source.files.get(source.main)!).trim() === "";
  const hasFirst = operations.some(({ name }) => name === "simplefs_create");
  return hasFirst && operations.every(({ isStub }) => isStub);
}

/** Of the items, those that hold work. All of them, if none does. */
export function preferWritten<T>(items: T[], sourceOf: (item: T) => Source): T[] {
  const written = items.filter((item) => !isUnwritten(sourceOf(item)));
  return written.length > 0 ? written : items;
}

function operationsOf({ main, files }: Source): Definition[] {
  const own = definitionsIn(files.get(main)!);
  if (own.length >= FEWEST_STUBS || own.some(({ isStub }) => !isStub)) return own;
  return [...reachableFrom(main, files)].flatMap((path) => definitionsIn(files.get(path)!));
}
