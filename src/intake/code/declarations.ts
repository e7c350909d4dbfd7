// What a C file declares outside its functions.

import { isName, type Tokens } from "./tokens.js";

export interface Declaration {
  /** Offsets in the text. */
  start: number;
  end: number;
  /** The functions and variables that it names. */
  names: string[];
  /** It gives them to the linker: it is no prototype, and not `static`, `extern` or a type. */
  isExported: boolean;
}

export function declarationsIn(tokens: Tokens): Declaration[] {
  const { words: all, offsets } = tokens;
  const found: Declaration[] = [];
  let places: number[] = [];
  for (let at = 0; at < all.length; at = tokens.after(at)) {
    // `extern "C" {` wraps declarations, and is not one.
    if (all[at] === "extern" && all.slice(at + 1, at + 4).join("") === '""{') at += 4;
    if (all[at] === "}" || at >= all.length) continue;
    if (all[at] === "__attribute__") {
      at++;
      continue;
    }
    const isBody = all[at] === "{" && all[places.at(-1)!] === "(";
    places.push(at);
    if (!isBody && all[at] !== ";") continue;
    const words = places.map((place) => all[place]!);
    const [start, end] = [offsets[places[0]!]!, tokens.endOf(tokens.after(at) - 1)];
    const isHidden = words.some((word) => word === "static" || word === "typedef");
    const hasValue = isBody || words.includes("=");
    const names = places.flatMap((place, nth) => namesAt(tokens, place, words[nth - 1]));
    const isPrototype = places.slice(1).some((place) => nameBeforeParameters(tokens, place));
    const isExported = !isHidden && (hasValue || !(words.includes("extern") || isPrototype));
    found.push({ start, end, names, isExported });
    places = [];
  }
  return found;
}

function nameBeforeParameters({ words }: Tokens, at: number): boolean {
  return isName(words[at]) && words[at + 1] === "(" && words[at + 2] !== "*";
}

function namesAt(tokens: Tokens, at: number, previous: string | undefined): string[] {
  const { words } = tokens;
  // A pointer to a function.
  if (words[at] === "(" && words[at + 1] === "*") return words.slice(at + 2, at + 3);
  // With no type before it, it may be a macro that defines one of its arguments.
  if (nameBeforeParameters(tokens, at)) {
    return words.slice(at, previous ? at + 1 : tokens.after(at + 1)).filter(isName);
  }
  const isDeclared = /^[\w*,{]/.test(previous ?? "") && /^[=,;[]$/.test(words[at + 1] ?? "");
  const isTag = /^(struct|union|enum)$/.test(previous ?? "");
  return isName(words[at]) && isDeclared && !isTag ? [words[at]!] : [];
}
