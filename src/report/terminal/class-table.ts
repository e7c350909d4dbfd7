// A row for each student, and a column for each group of testcases.

import { groupBy } from "../../common/group-by.js";
import { apportion } from "../../results/apportion.js";
import type { SubmissionResult } from "../../results/record.js";
import {
  formatPoints,
  type GroupScore,
  hasGrade,
  scoresByGroup,
  sumPoints,
} from "../../results/summary.js";
import { type Cell, type Column, drawRows, type Screen, widest } from "./style.js";

/** The heading comes again after this many rows, so that it is never far off the screen. */
const ROWS_PER_HEADING = 40;
const WIDEST_ID = 32;
const NARROWEST_GROUP = 3;
const STATUS_WORDS = { "build-error": "build error", invalid: "invalid", error: "not graded" };

export function* drawClassTable(submissions: SubmissionResult[], screen: Screen): Iterable<string> {
  const { paint } = screen;
  const fullest = submissions.reduce((a, b) => (b.maxScore > a.maxScore ? b : a));
  const ids = submissions.map(({ id }) => shortenInMiddle(id, WIDEST_ID));
  const totals = submissions.map((each) => drawTotal(each, fullest.maxScore));
  const notes = submissions.map(noteOn);
  const fixed: Column[] = [
    { width: widest(["student", ...ids]) },
    { width: 2 },
    { width: widest(["score", ...totals]), right: true },
  ];
  const noteWidth = widest(notes);
  const room = screen.width - fixed.reduce((sum, { width }) => sum + width + 1, noteWidth);
  const scores = groupBy(
    submissions.flatMap(({ tests }) => scoresByGroup(tests)),
    ({ group }) => group,
  );
  const numberWidth = ({ group, maxScore }: GroupScore): number =>
    widest([maxScore, ...scores.get(group)!.map(({ score }) => score)].map(formatPoints));
  const groups = fitGroups(groupsOf(fullest), numberWidth, room);
  const used = groups.reduce((sum, { width }) => sum + width + 1, 0);
  const columns = [...fixed, ...groups, { width: Math.max(1, noteWidth + room - used) }];

  const heading = [
    ["student", "", "score", ...groups.map(({ group, width }) => group.slice(0, width)), ""].map(
      paint.bold,
    ),
    ["out of", "", ...[fullest, ...groups].map(({ maxScore }) => formatPoints(maxScore)), ""].map(
      paint.dim,
    ),
  ];
  for (let from = 0; from < submissions.length; from += ROWS_PER_HEADING) {
    const rows = submissions
      .slice(from, from + ROWS_PER_HEADING)
      .map((submission, offset): Cell[] => {
        const index = from + offset;
        const full = hasGrade(submission) && submission.score === submission.maxScore;
        const total = paint.bold(full ? paint.green(totals[index]) : totals[index]);
        const start = [ids[index]!, submission.language ?? "", total];
        if (submission.status === "graded") {
          return [...start, ...groupCells(submission, groups, screen), paint.yellow(notes[index])];
        }
        const content = paint.red(`${STATUS_WORDS[submission.status]}  ${notes[index]}`.trim());
        return [...start, { content, colSpan: groups.length + 1 }];
      });
    yield `${drawRows(columns, [...heading, ...rows])}\n\n`;
  }
}

type GroupColumn = GroupScore & Column;

/** The groups' points, rounded to hundredths that add up to the suite's points. */
function groupsOf({ tests }: SubmissionResult): GroupScore[] {
  const groups = scoresByGroup(tests);
  const points = groups.map(({ maxScore }) => maxScore);
  const shown = apportion(points, sumPoints(points), 2);
  return groups.map((group, at) => ({ ...group, maxScore: shown[at]! }));
}

/** Shortens the groups' names until they fit, and leaves the groups out if they never do. */
function fitGroups(
  groups: GroupScore[],
  numberWidth: (group: GroupScore) => number,
  room: number,
): GroupColumn[] {
  for (let longest = 12; longest >= NARROWEST_GROUP; longest--) {
    const columns = groups.map((group) => ({
      ...group,
      right: true,
      width: Math.max(Math.min(group.group.length, longest), numberWidth(group)),
    }));
    if (columns.reduce((sum, { width }) => sum + width + 1, 0) <= room) return columns;
  }
  return [];
}

function groupCells(
  { tests }: SubmissionResult,
  groups: GroupColumn[],
  { paint }: Screen,
): string[] {
  const scores = scoresByGroup(tests);
  return groups.map((column) => {
    const { score, maxScore } = scores.find(({ group }) => group === column.group)!;
    if (maxScore === 0) return "-";
    const isWhole = Math.abs(score - column.maxScore) < 0.01;
    return (score < maxScore ? paint.red : paint.dim)(
      formatPoints(isWhole ? column.maxScore : score),
    );
  });
}

/** A student who could earn less than the others, for skipped testcases, is shown out of that. */
function drawTotal(submission: SubmissionResult, usualMax: number): string {
  if (!hasGrade(submission)) return "-";
  const { score, maxScore } = submission;
  return formatPoints(score) + (maxScore === usualMax ? "" : `/${formatPoints(maxScore)}`);
}

function noteOn({ tests, late, adjustments }: SubmissionResult): string {
  if (adjustments) return "adjusted";
  if (late) return late.penalty ? `late, was ${formatPoints(late.rawScore!)}` : "late";
  const has = (status: string): boolean => tests.some((test) => test.status === status);
  return ["timeout", "limit", "crashed", "skipped"].find(has) ?? "";
}

/** Both ends stay, because ids often differ only at the end. */
function shortenInMiddle(text: string, length: number): string {
  const characters = [...text];
  if (characters.length <= length) return text;
  const half = length / 2;
  return `${characters.slice(0, half - 1).join("")}…${characters.slice(-half).join("")}`;
}
