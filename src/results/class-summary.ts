// A class in figures. No Node imports: the HTML report runs this too.

import { groupBy } from "../common/group-by.js";
import { plural } from "../common/words.js";
import { isUnmarked } from "./marks.js";
import type { SubmissionResult, TestResult } from "./record.js";
import type { Explanation } from "./record-findings.js";
import { didNotPass, failuresByCause, hasGrade, sumPoints } from "./summary.js";

export interface ClassSummary {
  submissions: number;
  /** The scores of those with a grade, as percentages. Absent if nobody has one. */
  percent?: { mean: number; median: number; lowest: number; highest: number };
  fullMarks: number;
  /** How many pass every testcase, whatever lateness and the staff made of it. */
  allPassed: number;
  /** How many still need a hand mark. */
  unmarked: number;
  /** Most often broken first. */
  rules: { rule: string; statement: string; students: number }[];
  /** Most often failed first, among submissions that ran. */
  hardest: { name: string; students: number }[];
}

export function summarize(submissions: SubmissionResult[]): ClassSummary {
  const graded = submissions.filter(hasGrade);
  const percents = graded.map((each) => (100 * each.score) / each.maxScore).sort((a, b) => a - b);
  const failures = submissions.map((each) => failuresByCause(each).flat());
  const rules = failures.flatMap((tests) => distinctRules(tests));
  return {
    submissions: submissions.length,
    percent: percents.length > 0 ? spreadOf(percents) : undefined,
    fullMarks: graded.filter((each) => each.score === each.maxScore).length,
    allPassed: graded.filter(({ tests }) => !tests.some(didNotPass)).length,
    unmarked: graded.filter(isUnmarked).length,
    rules: rank(rules, (each) => each.rule).map(([{ rule, statement }, students]) => ({
      rule,
      statement,
      students,
    })),
    hardest: rank(failures.flat(), (test) => test.name).map(([{ name }, students]) => ({
      name,
      students,
    })),
  };
}

/** The figure for the top of the class. Full marks say nothing while hand marks are to come. */
export function topOf({ unmarked, allPassed, fullMarks }: ClassSummary): [number, string] {
  return unmarked > 0 ? [allPassed, "every testcase passed"] : [fullMarks, "full marks"];
}

export function describeUnmarked({ unmarked }: ClassSummary): string | undefined {
  if (unmarked === 0) return undefined;
  return `Hand marks are still to come for ${plural(unmarked, "student")}, so the scores are not final.`;
}

function distinctRules(tests: TestResult[]): Explanation[] {
  const explanations = tests.flatMap((test) => test.explanation ?? []);
  return [...groupBy(explanations, (each) => each.rule).values()].map(([first]) => first!);
}

function spreadOf(sorted: number[]): NonNullable<ClassSummary["percent"]> {
  const middle = (sorted.length - 1) / 2;
  return {
    mean: sumPoints(sorted) / sorted.length,
    median: (sorted[Math.floor(middle)]! + sorted[Math.ceil(middle)]!) / 2,
    lowest: sorted[0]!,
    highest: sorted.at(-1)!,
  };
}

function rank<T>(items: T[], keyOf: (item: T) => string): [T, number][] {
  return [...groupBy(items, keyOf).values()]
    .map((members): [T, number] => [members[0]!, members.length])
    .sort((a, b) => b[1] - a[1]);
}
