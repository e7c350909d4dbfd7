// GitHub's and GitLab's Markdown. Every chunk is whole, so a reader with a limit can stop at any.

import { viewFailures } from "../../results/failure-view.js";
import type { Results, SubmissionResult } from "../../results/record.js";
import { shownPoints } from "../../results/shown-points.js";
import { scoresByGroup } from "../../results/summary.js";
import type { View } from "../view.js";
import { defuseLogCommands } from "../log-safety.js";
import { drawClassSummary } from "../terminal/class-summary.js";
import { drawFailures, HEADINGS } from "../terminal/feedback.js";
import { outOf, PLAIN_SCREEN, remarksOn, scoreOf } from "./verdicts.js";

export function renderMarkdown(
  { submissions }: Results,
  { audience }: Pick<View, "audience">,
): Iterable<string> {
  return audience === "student" ? feedback(submissions[0]!) : classTable(submissions);
}

function* feedback(submission: SubmissionResult): Iterable<string> {
  const { id, status, problem, tests, files } = submission;
  yield `## ${escape(id)}: ${scoreOf(submission)}\n\n`;
  if (status !== "graded") yield `**${HEADINGS[status]}**\n\n${codeBlock(problem!.message)}`;
  yield* drawFailures(viewFailures(submission), PLAIN_SCREEN, files).map(codeBlock);

  const remarks = remarksOn(submission).map((remark) => `- ${escape(remark)}\n`);
  if (remarks.length > 0) yield `${remarks.join("")}\n`;
  if (status !== "graded") return;

  yield header(["Result", "Points", "Testcase", "Title"]);
  for (const test of tests) {
    const mark = test.status === "passed" ? "✓" : test.status === "skipped" ? "–" : "✗";
    const points = test.status === "skipped" ? "-" : shownPoints(test, tests).join("/");
    const title = `${test.title === test.name ? "" : test.title}${test.hidden ? " (hidden)" : ""}`;
    yield row([`${mark} ${test.status}`, points, test.name, title]);
  }
}

function* classTable(submissions: SubmissionResult[]): Iterable<string> {
  yield `## Grades\n\n${codeBlock(drawClassSummary(submissions, PLAIN_SCREEN).trimEnd())}`;
  const groups = scoresByGroup(submissions[0]?.tests ?? []).map(({ group }) => group);
  yield header(["Id", "Language", "Status", "Score", ...groups]);
  for (const submission of submissions) {
    const { id, language, status, tests } = submission;
    const scores = scoresByGroup(tests).map((group) =>
      status === "graded" && group.maxScore > 0 ? outOf(group) : "-",
    );
    yield row([id, language ?? "-", status, scoreOf(submission), ...scores]);
  }
}

function header(names: string[]): string {
  return row(names) + row(names.map(() => "---"));
}

function row(cells: string[]): string {
  return `| ${cells.map(escape).join(" | ")} |\n`;
}

/** Also keeps text from becoming a link, an emoji, a formula or a CI log command. */
function escape(text: string): string {
  return text.replace(/[\\`*_[\]<>#|~&$@]|:(?! )|(?<=www)\./gi, "\\$&").replaceAll("\n", " ");
}

/** The fence is longer than any run of backticks inside it. */
function codeBlock(text: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = "`".repeat(longest + 1);
  return `${fence}text\n${defuseLogCommands(text)}\n${fence}\n\n`;
}
