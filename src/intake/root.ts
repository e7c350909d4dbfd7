// Finds the folder of an archive from which its paths count.

import { definesSolution } from "./choose.js";
import { isArchiveName, isProgramName, mayBeSource, restoredName } from "./names.js";
import { readText } from "./sources.js";
import { childrenOf, type FolderNode, type Node, wrappedFolder } from "./tree.js";

/**
 * Goes down through folders that only wrap another, and says which they were. It passes a file on
 * the way only if that is no solution, and the folder beside it seems to hold one.
 */
export async function findRoot(top: FolderNode): Promise<{ root: FolderNode; wrappers: string[] }> {
  const wrappers: string[] = [];
  let root = top;
  for (let inner; (inner = wrappedFolder(root)); root = inner) {
    const beside = childrenOf(root).filter((node) => node !== inner);
    if (beside.length > 0 && (!holdsProgram(inner) || (await holdsSolution(beside)))) break;
    wrappers.push(inner.name);
  }
  return { root, wrappers };
}

function holdsProgram(folder: FolderNode): boolean {
  return folder
    .list()
    .some((node) =>
      node.kind === "folder"
        ? holdsProgram(node)
        : isProgramName(restoredName(node.name)) || isArchiveName(node.name),
    );
}

async function holdsSolution(nodes: Node[]): Promise<boolean> {
  for (const node of nodes) {
    if (node.kind !== "file" || !mayBeSource(node.name)) continue;
    if (definesSolution((await readText(node)) ?? "")) return true;
  }
  return false;
}
