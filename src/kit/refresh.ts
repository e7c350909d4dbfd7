// Writes a kit, or brings one up to date. A file that a person changed is never replaced or removed.

import { existsSync, lstatSync, readFileSync, realpathSync, rmdirSync, rmSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import glob from "fast-glob";
import { saveFile } from "../common/save.js";
import type { Assignment } from "../grader/assignment.js";
import { SUITE_FOLDERS } from "../grader/suite/folders.js";
import { C_TESTCASES } from "./c/testcase-program.js";
import { type Checker, CHECKER_FOLDER } from "./checker.js";
import { EARLY_CHECKER, earlyFileTest } from "./early-kits.js";
import type { Files } from "./files.js";
import { type Digests, digestOf, MANIFEST, manifestOf, readManifest } from "./manifest.js";
import { NPM_FILES, pointedAt } from "./npm-files.js";
import { requireFolder, requireNoOtherTestcases, saveWithoutReplacing } from "./save.js";
import type { Kit } from "./student-kit.js";

/** What became of the files of a kit that was there already, by their paths. */
export interface Refreshed {
  added: string[];
  updated: string[];
  removed: string[];
  /** Changed by a person, and so not replaced. */
  kept: string[];
  /** Changed or added by a person, and so not removed, though the kit does not ship them. */
  extra: string[];
  /** Those of `extra` that are a hidden testcase, its output or its C version. */
  hidden: string[];
  /** npm's files that could not be read, and so may still name the old checker. */
  unreadable: string[];
}

const TESTCASE_FOLDERS = [...Object.values(SUITE_FOLDERS), C_TESTCASES];

/** Undefined if the folder held no kit. */
export async function saveKit(
  folder: string,
  kit: Kit,
  assignment: Assignment,
): Promise<Refreshed | undefined> {
  requireFolder(folder);
  const written = readManifest(folder);
  const isKit = written !== undefined || existsSync(join(folder, EARLY_CHECKER));
  // Where the kit's testcases are the suite itself, removing a hidden one would lose it.
  if (!isKit || holdsSuite(folder, assignment)) requireNoOtherTestcases(folder, kit.files);
  if (isKit) return refresh(folder, kit, assignment, written);
  await saveWithoutReplacing(folder, {
    ...kit.files,
    [MANIFEST]: manifestOf(digestsOf(kit.files)),
  });
  return undefined;
}

async function refresh(
  folder: string,
  { files, checker }: Kit,
  assignment: Assignment,
  written: Digests | undefined,
): Promise<Refreshed> {
  const isFromEarlyKit = earlyFileTest(assignment, files);
  const isUnchanged = (path: string, found: Buffer | undefined): boolean =>
    found !== undefined &&
    (written ? written.get(path) === digestOf(path, found) : isFromEarlyKit(path, found));
  const done: Omit<Refreshed, "hidden" | "unreadable"> = {
    added: [],
    updated: [],
    removed: [],
    kept: [],
    extra: [],
  };
  const digests = digestsOf(files);

  for (const [path, contents] of Object.entries(files)) {
    const found = ownFile(folder, path);
    if (found && digestOf(path, found) === digests.get(path)) continue;
    const fate = !isThere(folder, path) ? "added" : isUnchanged(path, found) ? "updated" : "kept";
    if (fate !== "kept") await saveFile(join(folder, path), contents);
    done[fate].push(path);
  }

  for (const path of formerPaths(folder, written).filter((each) => !Object.hasOwn(files, each))) {
    if (isUnchanged(path, ownFile(folder, path))) {
      removeFile(folder, path);
      done.removed.push(path);
    } else if (written?.has(path) || TESTCASE_FOLDERS.includes(path.split("/")[0]!)) {
      done.extra.push(path);
    }
  }

  // A person who undoes their change has the file as it was written, and gets the new one next time.
  for (const path of [...done.kept, ...done.extra]) {
    if (written?.has(path)) digests.set(path, written.get(path)!);
  }
  const unreadable = await pointNpmAt(checker, folder, done.updated);
  // Last, so that a refresh which was cut short can be run again.
  await saveFile(join(folder, MANIFEST), manifestOf(digests));
  return { ...done, hidden: done.extra.filter((path) => isHidden(path, assignment)), unreadable };
}

/** Adds the files that it changes to `updated`, and returns those that it cannot read. */
async function pointNpmAt(checker: Checker, folder: string, updated: string[]): Promise<string[]> {
  const unreadable: string[] = [];
  for (const path of NPM_FILES.filter((each) => isThere(folder, each))) {
    const found = ownFile(folder, path);
    const pointed = found && pointedAt(checker, found);
    if (pointed === undefined) unreadable.push(path);
    else if (pointed !== String(found)) {
      await saveFile(join(folder, path), pointed);
      updated.push(path);
    }
  }
  return unreadable;
}

/** Every file that an earlier kit may have put there, and every testcase. */
function formerPaths(folder: string, written: Digests | undefined): string[] {
  const patterns = TESTCASE_FOLDERS.map((name) => `${name}/**`);
  if (!written) patterns.push("*", `${CHECKER_FOLDER}/*`);
  const found = glob.sync(patterns, { cwd: folder, suppressErrors: true });
  const listed = [...(written?.keys() ?? [])].filter((path) => isThere(folder, path));
  return [...new Set([...found, ...listed])].sort();
}

function digestsOf(files: Files): Digests {
  return new Map(Object.entries(files).map(([path, contents]) => [path, digestOf(path, contents)]));
}

function isThere(folder: string, path: string): boolean {
  return lstatSync(join(folder, path), { throwIfNoEntry: false }) !== undefined;
}

/** Undefined for a link, and for a path that leads out of the folder: the kit has neither. */
function ownFile(folder: string, path: string): Buffer | undefined {
  const full = join(realpathSync(folder), path);
  const isFile = lstatSync(full, { throwIfNoEntry: false })?.isFile();
  return isFile && realpathSync(full) === full && isWithin(folder, full)
    ? readFileSync(full)
    : undefined;
}

function isWithin(folder: string, path: string): boolean {
  return relative(realpathSync(folder), realpathSync(path)).split(sep)[0] !== "..";
}

function holdsSuite(folder: string, { suite }: Assignment): boolean {
  const own = join(folder, SUITE_FOLDERS.testcases);
  return existsSync(own) && isWithin(own, suite.folders.testcases);
}

/** With the folders that it leaves empty, since their names may tell of a hidden testcase. */
function removeFile(folder: string, path: string): void {
  rmSync(join(folder, path));
  try {
    for (let parent = dirname(path); parent !== "."; parent = dirname(parent)) {
      rmdirSync(join(folder, parent));
    }
  } catch {
    // That folder holds other files.
  }
}

function isHidden(path: string, { suite }: Assignment): boolean {
  const name = path.replace(/^[^/]*\/|\.\w+$/g, "");
  return suite.testcases.some((testcase) => testcase.hidden && testcase.name === name);
}
