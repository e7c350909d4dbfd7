import { groupBy } from "../../common/group-by.js";
import { listSome, plural } from "../../common/words.js";
import { describeUnmarked, summarize, topOf } from "../../results/class-summary.js";
import type { SubmissionResult } from "../../results/record.js";
import { describeAdjustments } from "../../results/steps.js";
import { remarkOnOtherPoints } from "../../results/shown-points.js";
import { describeProblem, fewestErrorsFirst } from "../../results/summary.js";
import { bySurvival, SURVIVAL_TITLE, SURVIVALS } from "../../results/survival.js";
import { drawList, withLocation } from "./feedback.js";
import { type Screen, wrap } from "./style.js";

const MOST_ITEMS = 12;

export function drawClassSummary(submissions: SubmissionResult[], screen: Screen): string {
  const summary = summarize(submissions);
  const { percent, rules, hardest } = summary;
  const round = (value: number): string => `${Math.round(value * 10) / 10}%`;
  const spread = percent
    ? ` Mean ${round(percent.mean)}, median ${round(percent.median)}, from ${round(percent.lowest)} to ${round(percent.highest)}.`
    : "";
  const having =
    (status: string): ((each: SubmissionResult) => string[]) =>
    (each) =>
      each.status === status ? [describeProblem(each)] : [];

  const sections: [string, string[]][] = [
    ["Not graded, through no fault of the student's", byMessage(submissions, having("error"))],
    ["Nothing to grade", byMessage(submissions, having("invalid"))],
    ["Build errors", buildErrors(submissions)],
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
    [
      SURVIVAL_TITLE,
      bySurvival(submissions).map(
        ([survival, ids]) =>
          `${survival}, ${plural(ids.length, "student")} (${listSome(ids, 8)}): ${SURVIVALS[survival]}`,
      ),
    ],
  ];
  const parts = sections
    .filter(([, items]) => items.length > 0)
    .map(([title, items]) => drawList(title, firstOf(items), screen));
  const [count, what] = topOf(summary);
  const totals = `${plural(submissions.length, "submission")}, ${count} with ${what}.${spread}`;
  const remarks = [submissions.map(remarkOnOtherPoints).find(Boolean), describeUnmarked(summary)];
  const byHand = remarks[0] ? wrap(remarks.filter(Boolean).join(" "), screen) : [];
  return `${[parts, byHand, screen.paint.bold(wrap(totals, screen))].flat().join("\n\n")}\n`;
}

function buildErrors(submissions: SubmissionResult[]): string[] {
  const broken = submissions
    .filter(({ status }) => status === "build-error")
    .sort((a, b) => fewestErrorsFirst(a.problem!, b.problem!));
  return [...groupBy(broken, ({ problem }) => problem!.errors).values()].flatMap((alike) =>
    byMessage(alike, (each) => [describeProblem(each)]),
  );
}

/** Each message once, after the students that it is about. The commonest comes first. */
function byMessage(
  submissions: SubmissionResult[],
  messagesOf: (each: SubmissionResult) => string[],
): string[] {
  const pairs = submissions.flatMap((each) =>
    messagesOf(each).map((message) => ({ id: each.id, message })),
  );
  // A message about an archive starts with its name, which is the student's own id.
  const general = ({ id, message }: (typeof pairs)[number]): string =>
    message.startsWith(`${id}.`) ? `ROLL${message.slice(id.length)}` : message;
  return [...groupBy(pairs, general)]
    .sort((a, b) => b[1].length - a[1].length)
    .map(([message, same]) => {
      const ids = same.map(({ id }) => id);
      return `${listSome(ids, 4)}: ${same.length > 1 ? message : same[0]!.message}`;
    });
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
