import { diffArrays } from "diff";
import { printableBytes } from "../../common/printable.js";
import type { ByteString } from "../../core/bytes.js";
import type { Diff, DiffLine } from "../../results/record.js";
import { normalizeExpected, withoutLastNewlines, withoutWhitespace } from "../suite/compare.js";

const CONTEXT = 3;
const MOST_LINES = 14;
/** Lines past the first difference that are lined up. It bounds the time for any output. */
const WINDOW = 200;
const LONGEST_LINE = 400;

/** The lines around the first place where `actual` parts from the expected output. */
export function diffOutput(actual: ByteString, saved: ByteString, ignoreWhitespace: boolean): Diff {
  const keyOf = ignoreWhitespace ? withoutWhitespace : (line: ByteString): ByteString => line;
  const split = (text: ByteString): { text: ByteString; key: ByteString; number: number }[] =>
    (text ? text.split("\n") : [])
      .map((line, index) => ({ text: line, key: keyOf(line), number: index + 1 }))
      .filter(({ key }) => !ignoreWhitespace || key !== "");
  const wanted = split(normalizeExpected(saved));
  const got = split(withoutLastNewlines(actual));

  let first = 0;
  while (first < wanted.length && wanted[first]!.key === got[first]?.key) first++;
  const window = [Math.max(0, first - CONTEXT), first + WINDOW];
  const changes = diffArrays(wanted.slice(...window), got.slice(...window), {
    comparator: (a, b) => a.key === b.key,
  });
  const lines = changes.flatMap(({ added, removed, value }) => {
    const kind: DiffLine["kind"] = added ? "actual" : removed ? "expected" : "same";
    return value.map(({ text }) => ({ kind, text }));
  });

  const shown = firstHunk(lines);
  const differing = (some: DiffLine[]): number => some.filter(({ kind }) => kind !== "same").length;
  return {
    line: wanted[first]?.number ?? (wanted.at(-1)?.number ?? 0) + 1,
    lines: trimLongLines(shown).map(({ kind, text }) => ({ kind, text: printableBytes(text) })),
    omitted: differing(lines) - differing(shown),
  };
}

/** Up to the first calm stretch, with room kept for both sides of a long change. */
function firstHunk(lines: DiffLine[]): DiffLine[] {
  const hunk: DiffLine[] = [];
  let run = 0;
  for (const [index, line] of lines.entries()) {
    run = line.kind === lines[index - 1]?.kind ? run + 1 : 1;
    const calm = line.kind === "same" && run > CONTEXT;
    if (calm || hunk.length === MOST_LINES) break;
    if (run <= (MOST_LINES - CONTEXT) / 2) hunk.push(line);
  }
  const last = hunk.findLastIndex(({ kind }) => kind !== "same");
  return hunk.slice(0, last + 2);
}

/** A long line is cut around the first difference, never before it. */
function trimLongLines(lines: DiffLine[]): DiffLine[] {
  const [wanted = "", got = ""] = ["expected", "actual"].map(
    (side) => lines.find(({ kind }) => kind === side)?.text,
  );
  let column = 0;
  while (column < wanted.length && wanted[column] === got[column]) column++;
  const skipped = column > LONGEST_LINE - 40 ? column - 40 : 0;
  return lines.map(({ kind, text }) => {
    const rest = skipped && kind !== "same" ? `...${text.slice(skipped)}` : text;
    return { kind, text: rest.length > LONGEST_LINE ? `${rest.slice(0, LONGEST_LINE)}...` : rest };
  });
}
