// Makes a submission of what a folder holds: the solution under a name that builds, and its files.

import { posix } from "node:path";
import { groupBy } from "../common/group-by.js";
import { listSome } from "../common/words.js";
import { buildName, candidatesIn, chooseSolution, languageOfPath } from "./choose.js";
import { type Budget, LIMITS, type Unusable } from "./limits.js";
import { isProgramName, isSourceName, isBackupOrBuildFolder, baseName } from "./names.js";
import { mentionsSolution, restoredName } from "./names.js";
import { includesOf } from "./code/references.js";
import { type FolderContents, readText, SOURCE_LIMIT } from "./sources.js";
import { isUnwritten } from "./starter.js";
import type { Submission } from "./submission.js";
import type { FileNode } from "./tree.js";

/** Undefined if there is no solution. Warnings that apply even then are added to `warnings`. */
export async function assemble(
  contents: FolderContents,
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

  const otherVersions = new Set(
    choice.otherVersions.filter((path) => isProgramName(restoredName(path))),
  );
  const files = new Map([...contents.files].filter(([path]) => !otherVersions.has(path)));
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
    if (text === undefined) return;
    budget.spend("sourceBytes", text.length);
    files.set(name, text);
  };
  // Whatever renamed the solution will have renamed the files that go with it.
  for (const path of restoredName(choice.main) === choice.main ? [] : contents.unread.keys()) {
    const isHelper = path !== choice.main && !otherVersions.has(path);
    if (isHelper && isSourceName(restoredName(path))) await add(path, restoredName(path));
  }
  if (languageOfPath(main) === "c") await addIncluded(files, [...contents.unread.keys()], add);
  const all = [...warnings, ...choice.warnings];
  return { language: languageOfPath(main), main, files, links, warnings: all };
}

/**
 * The source files, and any misnamed file that holds a solution. Unless its name suggests a
 * solution, such a file is read only if the sources hold no written one.
 */
async function withMisnamed({ files, unread }: FolderContents): Promise<Map<string, string>> {
  const texts = new Map(files);
  const isSettled = candidatesIn(files).some(
    (main) =>
      !posix.dirname(main).split("/").some(isBackupOrBuildFolder) && !isUnwritten(files.get(main)!),
  );
  let allowance = LIMITS.sourceBytes;
  let failure: Unusable | undefined;
  const likelyFirst = [...unread].sort(([, a], [, b]) => Number(isLikely(b)) - Number(isLikely(a)));
  for (const [path, file] of likelyFirst) {
    if (isSettled && !isLikely(file)) break;
    if (file.size() > Math.min(allowance, LIMITS.sourceFileBytes)) continue;
    allowance -= file.size();
    const text = await readText(file, (error) => (failure ??= error));
    if (text !== undefined && candidatesIn(new Map([[path, text]])).length > 0) {
      texts.set(path, text);
    }
  }
  // The solution may be the file that is damaged or locked.
  if (failure && candidatesIn(texts).length === 0) throw failure;
  return texts;
}

function isLikely({ name }: FileNode): boolean {
  return mentionsSolution(name) && !name.endsWith("~");
}

/** Adds every file whose base name is included, in any letter case. The build picks among them. */
async function addIncluded(
  files: Map<string, string>,
  unread: string[],
  add: (path: string) => Promise<void>,
): Promise<void> {
  const keyOf = (path: string): string => baseName(path).toLowerCase();
  const byName = groupBy(unread, keyOf);
  for (const text of byName.size > 0 ? files.values() : []) {
    for (const key of includesOf(text).map(({ name }) => keyOf(name))) {
      for (const path of byName.get(key) ?? []) await add(path);
      byName.delete(key);
    }
  }
}
