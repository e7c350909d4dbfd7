// The end of a student's feedback, which is all that stays on a small screen: what to fix first.

import { shellWord } from "../../common/words.js";
import type { FailedTestView, FailuresView, UnwrittenView } from "../../results/failure-view.js";
import type { SubmissionResult } from "../../results/record.js";
import { remarkOnOtherPoints } from "../../results/shown-points.js";
import { didNotPass, firstError, groupOf } from "../../results/summary.js";
import { drawCause, drawDetails, drawHint, drawPlace } from "./cause.js";
import { rowsOf, type Screen, wrap } from "./style.js";

/** With the score, and a note or two on stderr, it fits the 23 lines above a prompt. */
export const MOST_CLOSING_LINES = 19;

/** It is about the first of `causes`. `leftOut` is what did not fit, to be printed higher up. */
export function drawClosing(
  submission: SubmissionResult,
  { causes: [cause], unwritten }: FailuresView,
  screen: Screen,
  command: string,
): { text: string; leftOut?: string } {
  const { tests, files } = submission;
  if (!cause && unwritten)
    return { text: drawNextOperation(unwritten, submission, screen, command) };
  if (!cause) {
    const start = tests.some(didNotPass)
      ? "To find the cause"
      : "Testcases do not cover everything. Next";
    return { text: wrap(`${start}, run "${command} explore".`, screen) };
  }
  const { lead, cost } = cause;
  const heading = screen.paint.bold(`Fix this first (${cost})`);
  const next = lead.rule ? [drawReproCommand(lead, submission, screen, command)] : [];
  const draw = (rows?: number): string =>
    [heading, drawCause(cause, screen, { files, rows }), ...next].join("\n");
  const full = draw();
  const belowScore = remarkOnOtherPoints(submission);
  const most = MOST_CLOSING_LINES - (belowScore ? rowsOf(wrap(belowScore, screen), screen) : 0);
  if (rowsOf(full, screen) <= most) return { text: full };
  const more = wrap(`More on ${lead.seenIn.name}, which is explained at the end`, screen);
  return {
    text: draw(most - rowsOf([heading, ...next].join("\n"), screen)),
    leftOut: [screen.paint.bold(more), ...drawDetails(cause, screen, files)].join("\n"),
  };
}

function drawNextOperation(
  { operations: [operation], next: { lead, cost } }: UnwrittenView,
  { source, files }: SubmissionResult,
  screen: Screen,
  command: string,
): string {
  const { paint } = screen;
  const { location, rule, seenIn } = lead;
  const filter = groupOf(seenIn.name) === operation ? operation : seenIn.name;
  const check = `${command} check${argumentFor(source)} --filter ${shellWord(filter)}`;
  return [
    paint.bold(`Fix this first (${cost})`),
    paint.bold(paint.red(`✗ ${operation} is not written yet. Begin there.`)),
    ...(location ? [drawPlace(location, screen, files)] : []),
    ...drawHint(rule, screen),
    drawCommand("To check only this:", check, screen),
  ].join("\n");
}

function drawReproCommand(
  { seenIn: { name, hidden } }: FailedTestView,
  { language, source }: SubmissionResult,
  screen: Screen,
  command: string,
): string {
  const repro = `${command} repro ${shellWord(name)}${argumentFor(source)} --to repro.${language}`;
  return drawCommand("To debug it:", repro + (hidden ? " --show-hidden" : ""), screen);
}

function argumentFor(source: string): string {
  return source === "." ? "" : ` ${shellWord(source)}`;
}

/** A command is never broken across lines, so that it can be pasted. */
function drawCommand(purpose: string, line: string, { width }: Screen): string {
  return `  ${purpose}${purpose.length + line.length + 3 > width ? "\n    " : " "}${line}`;
}

/** A compiler's later errors mostly follow from its first, and push it off a small screen. */
export function drawFirstError(submission: SubmissionResult, screen: Screen): string {
  const { problem, files } = submission;
  const error = wrap(firstError(submission), screen, "  ");
  const place = problem!.location ? [drawPlace(problem!.location, screen, files)] : [];
  return [screen.paint.bold("Fix this first (it does not build)"), error, ...place].join("\n");
}
