// The results record: what `--format json` prints, `results.json` stores, and every view renders.
// Text in it has been through `printable`, but is still a student's: escape it for each format.

import type { Discovery, Explanation, Sweep } from "./record-findings.js";
import type { Adjustment, Mark, Repair, ScoreStep, Scoring } from "./record-scoring.js";

export type Language = "c" | "ts";

export interface Results {
  schemaVersion: 1;
  tool: Tool;
  /** Absent for the standard lab. */
  lab?: LabSettings;
  suite: SuiteInfo;
  limits: Limits;
  /** The first line of the C compiler's `--version`, if any C was built. */
  compiler?: string;
  /** What was asked for besides the verdicts. It changes no score. */
  advice?: { sanitize?: true; exploreSeed?: number };
  /** The config's weights and late policy, if it has any. */
  scoring?: Scoring;
  /** The students whom an adjustment or a mark names, and who are on the sheet but uploaded nothing. */
  noUpload?: string[];
  submissions: SubmissionResult[];
}

/** How a lab differs from the handout. */
export interface LabSettings {
  offsetAdvances?: boolean;
  shortTransfers?: boolean;
  indirectBlock?: boolean;
  /** Any of `truncate` and `rename`. */
  operations?: string[];
}

export interface Tool {
  name: string;
  version: string;
  /** SHA-256 of the grader's own code. */
  build?: string;
}

export interface SuiteInfo {
  /** SHA-256 of the testcases that ran, their helpers and their expected outputs. */
  hash: string;
  ignoreWhitespace: boolean;
  /** By name, a short digest of each testcase's own file and expected output. */
  testcases?: Record<string, string>;
  /** SHA-256 of the data files that the testcases import or read, if there are any. */
  data?: string;
}

/** What one testcase may use. */
export interface Limits {
  cpuSeconds: number;
  memoryMegabytes: number;
  /** The solution's own prints. */
  outputKilobytes: number;
}

/** `error` is a failure of the grader itself, and has no score. */
export type SubmissionStatus = "graded" | "build-error" | "invalid" | "error";

export interface SubmissionResult {
  /** The roll number: the archive's or folder's name. No two in a record are the same. */
  id: string;
  /** Null if no solution was found. */
  language: Language | null;
  status: SubmissionStatus;
  /** After lateness, the mark and adjustments. Null if the status is `error`. */
  score: number | null;
  /** Includes `manualPoints`. Leaves out skipped testcases, and is 0 if none applied. */
  maxScore: number;
  /** What the whole lab is worth, if it was checked in a kit that has only a part of those points. */
  labPoints?: number;
  warnings: string[];
  /** Every testcase, in the suite's order. If the solution could not be run, each has `failed`. */
  tests: TestResult[];
  /** Why the status is not `graded`: the cause and the cure, or the compiler's first errors. */
  problem?: Finding;
  /** Where it was read from. */
  source: string;
  /** SHA-256 of the source files that were graded. */
  hash?: string;
  /** The source of the solution that was graded, its main file first. */
  files?: SourceFile[];
  /**
   * A digest of all that running it depends on. While that is the same, it is not run again.
   * Absent if a testcase may depend on more than its own code.
   */
  fingerprint?: string;
  /** Present if it was kept from a run with another grader or compiler than the record's. */
  gradedWith?: { tool: Tool; compiler?: string };
  /** What confined it: `wasm`, `landlock+seccomp`, `seccomp` or `none`. */
  isolation?: string;
  /** Who the course site says it is from. */
  student?: Student;
  late?: Lateness;
  /** The student's hand mark, from the folder `marks`. */
  mark?: Mark;
  /** The student's rows of the adjustments file. */
  adjustments?: Adjustment[];
  /** Present if an adjustment had other files graded in place of the student's own. */
  repair?: Repair;
  /**
   * Present while a `use` or `set` row hides files that the student handed in after it was written.
   * It is the hash of the files that they had handed in then, and empty if there were none.
   */
  newFilesSince?: string;
  /**
   * Present while `mark` was given on other files than those that were graded. It is the start of
   * their hash, and empty if there were none.
   */
  newFilesSinceMark?: string;
  /** From the suite's score to `score`. Absent if it was not late, marked or adjusted. */
  steps?: ScoreStep[];
  /** What `--sanitize` found. It changes no score. */
  sanitizer?: Finding[];
  /** What `--explore` found. It changes no score. */
  discoveries?: Discovery[];
  /** How far the sweep of `--explore` got. It changes no score. */
  sweep?: Sweep;
}

