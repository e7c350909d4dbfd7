// One cause of failure, in its simplest testcase: the call, the line, the rule and the output.

import { shorten } from "../../common/printable.js";
import { listSome } from "../../common/words.js";
import type {
  CallPrints,
  Explanation,
  SourceFile,
  SourceLocation,
  TestResult,
} from "../../results/record.js";
import { describeCredit, seenIn } from "../../results/summary.js";
import { drawDiff } from "./diff.js";
import { quoted, rowsOf, type Screen, wrap } from "./style.js";

const MOST_PRINT_LINES = 12;

export interface CauseOptions {
  /** The solution's source, to quote the line from. */
  files?: SourceFile[];
  /** Keeps to the call, the line and the rule, and then to what else fits in this many rows. */
  rows?: number;
}

export function drawCause(
  tests: TestResult[],
  screen: Screen,
  { files, rows }: CauseOptions = {},
): string {
  const first = tests[0]!;
  const { explanation, problem } = first;
  const { name, title } = seenIn(first);
  const { paint } = screen;
  const lines = [
    paint.bold(paint.red(wrap(title === name ? name : `${name}: ${title}`, screen, "✗ "))),
  ];
  if (explanation) lines.push(drawExplanation(explanation, screen, files));
  else if (problem) lines.push(wrap(problem.message, screen, "  "));
  if (problem?.location && !explanation?.location && !endsLater(first)) {
    lines.push(drawPlace(problem.location, screen, files));
  }
  const credit = describeCredit(first);
  if (credit) lines.push(wrap(credit, screen, "  "));
  const rest =
    rows === undefined
      ? drawDetails(tests, screen, files)
      : drawEvidence(first, screen, rows - rowsOf(lines.join("\n"), screen));
  return [...lines, ...rest].join("\n");
}

/** What `rows` leaves out. */
export function drawDetails(
  [first, ...others]: TestResult[],
  screen: Screen,
  files?: SourceFile[],
): string[] {
  const { explanation, problem, diff } = first!;
  const lines: string[] = [];
  if (endsLater(first!)) {
    lines.push(wrap(`Later, ${problem!.message}`, screen, "  "));
    if (problem!.location) lines.push(drawPlace(problem!.location, screen, files));
  }
  const endsThere = explanation && problem && !endsLater(first!);
  if (diff && !endsThere && explanation?.rule !== "run.unwritten")
    lines.push(drawDiff(diff, screen));
  lines.push(...drawPrints(first!, screen));
  const names = others.map((test) => test.name);
  if (names.length > 0) lines.push(wrap(`Same cause: ${listSome(names, 8)}.`, screen, "  "));
  return lines;
}

/** Where the crash is itself the first wrong call, the explanation has said it already. */
function endsLater({ explanation, problem }: TestResult): boolean {
  return !!explanation && !!problem && !problem.message.startsWith(`call ${explanation.call},`);
}

/** The start of what the wrong call printed. With no call to name, the start of the diff. */
function drawEvidence({ explanation, diff }: TestResult, screen: Screen, room: number): string[] {
  if (room < 3) return [];
  if (!explanation) return diff ? drawDiff(diff, screen).split("\n").slice(0, room) : [];
  const printed = explanation.prints?.find(({ call }) => call === explanation.call);
  if (!printed) return [];
  const lines = firstLines(printed.text, room - 2).map((line) =>
    shorten(line.replaceAll("\t", " "), screen.width - 6),
  );
  return ["  In that call your solution printed:", quoted(lines.join("\n"), screen, "    ")];
}

/** With one more, to say so, if any are left out. */
function firstLines(text: string, most: number): string[] {
  const lines = text.replace(/\n$/, "").split("\n");
  return [...lines.slice(0, most), ...(lines.length > most ? ["…"] : [])];
}

export function drawExplanation(
  { rule, statement, hint, message, blame, location }: Explanation,
  screen: Screen,
  files?: SourceFile[],
): string {
  return [
    wrap(message, screen, "  "),
    ...(location ? [drawPlace(location, screen, files, blame)] : []),
    wrap(`Rule ${rule}: ${statement}`, screen, "  "),
    screen.paint.cyan(wrap(`Hint: ${hint}`, screen, "  ")),
  ].join("\n");
}

export function drawPlace(
  { file, line }: SourceLocation,
  screen: Screen,
  files?: SourceFile[],
  blame = `At ${file}:${line}`,
): string {
  const sentence = screen.paint.bold(wrap(blame, screen, "  "));
  const source = files?.find(({ path }) => path === file);
  const code = source?.text.split("\n")[line - 1]?.trim();
  if (!code) return sentence;
  const indent = `    ${line} `;
  const shown = shorten(code.replaceAll("\t", " "), screen.width - indent.length - 2);
  return `${sentence}\n${quoted(shown, screen, indent)}`;
}

/** By call where the calls are known: those up to the one that went wrong. */
function drawPrints({ explanation, prints }: TestResult, screen: Screen): string[] {
  const draw = (heading: string, text: string, most: number): string[] => [
    wrap(heading, screen, "  "),
    quoted(firstLines(text, most).join("\n"), screen, "    "),
  ];
  const drawCall = ({ call, words, text }: CallPrints): string[] =>
    draw(
      `In call ${call}, ${words}, your solution printed:`,
      text,
      call === explanation!.call ? MOST_PRINT_LINES : 2,
    );
  if (explanation?.prints) return explanation.prints.flatMap(drawCall);
  return prints ? draw("Your solution printed:", prints, MOST_PRINT_LINES) : [];
}
