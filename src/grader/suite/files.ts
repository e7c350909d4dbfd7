// Which files of a folder are testcases, which of them a filter chooses, and in what order.

import { statSync } from "node:fs";
import glob from "fast-glob";
import picomatch from "picomatch";
import { SetupError } from "../../common/errors.js";
import { groupBy } from "../../common/group-by.js";
import { compareNames, listSome } from "../../common/words.js";
import { OPERATIONS } from "../../core/signatures.js";
import type { Language } from "../../results/record.js";
import { groupOf } from "../../results/summary.js";

/** Groups named after an operation come first, in the order that a student builds them. */
const FIRST_GROUPS: string[] = OPERATIONS;

export function findFiles(folder: string): string[] {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw new SetupError(`There is no folder ${folder}. Point --testcases at the testcase folder.`);
  }
  return glob.sync("**/*.{ts,c,h}", {
    cwd: folder,
    ignore: ["**/{node_modules,__MACOSX}/**"],
    caseSensitiveMatch: false,
  });
}

export function languageOf(file: string): Language | undefined {
  return /\.(ts|c)$/i.exec(file)?.[1]!.toLowerCase() as Language | undefined;
}

export function isTestcase(file: string): boolean {
  return languageOf(file) !== undefined && !/(^|\/)_|\.d\.ts$/i.test(file);
}

export function nameOf(file: string): string {
  return file.replace(/\.(ts|c)$/i, "");
}

export function select(files: string[], filters: string[], folder: string): string[] {
  if (files.length === 0) {
    throw new SetupError(
      `There are no testcases in ${folder}. Add NAME.ts or NAME.c files to it (names that start ` +
        "with _ are helpers), or point --testcases at another folder.",
    );
  }
  for (const [name, same] of groupBy(files, nameOf)) {
    if (same.length === 1) continue;
    throw new SetupError(`${same.join(" and ")} would share ${name}.out. Rename one of them.`);
  }
  const wanted = filters.filter((filter) => !isExclusion(filter));
  const unwanted = filters.filter(isExclusion).map((filter) => filter.slice(1));
  const picked = files.filter((file) => wanted.length === 0 || matches(file, wanted));
  const idle = unwanted.find((filter) => !files.some((file) => matches(file, [filter])));
  if (picked.length === 0 || idle !== undefined) {
    throw new SetupError(
      `No testcase matches ${idle ?? wanted.join(" or ")}. Names look like ` +
        `${listSome(files.map(nameOf).sort(compareNames), 3)}.`,
    );
  }
  const chosen = picked.filter((file) => !matches(file, unwanted));
  if (chosen.length === 0) {
    throw new SetupError(`--filter ${filters.join(" ")} leaves no testcase. Exclude fewer.`);
  }
  return chosen.sort((a, b) => rankOf(a) - rankOf(b) || compareNames(a, b));
}

/** `!(a|b)` is a glob. */
export function isExclusion(filter: string): boolean {
  return /^!(?!\()/.test(filter);
}

/** A filter may name a testcase by its path, by its file alone, or by a folder that holds it. */
function matches(file: string, filters: string[]): boolean {
  const parts = nameOf(file).split("/");
  const names = [
    file,
    parts.at(-1)!,
    ...parts.map((_, last) => parts.slice(0, last + 1).join("/")),
  ];
  const wanted = filters.map((filter) => filter.replace(/\/$/, ""));
  const isMatch = picomatch(wanted.filter(Boolean));
  return names.some((name) => wanted.includes(name) || isMatch(name));
}

function rankOf(file: string): number {
  const rank = FIRST_GROUPS.indexOf(groupOf(file));
  return rank === -1 ? FIRST_GROUPS.length : rank;
}
