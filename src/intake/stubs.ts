// Tells from a source's text which operations it defines, and which of those are still unwritten.

import { OPERATIONS } from "../core/signatures.js";
import type { Language } from "../results/record.js";

export interface Definition {
  /** Such as `simplefs_write`. */
  name: string;
  /** Where that name stands, from 1. */
  line: number;
  language: Language;
  /** Its body does nothing but give a fixed answer, or say that it is not written. */
  isStub: boolean;
}

const COMMENT_OR_STRING =
  /\/\*[^]*?(?:\*\/|$)|\/\/.*|"(?:\\.|[^"\\\n])*"?|'(?:\\.|[^'\\\n])*'?|`[^`\n]{0,300}`/g;
/** With the invisible characters that come of pasting. A lone plain space is left as it is. */
const SPACE = /(?! [!-~])[ \t\v\f\r\xa0\u2000-\u200d\u202f\u2060\u3000\ufeff]+/g;

const NAME = new RegExp(String.raw`\bsimplefs_(?:${OPERATIONS.join("|")})\b`, "g");
/** These see text whose spaces are single. */
const PARAMETERS = String.raw`\((?:[^(){};]|\((?:[^(){};]|\([^(){};]*\))*\))*\)`;
const SIGNATURE = String.raw`${PARAMETERS} ?(?::[^(){};=,]{1,80})?`;
const FUNCTION = new RegExp(String.raw`^ ?${SIGNATURE}\{`);
const ASSIGNED = new RegExp(
  String.raw`^ ?(?::[^{};]{1,200}?)?= ?(?:function ?\w* ?${SIGNATURE}\{|(?:${SIGNATURE}|\w+ ?)=> ?\{?)`,
);
/** No stub is longer than this, without its comments and indentation. */
const LOOK_AHEAD = 1000;
/** Far more than a solution has, and few enough to look at quickly. */
const MOST_MENTIONS = 2000;

const CONSTANT = String.raw`\(? ?-? ?(?:\d+|[A-Z_]+|undefined|null) ?\)?`;
const IDLE_STATEMENT = new RegExp(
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

/** Taking in one submission asks about its solution several times, and a few are taken in at once. */
const latest = new Map<string, Definition[]>();
const MOST_REMEMBERED = 8;

/** The first definition of each operation, in the order of the source. */
export function definitionsIn(source: string): Definition[] {
  if (!source.includes("simplefs_")) return [];
  if (!latest.has(source)) latest.set(source, findDefinitions(source));
  if (latest.size > MOST_REMEMBERED) latest.delete(latest.keys().next().value!);
  return [...latest.get(source)!];
}

function findDefinitions(source: string): Definition[] {
  const code = withoutComments(source);
  const found = new Map<string, Definition>();
  let mentions = 0;
  for (const { 0: name, index } of code.matchAll(NAME)) {
    if (++mentions > MOST_MENTIONS) break;
    if (found.has(name)) continue;
    const after = code.slice(index + name.length, index + LOOK_AHEAD);
    const flat = after.replaceAll("\n", " ").replace(/ {2,}/g, " ");
    const head = (FUNCTION.exec(flat) ?? ASSIGNED.exec(flat))?.[0];
    if (head === undefined) continue;
    const before = code.slice(Math.max(0, index - 40), index);
    const isC = /\b(int|void|long|short|\w+_t)\s+$/.test(before) && !/\)\s?:|=/.test(head);
    const line = code.slice(0, index).split("\n").length;
    const isStub = isIdle(flat.slice(head.length), head.endsWith("{"));
    found.set(name, { name, line, language: isC ? "c" : "ts", isStub });
  }
  return [...found.values()];
}

/** Strings are emptied and spaces squeezed, and every line stays where it was. */
export function withoutComments(source: string): string {
  const lineEnds = (text: string): string => text.replace(/[^\n]+/g, "");
  return source
    .replace(COMMENT_OR_STRING, (text) => (text.startsWith("/") ? ` ${lineEnds(text)}` : '""'))
    .replace(SPACE, " ");
}

/** `rest` starts with a body: a block, or the expression after an arrow. */
function isIdle(rest: string, isBlock: boolean): boolean {
  if (!isBlock) return new RegExp(`^${CONSTANT} ?(;|export |const |$)`).test(rest);
  const end = rest.indexOf("}");
  const statements = rest.slice(0, end).split(/;| (?=return\b|void )/);
  return end >= 0 && statements.every((statement) => IDLE_STATEMENT.test(statement.trim()));
}
