// The files that a source includes or imports.

import { posix } from "node:path";
import { groupBy } from "../../common/group-by.js";
import { restoredName } from "../names.js";
import { codeOnly, HASH, languageOfText } from "./blank.js";

const INCLUDE = new RegExp(
  String.raw`${HASH}include[^\S\n]*("[^"\n]{1,300}"|<[^>\n]{1,300}>)`,
  "gm",
);
const IMPORT = /\b(?:from|import|require)\s*(?:\(\s*)?(["'`] {1,300}["'`])/g;
const MODULE_EXTENSIONS = [".ts", ".mts", ".cts", ".js", ".mjs", ".cjs", ".json"];

export interface FileReference {
  /** As written, but with `/` for `\`. */
  name: string;
  /** The offsets of the name with its quotes. */
  start: number;
  end: number;
  /** It is `import()` or `require()`, which may never run. */
  isCall: boolean;
}

export function includesOf(text: string): FileReference[] {
  return text.includes("include") ? find(INCLUDE, text, codeOnly(text, "c")) : [];
}

export function importsOf(text: string): FileReference[] {
  return find(IMPORT, text, codeOnly(text, "ts"));
}

function find(pattern: RegExp, text: string, code: string): FileReference[] {
  return Array.from(code.matchAll(pattern), ({ 0: all, 1: quoted, index }) => {
    const end = index + all.length;
    const start = end - quoted!.length;
    const name = text.slice(start + 1, end - 1).replaceAll("\\", "/");
    return { name, start, end, isCall: all.includes("(") };
  });
}

/**
 * Every path that the includes or imports of a file might mean. It errs on the side of too many:
 * the compiler has the last word.
 */
export function referencesOf(path: string, text: string): string[] {
  const beside = (name: string): string => posix.join(posix.dirname(path), name);
  const included = includesOf(text).flatMap(({ name }) => [beside(name), posix.normalize(name)]);
  const imports = languageOfText(text) === "c" && !/[jt]s$/.test(path) ? [] : importsOf(text);
  const imported = imports.flatMap(({ name }) => {
    if (!name.startsWith(".")) return [];
    const stem = beside(name).replace(/\.[cm]?[jt]s$/, "");
    const stems = [stem, posix.join(stem, "index")];
    return [beside(name), ...stems.flatMap((each) => MODULE_EXTENSIONS.map((end) => each + end))];
  });
  return [...included, ...imported];
}

/**
 * Finds which of `paths` an include means. One that was written on another machine may differ in
 * letter case, or in the way to a header.
 */
export function includeFinder(paths: string[]): (name: string, from: string) => string | undefined {
  const keyOf = (path: string): string => posix.basename(path).toLowerCase();
  const byName = groupBy(paths, keyOf);
  return (name, from) => {
    const wanted = posix.join(posix.dirname(from), name);
    const namesakes = byName.get(keyOf(wanted)) ?? [];
    if (namesakes.includes(wanted)) return wanted;
    const elsewhere = /\.c$/i.test(name) ? [] : namesakes.filter((path) => path !== from);
    return (
      namesakes.find((path) => path.toLowerCase() === wanted.toLowerCase()) ??
      (elsewhere.length === 1 ? elsewhere[0] : undefined)
    );
  };
}

/**
 * `main` and whatever it leads to among `files`, in any letter case, even if saved as .txt or .cpp.
 */
export function reachableFrom(main: string, files: Map<string, string>): Set<string> {
  const loosely = new Map(
    [...files.keys()].map((path) => [restoredName(path).toLowerCase(), path]),
  );
  const findInclude = includeFinder([...files.keys()]);
  const reached = new Set([main]);
  for (const path of reached) {
    const text = files.get(path)!;
    const quoted = includesOf(text).filter(({ start }) => text[start] === '"');
    const named = referencesOf(path, text).map((name) =>
      files.has(name) ? name : loosely.get(name.toLowerCase()),
    );
    for (const next of [...named, ...quoted.map(({ name }) => findInclude(name, path))]) {
      if (next !== undefined) reached.add(next);
    }
  }
  return reached;
}
