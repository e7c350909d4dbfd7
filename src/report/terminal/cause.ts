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
import { drawDiff } from "./diff.js";
import { quoted, type Screen, wrap } from "./style.js";

const MOST_PRINT_LINES = 12;

export interface CauseOptions {
  /** The solution's source, to quote the line from. */
  files?: SourceFile[];
  /** Leaves out the output, the prints and the other testcases. */
  brief?: boolean;
}

export function drawCause(
  [first, ...others]: TestResult[],
  screen: Screen,
  { files, brief }: CauseOptions = {},
): string {
  const { name, title, explanation, problem, diff, stoodIn } = first!;
  const { paint } = screen;
  const lines = [
    paint.bold(paint.red(wrap(title === name ? name : `${name}: ${title}`, screen, "✗ "))),
  ];
  if (explanation) lines.push(drawExplanation(explanation, screen, files));
  // Where the crash is itself the first wrong call, the explanation has said it already.
  const isRepeat = explanation && problem?.message.startsWith(`call ${explanation.call},`);
  if (problem && !isRepeat && !(brief && explanation)) {
    lines.push(wrap(explanation ? `Later, ${problem.message}` : problem.message, screen, "  "));
  }
  if (problem?.location && !(explanation?.location && (isRepeat || brief))) {
    lines.push(drawPlace(problem.location, screen, files));
  }
  if (brief) return lines.join("\n");

  if (stoodIn)
    lines.push(wrap(`The grader stood in for your ${stoodIn.join(", ")}.`, screen, "  "));
  if (diff && !isRepeat && explanation?.rule !== "run.unwritten")
    lines.push(drawDiff(diff, screen));
  lines.push(...drawPrints(first!, screen));
  const names = others.map((test) => test.name);
  if (names.length > 0) lines.push(wrap(`Same cause: ${listSome(names, 8)}.`, screen, "  "));
  return lines.join("\n");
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

function drawPlace(
  { file, line }: SourceLocation,
  screen: Screen,
  files?: SourceFile[],
  blame = `At ${file}:${line}`,
): string {
  const sentence = screen.paint.bold(wrap(blame, screen, "  "));
  const code = files
    ?.find(({ path }) => path === file)
    ?.text.split("\n")
    [line - 1]?.trim();
  if (!code) return sentence;
  const indent = `    ${line} `;
  const shown = shorten(code.replaceAll("\t", " "), screen.width - indent.length - 2);
  return `${sentence}\n${quoted(shown, screen, indent)}`;
}

/** By call where the calls are known: those up to the one that went wrong. */
function drawPrints({ explanation, prints }: TestResult, screen: Screen): string[] {
  const draw = (heading: string, text: string, most: number): string[] => {
    const lines = text.replace(/\n$/, "").split("\n");
    const shown = [...lines.slice(0, most), ...(lines.length > most ? ["…"] : [])];
    return [wrap(heading, screen, "  "), quoted(shown.join("\n"), screen, "    ")];
  };
  const drawCall = ({ call, words, text }: CallPrints): string[] =>
    draw(
      `In call ${call}, ${words}, your solution printed:`,
      text,
      call === explanation!.call ? MOST_PRINT_LINES : 2,
    );
  if (explanation?.prints) return explanation.prints.flatMap(drawCall);
  return prints ? draw("Your solution printed:", prints, MOST_PRINT_LINES) : [];
}
