import type { Diff, DiffLine } from "../../results/record.js";
import { plural } from "../../common/words.js";
import type { Screen } from "./style.js";

const INDENT = "    ";

/** The diff, with a caret under the first character that differs. */
export function drawDiff(diff: Diff, { width, paint }: Screen): string {
  const room = width - INDENT.length - 2;
  const partners = pairUp(diff.lines);
  const firstPaired = diff.lines.find((line) => line.kind === "actual" && partners.has(line));
  const lines = [
    `  Output, line ${diff.line} (${paint.green("- expected")}, ${paint.red("+ yours")}):`,
  ];
  for (const line of diff.lines) {
    const { text, column } = fit(line, partners.get(line), room);
    const drawn = {
      same: paint.dim(`  ${text}`),
      expected: paint.green(`- ${text}`),
      actual: paint.red(`+ ${text}`),
    };
    lines.push(INDENT + drawn[line.kind]);
    if (line === firstPaired) lines.push(`${INDENT}  ${" ".repeat(column)}^`);
  }
  if (diff.omitted > 0)
    lines.push(paint.dim(`${INDENT}  and ${plural(diff.omitted, "more differing line")}`));
  return lines.join("\n");
}

/** Within each change, the first expected line goes with the first actual one, and so on. */
function pairUp(lines: DiffLine[]): Map<DiffLine, DiffLine> {
  const partners = new Map<DiffLine, DiffLine>();
  let waiting: DiffLine[] = [];
  for (const line of lines) {
    if (line.kind === "same") waiting = [];
    if (line.kind === "expected") waiting.push(line);
    const partner = line.kind === "actual" && waiting.shift();
    if (partner) partners.set(line, partner).set(partner, line);
  }
  return partners;
}

/** A long line is scrolled so that `column`, where it parts from its partner, is in view. */
function fit(
  line: DiffLine,
  partner: DiffLine | undefined,
  room: number,
): { text: string; column: number } {
  const blanksMatter = partner && withoutBlanks(line.text) === withoutBlanks(partner.text);
  const visible = ({ kind, text }: DiffLine): string =>
    kind !== "same" && (blanksMatter || text.trim() === "")
      ? showBlanks(text)
      : text.replaceAll("\t", " ");

  const column = partner ? sharedStart(visible(line), visible(partner)) : 0;
  const scroll = column > room - 8 ? column - Math.floor(room / 2) : 0;
  const scrolled = scroll ? `…${visible(line).slice(scroll + 1)}` : visible(line);
  const text = scrolled.length > room ? `${scrolled.slice(0, room - 1)}…` : scrolled;
  return { text, column: column - scroll };
}

function withoutBlanks(text: string): string {
  return text.replace(/\s/g, "");
}

function showBlanks(text: string): string {
  return text.replaceAll("\t", "→").replaceAll(" ", "·").replace(/\s/g, "␣") || "(empty line)";
}

function sharedStart(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}
