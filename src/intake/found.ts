import type { Origin } from "./read.js";
import type { Entry } from "./submission.js";
import type { Node } from "./tree.js";

/** A submission as it was found, before its id is settled and its duplicates are merged. */
export interface FoundSubmission extends Origin, Pick<Entry, "source" | "student" | "late"> {
  /** The id, where it does not come from the name of the node or of an upload. */
  id?: string;
  /** From a course site: unique to the student there, and their id if no roll number shows. */
  label?: string;
}

/** A file or folder, with its path as messages show it. */
export interface LocatedNode {
  node: Node;
  source: string;
}

/** The submissions that a course site's reader found in a folder, and the entries that it left. */
export interface SiteSubmissions {
  submissions: FoundSubmission[];
  rest: LocatedNode[];
}

/** Knows one course site's download. */
export interface DownloadReader {
  /**
   * Judges by the names in a folder. `hasSolution` says that one of them is a solution's source.
   */
  isDownload(nodes: Node[], hasSolution: boolean): boolean;
  takeSubmissions(entries: LocatedNode[]): SiteSubmissions | Promise<SiteSubmissions>;
}
