// The files that go with a file named on the command line. Its folder may be anything, such as a
// home folder, so it is never crawled: only what the file refers to is looked up.

import { definesSolution } from "./choose.js";
import { Budget } from "./limits.js";
import { isJunk, isSourceName } from "./names.js";
import { referencesOf } from "./code/references.js";
import { readSource, readText } from "./sources.js";
import type { Submission } from "./submission.js";
import type { FolderNode, Node } from "./tree.js";

/** A folder with more C files than this is not one student's. */
const MOST_HELPERS = 30;
const LAB_FILES = ["simplefs-ops.h", "simplefs-disk.h", "simplefs-disk.c"];

/** Adds to a submission of one file what that file needs from `folder` and below. */
export async function addNeighbours(submission: Submission, folder: FolderNode): Promise<void> {
  const { main, files, links } = submission;
  const budget = new Budget();
  const finder = new Finder(folder);
  const guesses = new Set(submission.language === "c" ? finder.likelyHelpers() : []);
  const wanted = new Set([...referencesOf(main, files.get(main)!), ...guesses]);
  for (const path of wanted) {
    const node = files.has(path) ? undefined : finder.find(path);
    if (node?.kind === "link" && !links.includes(node.name)) links.push(node.name);
    // Junk is no part of a solution, and may be a hidden file or an expected output.
    const isIncludable = submission.language === "c" && !path.split("/").some(isJunk);
    if (node?.kind !== "file" || !(isSourceName(path) || isIncludable)) continue;

    const isGuess = guesses.has(path) && !referencesOf(main, files.get(main)!).includes(path);
    // A file that the solution never names must not be able to stop it from being graded.
    const text = await (isSourceName(path) ? readSource : readText)(node).catch(
      (error: NodeJS.ErrnoException) => {
        if (!isGuess || error.code !== "EACCES") throw error;
      },
    );
    if (typeof text !== "string" || (isGuess && definesSolution(text))) continue;
    budget.spend("sourceBytes", text.length);
    files.set(path, text);
    for (const next of referencesOf(path, text)) wanted.add(next);
    if (/\.h(h|pp)?$/.test(path)) wanted.add(path.replace(/\w+$/, "c"));
  }
}

class Finder {
  private readonly listings = new Map<FolderNode, Map<string, Node>>();

  constructor(private readonly root: FolderNode) {}

  likelyHelpers(): string[] {
    const names = [...this.list(this.root).keys()].filter((name) => /^[^.].*\.c$/.test(name));
    return [...LAB_FILES, ...(names.length <= MOST_HELPERS ? names.sort() : [])];
  }

  /** A link on the way is given instead, with its whole path as its name. */
  find(path: string): Node | undefined {
    const parts = path.split("/");
    let node: Node | undefined = this.root;
    for (const [depth, part] of parts.entries()) {
      node = node?.kind === "folder" ? this.list(node).get(part) : undefined;
      if (node?.kind === "link") return { ...node, name: parts.slice(0, depth + 1).join("/") };
    }
    return node;
  }

  private list(folder: FolderNode): Map<string, Node> {
    if (!this.listings.has(folder)) {
      this.listings.set(folder, new Map(folder.list().map((node) => [node.name, node])));
    }
    return this.listings.get(folder)!;
  }
}
