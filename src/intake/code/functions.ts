// The functions that a source file defines, in C or TypeScript, whether or not it compiles.

import { lineFinder } from "./blank.js";
import { isName, Tokens } from "./tokens.js";

export interface FunctionDefinition {
  name: string;
  /** Lines count from 1. `line` is where the name stands. */
  line: number;
  firstLine: number;
  lastLine: number;
  /** The tokens before the name, such as `static int`. */
  before: string[];
  /** The tokens between the name and the body. */
  signature: string[];
  /** As `codeOnly` gives it: a block with its braces, or the expression after an arrow. */
  body: string;
  /** It is inside another function. */
  isNested: boolean;
}

const NEVER_A_FUNCTION =
  /^(if|for|while|switch|catch|with|return|sizeof|function|async|await|__attribute__)$/;
/** After one of these, a name with parentheses is a call. */
const BEFORE_A_CALL = /^([.?=(!]|case|return|new|extends)$/;
/** After one of these, a brace opens a type and not a body. */
const WITHIN_A_TYPE = /^([:|&<,[]|=>)$/;
/** These bound the work on text that is made to be slow. */
const LONGEST_TYPE = 60;
const LONGEST_EXPRESSION = 500;
const MOST_FUNCTIONS = 5000;

/**
 * A cache: one solution's functions are asked for several times, and a few solutions are read at
 * once.
 */
const latest = new Map<string, readonly FunctionDefinition[]>();
const MOST_REMEMBERED = 8;

/** In the order of the source. */
export function functionsIn(text: string): readonly FunctionDefinition[] {
  if (!latest.has(text)) latest.set(text, findFunctions(new Tokens(text)));
  if (latest.size > MOST_REMEMBERED) latest.delete(latest.keys().next().value!);
  return latest.get(text)!;
}

export function definesMain(text: string): boolean {
  return text.includes("main") && functionsIn(text).some(({ name }) => name === "main");
}

/** The indexes of a function's first token, of its name and of the start of its body. */
interface Head {
  first: number;
  name: number;
  body: number;
}

function findFunctions(tokens: Tokens): FunctionDefinition[] {
  const { code, words, offsets } = tokens;
  const heads: Head[] = [];
  for (let name = 0; name < words.length && heads.length < MOST_FUNCTIONS; name++) {
    const body = bodyOf(tokens, name);
    if (body === undefined || body >= words.length) continue;
    heads.push({ first: firstOf(tokens, name), name, body });
    name = body - 1;
  }
  const lineAt = lineFinder(code);
  const indents = code.split("\n").map((line) => line.search(/\S/));
  const depths = heads.map(({ first }) => indents[lineAt(offsets[first]!) - 1]!);
  let outerEnd = -1;
  return heads.map(({ first, name, body }, nth) => {
    // A body that lost its closing brace ends before the next function that is indented no further.
    const beforeNext = (): number =>
      (heads.find((_, at) => at > nth && depths[at]! <= depths[nth]!)?.first ?? words.length) - 1;
    const last =
      words[body] === "{"
        ? (tokens.closers.get(body) ?? beforeNext())
        : expressionEnd(tokens, body);
    const isNested = name <= outerEnd;
    outerEnd = Math.max(outerEnd, last);
    return {
      name: words[name]!,
      line: lineAt(offsets[name]!),
      firstLine: lineAt(offsets[first]!),
      lastLine: lineAt(offsets[last]!),
      before: words.slice(first, name),
      signature: words.slice(name + 1, body),
      body: code.slice(offsets[body], tokens.endOf(last)),
      isNested,
    };
  });
}

/** Where the body starts, if the token at `name` names a function that is defined there. */
function bodyOf(tokens: Tokens, name: number): number | undefined {
  const { words } = tokens;
  const next = words[name + 1] ?? "";
  if (!"(<:=".includes(next) || !isName(words[name]) || NEVER_A_FUNCTION.test(words[name]!)) {
    return undefined;
  }
  if (next === ":" || next === "=") {
    const equals = next === ":" ? afterType(tokens, name + 2) : name + 1;
    return words[equals] === "=" ? assignedBody(tokens, equals + 1) : undefined;
  }
  if (BEFORE_A_CALL.test(words[name - 1] ?? "")) return undefined;
  let end = afterSignature(tokens, name + 1);
  if (end === undefined) return undefined;
  while (words[end] === "__attribute__") end = tokens.after(end + 1);
  return words[end] === "{" ? end : oldStyleBody(tokens, name, end);
}

/** For `function (…) {`, `(…) =>` or `x =>`. */
function assignedBody(tokens: Tokens, start: number): number | undefined {
  const { words } = tokens;
  const at = words[start] === "async" ? start + 1 : start;
  if (words[at] === "function") {
    const end = afterSignature(tokens, isName(words[at + 1]) ? at + 2 : at + 1);
    return end && words[end] === "{" ? end : undefined;
  }
  const end = isName(words[at]) ? at + 1 : afterSignature(tokens, at);
  return end && words[end] === "=>" ? end + 1 : undefined;
}

/** Past any type parameters, the parameters, and any type of the result. */
function afterSignature(tokens: Tokens, start: number): number | undefined {
  const { words } = tokens;
  let at = start;
  if (words[at] === "<") {
    while (at < start + LONGEST_TYPE && !/^[(;)]$/.test(words[at] ?? ";")) at = tokens.after(at);
    if (words[at - 1] !== ">") return undefined;
  }
  if (words[at] !== "(" || !tokens.closers.has(at)) return undefined;
  const end = tokens.after(at);
  return words[end] === ":" ? afterType(tokens, end + 1) : end;
}

function afterType(tokens: Tokens, start: number): number {
  const { words } = tokens;
  let [at, depth] = [start, 0];
  for (let steps = 0; steps < LONGEST_TYPE; steps++, at = tokens.after(at)) {
    const [previous, word = ";"] = [words[at - 1]!, words[at]];
    if (word === "<" || word === "[") depth++;
    if (word === ">" || word === "]") depth--;
    const isOver =
      /^[;=)}]$/.test(word) ||
      (word === "," && depth <= 0) ||
      (word === "=>" && previous !== ")") ||
      ((word === "{" || (isName(word) && tokens.startsLine(at))) && !WITHIN_A_TYPE.test(previous));
    if (isOver) break;
  }
  return at;
}

