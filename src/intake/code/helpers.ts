// Which of a submission's files make up its solution. TypeScript imports its helpers. C's are
// linked, so they are chosen by the names that they define.

import { posix } from "node:path";
import { functionName, OPERATIONS } from "../../core/signatures.js";
import { isDiskLayer } from "../names.js";
import type { Submission } from "../submission.js";
import { codeOnly } from "./blank.js";
import { declarationsIn } from "./declarations.js";
import { ownDiskHeader } from "./disk-header.js";
import { definesMain, functionsIn } from "./functions.js";
import { reachableFrom } from "./references.js";
import { Tokens } from "./tokens.js";

const MOST_CANDIDATES = 30;

/**
 * The global names of a file. A build gets them from the compiler; other callers use `symbolsIn`.
 */
export interface Symbols {
  defined: string[];
  needed: string[];
}

type Source = Pick<Submission, "main" | "files">;

/** The .c files that may be helpers, the likeliest first. One whose `main` formats the disk is a testcase. */
export function helperCandidates({ main, files }: Source, included: Set<string>): string[] {
  const isTestcase = (text: string): boolean =>
    /\bsimplefs_formatDisk\b/.test(codeOnly(text, "c")) && definesMain(text);
  // Beside the solution before elsewhere, and "util.c" before "util-old.c".
  const distance = (path: string): number =>
    (posix.dirname(path) === posix.dirname(main) ? 0 : 10_000) + path.length;
  return [...files.keys()]
    .filter((path) => /\.c$/i.test(path) && !included.has(path) && !isDiskLayer(path))
    .filter((path) => !isTestcase(files.get(path)!))
    .sort((a, b) => distance(a) - distance(b))
    .slice(0, MOST_CANDIDATES);
}

/**
 * A helper defines a name that is needed and missing. A file that also defines a function which the
 * solution already has is a spare copy. `missing` is what no helper had.
 */
export function chooseHelpers(
  solution: Symbols,
  candidates: Map<string, Symbols>,
  files: Source["files"],
): { helpers: string[]; missing: Set<string> } {
  const [defined, needed] = [new Set(solution.defined), new Set(solution.needed)];
  const isMissing = (name: string): boolean => needed.has(name) && !defined.has(name);
  const isHelper = ([path, own]: [string, Symbols]): boolean => {
    if (!own.defined.some(isMissing)) return false;
    const again = new Set(own.defined.filter((name) => defined.has(name)));
    return !functionsIn(files.get(path)!).some(({ name }) => again.has(name));
  };
  const helpers: string[] = [];
  for (;;) {
    const [path, symbols] = [...candidates].find(isHelper) ?? [];
    if (!symbols) return { helpers, missing: new Set([...needed].filter(isMissing)) };
    helpers.push(path!);
    for (const name of symbols.defined) defined.add(name);
    for (const name of symbols.needed) needed.add(name);
  }
}

/** What the texts give the linker, and every name that they mention. */
export function symbolsIn(texts: string[]): Symbols {
  return {
    defined: texts.flatMap((text) => [
      ...declarationsIn(new Tokens(text, "c")).flatMap(({ names, isExported }) =>
        isExported ? names : [],
      ),
      // These are found even after a lost brace.
      ...functionsIn(text).flatMap(({ name, before, isNested }) =>
        isNested || before.includes("static") ? [] : name,
      ),
    ]),
    needed: texts.flatMap((text) => [...new Set(codeOnly(text, "c").match(/\w+/g))]),
  };
}

/**
 * The solution's files, the main one first. It asks no compiler, since a solution that does not
 * build is shown too. Of the disk layer, it has only a header to which the student added.
 */
export function solutionFiles(submission: Submission): Map<string, string> {
  const { language, main, files } = submission;
  const header = ownDiskHeader(submission);
  const kept = header?.hasAdditions ? [header.path] : [];
  const own = new Map(
    [...files].filter(([path]) => path === main || kept.includes(path) || !isDiskLayer(path)),
  );
  const reached = (roots: string[]): string[] => [
    ...new Set(roots.flatMap((root) => [...reachableFrom(root, own)])),
  ];
  const symbolsFrom = (paths: string[]): Symbols => symbolsIn(paths.map((path) => own.get(path)!));

  const included = reached([main, ...kept]);
  const candidates = language === "c" ? helperCandidates(submission, new Set(included)) : [];
  let helpers: string[] = [];
  if (candidates.length > 0) {
    const { defined, needed } = symbolsFrom(included);
    const solution = { defined, needed: [...needed, ...OPERATIONS.map(functionName)] };
    const offered = new Map(candidates.map((path) => [path, symbolsFrom(reached([path]))]));
    ({ helpers } = chooseHelpers(solution, offered, own));
  }
  return new Map([...included, ...reached(helpers)].map((path) => [path, own.get(path)!]));
}
