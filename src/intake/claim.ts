import type { Origin } from "./read.js";
import type { Entry } from "./submission.js";
import type { Node } from "./tree.js";

/** Something that asks for a row in the class, before ids are settled and duplicates merged. */
export interface Claim extends Origin, Pick<Entry, "source" | "student" | "late"> {
  /** The id, where it does not come from the name of the node or of an upload. */
  id?: string;
  /** From a course site: unique to the student there, and their id if no roll number shows. */
  label?: string;
}

/** A node, and where it is in words. */
export interface Placed {
  node: Node;
  source: string;
}

/** What a course site's reader made of a folder's entries, and the entries that it left. */
export interface SiteClaims {
  claims: Claim[];
  rest: Placed[];
}

/** Knows one course site's download. */
export interface DownloadReader {
  /** By the names in a folder. `hasSolution` says that a solution lies loose among them. */
  isDownload(nodes: Node[], hasSolution: boolean): boolean;
  claim(entries: Placed[]): SiteClaims | Promise<SiteClaims>;
}
