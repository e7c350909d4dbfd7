// A comment as the site stores it. Only our part of it is rewritten, so a teacher's words keep their
// links and formatting.

import type { SubmissionResult } from "../../../results/record.js";
import type { RowChange } from "../../sheet.js";
import { commentFor, hasTeachersWords, isCurrent, OPENING, toHtml, toText } from "../comment.js";

export interface StoredComment {
  text: string;
  /** Moodle's number for HTML, plain text, Markdown and so on. */
  format: number;
}

export const NO_COMMENT: StoredComment = { text: "", format: 1 };
const PLAIN_TEXT = 2;
/** Markup that we never write, and that our part therefore ends before. */
const FOREIGN = /<(?!br ?\/?>)|&(?!(?:amp|lt|gt|quot|nbsp|#\d\d);)/;

export interface Rewritten extends StoredComment {
  /** Whether our part of the stored comment said all this already. */
  wasCurrent: boolean;
  hasTeachersWords: boolean;
}

export function rewrite(
  stored: StoredComment,
  submission: SubmissionResult,
  { grade, maximum }: { grade: number; maximum: number },
): Rewritten {
  const isPlain = stored.format === PLAIN_TEXT;
  const [above, middle, below] = split(isPlain ? toHtml(stored.text) : stored.text);
  const change: RowChange = {
    grade: String(grade),
    comment: middle,
    result: { submission, earlier: [] },
  };
  const ours = commentFor(change, maximum);
  return {
    text: middle || !above ? above + ours + below : `${above}<p>${ours}</p>`,
    format: isPlain ? NO_COMMENT.format : stored.format,
    wasCurrent: isCurrent({ ...change, comment: toText(middle) }),
    hasTeachersWords:
      hasTeachersWords(change) || (above + below).replace(/<\/?(p|br ?\/?)>/g, "").trim() !== "",
  };
}

/** The middle begins with our part, and is empty if there is none. It may end in a teacher's words. */
function split(html: string): [above: string, middle: string, below: string] {
  const start = html.search(OPENING);
  if (start < 0) return [html, "", ""];
  const rest = html.slice(start);
  const run = rest.slice(0, FOREIGN.exec(rest)?.index);
  const pieces = run.split(/(<br ?\/?>|&nbsp;|\s)/);
  const middle = pieces
    .slice(0, pieces.findLastIndex((piece, at) => at % 2 === 0 && piece) + 1)
    .join("");
  const asWeWriteIt = middle
    .replace(/<br ?\/>/g, "<br>")
    .replace(/\r?\n/g, " ")
    .replaceAll("&nbsp;", "\u00a0");
  return [html.slice(0, start), asWeWriteIt, rest.slice(middle.length)];
}
