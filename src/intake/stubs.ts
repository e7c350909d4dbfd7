// Tells from a source's text which operations it defines, and which of those are still unwritten.

import { functionName, OPERATIONS } from "../core/signatures.js";
import type { Language } from "../results/record.js";
import { functionsIn } from "./code/functions.js";

export interface OperationDefinition {
  /** Such as `simplefs_write`. */
  name: string;
  /** Where that name stands, from 1. */
  line: number;
  language: Language;
  /** Its body does nothing but give a fixed answer, or say that it is not written. */
  isStub: boolean;
}

const OPERATION_NAMES = new Set<string>(OPERATIONS.map(functionName));

/** These see code whose spaces are single, and whose strings are empty. */
const CONSTANT = String.raw`\(? ?-? ?(?:\d+|[A-Z_]+|undefined|null) ?\)?`;
const STUB_STATEMENT = new RegExp(
  "^(?:" +
    [
      `return ?(?:${CONSTANT})?`,
      String.raw`(?:\( ?void ?\) ?|void )\(?\w+\)?`,
      String.raw`throw (?:new )?\w* ?\(?(?:"")?\)?`,
      String.raw`(?:f?printf|puts|console\.\w+) ?\((?:stderr, ?)?""\)`,
      String.raw`assert ?\((?:0|false)(?: ?&& ?"")?\)|abort ?\(\)`,
    ].join("|") +
    ")?$",
);

/** The first definition of each operation, in the order of the source. */
export function definitionsIn(source: string): OperationDefinition[] {
  if (!source.includes("simplefs_")) return [];
  const found = new Map<string, OperationDefinition>();
  for (const { name, line, before, signature, body } of functionsIn(source)) {
    if (!OPERATION_NAMES.has(name) || found.has(name)) continue;
    const hasCType = /^(int|void|long|short|\w+_t)$/.test(before.at(-1) ?? "");
    const isC = hasCType && !signature.includes(":") && !signature.includes("=");
    found.set(name, { name, line, language: isC ? "c" : "ts", isStub: isStubBody(body) });
  }
  return [...found.values()];
}

function isStubBody(body: string): boolean {
  // Invisible characters, which come of pasting, count as spaces.
  const code = body.replace(/[^!-~]+/g, " ").replace(/(["'`]) ?\1/g, '""');
  if (!code.startsWith("{")) return new RegExp(`^${CONSTANT}$`).test(code);
  const statements = code.slice(1, -1).split(/;| (?=return\b|void )/);
  return code.endsWith("}") && statements.every((each) => STUB_STATEMENT.test(each.trim()));
}
