// Code as a list of words and punctuation, with its brackets paired. It need not compile.

import type { Language } from "../../results/record.js";
import { codeOnly, languageOfText, withoutDirectives } from "./blank.js";

/** Whatever is not ASCII counts as a space, since pasted code has invisible characters. */
const TOKEN = /[\w$]+|=>|[!-~]/g;
/** A hundred times what a solution has. The rest of a file is not read. */
const MOST_TOKENS = 200_000;

export function isName(word = ""): boolean {
  return /^[A-Za-z_$]/.test(word);
}

export class Tokens {
  /** The text without its comments, literals and directives. */
  readonly code: string;
  readonly words: string[] = [];
  readonly offsets: number[] = [];
  /** For each `(` or `{` that is closed, the place of what closes it. */
  readonly closers = new Map<number, number>();

  constructor(text: string, language: Language = languageOfText(text)) {
    const code = codeOnly(text, language);
    this.code = language === "c" ? withoutDirectives(code) : code;
    // Each kind is paired apart, so that a lost parenthesis spoils no brace.
    const [parentheses, braces]: [number[], number[]] = [[], []];
    for (const { 0: word, index } of this.code.matchAll(TOKEN)) {
      const at = this.words.length;
      if (at === MOST_TOKENS) break;
      this.words.push(word);
      this.offsets.push(index);
      if (word === "(") parentheses.push(at);
      if (word === "{") braces.push(at);
      const opener = word === ")" ? parentheses.pop() : word === "}" ? braces.pop() : undefined;
      if (opener !== undefined) this.closers.set(opener, at);
    }
  }

  /** The place after the token at `at`, or after all that it opens. */
  after(at: number): number {
    return (this.closers.get(at) ?? at) + 1;
  }

  /** The offset just past the token at `at`. */
  endOf(at: number): number {
    return this.offsets[at]! + this.words[at]!.length;
  }

  startsLine(at: number): boolean {
    return at === 0 || this.code.slice(this.endOf(at - 1), this.offsets[at]).includes("\n");
  }
}
