// Makes untrusted text safe to put on a terminal or in a report, and keeps it readable.

import { type ByteString, decodeUtf8, encodeUtf8, hexEscape } from "../core/bytes.js";

/** Controls but tab and newline, lone surrogates, non-characters, and marks that reorder text. */
const UNSAFE = /(?![\t\n])[\p{Cc}\p{Cs}\u2028\u2029\u202a-\u202e\u2066-\u2069\ufeff\ufffe\uffff]/gu;

const UTF8_SEQUENCE_OR_STRAY_BYTE =
  /[\xc2-\xdf][\x80-\xbf]|\xe0[\xa0-\xbf][\x80-\xbf]|\xed[\x80-\x9f][\x80-\xbf]|[\xe1-\xec\xee\xef][\x80-\xbf]{2}|\xf0[\x90-\xbf][\x80-\xbf]{2}|[\xf1-\xf3][\x80-\xbf]{3}|\xf4[\x80-\x8f][\x80-\xbf]{2}|[\x80-\xff]/g;

/** Shows each unsafe character as `\xNN`. Tabs and newlines stay. Safe to apply twice. */
export function printable(text: string): string {
  return text.replace(UNSAFE, (character) => escapeBytes(encodeUtf8(character)));
}

/** The same for a name or a title, which must also stay on one line. */
export function printableLine(text: string): string {
  return printable(text).replace(/[\t\n]/g, escapeBytes);
}

/** The same for raw output: UTF-8 is decoded, and any other byte shows as `\xNN`. */
export function printableBytes(bytes: ByteString): string {
  return printable(
    bytes.replace(
      UTF8_SEQUENCE_OR_STRAY_BYTE,
      (found) => (found.length > 1 && decodeUtf8(found)) || escapeBytes(found),
    ),
  );
}

/** At most `length` characters, the last of them `…` if any were cut. */
export function shorten(text: string, length: number): string {
  if (text.length <= length) return text;
  return `${text.slice(0, length - 1).replace(/\p{Cs}$/u, "")}…`;
}

function escapeBytes(bytes: ByteString): string {
  return Array.from(bytes, (byte) => hexEscape(byte.charCodeAt(0))).join("");
}
