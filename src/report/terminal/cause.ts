// One failure in a terminal: the call, the line, the rule and the output.

import { shorten } from "../../common/printable.js";
import { listSome } from "../../common/words.js";
import {
  type CauseView,
  codeAt,
  type FailureView,
  type PrintsView,
} from "../../results/failure-view.js";
import type { SourceFile, SourceLocation } from "../../results/record.js";
import { drawDiff } from "./diff.js";
import { quoted, rowsOf, type Screen, wrap } from "./style.js";
import { drawTrail } from "./trail.js";

const MOST_PRINT_LINES = 12;

/** A failure to draw. Those of `failures` that are not the lead are only named. */
type Drawn = Pick<CauseView, "lead"> & Partial<Pick<CauseView, "failures">>;

export interface CauseOptions {
  /** The solution's source, to quote the line from. */
  files?: SourceFile[];
  /** If given, only the call, the line and the rule are drawn, and what else fits in these rows. */
  rows?: number;
}

export function drawCause(
  cause: Drawn,
  screen: Screen,
  { files, rows }: CauseOptions = {},
): string {
  const { lead } = cause;
  const { name, title } = lead.seenIn;
  const { paint } = screen;
  const heading = paint.bold(
    paint.red(wrap(title === name ? name : `${name}: ${title}`, screen, "✗ ")),
  );
  const whole = [heading, ...drawSummary(lead, screen, { files })];
  const isBrief = rows !== undefined && rowsOf(whole.join("\n"), screen) > rows;
  const lines = isBrief ? [heading, ...drawSummary(lead, screen, { files, isBrief })] : whole;
  const rest =
    rows === undefined
      ? drawDetails(cause, screen, files)
      : drawBriefDetails(lead, screen, rows - rowsOf(lines.join("\n"), screen));
  return [...lines, ...rest].join("\n");
}

/** The call, the lines, the rule and the note on partial credit. `isBrief` cuts the trail's rows short. */
export function drawSummary(
  { message, location, blame, trail, rule, credit }: FailureView,
  screen: Screen,
  { files, isBrief }: { files?: SourceFile[]; isBrief?: boolean } = {},
): string[] {
  const lines: string[] = [];
  if (message) lines.push(wrap(message, screen, "  "));
  // The trail quotes the line itself.
  if (location) lines.push(drawPlace(location, screen, trail?.length ? [] : files, blame));
  if (trail) lines.push(...drawTrail(trail, screen, { files, isBrief }));
  if (rule) lines.push(wrap(`Rule ${rule.name}: ${rule.statement}`, screen, "  "));
  lines.push(...drawHint(rule, screen));
  if (credit) lines.push(wrap(credit, screen, "  "));
  return lines;
}

export function drawHint(rule: FailureView["rule"], screen: Screen): string[] {
  return rule?.hint ? [screen.paint.cyan(wrap(`Hint: ${rule.hint}`, screen, "  "))] : [];
}

/** A later halt, the diff, the prints, and the other testcases with the same cause. */
export function drawDetails(
  { lead, failures = [] }: Drawn,
  screen: Screen,
  files?: SourceFile[],
): string[] {
  const { laterHalt, diff, prints } = lead;
  const lines: string[] = [];
  if (laterHalt) lines.push(wrap(`Later, ${laterHalt.message}`, screen, "  "));
  if (laterHalt?.location) lines.push(drawPlace(laterHalt.location, screen, files));
  if (diff) lines.push(drawDiff(diff, screen));
  lines.push(...prints.flatMap((each) => drawPrints(each, screen)));
  const names = failures.filter((each) => each !== lead).map(({ test }) => test.name);
  if (names.length > 0) lines.push(wrap(`Same cause: ${listSome(names, 8)}.`, screen, "  "));
  return lines;
}

/** The start of what the wrong call printed, or of the diff if no wrong call is known. */
function drawBriefDetails(
  { rule, diff, prints }: FailureView,
  screen: Screen,
  rows: number,
): string[] {
  if (rows < 3) return [];
  if (!rule) return diff ? drawDiff(diff, screen).split("\n").slice(0, rows) : [];
  const printed = prints.find(({ inWrongCall }) => inWrongCall);
  if (!printed) return [];
  const lines = firstLines(printed.text, rows - 2).map((line) =>
    shorten(line.replaceAll("\t", " "), screen.width - 6),
  );
  return ["  In that call your solution printed:", quoted(lines.join("\n"), screen, "    ")];
}

function drawPrints({ call, words, text, inWrongCall }: PrintsView, screen: Screen): string[] {
  const who = call ? `In call ${call}, ${words}, your solution` : "Your solution";
  const lines = firstLines(text, call && !inWrongCall ? 2 : MOST_PRINT_LINES);
  return [wrap(`${who} printed:`, screen, "  "), quoted(lines.join("\n"), screen, "    ")];
}

/** At most `most` lines, and then an ellipsis if any are left out. */
function firstLines(text: string, most: number): string[] {
  const lines = text.replace(/\n$/, "").split("\n");
  return [...lines.slice(0, most), ...(lines.length > most ? ["…"] : [])];
}

export function drawPlace(
  { file, line }: SourceLocation,
  screen: Screen,
  files?: SourceFile[],
  blame = `At ${file}:${line}`,
): string {
  const sentence = screen.paint.bold(wrap(blame, screen, "  "));
  const code = codeAt({ file, line }, files);
  if (!code) return sentence;
  const indent = `    ${line} `;
  const shown = shorten(code, screen.width - indent.length - 2);
  return `${sentence}\n${quoted(shown, screen, indent)}`;
}
