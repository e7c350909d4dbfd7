// Finds the submissions in the paths given to `grade`, without reading any of them.

import { dirname, join, resolve } from "node:path";
import { SetupError } from "../common/errors.js";
import { groupBy } from "../common/group-by.js";
import { listSome } from "../common/words.js";
import { printableLine } from "../common/printable.js";
import { formatOf } from "./archive/format.js";
import { openDownload, peekArchive } from "./archive/index.js";
import type { FoundSubmission, DownloadReader, LocatedNode } from "./found.js";
import { definesSolution } from "./choose.js";
import { openTypedPath } from "./disk.js";
import { LIMITS } from "./limits.js";
import { isSolutionName, mayBeSource, parseName, restoredName } from "./names.js";
import { hasRollNumberName, holdsOwnSolution, looksLikeWork } from "./shape.js";
import { holdsSubmissions, namesStudent, pathToClass } from "./shape.js";
import { readText } from "./sources.js";
import { childrenOf, type FolderNode, type Node } from "./tree.js";

/** The one submission at a path that the user typed. */
export function submissionAt(path: string, node = openTypedPath(path)): FoundSubmission {
  if (node.kind !== "file") return { node, source: path };
  const neighbours = openTypedPath(dirname(path)) as FolderNode;
  return { node, source: path, neighbours, id: idOfBareSolution(node, neighbours) };
}

function idOfBareSolution(node: Node, folder: FolderNode): string | undefined {
  const isBare =
    node.kind !== "folder" && isSolutionName(restoredName(node.name)) && folder.name !== "";
  return isBare ? parseName(folder.name, "folder").stem : undefined;
}

export class SubmissionFinder {
  readonly submissions: FoundSubmission[] = [];
  readonly notes: string[] = [];
  private readonly strays: string[] = [];

  constructor(private readonly readers: DownloadReader[]) {}

  async addTypedPaths(paths: string[]): Promise<void> {
    const distinct = [...groupBy(paths, (path) => resolve(path)).values()].map(([path]) => path!);
    const typed = distinct.map((source) => ({ source, node: openTypedPath(source) }));
    const byFolder = groupBy(typed, ({ source }) => dirname(resolve(source)));
    // Several paths in one folder are what the shell makes of `submissions/*`.
    for (const siblings of byFolder.values()) {
      const rest = await this.addSites(siblings);
      const isAlone = siblings.length === 1;
      for (const entry of isAlone ? rest : await this.withoutStrays(rest)) {
        await this.addTypedPath(entry, isAlone);
      }
    }
    if (this.submissions.length === 0) throw noSubmissions(listSome(paths));
    if (this.strays.length > 0) {
      this.notes.push(`Skipped, as not a submission: ${listSome(this.strays, 10)}.`);
    }
  }

  private async addTypedPath(entry: LocatedNode, isAlone: boolean): Promise<void> {
    const { node, source } = entry;
    const before = this.submissions.length;
    if (await this.addIfClass(entry, false, 0)) {
      if (this.submissions.length === before) throw noSubmissions(source);
    } else if (node.kind === "folder" && !isOneSubmission(node, isAlone)) {
      await this.addClass(node, source, 0);
      if (this.submissions.length > before) return;
      if (isAlone) throw noSubmissions(source);
      this.submissions.push(entry);
    } else {
      if (isAlone && node.kind === "folder") {
        this.notes.push(`${source} is graded as one submission, not as a class.`);
      }
      const found = submissionAt(source, node);
      // Classmates' files are no part of a submission.
      const isAmongOthers = (!isAlone || hasRollNumberName(node)) && found.id === undefined;
      this.submissions.push(isAmongOthers ? entry : found);
    }
  }

  private async addClass(folder: FolderNode, source: string, nesting: number): Promise<void> {
    const entries = childrenOf(folder).map((node) => ({ node, source: join(source, node.name) }));
    const work = await this.withoutStrays(await this.addSites(entries));
    for (const entry of work) {
      const mayBeClass = !hasRollNumberName(entry.node) && nesting < LIMITS.nesting;
      try {
        if (mayBeClass && (await this.addIfClass(entry, work.length > 1, nesting + 1))) continue;
      } catch (error) {
        // What looked like a download may be one student's archive, which must not stop the rest.
        if (!(error instanceof SetupError) || work.length === 1) throw error;
        this.notes.push(error.message);
      }
      this.submissions.push({ ...entry, id: idOfBareSolution(entry.node, folder) });
    }
  }

