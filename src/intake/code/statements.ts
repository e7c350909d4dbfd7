// Finds the statements in a file's functions, and gives each a call that reports it as it runs.
// It reads C, and JavaScript as esbuild prints it: with no types, and with every semicolon.

import type { Language } from "../../results/record.js";
import { TRACEPOINTS } from "./tracepoints.js";
import { isName, Tokens } from "./tokens.js";

export interface Statement {
  /**
   * A `condition` is one operand of the `&&` and `||` in an `if` or a loop. A `jump` is a `break`,
   * `continue` or `goto`, and an `end` is a function's closing brace.
   */
  kind: "plain" | "condition" | "return" | "jump" | "end";
  /** Its offset in the file. */
  start: number;
  /** As `codeOnly` gives it, without its semicolon. Only the start of a long one is kept. */
  code: string;
  /** The function that it is in. Statements of one function share this object. */
  owner: { name: string; parameters: string[] };
  /** The `if`, loop or `switch` whose head it is part of. */
  heads?: Branch;
  /** The innermost one whose body it is in. */
  within?: Branch;
}

export interface Branch {
  isLoop: boolean;
  isSwitch: boolean;
  within?: Branch;
}

const { step: STEP, done: DONE, test: TEST } = TRACEPOINTS;
const PROTOTYPES = `void ${STEP}(int), ${DONE}(int); int ${TEST}(int, int);\n`;

