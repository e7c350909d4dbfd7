import type { Language, Lateness, Student } from "../results/record.js";

/** One student's entry in a class. Its files are read only when its turn comes. */
export interface Entry {
  /** Printable, and unique within the class. */
  id: string;
  /** Where it is, for people: a path, and the place within a download. */
  source: string;
  student?: Student;
  /** What the course site says, if it says that the submission was late. */
  late?: Pick<Lateness, "seconds" | "exact">;
  /** Rejects only if the grader itself fails. What is wrong with the files is a `Rejection`. */
  read(): Promise<Submission | Rejection>;
}

/** A solution, ready to build. Nothing in it points at the disk. */
export interface Submission {
  language: Language;
  /** The path in `files` of the `simplefs-ops` source. */
  main: string;
  /**
   * The submission's source files as text with LF line ends, by their paths from its root (with
   * `/`, and never `..`). A student's copy of the disk layer is here too; runtimes leave it out.
   */
  files: Map<string, string>;
  /** Paths of links that were not followed, so that a runtime can say why one is missing. */
  links: string[];
  warnings: string[];
}

/** Nothing could be graded. The reason names the cause and the cure. */
export interface Rejection {
  reason: string;
  warnings: string[];
}
