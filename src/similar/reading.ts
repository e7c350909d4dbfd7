// Reads one solution: the files that make it up, its operations' tokens, and its own words.

import { posix } from "node:path";
import { reachableFrom } from "../intake/references.js";
import { withoutComments } from "../intake/stubs.js";
import type { Submission } from "../intake/submission.js";
import { fragmentsOf } from "./fragments.js";
import { LIMITS, Skipped } from "./limits.js";
import { normalise, type Token } from "./normal/index.js";
import {
  descendants,
  field,
  type Parse,
  type Parsed,
  type Parsers,
  type Syntax,
} from "./parser.js";
import { declaredName } from "./normal/statements.js";
import { isOperation } from "./normal/vocabulary.js";
import { type Word, wordsOf } from "./words.js";

export interface SourceFile {
  path: string;
  text: string;
  /** Lines are counted through all of a solution's files. */
  firstLine: number;
}

export interface Reading {
  files: SourceFile[];
  operations: Map<string, { tokens: Token[]; fragments: number[] }>;
  words: Word[];
}

const NOT_OWN_CODE = /(^|\/)simplefs-disk\.[^/]*$|\.json$|\.d\.ts$/i;
const FUNCTION_HEAD = /^ ?(export|static|void|int|char|bool|struct)\b[\w *]{1,80}\([^;{]*(\{|$)/;
const DEFINITION = /\b(\w{1,100}) {0,9}\([^(){};]{0,500}\)\s{0,99}\{/g;
const MOST_HELPER_FILES = 30;

/** Throws `Skipped` past a limit. */
export function readSolution(submission: Submission, parsers: Parsers): Reading {
  const parse = parsers[submission.language];
  const files: SourceFile[] = [];
  const trees: Parsed[] = [];
  let [firstLine, size] = [1, 0];
  const add = (path: string): void => {
    const text = submission.files.get(path)!;
    if ((size += text.length) > LIMITS.kilobytes * 1024) {
      throw new Skipped(`source past the limit of ${LIMITS.kilobytes} KB`);
    }
    files.push({ path, text, firstLine });
    trees.push(...parseFile(text, firstLine, parse));
    firstLine += text.split("\n").length;
  };
  const addFrom = (start: string): void => {
    for (const path of reachableFrom(start, submission.files)) {
      const isOwn = path === submission.main || !NOT_OWN_CODE.test(path);
      if (isOwn && !files.some((file) => file.path === path)) add(path);
    }
  };
  addFrom(submission.main);
  // C's other files are linked, not included. One that defines an operation again is a spare copy.
  for (const path of submission.language === "c" ? otherCFiles(submission) : []) {
    const { defined, used } = functionsIn(trees);
    const offered = [...submission.files.get(path)!.matchAll(DEFINITION)].map(([, name]) => name!);
    const isSpare = offered.some((name) => isOperation(name) && defined.has(name));
    const isNeeded = (name: string): boolean =>
      !defined.has(name) && (used.has(name) || isOperation(name));
    if (!isSpare && offered.some(isNeeded)) addFrom(path);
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
  const code = withoutComments(text).split("\n");
  const starts = code.flatMap((line, at) => (at === 0 || FUNCTION_HEAD.test(line) ? at : []));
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

/** Those that might hold helpers, "util.c" before "util-old.c". A testcase formats the disk. */
function otherCFiles({ main, files }: Submission): string[] {
  const isBeside = (path: string): number => Number(posix.dirname(path) === posix.dirname(main));
  return [...files.keys()]
    .filter((path) => /\.c$/i.test(path) && path !== main && !NOT_OWN_CODE.test(path))
    .filter((path) => files.get(path)!.length <= LIMITS.kilobytes * 1024)
    .filter((path) => !files.get(path)!.includes("simplefs_formatDisk"))
    .sort((a, b) => isBeside(b) - isBeside(a) || a.length - b.length)
    .slice(0, MOST_HELPER_FILES);
}

function functionsIn(trees: Parsed[]): Record<"defined" | "used", Set<string | undefined>> {
  const nodes = trees.flatMap(({ root }) => descendants(root));
  const ofType = (type: string): Syntax[] => nodes.filter((node) => node.type === type);
  return {
    defined: new Set(ofType("function_definition").map(declaredName)),
    used: new Set(ofType("call_expression").map((call) => field(call, "function")?.text)),
  };
}
