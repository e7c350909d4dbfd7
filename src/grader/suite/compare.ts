import { decodeLines, detectEncoding } from "../../common/decode.js";
import { type ByteString, encodeUtf8, fromByteString } from "../../core/bytes.js";

/** An expected file as UTF-8 with LF line ends, however it was saved. */
export function normalizeExpected(saved: ByteString): ByteString {
  // Plain ASCII with LF line ends, which is nearly every file, needs no work.
  const clean = /[^\t\n -~]/.test(saved) ? encodeUtf8(decodeLines(fromByteString(saved))) : saved;
  return withoutLastNewlines(clean);
}

/** Exact, but for the expected file's encoding and line ends, and for blank lines at the end. */
export function matches(actual: ByteString, saved: ByteString, ignoreWhitespace: boolean): boolean {
  if (actual === saved) return true;
  const simplify = ignoreWhitespace ? squeeze : withoutLastNewlines;
  const output = simplify(actual);
  return readingsOf(saved).some((reading) => simplify(reading) === output);
}

/** A dump may hold bytes that are no text, so a file that is not UTF-8 is also taken as it is. */
function readingsOf(saved: ByteString): ByteString[] {
  const normalized = normalizeExpected(saved);
  const isBytes = detectEncoding(fromByteString(saved)) === "windows-1252";
  return [normalized, isBytes ? saved.replaceAll("\r\n", "\n") : saved];
}

export function withoutWhitespace(line: ByteString): ByteString {
  return line.replace(/[ \t\v\f\r]+/g, "");
}

/** What `diff -w -B` compares: the lines that are not blank, without their white space. */
function squeeze(text: ByteString): ByteString {
  return withoutWhitespace(text).split("\n").filter(Boolean).join("\n");
}

export function withoutLastNewlines(text: ByteString): ByteString {
  let end = text.length;
  while (text[end - 1] === "\n") end--;
  return text.slice(0, end);
}
