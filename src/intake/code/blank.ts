// Source text without what is not code. Every other character stays at its offset and on its line,
// so a place that is found here is the same place in the student's file.

import type { Language } from "../../results/record.js";

const BLOCK_COMMENT = String.raw`/\*[^]*?(?:\*/|$)`;
const STRING = String.raw`"(?:\\[^]|[^"\\\n])*"|'(?:\\[^]|[^'\\\n])*'`;
const TEMPLATE = String.raw`\x60(?:\\[^]|[^\x60\\])*\x60`;
const REGEXP = String.raw`/(?<=[=(,:!&|?] ?/)(?:\\.|[^/\\\n]){1,200}/`;
/** A quote that is never closed is code. The rest of its line goes with it, to be read only once. */
const UNCLOSED = String.raw`["'](?:\\[^]|.)*`;
const COMMENT_OR_LITERAL: Record<Language, RegExp> = {
  // A backslash draws the next line into a comment.
  c: new RegExp(String.raw`(${BLOCK_COMMENT}|//.*(?:(?<=\\)\n.*)*)|(${STRING})|${UNCLOSED}`, "g"),
  ts: new RegExp(
    `(${BLOCK_COMMENT}|//.*)|(${STRING}|${TEMPLATE}|${REGEXP})|${UNCLOSED}|\x60[^]*`,
    "g",
  ),
};

/** Up to the name of a directive. Its spaces may be pasted ones, but end no line. */
export const HASH = String.raw`^[^\S\n\r\u2028\u2029]*#[^\S\n]*`;
const SIGN_OF_C = new RegExp(String.raw`${HASH}(include|define|if|ifn?def|pragma)\b`, "m");

/** A file's name may be wrong. C that has no directive reads the same as TypeScript. */
export function languageOfText(text: string): Language {
  return SIGN_OF_C.test(text) && SIGN_OF_C.test(withoutComments(text, "ts")) ? "c" : "ts";
}

export function blank(text: string): string {
  return text.replace(/[^\n]+/g, (part) => " ".repeat(part.length));
}

/** Comments are blank, and so is what stands between a literal's quotes. */
export function codeOnly(text: string, language: Language = languageOfText(text)): string {
  return text.replace(COMMENT_OR_LITERAL[language], (found, comment?: string, literal?: string) => {
    if (comment) return blank(found);
    return literal ? found[0]! + blank(found.slice(1, -1)) + found.at(-1)! : found;
  });
}

export function withoutComments(text: string, language: Language): string {
  return text.replace(COMMENT_OR_LITERAL[language], (found, comment?: string) =>
    comment ? blank(found) : found,
  );
}

/** A line for C's preprocessor, with the lines that continue it. */
export const DIRECTIVE = new RegExp(String.raw`${HASH}(\w*).*(?:(?<=\\[ \t]*)\n.*)*`, "gm");

/** `code` is C from `codeOnly`. Its directives are blanked, and all that `#if 0` turns off. */
export function withoutDirectives(code: string): string {
  const parts: string[] = [];
  let [from, offDepth] = [0, 0];
  const take = (to: number, isKept: boolean): void => {
    const part = code.slice(from, (from = to));
    parts.push(isKept ? part : blank(part));
  };
  for (const { 0: line, 1: name, index } of code.matchAll(DIRECTIVE)) {
    take(index, offDepth === 0);
    take(index + line.length, false);
    if (offDepth === 0) offDepth = Number(/^\s*#\s*if\s+0\s*$/.test(line));
    else if (name!.startsWith("if")) offDepth++;
    else if (name === "endif" || (offDepth === 1 && name!.startsWith("el"))) offDepth--;
  }
  take(code.length, offDepth === 0);
  return parts.join("");
}

/** Gives the line, from 1, of each offset in `text`. */
export function lineFinder(text: string): (offset: number) => number {
  const ends: number[] = [];
  for (let at = text.indexOf("\n"); at !== -1; at = text.indexOf("\n", at + 1)) ends.push(at);
  return (offset) => {
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (ends[middle]! < offset) low = middle + 1;
      else high = middle;
    }
    return low + 1;
  };
}
