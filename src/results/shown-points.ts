// Points as a student reads them. It has no Node imports, because the class report runs it too.

import { plural } from "../common/words.js";
import type { SubmissionResult, TestResult } from "./record.js";
import { formatPoints, manualPointsOf, sumPoints } from "./summary.js";

/** Scaling a suite to its total leaves equal testcases less than this far apart. */
const SCALING_ERROR = 0.00025;

/** A testcase's score and points. Those among `tests` that are worth the same read the same. */
export function shownPoints(test: TestResult, tests: TestResult[]): [score: string, max: string] {
  const equals = tests.filter(({ maxScore }) => Math.abs(maxScore - test.maxScore) < SCALING_ERROR);
  const points = formatPoints(Math.max(...equals.map(({ maxScore }) => maxScore)));
  return [test.score === test.maxScore ? points : formatPoints(test.score ?? 0), points];
}

export function remarkOnRounding(tests: TestResult[]): string | undefined {
  const isExact = tests.every(({ maxScore }) => Number(formatPoints(maxScore)) === maxScore);
  return isExact
    ? undefined
    : "Each testcase's points are shown rounded. The score is their exact sum.";
}

/** What the score is shown out of. In a kit, that is only what its own testcases can give. */
export function shownMaxScore({
  labPoints,
  mark,
  adjustments,
  maxScore,
  tests,
}: SubmissionResult): number {
  return labPoints && !mark && !adjustments
    ? sumPoints(tests.map((test) => test.maxScore))
    : maxScore;
}

/** Accounts for the points that the testcases which ran cannot give, if there are any. */
export function remarkOnOtherPoints(submission: SubmissionResult): string | undefined {
  const { labPoints, maxScore, tests } = submission;
  const byHand = manualPointsOf(submission);
  if (!labPoints) {
    if (byHand === 0) return undefined;
    return `Staff give ${formatPoints(byHand)} of the ${formatPoints(maxScore)} points by hand.`;
  }
  const here = Number(formatPoints(sumPoints(tests.map((test) => test.maxScore))));
  const elsewhere = Number(formatPoints(labPoints - byHand - here));
  const parts = [
    `${here} for these testcases`,
    ...(elsewhere > 0 ? [`${elsewhere} for others`] : []),
    ...(byHand > 0 ? [`${formatPoints(byHand)} that staff give by hand`] : []),
  ];
  if (parts.length === 1 || elsewhere < 0) return undefined;
  const list = `${parts.slice(0, -1).join(", ")} and ${parts.at(-1)}`;
  return `The lab is worth ${plural(Number(formatPoints(labPoints)), "point")}: ${list}.`;
}
