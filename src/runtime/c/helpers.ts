// Asks the compiler what a submission's other .c files define, to choose those that are needed.

import { functionName, type Operation } from "../../core/signatures.js";
import {
  chooseHelpers,
  helperCandidates,
  type Symbols,
  symbolsIn,
} from "../../intake/code/helpers.js";
import type { BuildFolder } from "./build-folder.js";
import { reachedLimit } from "./diagnostics.js";
import { type Sources, withIncludes } from "./sources.js";

export interface Helpers {
  files: string[];
  /** What the compiler said of a file that might have been a helper, had it compiled. */
  errors?: string;
}

export async function findHelpers(
  folder: BuildFolder,
  sources: Sources,
  sharedObject: string,
  operations: readonly Operation[],
): Promise<Helpers> {
  const { main, files, includes } = sources;
  const candidates = helperCandidates(sources, new Set(withIncludes([main], includes)));
  if (candidates.length === 0) return { files: [] };

  const { defined, needed } = await folder.symbolsOf(sharedObject);
  const compiled = new Map<string, Symbols>();
  const broken = new Map<string, string>();
  for (const path of candidates) {
    const { failed, stderr } = await folder.compileAlone(path, "helper.o");
    if (failed) broken.set(path, stderr);
    else compiled.set(path, await folder.symbolsOf("helper.o"));
    if (reachedLimit(stderr)) break;
  }
  const solution = { defined, needed: [...needed, ...operations.map(functionName)] };
  const { helpers, missing } = chooseHelpers(solution, compiled, files);
  const isMissed = ([path]: [string, string]): boolean =>
    symbolsIn([files.get(path)!]).defined.some((name) => missing.has(name));
  return { files: helpers, errors: [...broken].find(isMissed)?.[1] };
}
