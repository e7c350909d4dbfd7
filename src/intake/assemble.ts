// Makes a submission of what a folder holds: the solution under a name that builds, and its files.

import { posix } from "node:path";
import { groupBy } from "../common/group-by.js";
import { listSome } from "../common/words.js";
import { buildName, candidatesIn, chooseSolution, definesSolution, languageOf } from "./choose.js";
import type { Budget } from "./limits.js";
import { isProgramName, isSourceName, isSpareFolder, lastName } from "./names.js";
import { mentionsSolution, undisguised } from "./names.js";
import { includesOf } from "./references.js";
import { type Contents, readText, SOURCE_LIMIT } from "./sources.js";
import { isUnwritten } from "./starter.js";
import type { Submission } from "./submission.js";

/** Undefined if there is no solution. `warnings` gets what holds even so. */
export async function assemble(
  contents: Contents,
  budget: Budget,
  warnings: string[],
): Promise<Submission | undefined> {
  const { links, oversized } = contents;
  if (oversized.length > 0) {
    warnings.push(`Left out, as past ${SOURCE_LIMIT}: ${listSome(oversized)}.`);
  }
  const texts = await withMisnamed(contents);
  const choice = chooseSolution(texts);
  if (!choice) return undefined;

  const spares = new Set(choice.spares.filter(isProgramName));
  const files = new Map([...contents.files].filter(([path]) => !spares.has(path)));
  for (const path of files.keys()) {
    // What tsc made of a module may be stale, and an import of `x.js` would find it first.
    if (/\.[cm]?js$/.test(path) && files.has(path.replace(/js$/, "ts"))) files.delete(path);
  }
  const text = texts.get(choice.main)!;
  const main = buildName(choice.main, text);
  files.delete(choice.main);
  files.set(main, text);

  const add = async (path: string, name = path): Promise<void> => {
    const text = files.has(name) ? undefined : await readText(contents.unread.get(path)!);
    if (text === undefined || (name !== path && definesSolution(text))) return;
    budget.spend("sourceBytes", text.length);
    files.set(name, text);
  };
  // Whatever renamed the solution will have renamed the files that go with it.
  for (const path of undisguised(choice.main) === choice.main ? [] : contents.unread.keys()) {
    if (path !== choice.main && isSourceName(undisguised(path))) await add(path, undisguised(path));
  }
  if (languageOf(main) === "c") await addIncluded(files, [...contents.unread.keys()], add);
  const all = [...warnings, ...choice.warnings];
  return { language: languageOf(main), main, files, links, warnings: all };
}

/** The sources, and other files that may be the solution. Most are read only for want of one. */
async function withMisnamed({ files, unread }: Contents): Promise<Map<string, string>> {
  const texts = new Map(files);
  const isSettled = candidatesIn(files).some(
    (main) => !posix.dirname(main).split("/").some(isSpareFolder) && !isUnwritten({ main, files }),
  );
  for (const [path, file] of unread) {
    if (isSettled && (!mentionsSolution(file.name) || path.endsWith("~"))) continue;
    const text = await readText(file);
    if (text !== undefined && candidatesIn(new Map([[path, text]])).length > 0) {
      texts.set(path, text);
    }
  }
  return texts;
}

/** By the last part of the name, in any letter case: the build decides which file is meant. */
async function addIncluded(
  files: Map<string, string>,
  unread: string[],
  add: (path: string) => Promise<void>,
): Promise<void> {
  const keyOf = (path: string): string => lastName(path).toLowerCase();
  const byName = groupBy(unread, keyOf);
  for (const text of byName.size > 0 ? files.values() : []) {
    for (const key of includesOf(text).map(keyOf)) {
      for (const path of byName.get(key) ?? []) await add(path);
      byName.delete(key);
    }
  }
}
