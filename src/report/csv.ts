import { stringify } from "csv-stringify/sync";
import type { Results } from "../results/record.js";
import { hasGrade } from "../results/summary.js";
import { defuseLogCommands } from "./log-safety.js";

const COLUMNS = ["id", "language", "status", "score", "maxScore"];

/** A row for each student, and a column for each testcase. No score is an empty cell, not a 0. */
export function* renderCsv({ submissions }: Results): Iterable<string> {
  const names = submissions[0]?.tests.map((test) => test.name) ?? [];
  yield row([...COLUMNS, ...names, "name", "problem", "warnings", "rawScore", "latePenalty"]);
  for (const submission of submissions) {
    const { id, language, status, score, maxScore, tests, student, problem, warnings, late } =
      submission;
    yield row([
      ...[id, language, status, hasGrade(submission) ? score : null, maxScore],
      ...tests.map((test) => (test.status === "skipped" ? null : test.score)),
      ...[student?.name, problem?.message.replaceAll("\n", " "), warnings.join(" ")],
      ...(hasGrade(submission) ? [late?.rawScore ?? score, late?.penalty ?? 0] : [null, null]),
    ]);
  }
}

function row(cells: (string | number | null | undefined)[]): string {
  // Quoting semicolons too keeps a cell whole in a spreadsheet that splits on them.
  // A row that starts with a quote is no CI log command, so "::" can stay as it is.
  const quoted_match = /[;\t]|^\s*::/;
  return defuseLogCommands(stringify([cells], { escape_formulas: true, quoted_match }));
}
