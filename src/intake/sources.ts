// Reads source files into memory, within the limits.

import { decodeLines } from "../common/decode.js";
import { hasReproMark } from "../common/repro-mark.js";
import { type Budget, checkFolderDepth, LIMITS, megabytes, Unusable } from "./limits.js";
import { isArchiveName, isJunk, isSolutionName, isSourceName, mayBeSource } from "./names.js";
import { childrenOf, type FileNode, type FolderNode, readUpTo } from "./tree.js";

export const SOURCE_LIMIT = `the limit of ${megabytes(LIMITS.sourceFileBytes)} for a source file`;

/** What a folder holds, by path from it. */
export interface FolderContents {
  files: Map<string, string>;
  links: string[];
  archives: Map<string, FileNode>;
  /** Source files past the limit, which were left out. */
  oversized: string[];
  /** Files of other names, any of which may be a solution or be included by one. */
  unread: Map<string, FileNode>;
  /** The rest, to show a student what they sent instead of a solution. */
  others: string[];
  /** Junk and empty folders, which are shown with `others`. */
  ignored: string[];
}

/** Undefined if the file is past the limit. */
export async function readSource(file: FileNode): Promise<string | undefined> {
  if (file.size() > LIMITS.sourceFileBytes) return undefined;
  const bytes = await readUpTo(file.stream(), LIMITS.sourceFileBytes);
  return bytes && decodeLines(bytes);
}

/** For a file that nothing says is a source. Undefined if it is not text, or cannot be had. */
export async function readText(
  file: FileNode,
  onFailure?: (error: Unusable) => unknown,
): Promise<string | undefined> {
  const text = await readSource(file).catch((error: unknown) => {
    if (!(error instanceof Unusable)) throw error;
    onFailure?.(error);
  });
  if (text === undefined) return undefined;
  // A stray NUL does not make a binary file.
  const nuls = text.length - text.replaceAll("\0", "").length;
  return nuls > text.length / 100 ? undefined : text;
}

export function solutionTooLarge(path: string): Unusable {
  return new Unusable(`${path} is past ${SOURCE_LIMIT}. Submit the source itself, with no data.`);
}

/** `isCounted` says that the entries were counted already, as their archive was opened. */
export async function readContents(
  root: FolderNode,
  budget: Budget,
  isCounted: boolean,
): Promise<FolderContents> {
  const found: FolderContents = {
    files: new Map(),
    links: [],
    archives: new Map(),
    oversized: [],
    unread: new Map(),
    others: [],
    ignored: [],
  };
  // Everything is listed before anything is read, so that a refusal comes early.
  const sources = new Map<string, FileNode>();
  const visit = (folder: FolderNode, prefix: string, depth: number): void => {
    checkFolderDepth(depth);
    const all = folder.list();
    const children = childrenOf({ ...folder, list: () => all });
    const junk = [...(folder.ignored ?? all.map(({ name }) => name).filter(isJunk))];
    for (const name of junk) found.ignored.push(`${prefix}${name} (ignored)`);
    if (depth > 0 && all.length + junk.length === 0) found.ignored.push(`${prefix} (empty)`);
    if (!isCounted) budget.spend("entries", children.length);
    for (const node of children) {
      const path = prefix + node.name;
      if (node.kind === "folder") visit(node, `${path}/`, depth + 1);
      else if (node.kind === "link") found.links.push(path);
      else if (node.kind !== "file") found.others.push(`${path} (not a regular file)`);
      else if (isSourceName(node.name)) sources.set(path, node);
      else if (isArchiveName(node.name)) found.archives.set(path, node);
      else if (mayBeSource(node.name)) found.unread.set(path, node);
      else found.others.push(path);
    }
  };
  visit(root, "", 0);

  for (const [path, file] of sources) {
    const text = await readSource(file);
    if (text !== undefined && hasReproMark(text) && !isSolutionName(file.name)) {
      found.ignored.push(`${path} (ignored)`);
    } else if (text !== undefined) {
      budget.spend("sourceBytes", file.size());
      found.files.set(path, text);
    } else if (isSolutionName(file.name)) throw solutionTooLarge(path);
    else found.oversized.push(path);
  }
  return found;
}
