// A solution built again, with a mark at each statement, so that a call can be followed.

import { markStatements, type Statement } from "../intake/code/statements.js";
import type { Language, SourceLocation } from "../results/record.js";
import type { Program } from "./runtime.js";

export interface MarkedFile {
  /** What is marked: C's source, or the JavaScript that TypeScript became. */
  text: string;
  /** What the student wrote. */
  source: string;
  /** The student's line for an offset in `text`. */
  locate(offset: number): SourceLocation | undefined;
}

export interface PlacedStatement extends Statement {
  file: MarkedFile;
}

export interface MarkedProgram {
  program: Program;
  /** By their numbers in a log. */
  statements: PlacedStatement[];
}

/** Ten times what a solution has. A longer file gets no marks. */
const LONGEST_FILE = 100_000;

/** `texts` is each file's text with its marks. */
export function markFiles(
  files: MarkedFile[],
  language: Language,
): { texts: string[]; statements: PlacedStatement[] } {
  const all: PlacedStatement[] = [];
  const texts = files.map((file) => {
    if (file.text.length > LONGEST_FILE) return file.text;
    const { marked, statements } = markStatements(file.text, language, all.length);
    for (const statement of statements) all.push(Object.assign(statement, { file }));
    return marked;
  });
  return { texts, statements: all };
}
