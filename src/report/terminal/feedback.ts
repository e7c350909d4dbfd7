// One submission, for the student: a row for each testcase, and then one message for each cause.

import { listSome, plural } from "../../common/words.js";
import type { Explanation, Finding, SubmissionResult, TestResult } from "../../results/record.js";
import { formatPoints, didNotPass, failuresByCause, hasGrade } from "../../results/summary.js";
import { drawDiff } from "./diff.js";
import { drawRows, quoted, type Screen, widest, wrap } from "./style.js";

const MOST_PRINT_LINES = 12;
export const HEADINGS = {
  "build-error": "The solution does not build.",
  invalid: "There is nothing to grade.",
  error: "This submission has no grade yet.",
};

export function drawFeedback(submission: SubmissionResult, screen: Screen): string {
  const { status, problem, tests, warnings, sanitizer } = submission;
  const { paint } = screen;
  const parts =
    status === "graded"
      ? [drawTests(tests, screen), ...drawFailures(submission, screen)]
      : [`${paint.bold(paint.red(HEADINGS[status]))}\n${drawProblem(problem!, status, screen)}`];

  const skipped = tests.filter((test) => test.status === "skipped");
  if (skipped.length > 0) {
    const why = skipped.find((test) => test.problem)?.problem?.message ?? "";
    parts.push(wrap(`${plural(skipped.length, "testcase")} skipped, at no cost. ${why}`, screen));
  }
  if (warnings.length > 0) parts.push(drawList("Warnings (they cost no points)", warnings, screen));
  if (sanitizer) {
    const findings = sanitizer.length > 0 ? sanitizer.map(withLocation) : ["Nothing found."];
    parts.push(drawList("Sanitizers (advice; it costs no points)", findings, screen));
  }
  return `${[...parts, drawScore(submission, screen)].join("\n\n")}\n`;
}

export function drawExplanation(
  { rule, statement, hint, message }: Explanation,
  screen: Screen,
): string {
  return [
    wrap(message, screen, "  "),
    wrap(`Rule ${rule}: ${statement}`, screen, "  "),
    screen.paint.cyan(wrap(`Hint: ${hint}`, screen, "  ")),
  ].join("\n");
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
  const points = tests.map(({ score, maxScore, status }) =>
    status === "skipped" ? "-" : `${formatPoints(score ?? 0)}/${formatPoints(maxScore)}`,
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

export function drawFailures(submission: SubmissionResult, screen: Screen): string[] {
  const causes = failuresByCause(submission);
  const isSecret = ([first]: TestResult[]): boolean =>
    first!.hidden && !first!.diff && !first!.problem;
  const secret = causes.filter(isSecret).flat();
  const parts = causes.filter((tests) => !isSecret(tests)).map((tests) => drawCause(tests, screen));
  if (secret.length > 0) {
    const titles = secret.map(({ title, status }) => `${title} (${status})`);
    parts.push(drawList("Hidden testcases that did not pass", titles, screen));
  }
  return parts;
}

export function drawCause([first, ...others]: TestResult[], screen: Screen): string {
  const { name, title, explanation, problem, diff, prints } = first!;
  const { paint } = screen;
  const lines = [
    paint.bold(paint.red(wrap(title === name ? name : `${name}: ${title}`, screen, "✗ "))),
  ];
  if (explanation) lines.push(drawExplanation(explanation, screen));
  // Where the crash is itself the first wrong call, the explanation has said it already.
  const isRepeat = explanation && problem?.message.startsWith(`call ${explanation.call},`);
  if (problem && !isRepeat)
    lines.push(wrap(explanation ? `Later, ${problem.message}` : problem.message, screen, "  "));
  if (problem?.location)
    lines.push(`  At ${paint.bold(`${problem.location.file}:${problem.location.line}`)}`);
  if (diff && !isRepeat) lines.push(drawDiff(diff, screen));
  if (prints) lines.push("  Your solution printed:", drawPrints(prints, screen));
  if (others.length > 0) {
    lines.push(
      wrap(
        `Same cause: ${listSome(
          others.map((test) => test.name),
          8,
        )}.`,
        screen,
        "  ",
      ),
    );
  }
  return lines.join("\n");
}

function drawPrints(prints: string, screen: Screen): string {
  const lines = prints.replace(/\n$/, "").split("\n");
  const more = lines.length > MOST_PRINT_LINES ? ["…"] : [];
  return quoted([...lines.slice(0, MOST_PRINT_LINES), ...more].join("\n"), screen, "    ");
}

function drawScore(submission: SubmissionResult, { paint }: Screen): string {
  if (!hasGrade(submission)) return paint.bold(`${submission.id}: no score`);
  const { id, score, maxScore, tests } = submission;
  const counted = tests.filter((test) => test.status !== "skipped");
  const passed = counted.filter((test) => test.status === "passed").length;
  const color = passed === counted.length ? paint.green : paint.red;
  const points = color(`${formatPoints(score)}/${formatPoints(maxScore)}`);
  return paint.bold(`${id}: ${points}, ${passed} of ${plural(counted.length, "testcase")} passed`);
}

export function withLocation({ message, location }: Finding): string {
  return location ? `${location.file}:${location.line}: ${message}` : message;
}
