import { posix } from "node:path";
import { undisguised } from "./names.js";

const INCLUDE = /^[ \t]*#[ \t]*include[ \t]*["<]([^">\n]+)/gm;
const IMPORT = /\b(?:from|import|require)\s*(?:\(\s*)?["'`](\.[^"'`\n]*)/g;
const MODULE_EXTENSIONS = [".ts", ".mts", ".cts", ".js", ".mjs", ".cjs", ".json"];

/**
 * Every path that the includes or imports of a file might mean. It errs on the side of too many:
 * the compiler has the last word.
 */
export function referencesOf(path: string, text: string): string[] {
  const beside = (name: string): string => posix.join(posix.dirname(path), name);
  const included = includesOf(text).flatMap((name) => [beside(name), posix.normalize(name)]);
  const imported = [...text.matchAll(IMPORT)].flatMap(([, name]) => {
    const stem = beside(name!).replace(/\.[cm]?[jt]s$/, "");
    const stems = [stem, posix.join(stem, "index")];
    return [beside(name!), ...stems.flatMap((each) => MODULE_EXTENSIONS.map((end) => each + end))];
  });
  return [...included, ...imported];
}

export function includesOf(text: string): string[] {
  return [...text.matchAll(INCLUDE)].map(([, name]) => name!.replaceAll("\\", "/"));
}

/** `main` and whatever it leads to among `files`, in any letter case and any disguise. */
export function reachableFrom(main: string, files: Map<string, string>): Set<string> {
  const loosely = new Map([...files.keys()].map((path) => [undisguised(path).toLowerCase(), path]));
  const reached = new Set([main]);
  for (const path of reached) {
    for (const name of referencesOf(path, files.get(path)!)) {
      const next = files.has(name) ? name : loosely.get(name.toLowerCase());
      if (next !== undefined) reached.add(next);
    }
  }
  return reached;
}
