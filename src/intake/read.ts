// From one student's file, folder or archive to the solution in it.

import { printableLine } from "../common/printable.js";
import { listSome } from "../common/words.js";
import { formatOf, REPACK } from "./archive/format.js";
import { openArchive } from "./archive/index.js";
import { assemble } from "./assemble.js";
import { buildName, candidatesIn, languageOfPath, tooManySolutions } from "./choose.js";
import { Budget, checkFolderDepth, checkNesting, Unusable } from "./limits.js";
import { isArchiveName, isProgramName, isSolutionName, baseName } from "./names.js";
import { looksLikeRollNumber, parseName } from "./names.js";
import { addNeighbours } from "./neighbours.js";
import { findRoot } from "./root.js";
import { type FolderContents, readContents, readSource, solutionTooLarge } from "./sources.js";
import { isStarter, preferWritten, STARTER_DOES_NOT_COUNT } from "./starter.js";
import type { Rejection, Submission } from "./submission.js";
import type { FileNode, FolderNode, Node } from "./tree.js";

export interface Origin {
  node: Node;
  /** The folder around a file that was named on the command line. */
  neighbours?: FolderNode;
  /** The node is the set of files that one student uploaded to a course site. */
  isUpload?: boolean;
}

/** The state of reading one submission, at one depth of archives. */
interface ReadState {
  budget: Budget;
  nesting: number;
  warnings: string[];
}

export async function readSubmission(origin: Origin): Promise<Submission | Rejection> {
  const state: ReadState = { budget: new Budget(), nesting: 0, warnings: [] };
  try {
    const submission = await readOrigin(origin, state);
    if (isStarter(submission)) {
      submission.warnings.unshift(
        `${submission.main} is the starter: none of its operations is written yet. ` +
          "If the work is in another file, submit that.",
      );
    }
    return { ...submission, warnings: submission.warnings.map(printableLine) };
  } catch (error) {
    if (!(error instanceof Unusable)) throw error;
    return { reason: printableLine(error.message), warnings: state.warnings.map(printableLine) };
  }
}

async function readOrigin(origin: Origin, state: ReadState): Promise<Submission> {
  const { node, neighbours, isUpload } = origin;
  if (node.kind === "folder") {
    return isUpload ? readUploads(node, state) : readFolder(node, state);
  }
  if (node.kind !== "file") throw notFollowed(node.name, node.kind);
  const isPacked = isArchiveName(node.name) || (await formatOf(node)) !== undefined;
  const submission = isPacked ? undefined : await readLooseFile(node);
  if (!submission) return readArchive(node, state);
  if (neighbours) await addNeighbours(submission, neighbours);
  return submission;
}

/** Undefined if the file is not source at all. */
async function readLooseFile(file: FileNode): Promise<Submission | undefined> {
  const text = await readSource(file);
  if (!isProgramName(file.name) && candidatesIn(new Map([[file.name, text ?? ""]])).length === 0) {
    return undefined;
  }
  if (text === undefined) throw solutionTooLarge(file.name);
  const main = buildName(file.name, text);
  const files = new Map([[main, text]]);
  return { language: languageOfPath(main), main, files, links: [], warnings: [] };
}

/** `warnsOfSubfolder` is false where a warning about the layout would only repeat another. */
async function readFolder(
  folder: FolderNode,
  state: ReadState,
  warnsOfSubfolder = true,
): Promise<Submission> {
  const contents = await readContents(folder, state.budget, state.nesting > 0);
  const loose = await assemble(contents, state.budget, state.warnings);
  const isWritten = loose && !isStarter(loose) && loose.files.get(loose.main)!.trim() !== "";
  const [path, submission] = isWritten
    ? [loose.main, loose]
    : await pickAmongArchives(contents, state, loose);
  const isClone = folder.list().some((child) => child.name === ".git");
  if (submission !== loose) submission.warnings.push(`The solution was found inside ${path}.`);
  else if (warnsOfSubfolder && !isClone && !/^(src\/)?[^/]+$/.test(path)) {
    submission.warnings.push(`Graded ${path}, which should not be in a subfolder.`);
  }
  return submission;
}

