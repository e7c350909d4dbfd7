// A student's source with line numbers: a whole file, or the lines around one.

import type { ComponentChild, VNode } from "preact";
import { plural } from "../../../common/words.js";
import type { SourceFile, SourceLocation } from "../../../results/record.js";

const KEYWORDS =
  "break|case|char|const|continue|default|do|else|export|for|from|function|if|import|int|let|" +
  "return|sizeof|static|struct|switch|typedef|unsigned|var|void|while";

/** Enough of C and TypeScript to tell comments, strings and keywords from the rest. */
const TOKEN = new RegExp(
  String.raw`(/\*[^]*?(?:\*/|$)|//.*)|("(?:\\.|[^"\\\n])*"?|'(?:\\.|[^'\\\n])*'?)|` +
    String.raw`(\b(?:${KEYWORDS})\b)|\w+|[^\w/"'\n]+|[^]`,
  "g",
);

/** The lines around `location`, with its own marked. Nothing if the record lacks that line. */
export function Excerpt(props: {
  files?: SourceFile[];
  location?: SourceLocation;
  /** How many lines to show on each side. */
  context?: number;
}): VNode | null {
  const { files, location, context = 4 } = props;
  const file = files?.find(({ path }) => path === location?.file);
  if (!file || !location || location.line >= file.text.split("\n").length) return null;
  const { line } = location;
  return <Listing file={file} marked={[line]} range={[line - context, line + context]} />;
}

export function Listing(props: {
  file: SourceFile;
  marked?: number[];
  /** The first and the last line to show. */
  range?: [number, number];
}): VNode {
  const { file, marked = [], range } = props;
  const [first, last] = [Math.max(1, range?.[0] ?? 1), range?.[1]];
  return (
    <figure class="listing">
      <figcaption>
        <code>{file.path}</code>
        {range && marked.length > 0 && `, line ${marked.join(", ")}`}
      </figcaption>
      <pre>
        {highlight(file.text)
          .slice(first - 1, last)
          .map((tokens, index) => {
            const Line = marked.includes(first + index) ? "mark" : "span";
            return (
              <Line class="line" data-line={first + index}>
                {tokens}
                {"\n"}
              </Line>
            );
          })}
      </pre>
      {!range && file.omitted && <p>and {plural(file.omitted, "more line")}, too long to keep</p>}
    </figure>
  );
}

/** The tokens of each line. */
export function highlight(text: string): ComponentChild[][] {
  const lines: ComponentChild[][] = [[]];
  for (const [token, comment, literal, keyword] of text.matchAll(TOKEN)) {
    const Tag = comment ? "i" : literal ? "samp" : keyword ? "b" : undefined;
    token.split("\n").forEach((piece, index) => {
      if (index > 0) lines.push([]);
      if (piece) lines.at(-1)!.push(Tag ? <Tag>{piece}</Tag> : piece);
    });
  }
  // The text ends with a newline.
  return lines.slice(0, -1);
}
