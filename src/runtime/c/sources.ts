// A C submission's text, made ready for the compiler.

import { readFileSync } from "node:fs";
import { posix } from "node:path";
import { shippedPath } from "../../common/package.js";
import { printableLine } from "../../common/printable.js";
import type { Submission } from "../../intake/submission.js";
import { diskCopyLeftOut } from "../faults.js";
import { codeOnly } from "../pasted.js";

export interface Sources {
  main: string;
  files: Map<string, string>;
  /** The other .c files that no file includes: possible helpers. */
  others: string[];
  /** For each file, the submission's own files that it includes. */
  includes: Map<string, string[]>;
  warnings: string[];
}

const DISK_LAYER = /(^|[/\\])simplefs-disk\.[ch]$/i;
const OPS_HEADER = /(^|[/\\])simplefs-ops\.h$/i;
const INCLUDE = /^([ \t]*#[ \t]*include[ \t]*)("[^"\n]{1,300}"|<simplefs-[^>\n]{1,20}>)/gim;

export function prepareSources({ main, files: submitted }: Submission): Sources {
  const paths = [...submitted.keys()].filter((path) => !/\.([cm]?[jt]s|json)$/i.test(path));
  const own = paths.filter((path) => path === main || !DISK_LAYER.test(path));
  const copies = paths.filter((path) => !own.includes(path) && !isOurs(path, submitted.get(path)!));
  const warnings = new Set(copies.map((path) => diskCopyLeftOut(printableLine(path))));
  const files = new Map<string, string>();
  const includes = new Map<string, string[]>();

  for (const path of own) {
    const found: string[] = [];
    const redirect = (line: string, directive: string, quoted: string): string => {
      const name = quoted.slice(1, -1);
      // Including the disk layer's .c file would give the solution a second disk.
      if (DISK_LAYER.test(name)) return `${directive}<simplefs-disk.h>`;
      const target = findInclude(name, path, own);
      if (target) found.push(target);
      if (target) return `${directive}"${posix.relative(posix.dirname(path), target)}"`;
      if (!OPS_HEADER.test(name)) return line;
      if (path === main) warnings.add("simplefs-ops.h is missing, so the standard one was used.");
      return `${directive}<simplefs-ops.h>`;
    };
    files.set(path, submitted.get(path)!.replace(INCLUDE, redirect));
    includes.set(path, found);
  }

  const included = new Set(withIncludes([main], includes));
  const others = own.filter((path) => /\.c$/i.test(path) && !included.has(path));
  return { main, files, others, includes, warnings: [...warnings] };
}

/** The students' kit holds our disk layer, and an untouched copy of it is nothing to warn about. */
function isOurs(path: string, text: string): boolean {
  const ours = /\.h$/i.test(path) ? ["include", "simplefs-disk.h"] : ["simplefs-disk.c"];
  return text === readFileSync(shippedPath("native", ...ours), "utf8");
}

/** An include written on another machine may differ in letter case, or in the way to a header. */
function findInclude(name: string, from: string, paths: string[]): string | undefined {
  const wanted = posix.join(posix.dirname(from), name.replaceAll("\\", "/"));
  if (paths.includes(wanted)) return wanted;
  const sameName = (path: string): boolean =>
    posix.basename(path).toLowerCase() === posix.basename(wanted).toLowerCase();
  const elsewhere = !/\.c$/i.test(name)
    ? paths.filter((path) => path !== from && sameName(path))
    : [];
  return (
    paths.find((path) => path.toLowerCase() === wanted.toLowerCase()) ??
    (elsewhere.length === 1 ? elsewhere[0] : undefined)
  );
}

export function withIncludes(roots: string[], includes: Sources["includes"]): string[] {
  const reached = new Set(roots);
  for (const path of reached) for (const next of includes.get(path) ?? []) reached.add(next);
  return [...reached];
}

const HABITS: [RegExp, string][] = [
  [/\bmain\s*\(/, "has a main function, which was ignored. Testcases bring their own."],
  [
    /\bsimplefs_(read|write)SuperBlock\b/,
    "uses the superblock directly (simplefs_readSuperBlock or simplefs_writeSuperBlock). The " +
      "handout allows only the functions in simplefs-disk.h.",
  ],
  [
    /\b(fopen|freopen|creat|popen|system)\s*\(|\bO_CREAT\b/,
    "opens a file or starts a program, which a solution cannot. What it writes to a new file, " +
      "such as a log, goes with its prints; any other such call fails.",
  ],
  [
    /\b(getchar|_?getche?|gets|scanf)\s*\(|\b(stdin|STDIN_FILENO)\b|\bread\s*\(\s*0\s*,/,
    "waits for input. There is none, so it gets end of file at once. Remove the wait.",
  ],
  [/\bDISK_FD\b/, "uses DISK_FD. The handout allows only the functions in simplefs-disk.h."],
];

/** What builds and runs here as it does in the lab, but should not be in a solution. */
export function warnAboutHabits(sources: Sources, linked: string[]): string[] {
  return withIncludes(linked, sources.includes).flatMap((path) => {
    const code = codeOnly(sources.files.get(path)!);
    return HABITS.filter(([habit]) => habit.test(code)).map(
      ([, warning]) => `${printableLine(path)} ${warning}`,
    );
  });
}
