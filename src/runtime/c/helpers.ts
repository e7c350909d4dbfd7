// Decides which of a submission's other .c files the solution needs.

import { posix } from "node:path";
import { functionName, type Operation } from "../../core/signatures.js";
import { codeOnly } from "../pasted.js";
import type { BuildFolder } from "./build-folder.js";
import { reachedLimit } from "./diagnostics.js";
import type { Sources } from "./sources.js";

const MOST_TRIED = 30;

export interface Helpers {
  files: string[];
  /** What the compiler said of a file that might have been a helper, had it compiled. */
  errors?: string;
}

/**
 * A helper defines a name that is needed and missing. A file that also defines a function which the
 * solution already has is a spare copy, and one whose `main` formats the disk is a testcase.
 */
export async function chooseHelpers(
  folder: BuildFolder,
  sources: Sources,
  sharedObject: string,
  operations: readonly Operation[],
): Promise<Helpers> {
  const helpers: Helpers = { files: [] };
  const candidates = new Map(
    sources.others
      .toSorted((a, b) => distance(a, sources.main) - distance(b, sources.main))
      .map((path): [string, string] => [path, codeOnly(sources.files.get(path)!)])
      .filter(([, code]) => !(/\bmain\s*\(/.test(code) && /\bsimplefs_formatDisk\b/.test(code))),
  );
  if (candidates.size === 0) return helpers;

  const solution = await folder.symbolsOf(sharedObject);
  const defined = new Set(solution.defined);
  const needed = new Set([...operations.map(functionName), ...solution.needed]);
  const isMissing = (name: string): boolean => needed.has(name) && !defined.has(name);

  const compiled = [];
  for (const [path, code] of [...candidates].slice(0, MOST_TRIED)) {
    const { failed, stderr } = await folder.compileAlone(path, "helper.o");
    if (!failed) compiled.push({ path, code, ...(await folder.symbolsOf("helper.o")) });
    else if (definesAny(code, isMissing)) helpers.errors ??= stderr;
    if (reachedLimit(stderr)) break;
  }

  for (;;) {
    const next = compiled.find(
      (each) =>
        each.defined.some(isMissing) &&
        !definesAny(each.code, (name) => each.defined.includes(name) && defined.has(name)),
    );
    if (!next) return helpers;
    helpers.files.push(next.path);
    next.defined.forEach((name) => defined.add(name));
    next.needed.forEach((name) => needed.add(name));
  }
}

function definesAny(code: string, wanted: (name: string) => boolean): boolean {
  const functions = code.matchAll(/\b(\w{1,100})\s*\([^(){};]{0,500}\)\s*\{/g);
  return [...functions].some(([, name]) => wanted(name!));
}

/** Beside the solution before elsewhere, and "util.c" before "util-old.c". */
function distance(path: string, main: string): number {
  return (posix.dirname(path) === posix.dirname(main) ? 0 : 10_000) + path.length;
}
