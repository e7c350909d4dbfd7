// Finds the markers' files, and those that look like them but are not read.

import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { messageOf, SetupError } from "../common/errors.js";
import { printableLine } from "../common/printable.js";
import { compareNames } from "../common/words.js";
import type { Entry } from "../intake/submission.js";
import { LOCK_FILE, MARKS_FOLDER, RECORD_FILE } from "./names.js";

const READ = /\.(csv|xlsx)$/i;
const NO_MARKS = /^(readme(\..*)?|thumbs\.db|desktop\.ini|__macosx)$/i;
/** How the class report names a marker's file, and how a person might. */
const STRAY = /^marks\b.*\.(csv|xlsx)$/i;

export interface MarksFolder {
  path: string;
  files: string[];
  /** Whether it is also an `--out` folder. */
  holdsResults: boolean;
}

export interface FoundMarks {
  folder?: MarksFolder;
  warnings: string[];
}

/**
 * The folder is the first in `courseFolders` that has a marker's file, or else the first. Marks in
 * `out` are only warned of.
 */
export function findMarks(courseFolders: string[], out = "."): FoundMarks {
  const foldersIn = (places: string[]): MarksFolder[] =>
    distinctFolders(places.map((place) => join(place, MARKS_FOLDER))).map(describe);
  const candidates = foldersIn(courseFolders);
  const folder = candidates.find(({ files }) => files.length > 0) ?? candidates[0];
  const places = distinctFolders([...courseFolders, out]);
  const unread = [
    ...foldersIn(places).flatMap(({ path, holdsResults }) => (holdsResults ? [] : entriesOf(path))),
    ...places.flatMap((place) => entriesOf(place, STRAY)),
  ].filter((path) => !folder?.files.includes(path));
  const home = folder?.path ?? join(courseFolders[0]!, MARKS_FOLDER);
  const warnings = unread.map((path) =>
    printableLine(
      `Warning: ${path} is not read. If it holds marks, save it as CSV or .xlsx, directly in ${home}.`,
    ),
  );
  return { folder, warnings };
}

/** If the class is the working folder, the markers' folder lies among the students'. */
export function withoutMarks(entries: Entry[], { folder }: FoundMarks): Entry[] {
  if (!folder?.files.length) return entries;
  return entries.filter(({ source }) => resolve(source) !== resolve(folder.path));
}

function describe(path: string): MarksFolder {
  return { path, files: entriesOf(path, READ), holdsResults: existsSync(join(path, RECORD_FILE)) };
}

function distinctFolders(paths: string[]): string[] {
  const isFolder = (path: string): boolean => existsSync(path) && statSync(path).isDirectory();
  const folders = paths.filter(isFolder);
  const real = folders.map((path) => realpathSync(path));
  return folders.filter((_, at) => real.indexOf(real[at]!) === at);
}

function entriesOf(folder: string, pattern = /./): string[] {
  try {
    return readdirSync(folder)
      .filter((name) => pattern.test(name) && !LOCK_FILE.test(name) && !NO_MARKS.test(name))
      .sort(compareNames)
      .map((name) => join(folder, name));
  } catch (error) {
    // A search for stray files must not stop the grading.
    if (pattern === STRAY) return [];
    throw new SetupError(
      `Could not look for marks in ${folder} (${messageOf(error)}). Make it readable.`,
    );
  }
}
