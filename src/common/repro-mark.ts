// The first line of a program from `repro`. Intake passes over such a file, and `repro` replaces one
// only while the digest in that line shows that nobody has edited it.

import { createHash } from "node:crypto";

const START = '// Written by "simplefs-grader repro"';

export function withReproMark(program: string): string {
  const digest = createHash("sha256").update(program).digest("hex").slice(0, 8);
  return `${START} (${digest}). It is no part of your solution.\n${program}`;
}

export function hasReproMark(text: string): boolean {
  return text.startsWith(START);
}

export function isUneditedRepro(text: string): boolean {
  return text === withReproMark(text.slice(text.indexOf("\n") + 1));
}
