// Points a person's package.json and package-lock.json at a new checker, and leaves the rest alone.
// A lock file that still pinned the old one would make `npm ci` fail.

import { decodeLines } from "../common/decode.js";
import type { Checker } from "./checker.js";

const NAME = "simplefs-grader";

type Dependencies = Record<string, string>;

interface Package {
  dependencies?: Dependencies;
  devDependencies?: Dependencies;
}

interface NpmFile extends Package {
  /** Only a lock file has it. */
  packages?: Record<string, Package>;
}

export const NPM_FILES = ["package.json", "package-lock.json"];

/** Undefined if the file is no JSON. */
export function pointedAt(checker: Checker, saved: Buffer): string | undefined {
  const text = decodeLines(saved);
  const resolved = `file:${checker.path}`;
  try {
    const file = JSON.parse(text) as NpmFile;
    const before = JSON.stringify(file);
    const root = file.packages?.[""] ?? file;
    for (const list of [root.dependencies, root.devDependencies]) {
      if (list?.[NAME]) list[NAME] = resolved;
    }
    const installed = file.packages?.[`node_modules/${NAME}`];
    if (installed) Object.assign(installed, { resolved, ...checker.lockEntry });
    if (JSON.stringify(file) === before) return String(saved);
    return `${JSON.stringify(file, undefined, /^[ \t]+/m.exec(text)?.[0] ?? 2)}\n`;
  } catch {
    return undefined;
  }
}
