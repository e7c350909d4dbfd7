// Where a statement's values came from. The log has no variables, so they are traced by name.

import type { Execution } from "./history.js";

const NAME = String.raw`(?<![\w$]|(?<!\.\.)\.|->)[A-Za-z_$][\w$]*`;
/** A variable with any fields, such as `file->inode.file_size`. */
const PATH = String.raw`${NAME}(?:(?:\.|->)[\w$]+)*`;

export const VARIABLE = new RegExp(String.raw`${NAME}(?![\w$]|\s*\()`, "g");
export const COMPARES = /[=!<>]=|[^-=>]>|<|cmp\b/;
/** `return -1`, or `found = 0`. */
export const CONSTANT = /(^return|[^=!<>]=)[\s(]*(-?\d+|true|false|null|void 0|[A-Z_]+)?[\s)]*$/;
const USED = new RegExp(PATH, "g");
const ASSIGNED = new RegExp(
  String.raw`(${PATH})\s*(?:(?:[-+*/%&|^]|<<|>>)?=(?![=>])|\+\+|--|\sof\b)|(?:\+\+|--)(${PATH})`,
  "g",
);
/** `return n`, `size = end` or `return isValid ? 0 : -1`. */
const COPIES = new RegExp(
  String.raw`(?:^return|[^=!<>+*/%-]=)[\s(!]*(${PATH})[\s)]*(?:\?[\s\d:-]*)?$`,
);
const COPIES_A_RESULT = /(?:^return|[^=!<>+*/%-]=)\s*[\w$.]+\s*\(.*(\)|=>)$/s;
/** The buffer that is read in `memcpy(to, from, n)`, `to.set(from)` or `to[i] = from[j]`. */
export const COPIES_BYTES = /(?:(?:cpy|cat|move)\s*\([^,]*,|\.set\(|\]\s*=)[\s&*(]*([A-Za-z_]\w*)/;
const COMPUTES =
  /[-+*/%](?![>+-])(?<![+-]{2}|[=(,]\s*-)|\?|\b(min|max|strn?len)\w*\(|\.(?!simplefs_)\w+\(/i;
/** `i += 1` or `i = i + 1`. */
const COUNTS = /^([\w$]+)\s*(\+=|=\s*\1\s*\+)\s*1$/;
/** These bound the work on a log that is long, or forged. */
export const MOST_DEPTH = 6;
const MOST_SOURCES = 24;

/** The part of a statement that gave a value: all of it, one argument, or one field of an object. */
interface Expression {
  execution: Execution;
  code: string;
}

/** Its code without the body of a callback, whose statements are logged on their own. */
export function codeOf({ statement: { code } }: Execution): string {
  return code.replace(/=>\s*\{.*/s, "=>");
}

/** With a field that it sets in an object literal, only that assignment. */
function expressionOf(execution: Execution, field?: string): Expression {
  const code = codeOf(execution);
  const property = field && new RegExp(String.raw`[{,]\s*${field}\s*(?::|(?=[,}]))`).exec(code);
  if (!property) return { execution, code };
  const [value] = listAt(code, property.index + property[0].length);
  return { execution, code: `_ = ${value || field}` };
}

/** The items of the list that begins at `start`, and ends at its closing bracket. */
function listAt(code: string, start: number): string[] {
  const items = [""];
  let depth = 0;
  for (const character of code.slice(start)) {
    if ("([{".includes(character)) depth++;
    if (")]}".includes(character) && depth-- === 0) break;
    if (character === "," && depth === 0) items.push("");
    else items[items.length - 1] += character;
  }
  return items.map((item) => item.trim());
}

/** The variables and fields that a statement assigns. */
export function assignedBy(execution: Execution): string[] {
  return Array.from(
    codeOf(execution).matchAll(ASSIGNED),
    ([, before, after]) => (before ?? after)!,
  );
}

/** The last statement of its function that ran before it, and passes the test. */
export function lastBefore(
  { frame, index }: Execution,
  test: (code: string, each: Execution) => boolean,
): Execution | undefined {
  return frame.executions.findLast((each) => each.index < index && test(each.statement.code, each));
}

/** The last statement of its function to assign `path`, or the variable that `path` begins with. */
export function definitionOf(execution: Execution, path: string): Execution | undefined {
  const variable = variableOf(path);
  return lastBefore(
    execution,
    (code, each) =>
      code.includes(variable) &&
      assignedBy(each).some((name) => name === path || name === variable),
  );
}

function variableOf(path: string): string {
  return path.replace(/(\.|->).*/, "");
}

/** As `definitionOf`, but a parameter leads to its argument, and an outer variable to the caller's. */
function valueOf(execution: Execution, path: string): Expression | undefined {
  const definition = definitionOf(execution, path);
  if (definition) return expressionOf(definition, /\W(\w+)$/.exec(path)?.[1]);
  const { caller } = execution.frame;
  if (!caller) return undefined;
  const { name, parameters } = execution.statement.owner;
  const position = parameters.indexOf(variableOf(path));
  if (position === -1) return valueOf(caller, path);
  const code = codeOf(caller);
  const call = name && callTo(name).exec(code);
  const argument = call && listAt(code, call.index + call[0].length)[position];
  return { execution: caller, code: argument ? `_ = ${argument}` : code };
}

export function callTo(name: string): RegExp {
  return new RegExp(String.raw`(?<![\w$])${name.replaceAll("$", "\\$")}\)?\s*\(`);
}

/** The statement at which the last helper that it called ended. */
export function resultOf({ callees }: Execution): Execution | undefined {
  return callees.at(-1)?.executions.at(-1);
}

/** The expressions that its values came from, the nearest first. */
function sliceOf(start: Expression): Expression[] {
  const found = [start];
  for (const { execution, code } of found) {
    if (found.length > MOST_SOURCES) break;
    const values = [...new Set(code.match(USED))].flatMap((path) => valueOf(execution, path) ?? []);
    values.sort((a, b) => b.execution.index - a.execution.index);
    const results = execution.callees
      .slice(-MOST_DEPTH)
      .flatMap(({ executions }) => executions.at(-1) ?? [])
      .filter(({ statement: { kind, owner } }) => kind === "return" && owner.name)
      .filter(({ statement: { owner } }) => callTo(owner.name).test(code))
      .map((result) => expressionOf(result));
    for (const next of [...values, ...results]) {
      const isKnown = (each: Expression): boolean =>
        each.execution.statement === next.execution.statement && each.code === next.code;
      if (!found.some(isKnown)) found.push(next);
    }
  }
  return found.filter(({ execution }) => execution.statement !== start.execution.statement);
}

/** The statements that its values came from, or those of just one field, the nearest first. */
export function sourcesOf(execution: Execution, field?: string): Execution[] {
  return sliceOf(expressionOf(execution, field)).map((each) => each.execution);
}

/** Those of its sources that work something out. A constant, a copy or `i++` is seldom the mistake. */
export function calculationsBehind(execution: Execution, field?: string): Execution[] {
  const calculations = sliceOf(expressionOf(execution, field)).filter(({ code }) => {
    if (COUNTS.test(code) || (CONSTANT.test(code) && !/[-+*/%]=/.test(code))) return false;
    // The star in `struct inode_t *inode = ...` multiplies nothing.
    const value = code.replace(/^[\w\s*]+(?<![\w)]\s*\*)=/, "=");
    const isWorkedOut = COMPUTES.test(value) || COMPARES.test(value) || /^_ = .*\(/.test(code);
    return isWorkedOut && !/\b[cm]alloc\b|\bnew\b/.test(code);
  });
  return [...new Set(calculations.map((each) => each.execution))];
}

/** `source += total` after `total += count`: it counts earlier turns of the loop again. */
export function addsRunningTotal(execution: Execution): boolean {
  const added = /[-+]=\s*([A-Za-z_$][\w$]*)$/.exec(execution.statement.code)?.[1];
  return !!added && /\+=/.test(definitionOf(execution, added)?.statement.code ?? "");
}

/** Follows a value back through plain copies, arguments and helpers' results, to the statement that made it. */
export function originOf(execution: Execution, field?: string): Expression {
  return madeBy(expressionOf(execution, field), 0);
}

/** Where the value that a condition tests was made. */
export function originOfTested(condition: Execution, path: string): Expression | undefined {
  const result = resultOf(condition);
  const value = result ? expressionOf(result) : valueOf(condition, path);
  return value && madeBy(value, 0);
}

function madeBy(expression: Expression, depth: number): Expression {
  const { execution, code } = expression;
  const path = COPIES.exec(code)?.[1];
  const result = COPIES_A_RESULT.test(code) && resultOf(execution);
  const source = path ? valueOf(execution, path) : result && expressionOf(result);
  return source && depth < MOST_DEPTH ? madeBy(source, depth + 1) : expression;
}

/** If it copies bytes out of a buffer, the statement that last copied bytes into that. */
export function fillerOf(execution: Execution): Execution | undefined {
  const name = COPIES_BYTES.exec(execution.statement.code)?.[1];
  return name ? lastCopyInto(name, execution) : undefined;
}

export function lastCopyInto(name: string, execution: Execution): Execution | undefined {
  const fills = new RegExp(
    String.raw`^\w*(cpy|cat|move)\s*\([\s&(]*${name}\b|^${name}(\.set\(|\s*\[.*\]\s*=[^=])`,
  );
  return lastBefore(execution, (code) => fills.test(code));
}