async function readArchive(file: FileNode, outer: ReadState): Promise<Submission> {
  const state = { ...outer, nesting: outer.nesting + 1 };
  checkNesting(state.nesting);
  const archive = await openArchive(file, state.budget);
  state.warnings.push(...archive.warnings);
  const { root, wrappers } = await findRoot(archive.root);
  checkFolderDepth(wrappers.length);
  const submission = await readFolder(root, state, !archive.hasOutsidePaths);
  if (archive.hasOutsidePaths) return submission;

  const { stem, asCopy } = parseName(file.name);
  const [top] = wrappers;
  const warn = (problem: string): number => submission.warnings.push(`${file.name} ${problem}.`);
  if (top === undefined) warn("should hold one folder, named as it is, with the files in that");
  else if (wrappers.length > 1) warn(`has its files in ${wrappers.join("/")}/, not in one folder`);
  else if (top !== stem && top !== asCopy?.stem) warn(`holds a folder with another name, ${top}/`);
  return submission;
}

/** On a course site an archive is the ordinary form, and is as good as any loose file beside it. */
async function readUploads(uploads: FolderNode, state: ReadState): Promise<Submission> {
  const [only, ...more] = uploads.list();
  if (!only) {
    throw new Unusable("No file was uploaded. Upload the archive itself, not text or a link.");
  }
  if (only.kind === "file" && more.length === 0) return readOrigin({ node: only }, state);
  const contents = await readContents(uploads, state.budget, false);
  const loose = await assemble(contents, state.budget, state.warnings);
  return pickAmongArchives(contents, state, loose).then(([, submission]) => submission);
}

async function pickAmongArchives(
  contents: FolderContents,
  state: ReadState,
  loose?: Submission,
): Promise<[path: string, submission: Submission]> {
  const found = new Map(loose ? [[loose.main, loose]] : []);
  const failures: string[] = [];
  for (const [path, file] of contents.archives) {
    try {
      found.set(path, await readArchive(file, { ...state, warnings: [...state.warnings] }));
    } catch (error) {
      if (!(error instanceof Unusable)) throw error;
      failures.push(`${path}: ${error.message}`);
    }
  }
  if (found.size === 0) throw failures[0] ? new Unusable(failures[0]) : noSolution(contents);

  const textOf = (path: string): string => found.get(path)!.files.get(found.get(path)!.main)!;
  const paths = preferWritten([...found.keys()], textOf);
  const isAlike = new Set(paths.map(textOf)).size === 1;
  const chosen = paths.every((path) => isStarter(found.get(path)!))
    ? paths[0]
    : (latestCopy(paths) ?? (isAlike ? paths.at(-1) : undefined));
  if (chosen === undefined) throw tooManySolutions(paths);
  const submission = found.get(chosen)!;
  submission.warnings.push(...failures.slice(0, 5).map((failure) => `Left out ${failure}`));
  const passOver = (others: string[], reason: string): void => {
    if (others.length === 0) return;
    submission.warnings.push(`Graded ${chosen} and not ${listSome(others)}: ${reason}.`);
  };
  passOver(
    [...found.keys()].filter((path) => !paths.includes(path)),
    STARTER_DOES_NOT_COUNT,
  );
  if (!isStarter(submission)) {
    const reason = isAlike ? "the solution is the same" : "the latest copy counts";
    passOver(
      paths.filter((path) => path !== chosen),
      reason,
    );
  }
  return [chosen, submission];
}

/** Of `X.zip` and `X (1).zip`, the second. Undefined unless all are numbered copies of one name. */
function latestCopy(paths: string[]): string | undefined {
  const copies = paths.map((path) => {
    const { asCopy, ...name } = parseName(path);
    return { path, ...(asCopy && looksLikeRollNumber(asCopy.stem) ? asCopy : name) };
  });
  const [latest, ...earlier] = copies.sort((a, b) => b.copy - a.copy);
  const isLatest = earlier.every(({ stem, copy }) => stem === latest!.stem && copy < latest!.copy);
  return isLatest ? latest!.path : undefined;
}

function noSolution(contents: FolderContents): Unusable {
  const { files, unread, others, oversized, links, ignored } = contents;
  const link = links.find((path) => isSolutionName(baseName(path)));
  if (link) return notFollowed(link, "link");
  const held = [...files.keys(), ...unread.keys(), ...others, ...oversized, ...links, ...ignored];
  return new Unusable(
    "There is no simplefs-ops.c or simplefs-ops.ts in it: " +
      `${held.length > 0 ? `it holds ${listSome(held)}` : "it is empty"}. ` +
      "Add the solution under that name.",
  );
}

function notFollowed(name: string, kind: "link" | "device"): Unusable {
  return kind === "link"
    ? new Unusable(`${name} is a link, and links are never followed. Put a copy in its place.`)
    : new Unusable(`${name} is a device or a pipe, not a file or a folder. ${REPACK}`);
}