/** For `int f(a, b) int a, b; {`, as C was written before 1989. */
function oldStyleBody({ words }: Tokens, name: number, start: number): number | undefined {
  if (!isName(words[start]) || !isName(words[name + 2])) return undefined;
  let at = start;
  while (at < start + LONGEST_TYPE && /^[\w*,;[\]]/.test(words[at] ?? "")) at++;
  const isDeclared = words.slice(start, at).includes(words[name + 2]!);
  return isDeclared && words[at] === "{" && words[at - 1] === ";" ? at : undefined;
}

/** The first token of the definition. The return type may be on the line above the name. */
function firstOf(tokens: Tokens, name: number): number {
  const { words } = tokens;
  let first = name;
  while (first > name - LONGEST_TYPE && (isName(words[first - 1]) || words[first - 1] === "*")) {
    if (/^(export|function|const|let|var)$/.test(words[first]!) && tokens.startsLine(first)) {
      if (words[first - 1] !== "export" && words[first - 1] !== "static") break;
    }
    first--;
  }
  return first;
}

/** The last token of an arrow's expression, which may lack its semicolon. */
function expressionEnd(tokens: Tokens, start: number): number {
  const { words } = tokens;
  let at = tokens.after(start);
  for (let steps = 0; steps < LONGEST_EXPRESSION; steps++, at = tokens.after(at)) {
    const isNext = isName(words[at]) && /^[\w)\]}"'`]/.test(words[at - 1]!);
    if (/^[;,)}]$/.test(words[at] ?? ";") || (isNext && tokens.startsLine(at))) break;
  }
  return at - 1;
}
