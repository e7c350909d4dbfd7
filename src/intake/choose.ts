// Decides which of a submission's files is the solution. No choice between two is ever silent.

import { listSome } from "../common/words.js";
import type { Language } from "../results/record.js";
import { Unusable } from "./limits.js";
import { isBuildFolder, isProgramName, isSolutionName, isBackupOrBuildFolder } from "./names.js";
import { baseName, restoredName } from "./names.js";
import { reachableFrom } from "./code/references.js";
import { isStarter, preferWritten, STARTER_DOES_NOT_COUNT } from "./starter.js";
import { definitionsIn } from "./stubs.js";

const EDITORS_COPY = /([~#]|\.(bak|old|orig|save))$/i;

/** Each rule narrows the candidates to those with its lowest value. */
const RULES: { reason: string; rank: (path: string) => number }[] = [
  {
    reason: "a backup or build folder does not count",
    rank: (path) => Number(foldersOf(path).some(isBackupOrBuildFolder)),
  },
  {
    reason: "the file named simplefs-ops counts",
    rank: (path) => Number(!isSolutionName(restoredName(baseName(path)))),
  },
  {
    reason: "the file with a source's extension counts",
    rank: (path) => Number(!isProgramName(path)) + Number(EDITORS_COPY.test(path)),
  },
  { reason: "JavaScript counts only by itself", rank: (path) => Number(/js$/i.test(path)) },
  { reason: "the file nearest the top counts", rank: (path) => foldersOf(path).length },
  {
    reason: "the name in lower case counts",
    rank: (path) => Number(baseName(path) !== baseName(path).toLowerCase()),
  },
];
/** After this many rules, a C and a TypeScript solution are equals, wherever each lies. */
const RULES_ACROSS_LANGUAGES = 3;

export function languageOfPath(path: string): Language {
  return /\.c$/i.test(path) ? "c" : "ts";
}

/** The language in which `text` defines the first of the operations, if it does. */
export function languageDefinedIn(text: string): Language | undefined {
  if (!text.includes("simplefs_create")) return undefined;
  return definitionsIn(text).find(({ name }) => name === "simplefs_create")?.language;
}

export function definesSolution(text: string): boolean {
  return languageDefinedIn(text) !== undefined;
}

/**
 * The name under which a solution is built, which ends as its language asks. It starts with the
 * file's own, so that a message cannot seem to be about another file.
 */
export function buildName(path: string, text: string): string {
  // gcc takes `.C` for C++.
  const name = path.replace(/\.\w+$/, (extension) => extension.toLowerCase());
  const defined = languageDefinedIn(text);
  if (!isProgramName(name)) return `${path}.${defined ?? languageOfPath(restoredName(path))}`;
  const signOfOther = languageOfPath(name) === "c" ? /^export\s/m : /^#\s*include\b/m;
  const isOther = defined && defined !== languageOfPath(name) && signOfOther.test(text);
  return isOther ? `${name}.${defined}` : name;
}

export function candidatesIn(files: Map<string, string>): string[] {
  return [...files.keys()].filter(
    (path) =>
      isSolutionName(restoredName(baseName(path))) ||
      (!/\.d\.[cm]?ts$/i.test(path) && definesSolution(files.get(path)!)),
  );
}

export interface SolutionChoice {
  main: string;
  /** Other versions of the solution, which must not be built into it. */
  otherVersions: string[];
  warnings: string[];
}

/** Undefined if there is no candidate. Throws if the rules leave several. */
export function chooseSolution(files: Map<string, string>): SolutionChoice | undefined {
  const candidates = candidatesIn(files);
  if (candidates.length === 0) return undefined;

  const languageIn = (path: string): Language => languageOfPath(buildName(path, files.get(path)!));
  let best = preferWritten(candidates, (path) => files.get(path)!);
  const written = new Set(best);
  const lostBy = new Map(
    candidates.filter((path) => !written.has(path)).map((path) => [path, STARTER_DOES_NOT_COUNT]),
  );
  for (const [position, { reason, rank }] of RULES.entries()) {
    if (position === RULES_ACROSS_LANGUAGES && new Set(best.map(languageIn)).size > 1) break;
    const lowest = best.reduce((least, path) => Math.min(least, rank(path)), Infinity);
    for (const path of best) if (rank(path) > lowest) lostBy.set(path, reason);
    best = best.filter((path) => !lostBy.has(path));
  }
  const main = best[0]!;
  if (best.some((path) => files.get(path) !== files.get(main))) {
    // Which of several starters is graded makes no difference.
    if (!isStarter({ main, files })) throw tooManySolutions(best);
    for (const path of best) lostBy.set(path, "all are starters");
  }

  // A solution may keep its operations in another file, and import or include that.
  const parts = candidates.length > 1 ? reachableFrom(main, files) : new Set([main]);
  const otherVersions = candidates.filter((path) => !parts.has(path));
  const mentioned = otherVersions.filter((path) => !foldersOf(path).some(isBuildFolder));
  const reasons = new Set(mentioned.map((path) => lostBy.get(path) ?? "they are the same"));
  const warnings = nameWarnings(main, buildName(main, files.get(main)!));
  if (mentioned.length > 0) {
    warnings.push(`Graded ${main} and not ${listSome(mentioned)}: ${[...reasons].join("; ")}.`);
  }
  return { main, otherVersions, warnings };
}

export function tooManySolutions(candidates: string[]): Unusable {
  return new Unusable(
    `It holds ${candidates.length} different solutions: ${listSome(candidates, 10)}. ` +
      "Remove all but the one to be graded.",
  );
}

function nameWarnings(main: string, builtAs: string): string[] {
  const expected = `simplefs-ops${builtAs.slice(builtAs.lastIndexOf("."))}`;
  if (baseName(main) === expected) return [];
  const how = /\.(cpp|cc|cxx|c\+\+)$/i.test(main) ? " as C, not C++. It" : ", which";
  return [`Graded ${main}${how} should be named ${expected}.`];
}

function foldersOf(path: string): string[] {
  return path.split("/").slice(0, -1);
}
