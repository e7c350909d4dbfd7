// tree-sitter, which makes a tree of any text, whether or not it compiles.

import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type * as TreeSitter from "web-tree-sitter";
import { SetupError } from "../common/errors.js";
import { shippedPath } from "../common/package.js";
import type { Language } from "../results/record.js";
import { checkDepth, SOLUTION_LIMITS, Skipped } from "./limits.js";

/** A node, copied out of the parser's memory. */
export interface Syntax {
  type: string;
  /** Its part in its parent, such as "condition". */
  field: string | null;
  /** False for keywords and punctuation. */
  isNamed: boolean;
  start: number;
  end: number;
  text: string;
  line: number;
  children: Syntax[];
}

export interface Parsed {
  root: Syntax;
  /** They are not in the tree. */
  comments: Syntax[];
  hasError: boolean;
}

/** `firstLine` is the number to give the text's first line. Throws `Skipped` past a limit. */
export type Parse = (text: string, firstLine?: number) => Parsed;

export type Parsers = Record<Language, Parse>;

const TYPE = String.raw`int|char|long|short|unsigned|float|double|void|bool|\w+_t`;
const COULD_BE_TYPE = String.raw`\w+(?:\[[^[\]\n]{1,80}\]|\(\w+\))*`;
/** It follows an operator or `return`, and is followed by an operator that could also be a sign. */
const BRACKETED_NAME = new RegExp(
  String.raw`\((?<=(?:[-+*/%<>=!&|?:,([]|return) {0,3}\()(?!(?:${TYPE})\))(${COULD_BE_TYPE})\)(?= {0,3}[-+*&])`,
  "g",
);

/** Loads what scripts/build-parser.js put beside the bundle. */
export async function loadParsers(): Promise<Parsers> {
  const path = (name: string): string => shippedPath("dist", "parser", name);
  const script = path("web-tree-sitter.cjs");
  if (!existsSync(script)) {
    throw new SetupError("This copy of the grader cannot compare solutions. Use the full package.");
  }
  const library = createRequire(script)(script) as typeof TreeSitter;
  await library.Parser.init();
  const load = async (name: string): Promise<Parse> => {
    const grammar = await library.Language.load(readFileSync(path(`tree-sitter-${name}.wasm`)));
    const parser = new library.Parser().setLanguage(grammar);
    return (text, firstLine = 1) => parse(parser, text, firstLine);
  };
  return { c: await load("c"), ts: await load("typescript") };
}

function parse(parser: TreeSitter.Parser, text: string, firstLine: number): Parsed {
  let steps = 0;
  const tree = parser.parse(withoutParserTraps(text), null, {
    progressCallback: () => ++steps > SOLUTION_LIMITS.parserSteps,
  });
  if (!tree) {
    parser.reset();
    throw new Skipped("past the limit on the parser's work");
  }
  const cursor = tree.walk();
  const comments: Syntax[] = [];
  let line = firstLine;
  let lineEnd = text.indexOf("\n");

  const copy = (depth: number): Syntax => {
    checkDepth(depth);
    const { nodeType: type, nodeIsNamed: isNamed, startIndex: start, endIndex: end } = cursor;
    for (; lineEnd !== -1 && lineEnd < start; line++) lineEnd = text.indexOf("\n", lineEnd + 1);
    const field = cursor.currentFieldName;
    const children: Syntax[] = [];
    const node = { type, field, isNamed, start, end, text: text.slice(start, end), line, children };
    if (!isNamed || !cursor.gotoFirstChild()) return node;
    do {
      const child = copy(depth + 1);
      (child.type === "comment" ? comments : children).push(child);
    } while (cursor.gotoNextSibling());
    cursor.gotoParent();
    return node;
  };
  try {
    return { root: copy(0), comments, hasError: tree.rootNode.hasError };
  } finally {
    cursor.delete();
    tree.delete();
  }
}

/**
 * The same text at the same offsets, without what trips the parser: invisible characters, and the
 * brackets of `(a) - b`, which it takes for a cast.
 */
function withoutParserTraps(text: string): string {
  return text.replace(/[\u00a0\u200b-\u200d\u2060\ufeff]/g, " ").replace(BRACKETED_NAME, " $1 ");
}

export function field(node: Syntax | undefined, name: string): Syntax | undefined {
  return node?.children.find((child) => child.field === name);
}

export function named(node: Syntax | undefined): Syntax[] {
  return node?.children.filter((child) => child.isNamed) ?? [];
}

/** The node and all below it, each before its children. */
export function descendants(node: Syntax, found: Syntax[] = []): Syntax[] {
  found.push(node);
  for (const child of node.children) descendants(child, found);
  return found;
}