const CALLS = /[\w$)\]]\s*\(/;
export const ASSIGNS = /(?<![=!<>])=(?![=>])|<<=|>>=|\+\+|--/;
const STARTS_A_STATEMENT = /^(if|for|while|do|switch|return)$/;
const IS_NO_VALUE = /^(new|delete|void|typeof|await|yield|throw|super|debugger|import|async)$/;
/** These bound the work on text that is made to be slow. */
const MOST_DEPTH = 100;
const LONGEST_CODE = 400;

/** A statement's number in the tracepoints is its index, plus `firstNumber`. */
export function instrumentStatements(
  text: string,
  language: Language,
  firstNumber = 0,
): { instrumented: string; statements: Statement[] } {
  const { statements, insertions } = new Instrumenter(
    new Tokens(text, language),
    language,
    firstNumber,
  );
  const parts = [language === "c" && statements.length > 0 ? PROTOTYPES : ""];
  let from = 0;
  for (const [offset, tracepoint] of insertions.sort(([a], [b]) => a - b)) {
    parts.push(text.slice(from, (from = offset)), tracepoint);
  }
  return { instrumented: parts.join("") + text.slice(from), statements };
}

type Scope = Pick<Statement, "owner" | "within"> & { limit: number; depth: number };

/** Places are indexes of tokens. A method that reads something returns the place after it. */
class Instrumenter {
  readonly statements: Statement[] = [];
  readonly insertions: [offset: number, tracepoint: string][] = [];
  private readonly words: string[];
  private readonly openers: Map<number, number>;
  private readonly isC: boolean;

  constructor(
    private readonly tokens: Tokens,
    language: Language,
    private readonly firstNumber: number,
  ) {
    this.words = tokens.words;
    this.openers = new Map([...tokens.closers].map(([opener, closer]) => [closer, opener]));
    this.isC = language === "c";
    this.functionsIn(0, this.words.length, 0);
  }

  private functionsIn(from: number, to: number, depth: number): void {
    const { words, tokens } = this;
    for (let at = from; at < to && depth < MOST_DEPTH; at++) {
      const previous = words[at - 1];
      if (previous === "=>" && words[at] !== "{") {
        const owner = this.functionBefore(at);
        const end = this.find(at, Math.min(to, at + LONGEST_CODE), (place) =>
          /^[,;)\]}]$/.test(words[place]!),
        );
        // The last operand of `?:` takes just what an arrow's body does, so its end needs no tracepoint.
        this.before(at, `${STEP}(${this.add("return", at, end, { owner })}) ? 0 : `);
      }
      const closer = words[at] === "{" ? tokens.closers.get(at) : undefined;
      if (closer === undefined) continue;
      if (this.opensFunction(at)) {
        const scope = { owner: this.functionBefore(at), limit: closer, depth: depth + 1 };
        this.block(at, scope);
        this.before(closer, `${STEP}(${this.add("end", closer, closer + 1, scope)});`);
        at = closer;
      } else if (this.isC) at = closer;
    }
  }

  private opensFunction(brace: number): boolean {
    const { words } = this;
    const previous = words[brace - 1];
    if (!this.isC) return previous === ")" || previous === "=>";
    // Before 1989, the parameters' types stood between the parentheses and the body.
    if (previous !== ")") return previous === ";";
    const name = (this.openers.get(brace - 1) ?? 0) - 1;
    const isType =
      words[name] === "__attribute__" && /^(struct|union|enum)$/.test(words[name - 1]!);
    return isName(words[name]) && !isType;
  }

  private functionBefore(body: number): Statement["owner"] {
    const { words } = this;
    const last = body - (words[body - 1] === "=>" ? 2 : 1);
    const opener = this.openers.get(last) ?? last;
    const parameters: string[] = [];
    for (let from = opener + 1, to; from < last; from = to + 1) {
      to = this.find(from, last, (place) => words[place] === ",");
      // In C the type comes first, and an array's bounds follow the name.
      const bounds = this.find(from, to, (place) => words[place] === "[");
      parameters.push(words[this.isC ? bounds - 1 : from]!);
    }
    let at = opener - 1;
    while (/^(=|function)$/.test(words[at] ?? "")) at--;
    return { name: isName(words[at]) ? words[at]! : "", parameters };
  }

  private block(opener: number, scope: Scope): number {
    const limit = this.tokens.after(opener) - 1;
    const inner = { ...scope, limit, depth: scope.depth + 1 };
    for (let at = opener + 1; at < limit;) at = this.statement(at, inner);
    return limit + 1;
  }

  /** A body gets braces, so that its tracepoints are part of it. */
  private body(at: number, scope: Scope, within: Branch): number {
    const inner = { ...scope, within, depth: scope.depth + 1 };
    if (this.words[at] === "{" || at >= scope.limit) return this.statement(at, inner);
    this.before(at, "{");
    const end = this.statement(at, inner);
    this.after(end - 1, "}");
    return end;
  }

  /** `label` is where its labels begin, if its tracepoint must go before them. */
  private statement(at: number, scope: Scope, label = at): number {
    const { words, tokens } = this;
    const word = words[at]!;
    if (at >= scope.limit || scope.depth > MOST_DEPTH) return scope.limit;
    if (word === ";") return at + 1;
    if (word === "{") return this.block(at, scope);
    if (word === "case" || (isName(word) && words[at + 1] === ":")) {
      const next = this.find(at, scope.limit, (place) => words[place] === ":") + 1;
      // In JavaScript, `continue` needs its label to stand right before the loop.
      const isKept = !this.isC && word !== "case" && word !== "default";
      return this.statement(next, { ...scope, depth: scope.depth + 1 }, isKept ? label : next);
    }
    if (!this.isC && /^(try|catch|finally)$/.test(word)) {
      const end = this.block(words[at + 1] === "(" ? tokens.after(at + 1) : at + 1, scope);
      const goesOn = words[end] === "catch" || words[end] === "finally";
      return goesOn ? this.statement(end, { ...scope, depth: scope.depth + 1 }) : end;
    }
    const isSwitch = word === "switch";
    const branch = { isLoop: word !== "if" && !isSwitch, isSwitch, within: scope.within };
    if (word === "do") {
      const end = this.body(at + 1, scope, branch);
      if (words[end] !== "while" || words[end + 1] !== "(") return end;
      this.condition(end + 2, tokens.after(end + 1) - 1, scope, branch);
      return Math.min(tokens.after(end + 1) + 1, scope.limit);
    }
    if (!/^(if|while|for|switch)$/.test(word) || words[at + 1] !== "(") {
      return this.simple(at, scope, branch);
    }
    const closer = tokens.after(at + 1) - 1;
    if (word === "if" || word === "while") this.condition(at + 2, closer, scope, branch);
    else this.head(label, at + 2, closer, scope, branch);
    const end = this.body(closer + 1, scope, branch);
    return word === "if" && words[end] === "else" ? this.body(end + 1, scope, branch) : end;
  }

  /** What stands in the parentheses of a `for` or a `switch`. */
  private head(label: number, from: number, to: number, scope: Scope, heads: Branch): void {
    const isSemicolon = (at: number): boolean => this.words[at] === ";";
    const first = this.find(from, to, isSemicolon);
    if (first > from) {
      this.before(label, `${STEP}(${this.add("plain", from, first, scope, heads)});`);
    }
    const second = this.find(first + 1, to, isSemicolon);
    this.condition(first + 1, second, scope, heads);
    if (second + 1 < to) {
      this.before(second + 1, `${STEP}(${this.add("plain", second + 1, to, scope, heads)}), `);
    }
  }

  private condition(from: number, to: number, scope: Scope, heads: Branch): void {
    const { words, tokens } = this;
    const isLogical = (at: number): boolean =>
      /^(&&|\|\|)/.test(tokens.code.slice(tokens.offsets[at], tokens.offsets[at]! + 2));
    const isAssignment = (at: number): boolean =>
      words[at] === "=" && !/^[=!<>]$/.test(words[at - 1]!) && words[at + 1] !== "=";
    // These bind more loosely than `||`, so that its operands are not what they seem.
    const isLooser = (at: number): boolean => /^([?,]|=>)$/.test(words[at]!) || isAssignment(at);
    const canSplit = this.find(from, to, isLooser) === to;
    for (let start = from, end; start < to; start = end + 2) {
      end = canSplit ? this.find(start, to, isLogical) : to;
      if (end === start) continue;
      const number = this.add("condition", start, end, scope, heads);
      const { code } = this.statements.at(-1)!;
      this.before(start, `(${STEP}(${number}), ${TEST}(${number}, !!(`);
      if (!this.isC) this.functionsIn(start, end, scope.depth + 1);
      this.after(end - 1, !this.isC && ASSIGNS.test(code) ? "), true))" : ")))");
    }
  }

  private simple(at: number, scope: Scope, branch: Branch): number {
    const { words, tokens, isC } = this;
    const word = words[at]!;
    if (!isC && /^(function|class)$/.test(words[word === "async" ? at + 1 : at]!)) {
      const end = tokens.after(this.find(at, scope.limit, (place) => words[place] === "{"));
      this.functionsIn(at, end, scope.depth + 1);
      return Math.min(end, scope.limit);
    }
    const isOver = (place: number): boolean =>
      words[place] === ";" || (isC && place > at && this.followsMacro(at, place));
    const end = this.find(at, scope.limit, isOver);
    const isJump = /^(break|continue|goto|throw)$/.test(word);
    const kind = word === "return" ? "return" : isJump ? "jump" : "plain";
    const isHead = end < scope.limit && words[end] !== ";";
    const number = this.add(kind, at, end, scope, isHead ? branch : undefined);
    const { code } = this.statements.at(-1)!;
    this.before(at, `${STEP}(${number});`);
    if (isHead) {
      // A macro for a loop's head. One that is a whole statement, with no semicolon, reads the same.
      const next = this.body(end, scope, branch);
      return words[next] === "else" ? this.body(next + 1, scope, branch) : next;
    }
    if (!isC) this.functionsIn(at, end, scope.depth + 1);
    if (words[end] !== ";") return scope.limit;
    // In C, the next tracepoint sees what it changed, unless a function that it calls has tracepoints too.
    if (kind === "plain" && (!isC || CALLS.test(code))) {
      this.after(end, `${DONE}(${number}${isC ? "" : this.subjectOf(at)});`);
    }
    return end + 1;
  }

  /** True if a body begins at `place`, after a macro's name and any arguments. */
  private followsMacro(first: number, place: number): boolean {
    const { words } = this;
    if (STARTS_A_STATEMENT.test(words[place]!)) return true;
    if (words[place] !== "{") return false;
    const name = words[place - 1] === ")" ? (this.openers.get(place - 1) ?? 0) - 1 : place - 1;
    return (
      name === first && isName(words[name]) && !/^(struct|union|enum|return)$/.test(words[name]!)
    );
  }

  /** JavaScript's objects have no addresses, so the tracepoint is given the one that may have changed. */
  private subjectOf(at: number): string {
    const name = this.words[/^(const|let|var)$/.test(this.words[at]!) ? at + 1 : at]!;
    return isName(name) && !IS_NO_VALUE.test(name) ? `, ${name}` : "";
  }

  /** The first place outside any brackets that passes the test, or else `to`. */
  private find(from: number, to: number, isWanted: (at: number) => boolean): number {
    for (let at = from, depth = 0; at < to; at = this.tokens.after(at)) {
      if (depth === 0 && isWanted(at)) return at;
      if (this.words[at] === "[") depth++;
      if (this.words[at] === "]" && depth > 0) depth--;
    }
    return to;
  }

  private add(
    kind: Statement["kind"],
    from: number,
    to: number,
    { owner, within }: Pick<Scope, "owner" | "within">,
    heads?: Branch,
  ): number {
    const start = this.tokens.offsets[from]!;
    const end = this.tokens.endOf(Math.max(from, to - 1));
    const code = this.tokens.code.slice(start, Math.min(end, start + LONGEST_CODE));
    return this.firstNumber + this.statements.push({ kind, start, code, owner, within, heads }) - 1;
  }

  private before(at: number, tracepoint: string): void {
    // After `else`, or an arrow, there may be no space.
    this.insertions.push([this.tokens.offsets[at]!, ` ${tracepoint}`]);
  }

  private after(at: number, tracepoint: string): void {
    this.insertions.push([this.tokens.endOf(at), tracepoint]);
  }
}
