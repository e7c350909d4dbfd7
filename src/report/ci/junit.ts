// JUnit XML, in the shape that both GitLab and Jenkins read: a suite for each submission.

import { printable } from "../../common/printable.js";
import type { Results, SubmissionResult, TestResult } from "../../results/record.js";
import { hasGrade } from "../../results/summary.js";
import { remarksOn, type ExplainedVerdict, verdictsOf } from "./verdicts.js";

type Attributes = Record<string, string | number>;

/** Readers require a time, and the record has none. */
const time = 0;

export function* renderJunit({ tool, submissions }: Results): Iterable<string> {
  const counts = countsOf(submissions.flatMap(({ tests }) => tests));
  yield `<?xml version="1.0" encoding="UTF-8"?>\n`;
  yield `<testsuites${attributes({ name: tool.name, ...counts, time })}>\n`;
  for (const submission of submissions) yield testSuite(submission);
  yield "</testsuites>\n";
}

function testSuite(submission: SubmissionResult): string {
  const { id, status, score, maxScore, tests } = submission;
  const properties = { status, ...(hasGrade(submission) && { score: score!, maxScore }) };
  const remarks = remarksOn(submission).join("\n");
  return [
    `  <testsuite${attributes({ name: id, ...countsOf(tests), time })}>`,
    "    <properties>",
    ...Object.entries(properties).map(
      ([name, value]) => `      ${element("property", { name, value })}`,
    ),
    "    </properties>",
    ...verdictsOf(submission).map((verdict) => `    ${testCase(id, verdict)}`),
    ...(remarks ? [`    ${element("system-err", {}, escape(remarks))}`] : []),
    "  </testsuite>\n",
  ].join("\n");
}

function testCase(classname: string, { test, reason, details }: ExplainedVerdict): string {
  const tag = tagFor(test);
  const outcome =
    tag === "skipped"
      ? element(tag, { message: reason })
      : tag && element(tag, { message: reason, type: test.status }, escape(details));
  const inside = outcome && `\n      ${outcome}\n    `;
  return element("testcase", { classname, name: test.name, time }, inside);
}

/** `error` is kept for a failure of the grader: a student's crash is a `failure`. */
function tagFor({ status }: TestResult): "failure" | "error" | "skipped" | undefined {
  if (status === "passed") return undefined;
  return status === "error" || status === "skipped" ? status : "failure";
}

function countsOf(tests: TestResult[]): Attributes {
  const count = (tag: string): number => tests.filter((test) => tagFor(test) === tag).length;
  return {
    tests: tests.length,
    failures: count("failure"),
    errors: count("error"),
    skipped: count("skipped"),
  };
}

function element(tag: string, values: Attributes, inside?: string): string {
  return `<${tag}${attributes(values)}${inside ? `>${inside}</${tag}>` : "/>"}`;
}

function attributes(values: Attributes): string {
  return Object.entries(values)
    .map(([name, value]) => ` ${name}="${escape(String(value)).replace(/["\t\n]/g, reference)}"`)
    .join("");
}

/** The marks of a CI log command become references too, which read back as the same text. */
function escape(text: string): string {
  return printable(text).replace(/[&<>]|:(?=:)|(?<=##(vso)?)\[/g, reference);
}

function reference(character: string): string {
  const named: Record<string, string> = { "&": "amp", "<": "lt", ">": "gt", '"': "quot" };
  return `&${named[character] ?? `#${character.charCodeAt(0)}`};`;
}
