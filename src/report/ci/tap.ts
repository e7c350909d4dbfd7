// TAP 14: a test point for each testcase, and for a class a subtest for each submission.

import { stringify } from "yaml";
import type { Results, SubmissionResult } from "../../results/record.js";
import { didNotPass } from "../../results/summary.js";
import type { View } from "../view.js";
import { defuseLogCommands } from "../log-safety.js";
import { remarksOn, scoreOf, type ExplainedVerdict, verdictsOf } from "./verdicts.js";

export function* renderTap({ submissions }: Results, { audience }: View): Iterable<string> {
  yield "TAP version 14\n";
  if (audience === "student") {
    yield testPoints(submissions[0]!);
    return;
  }
  yield `1..${submissions.length}\n`;
  for (const [index, submission] of submissions.entries()) yield subtest(submission, index + 1);
}

function subtest(submission: SubmissionResult, number: number): string {
  const { id, status, score, maxScore, tests } = submission;
  const isSkipped = tests.every((test) => test.status === "skipped");
  const skip = isSkipped && status === "graded" ? " # SKIP No testcase applies." : "";
  const result = status !== "graded" || tests.some(didNotPass) ? "not ok" : "ok";
  return (
    `# Subtest: ${escape(id)}\n${indent(testPoints(submission), 4)}` +
    `${result} ${number} - ${escape(id)}${skip}\n${diagnostics({ status, score, maxScore })}`
  );
}

function testPoints(submission: SubmissionResult): string {
  const comments = [...remarksOn(submission), `Score: ${scoreOf(submission)}`];
  return [
    `1..${submission.tests.length}\n`,
    ...verdictsOf(submission).map((verdict, index) => testPoint(verdict, index + 1)),
    ...comments.map((text) => `# ${defuseLogCommands(text.replaceAll("\n", " "))}\n`),
  ].join("");
}

function testPoint({ test, reason, details }: ExplainedVerdict, number: number): string {
  const { name, status, score, maxScore } = test;
  const point = `ok ${number} - ${escape(name)}`;
  if (status === "passed") return `${point}\n`;
  if (status === "skipped") return `${point} # SKIP ${escape(reason)}\n`;
  const message = defuseLogCommands(reason);
  const more = details === reason ? undefined : defuseLogCommands(details);
  return `not ${point}\n${diagnostics({ message, status, score, maxScore, details: more })}`;
}

function diagnostics(fields: object): string {
  // Folding could bring "::" to the start of a line.
  return indent(`---\n${stringify(fields, { lineWidth: 0 })}...\n`, 2);
}

/** A last "{" would open a subtest for some readers, and TAP has no escape for it. */
function escape(text: string): string {
  return text
    .replace(/\{(?=\s*$)/, "\\x7b")
    .replace(/[\\#]/g, "\\$&")
    .replaceAll("\n", " ");
}

function indent(lines: string, spaces: number): string {
  return lines.replace(/^(?=[^])/gm, " ".repeat(spaces));
}
