// The small language that C and TypeScript are both brought down to.

export type Kind =
  | "block"
  /** A condition and two blocks. */
  | "if"
  /** A condition and a block. */
  | "loop"
  | "return"
  /** `break`, `continue`, `goto` or `throw`. */
  | "jump"
  /** A target and a value. The text is `=`, or such as `+=`. */
  | "assign"
  /** What is called, and the arguments. */
  | "call"
  /** A name that the student chose. */
  | "name"
  /** A name that came with the lab or the language. */
  | "given"
  | "number"
  /** A field of its only part. */
  | "member"
  | "index"
  | "operator"
  /** Anything else. It is compared as it stands, and never dropped. */
  | "other";

export interface Code {
  kind: Kind;
  text: string;
  parts: Code[];
  /** Counted through all the solution's files. */
  line: number;
}

/** A function, a method, a macro or a constant. */
export interface Definition {
  parameters: string[];
  locals: Set<string>;
  body: Code[];
  /** A macro or an inner function, which sees the variables of the place that uses it. */
  isInner?: boolean;
  /** Used by its name alone, with no arguments. */
  isConstant?: boolean;
}

export function make(kind: Kind, text: string, line: number, ...parts: Code[]): Code {
  return { kind, text, parts, line };
}

export function block(statements: Code[]): Code {
  return { kind: "block", text: "", parts: statements, line: 0 };
}

export function branch(condition: Code, then: Code[], otherwise: Code[]): Code {
  return make("if", "if", condition.line, condition, block(then), block(otherwise));
}

export function isOperator(code: Code, text: string, operands: number): boolean {
  return code.kind === "operator" && code.text === text && code.parts.length === operands;
}

export function isJump(code: Code | undefined): boolean {
  return code?.kind === "return" || code?.kind === "jump";
}

export function isSame(a: Code, b: Code): boolean {
  return (
    a.kind === b.kind &&
    a.text === b.text &&
    a.parts.length === b.parts.length &&
    a.parts.every((part, index) => isSame(part, b.parts[index]!))
  );
}

export function some(code: Code, test: (code: Code) => boolean): boolean {
  return test(code) || code.parts.some((part) => some(part, test));
}

export function visit(code: Code, action: (code: Code) => void): void {
  action(code);
  for (const part of code.parts) visit(part, action);
}

export function sizeOf(code: Code): number {
  return code.parts.reduce((size, part) => size + sizeOf(part), 1);
}

/** Rewrites from the leaves up. A block that lands in a block is spliced into it. */
export function rewrite(code: Code, change: (code: Code) => Code): Code {
  if (code.parts.length === 0) return change(code);
  const parts = code.parts.map((part) => rewrite(part, change));
  return change(withParts(code, code.kind === "block" ? spliced(parts) : parts));
}

export function withParts({ kind, text, line }: Code, parts: Code[]): Code {
  return { kind, text, parts, line };
}

function spliced(statements: Code[]): Code[] {
  if (!statements.some(({ kind }) => kind === "block")) return statements;
  return statements.flatMap((each) => (each.kind === "block" ? each.parts : each));
}
