import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./workspace.js";

export const CORRECT_TS = readFileSync(join(ROOT, "src/core/simplefs-ops.ts"), "utf8");

/** `source` with `code` at the start of one operation, in either language. */
export function inject(source, operation, code) {
  const opening = new RegExp(`^(?:export function|int|void) simplefs_${operation}\\(.*\\{$`, "m");
  if (!opening.test(source)) throw new Error(`The source has no simplefs_${operation}.`);
  return source.replace(opening, (line) => `${line}\n${code}`);
}

/** `source` with the one `before` in it changed to `after`. */
export function edit(source, before, after) {
  const parts = source.split(before);
  if (parts.length !== 2) throw new Error(`Expected exactly one ${JSON.stringify(before)}.`);
  return parts.join(after);
}

/** The number of the first line that holds `text`. */
export function lineOf(source, text) {
  return source.split("\n").findIndex((line) => line.includes(text)) + 1;
}
