import type { ComponentChild, VNode } from "preact";
import { plural } from "../../../common/words.js";
import type { Diff, DiffLine } from "../../../results/record.js";

const SIGNS = { same: " ", expected: "−", actual: "+" };

/** Spaces, tabs, and characters that look like a space or like nothing. */
const BLANKS = /( +|[\t\p{Z}\p{Cf}])/u;

export function DiffView({ diff }: { diff: Diff }): VNode {
  const { pair, column } = firstDifference(diff.lines);
  return (
    <figure class="diff">
      <figcaption>
        Output, first different at line {diff.line}
        {pair.length > 0 && `, column ${column + 1}`}
        <span class="expected">− expected</span>
        <span class="actual">+ actual</span>
      </figcaption>
      <pre>
        {diff.lines.map((line) => (
          <span class={`line ${line.kind}`}>
            <b>{SIGNS[line.kind]} </b>
            {line.kind === "same" ? line.text : changed(line, pair.includes(line) ? column : -1)}
          </span>
        ))}
      </pre>
      {diff.omitted > 0 && <p>and {plural(diff.omitted, "more differing line")}</p>}
    </figure>
  );
}

/** The first line that was replaced, its replacement, and where the two part. */
function firstDifference(lines: DiffLine[]): { pair: DiffLine[]; column: number } {
  const start = lines.findIndex(({ kind }) => kind !== "same");
  const first = lines[start];
  const second = lines.slice(start).find(({ kind }) => kind !== first?.kind);
  if (!first || !second || second.kind === "same") return { pair: [], column: 0 };
  const [a, b] = [[...first.text], [...second.text]];
  let column = 0;
  while (column < a.length && a[column] === b[column]) column++;
  return { pair: [first, second], column };
}

function changed({ text }: DiffLine, column: number): ComponentChild {
  if (column < 0) return text === "" ? <i>(empty line)</i> : showBlanks(text);
  const characters = [...text];
  return (
    <>
      {showBlanks(characters.slice(0, column).join(""))}
      <mark>{showBlanks(characters[column] ?? "↵")}</mark>
      {showBlanks(characters.slice(column + 1).join(""))}
    </>
  );
}

function showBlanks(text: string): ComponentChild[] {
  return text.split(BLANKS).map((piece, index) => {
    if (index % 2 === 0) return piece;
    if (piece.startsWith(" ")) return <i>{"·".repeat(piece.length)}</i>;
    if (piece === "\t") return <i>⇥</i>;
    return <i>‹U+{piece.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")}›</i>;
  });
}
