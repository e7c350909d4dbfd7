// A solution's own names, comments and messages. They are shown as evidence, and never scored:
// honest students who follow one textbook share them too.

import { isDiskName, isBuiltinMember, isLibraryName, isOperation } from "./normal/vocabulary.js";
import { declaredName } from "./normal/statements.js";
import { descendants, field, type Parsed, type Syntax } from "./parser.js";
import type { SharedWord } from "./record.js";

export interface Word {
  kind: SharedWord["kind"];
  /** A comment is without its marks, and on one line. */
  text: string;
  line: number;
}

/** Shorter ones, such as `i` or "done", are shared by chance. */
const SHORTEST = { name: 4, comment: 12, string: 12 };

/** How many top-level nodes are searched for the starter's comments. */
const MOST_IN_STARTER = 200;

export function wordsOf(parsed: Parsed): Word[] {
  const words: Word[] = [];
  for (const { type, text, line } of descendants(parsed.root)) {
    if (type === "identifier" && !isBuiltin(text)) words.push({ kind: "name", text, line });
    else if (/^string_(content|fragment)$/.test(type) && !/^\S*\.\w+$/.test(text)) {
      words.push({ kind: "string", text: text.trim(), line });
    }
  }
  for (const { text, line } of ownComments(parsed)) {
    const bare = text.replace(/^\/[/*]+|\*+\/$|^\s*\*/gm, "").replace(/\s+/g, " ");
    words.push({ kind: "comment", text: bare.trim(), line });
  }
  return words.filter(({ kind, text }) => text.length >= SHORTEST[kind] && /\p{L}/u.test(text));
}

function isBuiltin(name: string): boolean {
  return isDiskName(name) || isLibraryName(name) || isOperation(name) || isBuiltinMember(name);
}

/**
 * A starter, whatever its text, has its comments in the same places: above an operation or first in
 * its body, and above or beside the line that brings in `file_handle_array`.
 */
function ownComments({ root, comments }: Parsed): Syntax[] {
  const starterComments = new Set<Syntax | undefined>();
  for (const [place, node] of root.children.slice(0, MOST_IN_STARTER).entries()) {
    const definition = field(node, "declaration") ?? node;
    const body = field(definition, "body");
    const name = field(definition, "name")?.text ?? declaredName(definition) ?? "";
    if (body ? !isOperation(name) : !node.text.includes("file_handle_array")) continue;
    const from = root.children[place - 1]?.end;
    const above = comments.filter(({ start }) => start >= (from ?? 0) && start < node.start);
    // The top of a file is also where its author signs.
    for (const comment of from === undefined ? above.slice(-1) : above)
      starterComments.add(comment);
    const next = comments.find(({ start }) => start > (body ?? node).start);
    const firstStatement = body?.children[1]?.start ?? 0;
    if (next && (next.line === node.line || next.start < firstStatement)) starterComments.add(next);
  }
  return comments.filter((comment) => !starterComments.has(comment));
}
