// From a solution's syntax to what is left of each operation once every disguise is taken off.

import { printableLine } from "../../common/printable.js";
import type { Parse, Syntax } from "../parser.js";
import type { CodeNode } from "./code.js";
import { arrangeControl } from "./control.js";
import { withoutAliases, withoutDeadCode } from "./dead-code.js";
import { Definitions } from "./definitions.js";
import { Inliner, isParameter } from "./inline.js";
import { sortAssignments } from "./order.js";
import { simplify } from "./simplify.js";
import { isBuiltinMember, isOperation } from "./vocabulary.js";

export interface Token {
  text: string;
  /** Which of the student's variables it is. Its name is never compared. */
  variable?: string;
  line: number;
}

/** By the operation's name without `simplefs_`. What no operation reaches is left out. */
export function normalise(roots: Syntax[], parse: Parse): Map<string, Token[]> {
  const definitions = new Definitions(parse);
  for (const root of roots) definitions.add(root);
  const names = [...definitions.byName.keys()].filter(isOperation);
  const inliner = new Inliner(definitions.byName);
  const inlined = withoutDeadCode(names.map((name) => simplify(inliner.operation(name))));
  const plain = withoutDeadCode(inlined.map((code) => simplify(withoutAliases(code))));
  return new Map(
    plain.map((code, index) => [
      printableLine(names[index]!.replace("simplefs_", "")),
      tokensOf(sortAssignments(arrangeControl(code)), []),
    ]),
  );
}

/** In the order of the source, with no brackets, and no `&` or `*` before a pointer. */
function tokensOf(code: CodeNode, tokens: Token[]): Token[] {
  const { kind, text, parts, line } = code;
  if (kind === "name") {
    tokens.push(isParameter(code) ? { text, line } : { text: "", variable: text, line });
    return tokens;
  }
  const isInfix =
    kind === "member" ||
    kind === "index" ||
    kind === "assign" ||
    (kind === "operator" && parts.length > 1);
  const isSilent = text === "" || (kind === "operator" && !isInfix && "&*".includes(text));
  if (isInfix && parts[0]) tokensOf(parts[0], tokens);
  if (kind === "member") tokens.push({ text: isBuiltinMember(text) ? `.${text}` : ".", line });
  else if (!isSilent) tokens.push({ text, line });
  for (const [place, part] of parts.entries()) {
    const isElse = kind === "if" && place === 2 && part.parts[0];
    if (isElse) tokens.push({ text: "else", line: part.parts[0]!.line });
    if (place > 0 || !isInfix) tokensOf(part, tokens);
  }
  return tokens;
}
