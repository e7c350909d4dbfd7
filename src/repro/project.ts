// Where a program goes, and where the student's files are that it is to be built with.

import { lstatSync, readFileSync, statSync } from "node:fs";
import { dirname, join, posix, relative, resolve } from "node:path";
import glob from "fast-glob";
import { decodeLines } from "../common/decode.js";
import { SetupError } from "../common/errors.js";
import { hasReproMark, isUneditedRepro } from "../common/repro-mark.js";
import { baseName } from "../intake/names.js";
import type { Submission } from "../intake/submission.js";
import type { Language } from "../results/record.js";
import type { Toolchain } from "../runtime/c/toolchain.js";
import type { Lab } from "../oracle/lab.js";

export interface Project {
  /** The program's own path. */
  file: string;
  /** The folder that the submission's paths start from. */
  root: string;
  submission: Submission;
  lab: Lab;
  /** The submission's files that the grader built. */
  sources: string[];
  /** The operation of the call that went wrong. */
  failing?: string;
  /** For a solution in C: what the grader built it with. */
  toolchain?: Pick<Toolchain, "compiler" | "flags">;
}

export interface Written {
  program: string;
  commands: [purpose: string, command: string][];
}

const EXTENSIONS = { c: /\.c$/, ts: /\.m?[tj]s$/ };

export function requireWritable(file: string, language: Language): void {
  const cure = `Name another file, such as --to repro.${language}.`;
  const found = lstatSync(file, { throwIfNoEntry: false });
  const text = found?.isFile() ? readFileSync(file, "utf8") : "";
  if (found && !isUneditedRepro(text)) {
    const why = hasReproMark(text) ? "has been edited since repro wrote it" : "is not from repro";
    throw new SetupError(`${file} ${why}, so it was left as it is. Remove it, or name another.`);
  }
  if (!EXTENSIONS[language].test(file)) {
    const name = language === "c" ? "C" : "TypeScript";
    throw new SetupError(`The solution is in ${name}, and ${file} is no name for that. ${cure}`);
  }
  if (/^simplefs-(ops|disk)\./i.test(baseName(file))) {
    throw new SetupError(`${file} is the name of one of the lab's own files. ${cure}`);
  }
}

/** Undefined if the solution is not there as a file of its name: it is in an archive, say. */
export function rootOf({ main, files }: Submission, source: string): string | undefined {
  const isFolder = statSync(source).isDirectory();
  const cwd = isFolder ? source : dirname(source);
  const pattern = `${isFolder ? "**/" : ""}${glob.escapePath(main)}`;
  const options = { cwd, ignore: ["**/node_modules/**"], followSymbolicLinks: false };
  const found = glob
    .sync(pattern, { ...options, suppressErrors: true })
    .sort((a, b) => a.length - b.length)
    .find((path) => decodeLines(readFileSync(join(cwd, path))) === files.get(main));
  return found && join(cwd, posix.normalize(found.slice(0, -main.length)));
}

/** The shortest way to write a path from the working folder. */
export function nearPath(path: string): string {
  const near = relative(".", path) || ".";
  return near.startsWith("../..") ? resolve(path) : near;
}
