import picocolors from "picocolors";
import stringWidth from "string-width";

export type Paint = ReturnType<typeof picocolors.createColors>;

/** The terminal that a view is drawn for. */
export interface Screen {
  width: number;
  paint: Paint;
}

export function makeScreen(width: number, color: boolean): Screen {
  return { width: Math.max(40, width), paint: picocolors.createColors(color) };
}

export interface Column {
  width: number;
  right?: boolean;
}

export type Cell = string | { content: string; colSpan: number };

/** Rows without borders. A cell that is too long for its column is cut. */
export function drawRows(columns: Column[], rows: Cell[][]): string {
  const drawRow = (row: Cell[]): string => {
    const left = [...columns];
    const drawn = row.map((cell) => {
      const { content, colSpan } = typeof cell === "string" ? { content: cell, colSpan: 1 } : cell;
      const spanned = left.splice(0, colSpan);
      const width = spanned.reduce((sum, column) => sum + column.width + 1, -1);
      const text = truncate(content, width);
      const padding = " ".repeat(Math.max(0, width - stringWidth(text)));
      return typeof cell === "string" && spanned[0]!.right ? padding + text : text + padding;
    });
    return drawn.join(" ").replace(/ +$/, "");
  };
  return rows.map(drawRow).join("\n");
}

/** At most `width` columns, the last of them `…` if any were cut. Colour codes stay, so that colours end. */
function truncate(text: string, width: number): string {
  if (stringWidth(text) <= width) return text;
  let kept = "";
  let isFull = false;
  // eslint-disable-next-line no-control-regex
  for (const [piece, colour] of text.matchAll(/(\x1b\[\d+m)|./gsu)) {
    isFull ||= stringWidth(kept + piece) >= width;
    if (colour || !isFull) kept += piece;
  }
  return `${kept}…`;
}

export function widest(texts: string[]): number {
  return texts.reduce((most, text) => Math.max(most, text.length), 0);
}

/** Breaks a paragraph at spaces. `first` starts its first line, and the rest are indented as far. */
export function wrap(text: string, { width }: Screen, first = ""): string {
  const indent = " ".repeat(first.length);
  const lines = [""];
  for (const word of text.split(" ")) {
    const line = lines.at(-1)!;
    if (line && indent.length + line.length + 1 + word.length > width) lines.push(word);
    else lines[lines.length - 1] = line ? `${line} ${word}` : word;
  }
  return first + lines.join(`\n${indent}`);
}

/** How many rows `text` takes once the terminal has broken its long lines. It errs on the high side. */
export function rowsOf(text: string, { width }: Screen): number {
  // eslint-disable-next-line no-control-regex
  const plain = text.replace(/\x1b\[\d+m/g, "");
  const widened = plain.replace(/\t/g, " ".repeat(8)).replace(/[\u2e80-\uffff]/g, "  ");
  return widened
    .split("\n")
    .reduce((rows, line) => rows + (Math.ceil(line.length / width) || 1), 0);
}

/** Text that must keep its own lines, such as a compiler's, set off by a bar. */
export function quoted(text: string, { paint }: Screen, indent = "  "): string {
  return text
    .replace(/\n$/, "")
    .split("\n")
    .map((line) => `${indent}${paint.dim("│")} ${line}`)
    .join("\n");
}