  private async addIfClass(
    { node, source }: LocatedNode,
    needsRollNumbers: boolean,
    nesting: number,
  ): Promise<boolean> {
    const path = await findClass(node, needsRollNumbers, this.readers);
    if (!path) return false;
    let folder = node as FolderNode;
    if (node.kind === "file") {
      const { root, warnings } = await openDownload(node);
      this.notes.push(...warnings.map((warning) => `${source}: ${warning}`));
      folder = { ...root, name: node.name };
    }
    for (const [depth, name] of path.entries()) {
      const children = childrenOf(folder);
      const place = join(source, ...path.slice(0, depth));
      folder = children.find(
        (child) => child.kind === "folder" && child.name === name,
      ) as FolderNode;
      const beside = children.filter((child) => child !== folder);
      // What lies beside a wrapping folder is still somebody's, or worth a note.
      await this.addClass({ ...folder, list: () => beside }, place, nesting);
    }
    await this.addClass(folder, join(source, ...path), nesting);
    return true;
  }

  /** Takes what belongs to a course site's download, and returns the rest. */
  private async addSites(entries: LocatedNode[]): Promise<LocatedNode[]> {
    let rest = entries;
    for (const reader of this.readers) {
      const site = await reader.takeSubmissions(rest);
      for (const found of site.submissions) this.submissions.push(found);
      rest = site.rest;
    }
    return rest;
  }

  private async withoutStrays(entries: LocatedNode[]): Promise<LocatedNode[]> {
    const stemOf = ({ name, kind }: Node): string => parseName(name, kind).stem;
    const stems = new Set(
      entries
        .map(({ node }) => node)
        .filter(looksLikeWork)
        .map(stemOf),
    );
    const kept: LocatedNode[] = [];
    for (const entry of entries) {
      const { node } = entry;
      const isKept = looksLikeWork(node)
        ? !isEarlierOutput(node)
        : (namesStudent(node) && !stems.has(stemOf(node))) || (await isMisnamedWork(node));
      if (isKept) kept.push(entry);
      else this.strays.push(entry.source);
    }
    return kept;
  }
}

/** An entry that cannot be read is taken for one student's, whose row will say what failed. */
async function findClass(
  node: Node,
  needsRollNumbers: boolean,
  readers: DownloadReader[],
): Promise<string[] | undefined> {
  try {
    if (node.kind === "folder") return pathToClass(node, needsRollNumbers, readers);
    if (node.kind !== "file" || !(await formatOf(node))) return undefined;
    return pathToClass(
      { ...(await peekArchive(node)), name: node.name },
      needsRollNumbers,
      readers,
    );
  } catch (error) {
    if (isUnreadable(error)) return undefined;
    throw error;
  }
}

function isOneSubmission(folder: FolderNode, isAlone: boolean): boolean {
  if (holdsOwnSolution(folder)) return true;
  const children = childrenOf(folder);
  if (!hasRollNumberName(folder) || children.some(hasRollNumberName)) return false;
  // A class folder may be named as a roll number is, for a date or a course.
  return !isAlone || !holdsSubmissions(children, 2);
}

/** What `--out` saved in the class folder on an earlier run. */
function isEarlierOutput(node: Node): boolean {
  try {
    const names = node.kind === "folder" ? node.list().map((child) => child.name) : [];
    const isOutput = names.includes("results.json") && names.includes("grades.csv");
    return isOutput && !hasRollNumberName(node) && !holdsOwnSolution(node as FolderNode);
  } catch (error) {
    if (isUnreadable(error)) return false;
    throw error;
  }
}

/**
 * A solution under any name, or a link or an archive whose name has no extension. Office files are
 * zips too, but have one.
 */
async function isMisnamedWork(node: Node): Promise<boolean> {
  const isBare = !node.name.includes(".");
  if (node.kind !== "file") return isBare && node.kind === "link";
  if (isBare && (await formatOf(node).then(Boolean, isUnreadable))) return true;
  const text = mayBeSource(node.name) ? await readText(node).catch(() => "") : "";
  return definesSolution(text ?? "");
}

function isUnreadable(error: unknown): boolean {
  return error instanceof SetupError || (error as NodeJS.ErrnoException).syscall !== undefined;
}

function noSubmissions(place: string): SetupError {
  return new SetupError(
    `There are no submissions in ${printableLine(place)}. Give a folder that holds an archive, a ` +
      "folder or a source file for each student, or a course site's download.",
  );
}
