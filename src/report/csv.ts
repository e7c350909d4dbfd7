import { stringify } from "csv-stringify/sync";
import type { Results, SubmissionResult } from "../results/record.js";
import { commentsOf, rawScoreOf } from "../results/steps.js";
import { hasGrade, roundPoints } from "../results/summary.js";
import { defuseLogCommands } from "./log-safety.js";

const COLUMNS = ["id", "language", "status", "score", "maxScore"];
const SCORE_COLUMNS = ["rawScore", "latePenalty", "adjustment", "comment"];

/** A row for each student, and a column for each testcase. No score is an empty cell, not a 0. */
export function* renderCsv({ submissions, scoring }: Results): Iterable<string> {
  const names = submissions[0]?.tests.map((test) => test.name) ?? [];
  const ifByHand = <T>(cell: T): T[] => (scoring?.manualPoints ? [cell] : []);
  yield row([
    ...COLUMNS,
    ...names,
    "name",
    "problem",
    "warnings",
    ...SCORE_COLUMNS,
    ...ifByHand("handMark"),
  ]);
  for (const submission of submissions) {
    const { id, language, status, score, maxScore, tests, student, problem, warnings } = submission;
    yield row([
      ...[id, language, status, hasGrade(submission) ? score : null, maxScore],
      ...tests.map((test) => (test.status === "skipped" ? null : test.score)),
      ...[student?.name, problem?.message.replaceAll("\n", " "), warnings.join(" ")],
      ...(hasGrade(submission) ? wayTo(submission) : [null, null, null]),
      commentsOf(submission).join("; "),
      ...ifByHand(submission.mark?.points),
    ]);
  }
}

/** The raw score, the late penalty and all that staff did. The score is raw - penalty + adjustment. */
function wayTo(submission: SubmissionResult & { score: number }): number[] {
  const [raw, penalty] = [rawScoreOf(submission), submission.late?.penalty ?? 0];
  return [raw, penalty, roundPoints(submission.score - raw + penalty) || 0];
}

function row(cells: (string | number | null | undefined)[]): string {
  // Quoting semicolons too keeps a cell whole in a spreadsheet that splits on them.
  // A row that starts with a quote is no CI log command, so "::" can stay as it is.
  const quoted_match = /[;\t]|^\s*::/;
  return defuseLogCommands(stringify([cells], { escape_formulas: true, quoted_match }));
}
