// A solution built again, with a tracepoint at each statement, so that a call can be followed.

import { instrumentStatements, type Statement } from "../intake/code/statements.js";
import type { Language, SourceLocation } from "../results/record.js";
import type { Program } from "./runtime.js";

export interface InstrumentedFile {
  /** What is instrumented: C's source, or the JavaScript that TypeScript became. */
  text: string;
  /** What the student wrote. */
  source: string;
  /** The student's line for an offset in `text`. */
  locate(offset: number): SourceLocation | undefined;
}

export interface PlacedStatement extends Statement {
  file: InstrumentedFile;
}

export interface InstrumentedProgram {
  program: Program;
  /** By their numbers in a log. */
  statements: PlacedStatement[];
}

/** Ten times what a solution has. A longer file gets no tracepoints. */
const LONGEST_FILE = 100_000;

/** `texts` is each file's text with its tracepoints. */
export function instrumentFiles(
  files: InstrumentedFile[],
  language: Language,
): { texts: string[]; statements: PlacedStatement[] } {
  const all: PlacedStatement[] = [];
  const texts = files.map((file) => {
    if (file.text.length > LONGEST_FILE) return file.text;
    const { instrumented, statements } = instrumentStatements(file.text, language, all.length);
    for (const statement of statements) all.push(Object.assign(statement, { file }));
    return instrumented;
  });
  return { texts, statements: all };
}
