// One spelling for each of the ways to write the same expression.

import {
  block,
  branch,
  type CodeNode,
  isOperator,
  isSame,
  make,
  rewrite,
  withParts,
} from "./code.js";

const MIRRORED: Record<string, string> = { ">": "<", ">=": "<=" };
const COMMUTATIVE = new Set(["==", "!=", "+", "*"]);
const FOLDS = new Map<string, (a: number, b: number) => number | boolean>([
  ["+", (a, b) => a + b],
  ["-", (a, b) => a - b],
  ["*", (a, b) => a * b],
  ["<", (a, b) => a < b],
  ["<=", (a, b) => a <= b],
  ["==", (a, b) => a === b],
  ["!=", (a, b) => a !== b],
]);
/** Assignments of these values change nothing. */
const NEUTRAL: Record<string, string> = { "+=": "0", "-=": "0", "|=": "0", "^=": "0", "*=": "1" };

export function simplify(code: CodeNode): CodeNode {
  return rewrite(code, simplifyNode);
}

export function negate(code: CodeNode): CodeNode {
  const { kind, text, line } = code;
  const [a, b] = code.parts as [CodeNode, CodeNode];
  const operator = (sign: string, ...parts: CodeNode[]): CodeNode =>
    make("operator", sign, line, ...parts);
  if (kind === "number") return number(text === "0", line);
  switch (kind === "operator" ? text : "") {
    case "!":
      return a;
    case "==":
      return operator("!=", a, b);
    case "!=":
      return operator("==", a, b);
    case "<":
      return operator("<=", b, a);
    case "<=":
      return operator("<", b, a);
    case "&&":
      return operator("||", negate(a), negate(b));
    case "||":
      return operator("&&", negate(a), negate(b));
    default:
      return operator("!", code);
  }
}

/** True of exactly one of a condition and its negation. */
export function isNegative({ kind, text }: CodeNode): boolean {
  return kind === "operator" && ["!", "!=", "<=", "||"].includes(text);
}

function simplifyNode(code: CodeNode): CodeNode {
  const [first, second, third] = code.parts as [CodeNode, CodeNode, CodeNode];
  switch (code.kind) {
    case "operator":
      return second ? simplifyBinary(code) : first ? simplifyUnary(code) : code;
    case "member":
      // `(*p).a` and `(&s)->a`.
      return first && (isOperator(first, "*", 1) || isOperator(first, "&", 1))
        ? withParts(code, first.parts)
        : code;
    case "if":
      return first.kind !== "number" ? code : first.text === "0" ? third : second;
    case "loop":
      return first.kind === "number" && first.text === "0" ? block([]) : code;
    case "assign":
      return simplifyAssignment(code);
    case "block":
      return block(code.parts.flatMap(asStatements));
    default:
      return code;
  }
}

function simplifyUnary(code: CodeNode): CodeNode {
  const { text, line } = code;
  const operand = code.parts[0]!;
  if (text === "!") return negate(operand);
  if (text === "-" && operand.kind === "number") return number(-Number(operand.text), line);
  const cancels =
    (text === "*" && isOperator(operand, "&", 1)) || (text === "&" && isOperator(operand, "*", 1));
  return cancels ? operand.parts[0]! : code;
}

function simplifyBinary(code: CodeNode): CodeNode {
  const { text, line } = code;
  const [a, b, c] = code.parts as [CodeNode, CodeNode, CodeNode];
  if (text === "?") return isNegative(a) ? withParts(code, [negate(a), c, b]) : code;
  if (text in MIRRORED) return simplifyBinary(make("operator", MIRRORED[text]!, line, b, a));
  if (a.kind === "number" && b.kind === "number" && FOLDS.has(text)) {
    return number(FOLDS.get(text)!(Number(a.text), Number(b.text)), line);
  }
  if ((text === "&&" || text === "||") && (a.kind === "number" || b.kind === "number")) {
    const [constant, other] = a.kind === "number" ? [a, b] : [b, a];
    return (constant.text === "0") === (text === "&&") ? constant : other;
  }
  if (!COMMUTATIVE.has(text)) return code;
  const [left, right] = orderOf(a) <= orderOf(b) ? [a, b] : [b, a];
  const isTest = (text === "==" || text === "!=") && right.kind === "number" && right.text === "0";
  if (isTest) return text === "==" ? negate(left) : left;
  return withParts(code, [left, right]);
}

/** Sorts operands by what they are, never by a name that the student chose. Constants go last. */
function orderOf({ kind, text }: CodeNode): string {
  if (kind === "name") return text.startsWith("$#") ? `x${text}` : "w";
  return `${kind === "number" ? "z" : kind === "builtin" ? "y" : kind}${kind === "member" ? "" : text}`;
}

function simplifyAssignment(code: CodeNode): CodeNode {
  const [target, value] = code.parts as [CodeNode, CodeNode];
  const isBinary = value.kind === "operator" && value.parts.length === 2;
  if (code.text !== "=" || !isBinary || !/^[-+*/%]$/.test(value.text)) return code;
  const place = value.parts.findIndex((part) => isSame(part, target));
  if (place === -1 || (place === 1 && !COMMUTATIVE.has(value.text))) return code;
  return make("assign", `${value.text}=`, code.line, target, value.parts[1 - place]!);
}

/** `a = c ? x : y` is an `if`, and `a = a` is nothing. */
function asStatements(code: CodeNode): CodeNode | CodeNode[] {
  const value = code.parts.at(-1);
  if (code.kind === "assign") {
    if (code.text === "=" && isSame(code.parts[0]!, value!)) return [];
    if (value!.kind === "number" && NEUTRAL[code.text] === value!.text) return [];
  }
  const isWrapped = value && (code.kind === "assign" || code.kind === "return");
  const choice = isWrapped ? value : code;
  if (!isOperator(choice, "?", 3)) return code;
  const [condition, ...results] = choice.parts;
  const [then, otherwise] = results.map((result) => {
    const statement = isWrapped ? withParts(code, [...code.parts.slice(0, -1), result]) : result;
    return [asStatements(simplifyNode(statement))].flat();
  });
  return branch(condition!, then!, otherwise!);
}

function number(value: number | boolean, line: number): CodeNode {
  return make("number", String(Number(value)), line);
}
