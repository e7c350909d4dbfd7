import { groupBy } from "../../common/group-by.js";
import { listSome, plural } from "../../common/words.js";
import type { SubmissionResult } from "../../results/record.js";
import { describeAdjustments, manualPointsOf } from "../../results/steps.js";
import { firstError, formatPoints, summarize } from "../../results/summary.js";
import { drawList, withLocation } from "./feedback.js";
import { type Screen, wrap } from "./style.js";

const MOST_ITEMS = 12;

export function drawClassSummary(submissions: SubmissionResult[], screen: Screen): string {
  const { percent, fullMarks, rules, hardest } = summarize(submissions);
  const round = (value: number): string => `${Math.round(value * 10) / 10}%`;
  const spread = percent
    ? ` Mean ${round(percent.mean)}, median ${round(percent.median)}, from ${round(percent.lowest)} to ${round(percent.highest)}.`
    : "";
  const having =
    (status: string): ((each: SubmissionResult) => string[]) =>
    (each) =>
      each.status === status ? [firstError(each)] : [];

  const sections: [string, string[]][] = [
    ["Not graded, through no fault of the student's", byMessage(submissions, having("error"))],
    ["Nothing to grade", byMessage(submissions, having("invalid"))],
    ["Build errors", byMessage(submissions, having("build-error"))],
    [
      "Adjustments",
      byMessage(submissions, ({ adjustments }) =>
        adjustments ? [describeAdjustments(adjustments)] : [],
      ),
    ],
    ["Warnings", byMessage(submissions, (each) => each.warnings)],
    ["Sanitizer advice", byMessage(submissions, (each) => each.sanitizer?.map(withLocation) ?? [])],
    rules.length > 0
      ? [
          "Most broken rules",
          rules.map(
            ({ rule, statement, students }) =>
              `${rule}, ${plural(students, "student")}: ${statement}`,
          ),
        ]
      : [
          "Most failed testcases",
          hardest.map(({ name, students }) => `${name}, ${plural(students, "student")}`),
        ],
    ["Bugs that explore found and the suite missed", missedBugs(submissions)],
  ];
  const parts = sections
    .filter(([, items]) => items.length > 0)
    .map(([title, items]) => drawList(title, firstOf(items), screen));
  const totals = `${plural(submissions.length, "submission")}, ${fullMarks} with full marks.${spread}`;
  const byHand = submissions.map(remarkOnManualPoints).find(Boolean) ?? [];
  return `${[parts, byHand, screen.paint.bold(wrap(totals, screen))].flat().join("\n\n")}\n`;
}

export function remarkOnManualPoints(submission: SubmissionResult): string | undefined {
  const points = manualPointsOf(submission);
  if (points === 0) return undefined;
  return `Staff give ${formatPoints(points)} of the ${formatPoints(submission.maxScore)} points by hand.`;
}

/** Each message once, after the students that it is about. The commonest comes first. */
function byMessage(
  submissions: SubmissionResult[],
  messagesOf: (each: SubmissionResult) => string[],
): string[] {
  const pairs = submissions.flatMap((each) =>
    messagesOf(each).map((message) => ({ id: each.id, message })),
  );
  return [...groupBy(pairs, (pair) => pair.message)]
    .sort((a, b) => b[1].length - a[1].length)
    .map(
      ([message, same]) =>
        `${listSome(
          same.map(({ id }) => id),
          4,
        )}: ${message}`,
    );
}

function missedBugs(submissions: SubmissionResult[]): string[] {
  if (!submissions.some((each) => each.discoveries)) return [];
  const missed = byMessage(submissions, ({ discoveries = [] }) =>
    discoveries
      .filter((discovery) => discovery.missedBySuite)
      .map(({ explanation: { rule, statement } }) => `${rule}. ${statement}`),
  );
  return missed.length > 0 ? missed : ["None."];
}

function firstOf(items: string[]): string[] {
  const more = items.length - MOST_ITEMS;
  return more > 0
    ? [...items.slice(0, MOST_ITEMS), `and ${more} more; --out saves them all`]
    : items;
}
