import { listSome } from "../../common/words.js";
import { type Budget, LIMITS } from "../limits.js";
import { isJunk, isSourceName } from "../names.js";
import type { File, Folder, Node, Special } from "../tree.js";
import { folderOf } from "../tree.js";

/** Far enough past the limit that whoever owns such a path is refused when their turn comes. */
const DEEPEST = 3 * LIMITS.folderDepth;

type Member = Omit<File, "name"> | Omit<Special, "name">;

/** Builds a tree from the paths in an archive, none of which is trusted. */
export class Members {
  private readonly children = new Map<Folder, Map<string, Node>>();
  private readonly outside: string[] = [];
  private readonly repeated = new Set<string>();
  readonly root = this.newFolder("");

  constructor(readonly budget: Budget) {}

  /** Counts an entry, and gives the parts of its path unless it is to be left out. */
  admit(path: string): string[] | undefined {
    this.budget.spend("entries", 1);
    const parts = path
      .normalize()
      .split(/[\\/]/)
      .filter((part) => part !== "" && part !== ".");
    if (parts.length === 0) return undefined;
    if (parts.includes("..") || /^([a-z]:)?[\\/]|\0/i.test(path)) {
      this.outside.push(path.slice(0, 100));
      return undefined;
    }
    // The folder stays even if all in it is left out: it may be a student's, who keeps a row.
    const end = parts.findIndex((part, depth) => isJunk(part) || depth === DEEPEST);
    if (end < 0) return parts;
    this.addFolder(parts.slice(0, end));
    return undefined;
  }

  addFolder(parts: string[]): Folder {
    let folder = this.root;
    for (const [depth, name] of parts.entries()) {
      // A folder and a file may share a name, and neither displaces the other.
      const siblings = this.children.get(folder)!;
      if (!siblings.has(`${name}/`)) {
        if (depth < parts.length - 1) this.budget.spend("entries", 1);
        siblings.set(`${name}/`, this.newFolder(name));
      }
      folder = siblings.get(`${name}/`) as Folder;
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

  get warnings(): string[] {
    const warnings: string[] = [];
    if (this.outside.length > 0) {
      warnings.push(`Left out, for a path that leaves the archive: ${listSome(this.outside)}.`);
    }
    if (this.repeated.size > 0) {
      const paths = listSome([...this.repeated]);
      warnings.push(`The archive holds ${paths} more than once. The last copy counts.`);
    }
    return warnings;
  }

  private newFolder(name: string): Folder {
    const children = new Map<string, Node>();
    const list = (): Node[] => [...children.values()];
    const modified = (): number => folderOf(name, list()).modified();
    const folder: Folder = { kind: "folder", name, list, modified };
    this.children.set(folder, children);
    return folder;
  }
}
