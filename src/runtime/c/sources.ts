// A C submission's text, made ready for the compiler.

import { readFileSync } from "node:fs";
import { posix } from "node:path";
import { shippedPath } from "../../common/package.js";
import { printableLine } from "../../common/printable.js";
import { codeOnly } from "../../intake/code/blank.js";
import type { OwnDiskHeader } from "../../intake/code/disk-header.js";
import { definesMain } from "../../intake/code/functions.js";
import { mistypedHandleArray } from "../../intake/code/handle-array.js";
import { includeFinder, includesOf } from "../../intake/code/references.js";
import type { Submission } from "../../intake/submission.js";
import { diskCopyLeftOut } from "../halts.js";
import { diskHeaderWarning, standInsFor } from "./own-header.js";

export interface Sources {
  main: string;
  files: Map<string, string>;
  /** For each file, the submission's own files that it includes. */
  includes: Map<string, string[]>;
  /** What to include for the disk layer, from the root. */
  diskHeader: string;
  /** The student's own simplefs-disk.c, which is never built. */
  diskSource?: string;
  warnings: string[];
}

const DISK_LAYER = /(^|\/)simplefs-disk\.[ch]$/i;
const OPS_HEADER = /(^|\/)simplefs-ops\.h$/i;

/** With `header`, what the student added to it is read wherever our simplefs-disk.h is. */
export function prepareSources(
  { main, files: submitted }: Submission,
  header?: OwnDiskHeader,
): Sources {
  const paths = [...submitted.keys()].filter((path) => !/\.([cm]?[jt]s|json)$/i.test(path));
  const own = paths.filter((path) => path === main || !DISK_LAYER.test(path));
  const copies = paths.filter((path) => !own.includes(path) && !isOurs(path, submitted.get(path)!));
  const warnings = new Set(
    copies.map((path) =>
      path === header?.path ? diskHeaderWarning(header) : diskCopyLeftOut(printableLine(path)),
    ),
  );
  const findInclude = includeFinder(own);
  const standIns = header && standInsFor(header);
  const files = new Map<string, string>();
  const includes = new Map<string, string[]>();

  const redirected = (path: string, text: string): string => {
    const found: string[] = [];
    includes.set(path, found);
    const quoted = (target: string): string => `"${posix.relative(posix.dirname(path), target)}"`;
    const ours = (which: "disk" | "ops"): string => {
      if (!standIns) return `<simplefs-${which}.h>`;
      found.push(header.path);
      return quoted(standIns.paths[which]);
    };
    return replaceIncludes(text, (name) => {
      // Including the disk layer's .c file would give the solution a second disk.
      if (DISK_LAYER.test(name)) return ours("disk");
      const target = findInclude(name, path);
      if (target) found.push(target);
      if (target) return quoted(target);
      if (!OPS_HEADER.test(name)) return undefined;
      if (path === main) warnings.add("simplefs-ops.h is missing, so the standard one was used.");
      return ours("ops");
    });
  };
  for (const path of own) files.set(path, redirected(path, submitted.get(path)!));
  if (standIns) {
    const made = standIns.files(redirected(header.path, header.additions));
    for (const [path, text] of made) files.set(path, text);
    // Nothing includes it, but the compiler quotes its lines.
    files.set(header.path, submitted.get(header.path)!);
  }

  return {
    main,
    files,
    includes,
    diskHeader: standIns ? `./${standIns.paths.disk}` : "simplefs-disk.h",
    diskSource: submitted.get(copies.find((path) => /\.c$/i.test(path))!),
    warnings: [...warnings],
  };
}

/** `replace` gives a name in its quotes, or nothing to leave it. It sees no system header. */
function replaceIncludes(text: string, replace: (name: string) => string | undefined): string {
  const parts: string[] = [];
  let from = 0;
  for (const { name, start, end } of includesOf(text)) {
    const isSystem = text[start] === "<" && !/^simplefs-/i.test(name);
    parts.push(text.slice(from, start), (!isSystem && replace(name)) || text.slice(start, end));
    from = end;
  }
  return parts.join("") + text.slice(from);
}

/** The students' kit holds our disk layer, and an untouched copy of it is nothing to warn about. */
function isOurs(path: string, text: string): boolean {
  const ours = /\.h$/i.test(path) ? ["include", "simplefs-disk.h"] : ["simplefs-disk.c"];
  return text === readFileSync(shippedPath("native", ...ours), "utf8");
}

export function withIncludes(roots: string[], includes: Sources["includes"]): string[] {
  const reached = new Set(roots);
  for (const path of reached) for (const next of includes.get(path) ?? []) reached.add(next);
  return [...reached];
}

const HAS_MAIN = "has a main function, which was ignored. Testcases bring their own.";
const MISTYPED_HANDLES =
  "file_handle_array is declared with another type than the disk layer gives it. " +
  "The compiler cannot see that, and every use of it reads the wrong memory. Declare it as " +
  '"extern struct filehandle_t file_handle_array[MAX_OPEN_FILES];".';
const HABITS: [RegExp, string][] = [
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
  const paths = withIncludes(linked, sources.includes);
  const texts = paths.map((path) => sources.files.get(path)!);
  const mistyped = paths.flatMap((path, at) => {
    const line = mistypedHandleArray(texts[at]!, texts);
    return line ? `${printableLine(path)}:${line}: ${MISTYPED_HANDLES}` : [];
  });
  const habits = paths.flatMap((path) => {
    const text = sources.files.get(path)!;
    const code = codeOnly(text, "c");
    const found = HABITS.filter(([habit]) => habit.test(code)).map(([, warning]) => warning);
    return [...(definesMain(text) ? [HAS_MAIN] : []), ...found].map(
      (warning) => `${printableLine(path)} ${warning}`,
    );
  });
  return [...mistyped, ...habits];
}
