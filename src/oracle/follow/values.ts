// Where a statement's values came from. The log has no variables, so they are traced by name.

import type { Execution } from "./history.js";

export const VARIABLE = /(?<![\w$.]|->)[A-Za-z_$][\w$]*(?![\w$]|\s*\()/g;
export const COMPARES = /[=!<>]=|[^-=>]>|<|cmp\b/;
/** `return -1`, or `found = 0`. */
export const CONSTANT = /(^return|[^=!<>]=)[\s(]*(-?\d+|true|false|null|void 0|[A-Z_]+)?[\s)]*$/;
const ASSIGNED =
  /(?<![\w$.]|->)([A-Za-z_$][\w$]*)\s*(?:(?:[-+*/%&|^]|<<|>>)?=(?![=>])|\+\+|--|of\b)|(?:\+\+|--)([A-Za-z_$][\w$]*)/g;
/** `return n`, `size = end` or `return isValid ? 0 : -1`. */
const COPIES = /(?:^return|[^=!<>+*/%-]=)[\s(!]*([A-Za-z_$][\w$]*)[\s)]*(?:\?[\s\d:-]*)?$/;
const COPIES_A_RESULT = /(?:^return|[^=!<>+*/%-]=)\s*[\w$]+\s*\(.*\)$/s;
/** The buffer that is read in `memcpy(to, from, n)`, `to.set(from)` or `to[i] = from[j]`. */
export const COPIES_BYTES = /(?:(?:cpy|cat|move)\s*\([^,]*,|\.set\(|\]\s*=)[\s&*(]*([A-Za-z_]\w*)/;
const COMPUTES = /[-+*/%](?![>+-])(?<![+-]{2}|[=(,]\s*-)|\?|\b(min|max|strn?len)\w*\(/i;
/** These bound the work on a log that is long, or forged. */
export const MOST_DEPTH = 6;
const MOST_SOURCES = 24;

/** The variables that a statement assigns. */
export function assignedBy({ statement: { code } }: Execution): string[] {
  return Array.from(code.matchAll(ASSIGNED), ([, before, after]) => (before ?? after)!);
}

/** The last statement of its function that ran before it, and passes the test. */
export function lastBefore(
  { frame, index }: Execution,
  test: (code: string, each: Execution) => boolean,
): Execution | undefined {
  return frame.executions.findLast((each) => each.index < index && test(each.statement.code, each));
}

export function definitionOf(execution: Execution, name: string): Execution | undefined {
  return lastBefore(
    execution,
    (code, each) => code.includes(name) && assignedBy(each).includes(name),
  );
}

/** The statement at which the last helper that it called ended. */
export function resultOf({ callees }: Execution): Execution | undefined {
  return callees.at(-1)?.executions.at(-1);
}

/** The statements that its values came from, the nearest first. */
export function sourcesOf(execution: Execution): Execution[] {
  const found = new Map([[execution.statement, execution]]);
  for (const each of found.values()) {
    if (found.size > MOST_SOURCES) break;
    const names = new Set(each.statement.code.match(VARIABLE));
    const definitions = [...names].flatMap((name) => definitionOf(each, name) ?? []);
    definitions.sort((a, b) => b.index - a.index);
    for (const source of [...definitions, resultOf(each), each.frame.caller]) {
      if (source && !found.has(source.statement)) found.set(source.statement, source);
    }
  }
  return [...found.values()].slice(1);
}

/** Those of its sources that work something out. A constant, a copy or `i++` is seldom the mistake. */
export function calculationsBehind(execution: Execution): Execution[] {
  return sourcesOf(execution).filter(({ statement: { code, kind }, callees }) => {
    if (CONSTANT.test(code) && !/[-+*/%]=/.test(code)) return false;
    if (kind === "condition") return callees.length > 0 && COMPUTES.test(code);
    // The star in `struct inode_t *inode = ...` multiplies nothing.
    const value = code.replace(/^[\w\s*]+(?<![\w)]\s*\*)=/, "=");
    return !/\b[cm]alloc\b|\bnew\b/.test(code) && (COMPUTES.test(value) || COMPARES.test(value));
  });
}

/** `source += total` after `total += count`: it counts earlier turns of the loop again. */
export function addsRunningTotal(execution: Execution): boolean {
  const added = /[-+]=\s*([A-Za-z_$][\w$]*)$/.exec(execution.statement.code)?.[1];
  return !!added && /\+=/.test(definitionOf(execution, added)?.statement.code ?? "");
}

/** Follows a value back through plain copies and helpers' results, to the statement that made it. */
export function originOf(execution: Execution, depth = 0): Execution {
  const { code, kind } = execution.statement;
  const name = COPIES.exec(code)?.[1];
  const source = name
    ? definitionOf(execution, name)
    : COPIES_A_RESULT.test(code) && resultOf(execution);
  if (source && depth < MOST_DEPTH) return originOf(source, depth + 1);
  const storesParameter = name && kind === "plain" && !CONSTANT.test(code);
  return (storesParameter && execution.frame.caller) || execution;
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
