// C checks no declaration against another file's, so a wrong one builds, and then misreads memory.

import { codeOnly, lineFinder } from "./blank.js";
import { declarationsIn } from "./declarations.js";
import { Tokens } from "./tokens.js";

const NAME = "file_handle_array";
/** What may stand beside the type without changing it. */
const QUALIFIER = /^(extern|const|volatile|struct)$/;
/** This bounds the work on text that is made to be slow. */
const LONGEST_DECLARATION = 40;

/**
 * The line on which `text` declares file_handle_array as anything but an array of the lab's handles.
 * `allTexts` are the solution's files, in any of which that type may have got another name.
 */
export function mistypedHandleArray(text: string, allTexts: string[]): number | undefined {
  if (!text.includes(NAME)) return undefined;
  const tokens = new Tokens(text, "c");
  const { words, offsets } = tokens;
  const definitions = declarationsIn(tokens).filter(
    ({ names, isExported }) => isExported && names.includes(NAME),
  );
  const starts = new Set(definitions.map(({ start }) => start));
  let types: Set<string> | undefined;
  for (const [start, word] of words.entries()) {
    if (word !== "extern" && !starts.has(offsets[start]!)) continue;
    const next = words.slice(start, start + LONGEST_DECLARATION);
    const at = next.indexOf(NAME);
    const before = next.slice(0, Math.max(at, 0)).filter((each) => !QUALIFIER.test(each));
    if (before.length === 0 || before.some((each) => /^[;{(=]$/.test(each))) continue;
    types ??= namesOfHandleType(allTexts);
    const isArray = next[at + 1] === "[" && next[next.indexOf("]", at) + 1] !== "[";
    const isRight = types.has(before[0]!) && before.at(-1) !== "*" && isArray;
    if (!isRight) return lineFinder(text)(offsets[start + at]!);
  }
  return undefined;
}

function namesOfHandleType(texts: string[]): Set<string> {
  const code = texts.map((text) => codeOnly(text, "c")).join("\n");
  const alias =
    /\btypedef\s+struct\s+filehandle_t\s+(\w+)|\bdefine\s+(\w+)\s+struct\s+filehandle_t\b(?!\s*\*)/g;
  const aliases = Array.from(code.matchAll(alias), ([, typedef, macro]) => (typedef ?? macro)!);
  return new Set(["filehandle_t", ...aliases]);
}