export interface SourceFile {
  /** As in a `SourceLocation`. */
  path: string;
  text: string;
  /** How many lines at its end were left out for their size. */
  omitted?: number;
}

export interface Student {
  site: "moodle" | "canvas" | "gradescope";
  /** The id that the site's grade sheet is joined on. */
  siteId?: string;
  name?: string;
  /** Moodle's prefix for this student's files, which a feedback file's name must repeat. */
  filePrefix?: string;
  /** From Moodle's download: the dates of their newest file and of anyone's, with no time zone. */
  dates?: { own: string; newest: string };
  /** Present if `pull` fetched the work. `siteId` is then like `user-5` or `group-3`. */
  pulled?: Pulled;
  /** From Gradescope. */
  email?: string;
  /** Whom else the names of Canvas's files can be read as naming. The gradebook settles it. */
  otherReadings?: { siteId: string; name: string }[];
}

/** Which hand-in was fetched, so that `push` grades no other. */
export interface Pulled {
  /** The assignment's page. */
  address: string;
  /** A digest of the attempt's number, its time and the list of its files. */
  version: string;
  /** Where the files were put. A result with another `source` is not of those files. */
  source: string;
}

export interface Lateness {
  /** Absent where the site says only that it was late. */
  seconds?: number;
  /** Present if `seconds` comes from timestamps. A worksheet rounds it down. */
  exact?: true;
  /** The score before the penalty. */
  rawScore: number | null;
  penalty: number;
  /** Present if only an adjustment says that it was late, and the course site does not. */
  byStaff?: true;
}

export interface Finding {
  message: string;
  /** For a build error, how many errors the compiler found. `message` may show fewer. */
  errors?: number;
  location?: SourceLocation;
}

/** A place in the student's own source. `file` is relative to the submission's root. */
export interface SourceLocation {
  file: string;
  line: number;
}

export type TestStatus = "passed" | "failed" | "crashed" | "timeout" | "limit" | "skipped";

export interface TestResult {
  /** The testcase's path without its extension. Its first folder is its group. */
  name: string;
  title: string;
  hidden: boolean;
  status: TestStatus | "error";
  /** Null if the status is `error`. */
  score: number | null;
  /** 0 if skipped. */
  maxScore: number;
  /** The operations that went wrong outside its subject, and that the grader answered for. */
  stoodIn?: string[];
  /** The operations in `stoodIn` that would each have made it fail. */
  mistakes?: Mistake[];
  /**
   * Present if its own output was right, and it pays for a mistake that its operation made in another
   * testcase. `explanation` is then about that one.
   */
  chargedFor?: Charge;
  /** Why it did not finish, or was skipped. */
  problem?: TestProblem;
  /** The first call that broke a rule of the handout. */
  explanation?: Explanation;
  diff?: Diff;
  /** The start of what the solution itself printed in a testcase that did not pass. */
  prints?: string;
}

export interface TestProblem extends Finding {
  /** The call in which the solution halted, counted from 1. A C testcase's calls have no numbers. */
  call?: number;
  /** The operation in which the solution halted. */
  operation?: string;
}

export interface Mistake {
  operation: string;
  /** Only the simplest of an operation's mistakes has one, a public testcase's before a hidden one's. */
  explanation?: Explanation;
}

/** The operation that went wrong, and the testcase in which it did. */
export interface Charge {
  operation: string;
  name: string;
  title: string;
  hidden: boolean;
}

/** The lines around the first difference. */
export interface Diff {
  /** Where that difference is in the expected output, counted from 1. */
  line: number;
  lines: DiffLine[];
  /** How many more lines differ than are shown. */
  omitted: number;
}

export interface DiffLine {
  /** `expected` lines are missing from the output, and `actual` lines should not be in it. */
  kind: "same" | "expected" | "actual";
  text: string;
}
