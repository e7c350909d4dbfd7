import { listSome } from "../../common/words.js";
import { type Budget, LIMITS } from "../limits.js";
import { isJunk, isSourceName } from "../names.js";
import type { FileNode, FolderNode, Node, SpecialNode } from "../tree.js";
import { folderOf } from "../tree.js";
import type { Store } from "./stores.js";

/** Far enough past the limit that whoever owns such a path is refused when their turn comes. */
const DEEPEST = 3 * LIMITS.folderDepth;

/** Stands first in a path that was absolute or went up. No other part can have this name. */
const OUTSIDE = "..";

export interface Unpacked {
  root: FolderNode;
  warnings: string[];
  hasOutsidePaths: boolean;
}

export interface Unpacking {
  members: Members;
  store: Store;
  /** Decides whose fault an unreadable archive is. */
  blame: (error: unknown) => unknown;
}

type Member = Omit<FileNode, "name"> | Omit<SpecialNode, "name">;

/** Builds a tree from the paths in an archive, none of which is trusted. */
export class Members {
  private readonly children = new Map<FolderNode, Map<string, Node>>();
  private readonly outside: string[] = [];
  private readonly repeated = new Set<string>();
  private readonly root = this.newFolder("");
  /** True for a tar that stops between two entries, without its end mark. */
  isEndMissing = false;

  constructor(readonly budget: Budget) {}

  /** Counts an entry, and gives the parts of its path unless it is to be left out. */
  admit(path: string): string[] | undefined {
    this.budget.spend("entries", 1);
    const parts = partsOf(path);
    if (parts.length === 0) return undefined;
    // The folder stays even if all in it is left out: it may be a student's, who keeps a row.
    const end = parts.findIndex(
      (part, depth) => (part !== OUTSIDE && isJunk(part)) || depth === DEEPEST,
    );
    if (end >= 0) this.addFolder(parts.slice(0, end)).ignored!.add(parts[end]!);
    else if (parts[0] === OUTSIDE) this.outside.push(path.slice(0, 100));
    return end < 0 ? parts : undefined;
  }

  addFolder(parts: string[]): FolderNode {
    let folder = this.root;
    for (const [depth, name] of parts.entries()) {
      // A folder and a file may share a name, and neither displaces the other.
      const siblings = this.children.get(folder)!;
      if (!siblings.has(`${name}/`)) {
        if (depth < parts.length - 1) this.budget.spend("entries", 1);
        siblings.set(`${name}/`, this.newFolder(name));
      }
      folder = siblings.get(`${name}/`) as FolderNode;
    }
    return folder;
  }

  add(parts: string[], member: Member): void {
    const name = parts.at(-1)!;
    const siblings = this.children.get(this.addFolder(parts.slice(0, -1)))!;
    if (siblings.has(name)) {
      // Given the same file twice, tar stores a link from the file to itself.
      if (member.kind !== "file") return;
      if (isSourceName(name)) this.repeated.add(parts.join("/"));
    }
    siblings.set(name, { ...member, name });
  }

  /** A second name for a file that came earlier in the archive. To anything else, only a link. */
  addHardLink(parts: string[], target: string, modified: () => number): void {
    const path = partsOf(target);
    let node: Node | undefined = this.root;
    for (const [depth, name] of path.entries()) {
      const key = depth < path.length - 1 ? `${name}/` : name;
      node = this.children.get(node as FolderNode)?.get(key);
    }
    const isCopy = node?.kind === "file" && path.join("/") !== parts.join("/");
    this.add(parts, isCopy ? (node as FileNode) : { kind: "link", modified });
  }

  /** Moves to the top what came from outside. It displaces nothing: that stays in a folder. */
  finish(): Unpacked {
    const top = this.children.get(this.root)!;
    const outside = top.get(`${OUTSIDE}/`) as FolderNode | undefined;
    if (outside) {
      const rest = this.children.get(outside)!;
      for (const [key, node] of rest) if (!top.has(key) && rest.delete(key)) top.set(key, node);
      if (rest.size === 0) top.delete(`${OUTSIDE}/`);
      outside.name = "outside the archive";
    }
    return { root: this.root, warnings: this.warnings(), hasOutsidePaths: this.outside.length > 0 };
  }

  private warnings(): string[] {
    const warnings: string[] = [];
    if (this.outside.length > 0) {
      const paths = listSome(this.outside, 3);
      warnings.push(
        `Read without the start of a path that leaves the archive: ${paths}. ` +
          "Pack it from the folder just above the work.",
      );
    }
    if (this.isEndMissing) {
      warnings.push("The archive's end is missing, so it may have lost files.");
    }
    if (this.repeated.size > 0) {
      const paths = listSome([...this.repeated]);
      warnings.push(`The archive holds ${paths} more than once. The last copy counts.`);
    }
    return warnings;
  }

  private newFolder(name: string): FolderNode {
    const children = new Map<string, Node>();
    const list = (): Node[] => [...children.values()];
    const modified = (): number => folderOf(name, list()).modified();
    const folder: FolderNode = { kind: "folder", name, list, modified, ignored: new Set() };
    this.children.set(folder, children);
    return folder;
  }
}

function partsOf(path: string): string[] {
  const parts: string[] = [];
  const start = /^([a-z]:)?[\\/]/i.exec(path)?.[0] ?? "";
  let isOutside = start !== "";
  for (const part of path.slice(start.length).normalize().split(/[\\/]/)) {
    if (part === "..") {
      parts.pop();
      isOutside = true;
    } else if (part !== "" && part !== ".") parts.push(part.replaceAll("\0", "\ufffd"));
  }
  return isOutside && parts.length > 0 ? [OUTSIDE, ...parts] : parts;
}
