// Lines of a program, with their values kept apart so that like lines can be folded into a loop.

import { type ByteString, encodeUtf8, quoteBytes } from "../core/bytes.js";
import type { Language } from "../results/record.js";
import { textOf } from "./probes.js";

/** A number, or a string literal as it is written. `name` is for its variable in a loop. */
export interface NamedValue {
  name: string;
  is: number | string;
}

export type LineParts = (string | NamedValue)[];

export interface Line {
  code: LineParts;
  /** The call that it begins, counted from 1. */
  call?: number;
}

export function code(
  strings: TemplateStringsArray,
  ...parts: (string | number | NamedValue | LineParts)[]
): LineParts {
  return strings.flatMap((text, at): LineParts => {
    const part = parts[at] ?? "";
    return [text, typeof part === "number" ? String(part) : part].flat();
  });
}

export function spell(pieces: LineParts): string {
  return pieces.map((piece) => (typeof piece === "string" ? piece : piece.is)).join("");
}

export function bytesLiteral(bytes: ByteString, language: Language): string {
  if (language === "ts") return quoteBytes(bytes);
  // C's hex escapes run on into the digits after them, and "??" may begin a trigraph.
  const escaped = bytes.replace(/["\\]|(?<=\?)\?|[^ -~]/g, (byte, at: number) => {
    if ('"\\?'.includes(byte)) return `\\${byte}`;
    const octal = byte.charCodeAt(0).toString(8);
    return `\\${/\d/.test(bytes[at + 1] ?? "") ? octal.padStart(3, "0") : octal}`;
  });
  return `"${escaped}"`;
}

export function textLiteral(text: string, language: Language): string {
  return language === "ts" ? JSON.stringify(text) : bytesLiteral(encodeUtf8(text), language);
}

/** The shortest call that fills the program's buffer with `bytes`. */
export function filling(bytes: ByteString, language: Language): LineParts {
  const length = { name: "length", is: bytes.length };
  if (isText(bytes)) return code`text(${{ name: "letter", is: `"${bytes[0]}"` }}, ${length})`;
  let period = 1;
  while (period < bytes.length && !bytes.startsWith(bytes.slice(period))) period++;
  const literal = bytesLiteral(bytes.slice(0, period), language);
  // C knows the length of these bytes only from the literal itself, so a loop cannot vary them.
  if (language === "c" && bytes.includes("\0")) return code`binary(${literal}, ${length})`;
  return code`data(${{ name: "pattern", is: literal }}, ${length})`;
}

export function isText(bytes: ByteString): boolean {
  return /^[a-z].{8}/i.test(bytes) && bytes === textOf(bytes[0]!, bytes.length);
}
