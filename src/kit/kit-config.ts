import type { Settings } from "../grader/settings.js";
import { isExclusion } from "../grader/suite/files.js";
import type { Testcase } from "../grader/suite/suite.js";
import type { Scoring } from "../results/record-scoring.js";
import { sumPoints } from "../results/summary.js";

/** What a kit or an autograder must agree with the course on. */
export interface GradingConfig {
  settings: Settings;
  scoring?: Scoring;
  filters?: string[];
}

/**
 * Only what decides a verdict or a score. The rest of the config is the instructor's business.
 * `graded` is the testcases that the grade will rest on, of which a students' kit has `testcases`.
 */
export function kitConfig(
  testcases: Testcase[],
  { settings, scoring = {}, filters = [] }: GradingConfig,
  graded: Testcase[] = [],
): object {
  const { lab, limits, ignoreWhitespace } = settings;
  // Each testcase's own points, since `total` would scale a part of the suite up to the whole.
  const points =
    (scoring.total ?? scoring.points ?? lab) &&
    Object.fromEntries(testcases.map(({ name, points }) => [name, points]));
  const { total, manualPoints } = scoring;
  // A filter leaves only a part of the suite, whose whole worth is then known only from `total`.
  const suite = filters.every(isExclusion) ? pointsOf(graded) : total;
  const worth = suite && sumPoints([suite, manualPoints ?? 0]);
  const labPoints = graded.length > 0 && worth && worth > pointsOf(testcases) ? worth : undefined;
  return { lab, limits, ignoreWhitespace, manualPoints, labPoints, points };
}

function pointsOf(testcases: Testcase[]): number {
  return sumPoints(testcases.map(({ points }) => points));
}
