// Tells from names alone whether a folder is one student's or holds a class.

import type { DownloadReader } from "./found.js";
import { LIMITS } from "./limits.js";
import { isArchiveName, isProgramName, isSolutionName, isBackupOrBuildFolder } from "./names.js";
import { looksLikeRollNumber, parseName, restoredName } from "./names.js";
import { childrenOf, type FolderNode, type Node } from "./tree.js";

const LAB_FILE = /^simplefs-disk\.|^testcase\d*\.|\.config\./i;
const SHEET = /\.(csv|tsv|xlsx?|ods)$/i;

export function hasRollNumberName({ name, kind }: Node): boolean {
  const { stem, asCopy } = parseName(name, kind);
  return looksLikeRollNumber(stem) || looksLikeRollNumber(asCopy?.stem ?? "");
}

/** A solution at the top, or in `src`. */
export function holdsOwnSolution(folder: FolderNode): boolean {
  return childrenOf(folder).some((node) =>
    node.kind === "folder"
      ? node.name === "src" && holdsOwnSolution(node)
      : isSolutionName(restoredName(node.name)),
  );
}

/** Whether an entry of a class folder could be gradable. */
export function looksLikeWork({ name, kind }: Node): boolean {
  return (
    kind === "folder" ||
    isArchiveName(name) ||
    (isProgramName(restoredName(name)) && !LAB_FILE.test(name))
  );
}

/** Whether a file that cannot be graded is still some student's, such as 12345678.pdf. */
export function namesStudent({ name, kind }: Node): boolean {
  const words = parseName(name, kind).stem.split(/[\s_.-]+/);
  return !SHEET.test(name) && words.some(looksLikeRollNumber);
}

/**
 * The names that lead down to a class, if there is good evidence of one in `folder`.
 * With `needsRollNumbers`, only roll numbers or a site's download count as evidence, so that a
 * student's own subfolders cannot pass for classmates.
 */
export function pathToClass(
  folder: FolderNode,
  needsRollNumbers: boolean,
  readers: DownloadReader[],
): string[] | undefined {
  const children = childrenOf(folder);
  const isOwn = holdsOwnSolution(folder);
  if (isOwn && hasRollNumberName(folder)) return undefined;
  if (readers.some((reader) => reader.isDownload(children, isOwn))) return [];

  const work = children.filter(looksLikeWork);
  const rollNumbers = work.filter(hasRollNumberName).map(({ name, kind }) => parseName(name, kind));
  if (new Set(rollNumbers.map(({ stem, asCopy }) => asCopy?.stem ?? stem)).size > 1) return [];
  if (hasRollNumberName(folder)) return undefined;

  const [only] = work;
  if (work.length === 1 && only?.kind === "folder") {
    const below = pathToClass(only, needsRollNumbers, readers);
    return below && [only.name, ...below];
  }
  // A student's own folder may well hold an archive or two: the kit's, and the one to hand in.
  return !needsRollNumbers && holdsSubmissions(work, isOwn ? 3 : 2) ? [] : undefined;
}

export function holdsSubmissions(nodes: Node[], enough: number): boolean {
  let count = 0;
  return nodes.some((node) => isSubmission(node) && ++count >= enough);
}

function isSubmission(node: Node): boolean {
  if (node.kind !== "folder") return isArchiveName(node.name) || hasRollNumberName(node);
  return node.name !== "src" && !isBackupOrBuildFolder(node.name) && holdsWork(node, 0);
}

function holdsWork(folder: FolderNode, depth: number): boolean {
  return childrenOf(folder).some((node) =>
    node.kind === "folder"
      ? depth < LIMITS.folderDepth && holdsWork(node, depth + 1)
      : isSolutionName(restoredName(node.name)) || isArchiveName(node.name),
  );
}
