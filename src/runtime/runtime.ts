// The one interface behind which a solution runs, in either language. A solution only answers
// calls: the testcase, the expected output and the verdict stay on this side.

import type { ByteString } from "../core/bytes.js";
import type { PlainCall } from "../core/signatures.js";
import type { Finding, Limits, SourceLocation } from "../results/record.js";
import type { InstrumentedProgram } from "./instrumented.js";
import type { CaseTree, Screening } from "./screen.js";

export type Call = PlainCall & {
  /** The answer of the oracle, standing in for the solution, which is sent only the new state. */
  standIn?: Answer;
  /** The testcase makes it only to prepare for what it is about. */
  isSetUp?: boolean;
  /** Asks for a log of what it does, and gives the call up once that is this long: see `trace.ts`. */
  logBytes?: number;
};

export interface Answer {
  /** 0 for a call that returns nothing, and NaN where a number was due and none came. */
  result: number;
  /** The disk and the handles after the call: see `core/machine-state.ts`. */
  state: Uint8Array;
  /** The caller's buffer after a read. */
  buffer?: Uint8Array;
  /** How many bytes the solution has printed by now. */
  printed?: number;
  /** Present if the call was followed. */
  log?: ByteString;
}

export interface Step {
  call: Call;
  answer: Answer;
}

/** Why a solution stopped answering. The message goes on from "the solution ...". */
export interface Halt extends Finding {
  status: "crashed" | "timeout" | "limit";
  /** For the few causes that something else depends on. */
  cause?:
    | "output"
    | "disk-misuse"
    | "missing"
    | "not-exported"
    | "thrown"
    | "signal"
    | "exit"
    | "before-buffer";
  /** In the sandbox's own words: the error that was thrown, the signal, or the disk layer's complaint. */
  report?: string;
  /** It happened before the first call, and so in every testcase alike. */
  isAtLoad?: boolean;
}

/** Makes calls on a fresh disk. It may be stopped and started again, so it keeps no state. */
export interface Script {
  (perform: (call: Call) => Answer): void;
  /** Present if it is known to end, and may need more calls than a testcase is allowed. */
  isFinite?: true;
}

export interface Run {
  steps: Step[];
  halt?: Halt;
  /** The call that the halt cut short. */
  unanswered?: Call;
  /** The start of what the solution printed. */
  prints: ByteString;
  /** Mistakes that the runtime let pass. */
  warnings: string[];
}

/** What came of a batch: see `batch.ts`. */
export interface Reply extends Pick<Run, "prints" | "warnings"> {
  /** The answers as bytes, in the format of `answers.ts`. */
  answers: Buffer;
}

export interface Program {
  /** Runs a script on a fresh disk, with fresh module state. What the script throws is thrown on. */
  run(script: Script, limits: Limits): Promise<Run>;
  /**
   * Answers batches of calls, each from the same fresh start, and stops before the first at which
   * anything is amiss: only `run` says what. A hostile solution may carry data from one to the next.
   */
  answerAll(batches: Buffer[], limits: Limits): Promise<Reply[]>;
  /** Makes all of a tree's calls, within one limit on time, and nominates the cases that look wrong. */
  screen(tree: CaseTree, limits: Limits): Promise<Screening>;
  /** Turns the places in a log of disk calls into lines of the student's source. */
  locate(places: string[]): Promise<(SourceLocation | undefined)[]>;
  /** The same solution with its statements instrumented, if that builds. Close it before this runs again. */
  instrumented(): Promise<InstrumentedProgram | undefined>;
  close(): Promise<void>;
}

export interface CompilerWarning {
  message: string;
  location: SourceLocation;
  /** A function can end there without a result. */
  isMissingReturn: boolean;
}

/** What building a program showed of its source. */
export interface BuildFacts {
  /** The paths of the submission's files that went into the program. */
  sources: string[];
  /** Their messages are among the build's warnings. */
  compilerWarnings?: CompilerWarning[];
}

export type Build<Built extends Program = Program> =
  | ({ program: Built; warnings: string[]; isolation: string } & BuildFacts)
  | { problem: Finding; warnings: string[] };

/** How much of a solution's prints is kept for each testcase. */
export const KEPT_PRINT_BYTES = 1 << 16;
