import type { Diff, DiffLine } from "../../results/record.js";
import { plural } from "../../common/words.js";
import type { Screen } from "./style.js";

const INDENT = "    ";

/** The diff, with a caret under the first character that differs. */
export function drawDiff(diff: Diff, { width, paint }: Screen): string {
  const [wanted, got] = (["expected", "actual"] as const).map((side) =>
    diff.lines.find(({ kind }) => kind === side),
  );
  const blanksMatter = wanted && got && withoutBlanks(wanted.text) === withoutBlanks(got.text);
  const visible = ({ kind, text }: DiffLine): string =>
    kind !== "same" && (blanksMatter || text.trim() === "")
      ? showBlanks(text)
      : text.replaceAll("\t", " ");

  const column = wanted && got ? sharedStart(visible(wanted), visible(got)) : 0;
  const room = width - INDENT.length - 2;
  // A long line is scrolled so that the difference is in view.
  const scroll = column > room - 8 ? column - Math.floor(room / 2) : 0;

  const lines = [
    `  Output, line ${diff.line} (${paint.green("- expected")}, ${paint.red("+ yours")}):`,
  ];
  for (const line of diff.lines) {
    const scrolled =
      scroll && line.kind !== "same" ? `…${visible(line).slice(scroll + 1)}` : visible(line);
    const text = scrolled.length > room ? `${scrolled.slice(0, room - 1)}…` : scrolled;
    const drawn = {
      same: paint.dim(`  ${text}`),
      expected: paint.green(`- ${text}`),
      actual: paint.red(`+ ${text}`),
    };
    lines.push(INDENT + drawn[line.kind]);
    if (line === got && wanted) lines.push(`${INDENT}  ${" ".repeat(column - scroll)}^`);
  }
  if (diff.omitted > 0)
    lines.push(paint.dim(`${INDENT}  and ${plural(diff.omitted, "more differing line")}`));
  return lines.join("\n");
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
