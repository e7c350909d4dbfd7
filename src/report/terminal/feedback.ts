// One submission, for the student: a row for each testcase, and then one message for each cause.

import { plural } from "../../common/words.js";
import {
  describeStandIns,
  describeUnwritten,
  type FailuresView,
  viewFailures,
} from "../../results/failure-view.js";
import type { Finding, SourceFile, SubmissionResult, TestResult } from "../../results/record.js";
import {
  remarkOnOtherPoints,
  remarkOnRounding,
  shownMaxScore,
  shownPoints,
} from "../../results/shown-points.js";
import { formatPoints, didNotPass, hasGrade } from "../../results/summary.js";
import { drawCause } from "./cause.js";
import { drawClosing, drawFirstError, MOST_CLOSING_LINES } from "./closing.js";
import { drawRows, quoted, rowsOf, type Screen, widest, wrap } from "./style.js";

export const HEADINGS = {
  "build-error": "The solution does not build.",
  invalid: "There is nothing to grade.",
  error: "This submission has no grade yet.",
};

export function drawFeedback(
  submission: SubmissionResult,
  screen: Screen,
  command = "simplefs-grader",
): string {
  const { status, problem, tests, warnings, sanitizer } = submission;
  const { paint } = screen;
  const failures = viewFailures(submission);
  const closing =
    status === "graded" ? drawClosing(submission, failures, screen, command) : undefined;
  const parts =
    status === "graded"
      ? drawResults(submission, failures, screen)
      : [`${paint.bold(paint.red(HEADINGS[status]))}\n${drawProblem(problem!, status, screen)}`];

  const skipped = tests.filter((test) => test.status === "skipped");
  if (skipped.length > 0) {
    const why = skipped.find((test) => test.problem)?.problem?.message ?? "";
    parts.push(wrap(`${plural(skipped.length, "testcase")} skipped, at no cost. ${why}`, screen));
  }
  const standIns = describeStandIns(tests);
  if (standIns) parts.push(wrap(standIns, screen));
  if (warnings.length > 0) parts.push(drawList("Warnings (they cost no points)", warnings, screen));
  if (sanitizer) {
    const findings = sanitizer.length > 0 ? sanitizer.map(withLocation) : [allClear(tests)];
    parts.push(drawList("Sanitizers (advice; it costs no points)", findings, screen));
  }
  if (closing?.leftOut) parts.push(closing.leftOut);
  if (closing) parts.push(closing.text);
  if (status === "build-error" && rowsOf(parts.join("\n\n"), screen) > MOST_CLOSING_LINES) {
    parts.push(drawFirstError(submission, screen));
  }
  return `${[...parts, drawScore(submission, screen)].join("\n\n")}\n`;
}

/** The testcases, and all the failures but the one that the closing is about. */
function drawResults(
  { tests, files }: SubmissionResult,
  failures: FailuresView,
  screen: Screen,
): string[] {
  const { causes, unwritten } = failures;
  const folded = new Set(unwritten?.failures.map(({ test }) => test.name));
  const listed = tests.filter(({ name }) => !folded.has(name));
  // Of a solution that is not begun, the hidden testcases can say nothing more.
  if (unwritten && causes.length === 0 && listed.every(didNotPass)) {
    return [wrap(describeUnwritten(unwritten), screen)];
  }
  const rounding = remarkOnRounding(listed);
  return [
    drawTests(listed, screen) + (rounding ? `\n${screen.paint.dim(wrap(rounding, screen))}` : ""),
    ...drawFailures({ ...failures, causes: causes.slice(1) }, screen, files),
  ];
}

/** The sanitizers see nothing of a testcase that hangs, and a crash need not happen again under them. */
function allClear(tests: TestResult[]): string {
  const stopped = tests.filter((test) => didNotPass(test) && test.status !== "failed").length;
  if (stopped === 0) return "Nothing found.";
  return `They cannot vouch for the ${plural(stopped, "testcase")} that did not finish. Fix that, and run them again.`;
}

export function drawList(title: string, items: string[], screen: Screen): string {
  return [screen.paint.bold(title), ...items.map((item) => wrap(item, screen, "  - "))].join("\n");
}

function drawProblem({ message }: Finding, status: string, screen: Screen): string {
  return status === "build-error" || message.includes("\n")
    ? quoted(message, screen)
    : wrap(message, screen, "  ");
}

function drawTests(tests: TestResult[], { width, paint }: Screen): string {
  const points = tests.map((test) =>
    test.status === "skipped" ? "-" : shownPoints(test, tests).join("/"),
  );
  const titles = tests.map(({ name, title, hidden }) =>
    `${title === name ? "" : title}${hidden ? " (hidden)" : ""}`.trim(),
  );
  const statusWidth = widest(tests.map((test) => test.status));
  const room = width - statusWidth - widest(points) - 3;
  const nameWidth = Math.min(
    widest(tests.map((test) => test.name)),
    room - Math.min(widest(titles), 20),
  );
  const columns = [
    { width: statusWidth },
    { width: widest(points), right: true },
    { width: nameWidth },
    { width: Math.max(1, Math.min(widest(titles), room - nameWidth)) },
  ];
  const rows = tests.map((test, index) => {
    const color = didNotPass(test) ? paint.red : test.status === "passed" ? paint.green : paint.dim;
    return [color(test.status), points[index]!, test.name, paint.dim(titles[index])];
  });
  return drawRows(columns, rows);
}

export function drawFailures(
  { causes, unwritten, secret }: FailuresView,
  screen: Screen,
  files?: SourceFile[],
): string[] {
  const parts = causes.map((cause) => drawCause(cause, screen, { files }));
  if (secret.failures.length > 0) {
    const titles = secret.failures.map(({ test }) => `${test.title} (${test.status})`);
    parts.push(drawList("Hidden testcases that did not pass", titles, screen));
  }
  if (unwritten) parts.push(wrap(describeUnwritten(unwritten), screen));
  return parts;
}

function drawScore(submission: SubmissionResult, screen: Screen): string {
  const { paint } = screen;
  if (!hasGrade(submission)) return paint.bold(`${submission.id}: no score`);
  const { id, score, tests } = submission;
  const counted = tests.filter((test) => test.status !== "skipped");
  const passed = counted.filter((test) => test.status === "passed").length;
  const color = passed === counted.length ? paint.green : paint.red;
  const points = color(`${formatPoints(score)}/${formatPoints(shownMaxScore(submission))}`);
  const line = paint.bold(
    `${id}: ${points}, ${passed} of ${plural(counted.length, "testcase")} passed`,
  );
  const others = remarkOnOtherPoints(submission);
  return others ? `${line}\n${wrap(others, screen)}` : line;
}

export function withLocation({ message, location }: Finding): string {
  return location ? `${location.file}:${location.line}: ${message}` : message;
}
