// The end of a student's feedback, which is all that stays on a small screen: what to fix first.

import { shellWord } from "../../common/words.js";
import type { SubmissionResult, TestResult } from "../../results/record.js";
import {
  describeCost,
  didNotPass,
  failuresByCause,
  firstError,
  seenIn,
} from "../../results/summary.js";
import { drawCause, drawDetails, drawPlace } from "./cause.js";
import { rowsOf, type Screen, wrap } from "./style.js";

/** With the score, and a note or two on stderr, it fits the 23 lines above a prompt. */
export const MOST_CLOSING_LINES = 19;

export function isSecret([first]: TestResult[]): boolean {
  return first!.hidden && !first!.diff && !first!.problem && !first!.chargedFor;
}

export function drawClosing(
  submission: SubmissionResult,
  screen: Screen,
  command: string,
): { text: string; lead?: TestResult; leftOut?: string } {
  const { language, sanitizer, tests, files } = submission;
  const [cause] = failuresByCause(submission).filter((each) => !isSecret(each));
  if (!cause) {
    const memory = language === "c" && !sanitizer ? `, and "${command} check --sanitize"` : "";
    const start = tests.some(didNotPass)
      ? "To find the cause"
      : "Testcases do not cover everything. Next";
    return { text: wrap(`${start}, run "${command} explore"${memory}.`, screen) };
  }
  const lead = cause[0]!;
  const heading = screen.paint.bold(`Fix this first (${describeCost(cause)})`);
  const next = drawNextStep(lead, submission, screen, command);
  const draw = (rows?: number): string =>
    [heading, drawCause(cause, screen, { files, rows }), ...next].join("\n");
  const full = draw();
  if (rowsOf(full, screen) <= MOST_CLOSING_LINES) return { text: full, lead };
  const more = wrap(`More on ${seenIn(lead).name}, which is explained at the end`, screen);
  return {
    text: draw(MOST_CLOSING_LINES - rowsOf([heading, ...next].join("\n"), screen)),
    lead,
    leftOut: [screen.paint.bold(more), ...drawDetails(cause, screen, files)].join("\n"),
  };
}

/** A command is never broken across lines, so that it can be pasted. */
function drawNextStep(
  test: TestResult,
  { language, source }: SubmissionResult,
  { width }: Screen,
  command: string,
): string[] {
  const { explanation } = test;
  const { name, hidden } = seenIn(test);
  if (!explanation) return [];
  const where = source === "." ? "" : ` ${shellWord(source)}`;
  const [purpose, words] =
    explanation.rule === "run.unwritten"
      ? ["To check only this:", `check${where} --filter ${shellWord(name)}`]
      : ["To debug it:", `repro ${shellWord(name)}${where} --to repro.${language}`];
  const line = `${command} ${words}${hidden ? " --show-hidden" : ""}`;
  return [`  ${purpose}${purpose.length + line.length + 3 > width ? "\n    " : " "}${line}`];
}

/** A compiler's later errors mostly follow from its first, and push it off a small screen. */
export function drawFirstError(submission: SubmissionResult, screen: Screen): string {
  const { problem, files } = submission;
  const error = wrap(firstError(submission), screen, "  ");
  const place = problem!.location ? [drawPlace(problem!.location, screen, files)] : [];
  return [screen.paint.bold("Fix this first (it does not build)"), error, ...place].join("\n");
}
