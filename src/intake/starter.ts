// Recognises a starter by its empty operations, since every course words its own differently.

import { codeOnly } from "./code/blank.js";
import { reachableFrom } from "./code/references.js";
import { definitionsIn } from "./stubs.js";
import type { Submission } from "./submission.js";

type Source = Pick<Submission, "main" | "files">;

/** Most of the seven operations. A file with fewer may leave the rest to files beside it. */
const FEWEST_STUBS = 4;

export const STARTER_DOES_NOT_COUNT = "a starter with nothing written does not count";

export function isStarter({ main, files }: Source): boolean {
  let operations = definitionsIn(files.get(main)!);
  if (operations.length < FEWEST_STUBS && operations.every(({ isStub }) => isStub)) {
    operations = [...reachableFrom(main, files)].flatMap((path) => definitionsIn(files.get(path)!));
  }
  return operations.length >= FEWEST_STUBS && operations.every(({ isStub }) => isStub);
}

/** Whether nothing would be lost by passing it over: it is a starter, its first part, or blank. */
export function isUnwritten(text: string): boolean {
  const operations = definitionsIn(text);
  if (operations.length === 0) return !/[^\s\u200b-\u200d\u2060]/.test(codeOnly(text));
  const hasFirst = operations.some(({ name }) => name === "simplefs_create");
  return hasFirst && operations.every(({ isStub }) => isStub);
}

/** Of the paths, those that hold work. All of them, if none does. */
export function preferWritten(paths: string[], textOf: (path: string) => string): string[] {
  const written = paths.length > 1 ? paths.filter((path) => !isUnwritten(textOf(path))) : [];
  return written.length > 0 ? written : paths;
}
