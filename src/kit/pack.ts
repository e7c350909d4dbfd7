// The archive that the handout asks for: ROLL.tar.gz, with the solution's own sources in ROLL/.

import { readFileSync, statSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import { decodeLines } from "../common/decode.js";
import { SetupError } from "../common/errors.js";
import { functionName } from "../core/signatures.js";
import type { Settings } from "../grader/settings.js";
import { withTooling, withSolution } from "../grader/solution/unscored.js";
import { solutionFiles } from "../intake/code/helpers.js";
import { isArchiveName } from "../intake/names.js";
import type { Submission } from "../intake/submission.js";
import { labOf } from "../oracle/lab.js";
import type { Files } from "./files.js";

export function requireRollNumber(roll: string): void {
  if (/^[\p{L}\p{N}]([\p{L}\p{N}._-]{0,62}[\p{L}\p{N}])?$/u.test(roll) && !isArchiveName(roll))
    return;
  throw new SetupError(
    `"${roll}" is no roll number. Give yours, such as 12345678: letters and digits, with no ` +
      'extension, and nothing but "-", "_" or "." between them.',
  );
}

/** Builds the solution that was read from `source`, and picks out the files that it is made of. */
export async function sourcesToPack(
  submission: Submission,
  source: string,
  settings: Settings,
): Promise<{ files: Files; warnings: string[] }> {
  const { language, main, files } = submission;
  const { sources, warnings } = await withTooling(settings, undefined, (tooling) =>
    withSolution(submission, tooling, (build) => Promise.resolve(build)),
  );
  // The build may do without a module that holds only types, or a header.
  const header = posix.join(posix.dirname(main), "simplefs-ops.h");
  const unbuilt = [...solutionFiles(submission).keys()].filter((path) => !/\.c$/i.test(path));
  const paths = [
    ...new Set([
      ...sources,
      ...unbuilt,
      ...(language === "c" && files.has(header) ? [header] : []),
    ]),
  ];
  const start = sharedFolder(paths).length;
  const entries = paths
    .sort()
    .map((path) => [path.slice(start), asSaved(source, path, files.get(path)!)] as const);
  const code = paths.filter((path) => !/\.h$/i.test(path)).map((path) => files.get(path));
  return {
    files: Object.fromEntries(entries),
    warnings: [
      ...submission.warnings,
      ...warnings,
      ...missingOperations(code.join("\n"), settings),
    ],
  };
}

/** The student's own bytes where they are on the disk: decoding may have guessed a code page. */
function asSaved(source: string, path: string, text: string): string | Buffer {
  const file = join(statSync(source).isDirectory() ? source : dirname(source), path);
  const bytes = statSync(file, { throwIfNoEntry: false })?.isFile() && readFileSync(file);
  return bytes && decodeLines(bytes) === text ? bytes : text;
}

/** Warns of operations that the code never names, since even an empty file builds. */
function missingOperations(code: string, { lab }: Settings): string[] {
  const missing = labOf(lab)
    .operations.map(functionName)
    .filter((name) => !code.includes(name));
  return missing.length > 0 ? [`The solution has no ${missing.join(", ")}.`] : [];
}

/** The deepest folder that holds all the paths, with its last slash, or "" if there is none. */
function sharedFolder(paths: string[]): string {
  let folder = paths[0]!;
  do folder = folder.replace(/[^/]*\/?$/, "");
  while (!paths.every((path) => path.startsWith(folder)));
  return folder;
}
