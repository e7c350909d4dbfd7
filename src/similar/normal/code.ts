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
  | "builtin"
  | "number"
  /** A field access, as in `a.b`: the text is `b`, and the only part is `a`. */
  | "member"
  | "index"
  | "operator"
  /** Anything else. It is compared as it stands, and never dropped. */
  | "other";

export interface CodeNode {
  kind: Kind;
  text: string;
  parts: CodeNode[];
  /** Lines are numbered through all the solution's files, as if they were one. */
  line: number;
}

/** A function, a method, a macro or a constant. */
export interface Definition {
  parameters: string[];
  locals: Set<string>;
  body: CodeNode[];
  /** A macro or an inner function, which sees the variables of the place that uses it. */
  isInner?: boolean;
  /** Used by its name alone, with no arguments. */
  isConstant?: boolean;
}

export function make(kind: Kind, text: string, line: number, ...parts: CodeNode[]): CodeNode {
  return { kind, text, parts, line };
}

export function block(statements: CodeNode[]): CodeNode {
  return { kind: "block", text: "", parts: statements, line: 0 };
}

export function branch(condition: CodeNode, then: CodeNode[], otherwise: CodeNode[]): CodeNode {
  return make("if", "if", condition.line, condition, block(then), block(otherwise));
}

export function isOperator(code: CodeNode, text: string, operands: number): boolean {
  return code.kind === "operator" && code.text === text && code.parts.length === operands;
}

export function isJump(code: CodeNode | undefined): boolean {
  return code?.kind === "return" || code?.kind === "jump";
}

export function isSame(a: CodeNode, b: CodeNode): boolean {
  return (
    a.kind === b.kind &&
    a.text === b.text &&
    a.parts.length === b.parts.length &&
    a.parts.every((part, index) => isSame(part, b.parts[index]!))
  );
}

export function some(code: CodeNode, test: (code: CodeNode) => boolean): boolean {
  return test(code) || code.parts.some((part) => some(part, test));
}

export function visit(code: CodeNode, action: (code: CodeNode) => void): void {
  action(code);
  for (const part of code.parts) visit(part, action);
}

export function countNodes(code: CodeNode): number {
  return code.parts.reduce((size, part) => size + countNodes(part), 1);
}

/** Rewrites from the leaves up. A block that lands in a block is spliced into it. */
export function rewrite(code: CodeNode, change: (code: CodeNode) => CodeNode): CodeNode {
  if (code.parts.length === 0) return change(code);
  const parts = code.parts.map((part) => rewrite(part, change));
  return change(withParts(code, code.kind === "block" ? spliced(parts) : parts));
}

export function withParts({ kind, text, line }: CodeNode, parts: CodeNode[]): CodeNode {
  return { kind, text, parts, line };
}

function spliced(statements: CodeNode[]): CodeNode[] {
  if (!statements.some(({ kind }) => kind === "block")) return statements;
  return statements.flatMap((each) => (each.kind === "block" ? each.parts : each));
}
