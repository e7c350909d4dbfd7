// Reads one solution: the files that make it up, its operations' tokens, and its own words.

import { codeOnly } from "../intake/code/blank.js";
import { readDiskHeader } from "../intake/code/disk-header.js";
import { functionsIn } from "../intake/code/functions.js";
import { solutionFiles } from "../intake/code/helpers.js";
import { isDiskLayer } from "../intake/names.js";
import type { Submission } from "../intake/submission.js";
import { fragmentsOf } from "./fragments.js";
import { SOLUTION_LIMITS, Skipped } from "./limits.js";
import { normalise, type Token } from "./normal/index.js";
import type { Parse, Parsed, Parsers } from "./parser.js";
import { type Word, wordsOf } from "./words.js";

export interface NumberedFile {
  path: string;
  text: string;
  /** Lines are counted through all of a solution's files. */
  firstLine: number;
}

export interface ParsedSolution {
  files: NumberedFile[];
  operations: Map<string, { tokens: Token[]; fragments: number[] }>;
  words: Word[];
}

const NOT_CODE = /\.json$|\.d\.ts$/i;

/** Throws `Skipped` past a limit. */
export function parseSolution(submission: Submission, parsers: Parsers): ParsedSolution {
  const parse = parsers[submission.language];
  const files: NumberedFile[] = [];
  const trees: Parsed[] = [];
  let [firstLine, size] = [1, 0];
  for (const [path, whole] of solutionFiles(submission)) {
    const isMain = path === submission.main;
    if (!isMain && NOT_CODE.test(path)) continue;
    if ((size += whole.length) > SOLUTION_LIMITS.kilobytes * 1024) {
      throw new Skipped(`source past the limit of ${SOLUTION_LIMITS.kilobytes} KB`);
    }
    const text = !isMain && isDiskLayer(path) ? readDiskHeader(whole).additions : whole;
    files.push({ path, text: whole, firstLine });
    trees.push(...parseFile(text, firstLine, parse));
    firstLine += text.split("\n").length;
  }

  const tokens = normalise(
    trees.map(({ root }) => root),
    parse,
  );
  const operations = new Map(
    [...tokens].map(([name, tokens]) => [name, { tokens, fragments: fragmentsOf(tokens) }]),
  );
  return { files, operations, words: trees.flatMap(wordsOf) };
}

/** A file with an error is parsed a function at a time, so that a lost brace spoils only one. */
function parseFile(text: string, firstLine: number, parse: Parse): Parsed[] {
  const whole = parse(text, firstLine);
  if (!whole.hasError) return [whole];
  const code = codeOnly(text).split("\n");
  const outermost = functionsIn(text).filter(({ isNested }) => !isNested);
  const starts = [...new Set([0, ...outermost.map((each) => each.firstLine - 1)])];
  const lines = text.split("\n");
  return starts.map((start, place) => {
    const end = starts[place + 1];
    const braces = code.slice(start, end).join("");
    const unclosed = Math.max(0, braces.split("{").length - braces.split("}").length);
    return parse(
      `${lines.slice(start, end).join("\n")}\n${"}".repeat(unclosed)}`,
      firstLine + start,
    );
  });
}
