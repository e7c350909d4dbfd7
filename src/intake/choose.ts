// Decides which of a submission's files is the solution. No choice between two is ever silent.

import { listSome } from "../common/words.js";
import type { Language } from "../results/record.js";
import { Unusable } from "./limits.js";
import { isBuildFolder, isProgramName, isSolutionName, isSpareFolder, lastName } from "./names.js";
import { reachableFrom } from "./references.js";

const DEFINES_IN_C = /^[ \t]*int\s+simplefs_create\s*\([^;{}()]{0,200}\)[^;{}]{0,200}\{/m;
const DEFINES_IN_TS = /^[ \t]*export\s+(function|const)\s+simplefs_create\b/m;

/** Each rule narrows the candidates to those with its lowest value. */
const RULES: { reason: string; rank: (path: string) => number }[] = [
  {
    reason: "a backup or build folder does not count",
    rank: (path) => Number(foldersOf(path).some(isSpareFolder)),
  },
  {
    reason: "the file named simplefs-ops counts",
    rank: (path) => Number(!isSolutionName(lastName(path))),
  },
  { reason: "JavaScript counts only by itself", rank: (path) => Number(/js$/i.test(path)) },
  { reason: "the file nearest the top counts", rank: (path) => foldersOf(path).length },
  {
    reason: "the name in lower case counts",
    rank: (path) => Number(lastName(path) !== lastName(path).toLowerCase()),
  },
];
/** After this many rules, a C and a TypeScript solution are equals, wherever each lies. */
const RULES_ACROSS_LANGUAGES = 2;

export function languageOf(path: string): Language {
  return /\.c$/i.test(path) ? "c" : "ts";
}

/** The language in which `text` defines the first of the operations, if it does. */
export function languageDefinedIn(text: string): Language | undefined {
  if (!text.includes("simplefs_create")) return undefined;
  return DEFINES_IN_C.test(text) ? "c" : DEFINES_IN_TS.test(text) ? "ts" : undefined;
}

export interface Choice {
  main: string;
  /** Other versions of the solution, which must not be built into it. */
  spares: string[];
  warnings: string[];
}

/** Undefined if there is no candidate. Throws if the rules leave several. */
export function chooseSolution(files: Map<string, string>): Choice | undefined {
  const candidates = [...files.keys()].filter(
    (path) =>
      isSolutionName(lastName(path)) ||
      (isProgramName(path) && languageDefinedIn(files.get(path)!) === languageOf(path)),
  );
  if (candidates.length === 0) return undefined;

  const lostBy = new Map<string, string>();
  let best = candidates;
  for (const [position, { reason, rank }] of RULES.entries()) {
    if (position === RULES_ACROSS_LANGUAGES && new Set(best.map(languageOf)).size > 1) break;
    const lowest = best.reduce((least, path) => Math.min(least, rank(path)), Infinity);
    for (const path of best) if (rank(path) > lowest) lostBy.set(path, reason);
    best = best.filter((path) => !lostBy.has(path));
  }
  const main = best[0]!;
  if (best.some((path) => files.get(path) !== files.get(main))) throw tooManySolutions(best);

  // A solution may keep its operations in another file, and import or include that.
  const parts = candidates.length > 1 ? reachableFrom(main, files) : new Set([main]);
  const spares = candidates.filter((path) => !parts.has(path));
  const mentioned = spares.filter((path) => !foldersOf(path).some(isBuildFolder));
  const reasons = new Set(mentioned.map((path) => lostBy.get(path) ?? "they are the same"));
  const warnings = nameWarnings(main);
  if (mentioned.length > 0) {
    warnings.push(`Graded ${main} and not ${listSome(mentioned)}: ${[...reasons].join("; ")}.`);
  }
  return { main, spares, warnings };
}

export function tooManySolutions(candidates: string[]): Unusable {
  return new Unusable(
    `It holds ${candidates.length} different solutions: ${listSome(candidates, 10)}. ` +
      "Remove all but the one to be graded.",
  );
}

function nameWarnings(main: string): string[] {
  const name = lastName(main);
  const expected = `simplefs-ops${name.slice(name.lastIndexOf(".")).toLowerCase()}`;
  return name === expected ? [] : [`Graded ${main}, which should be named ${expected}.`];
}

function foldersOf(path: string): string[] {
  return path.split("/").slice(0, -1);
}
