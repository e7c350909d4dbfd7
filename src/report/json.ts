import type { Results } from "../results/record.js";

/** The record, a submission at a time, so that a large class is never one string. */
export function* renderJson({ submissions, ...rest }: Results): Iterable<string> {
  yield `${stringify(rest).slice(0, -2)},\n  "submissions": [`;
  for (const [index, submission] of submissions.entries()) {
    yield `${index ? "," : ""}\n    ${stringify(submission).replaceAll("\n", "\n    ")}`;
  }
  yield "\n  ]\n}\n";
}

/** The escape reads back as the same text, but is no command in a CI log. */
export function stringify(value: unknown): string {
  return JSON.stringify(value, undefined, 2).replace(/##(vso)?\[/g, "##$1\\u005b");
}
