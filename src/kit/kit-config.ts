import type { Settings } from "../grader/settings.js";
import type { Testcase } from "../grader/suite/suite.js";
import type { Scoring } from "../results/record-scoring.js";

/** What a kit or an autograder must agree with the course on. */
export interface GradingConfig {
  settings: Settings;
  scoring?: Scoring;
}

/** Only what decides a verdict or a score. The rest of the config is the instructor's business. */
export function kitConfig(
  testcases: Testcase[],
  { settings, scoring = {} }: GradingConfig,
): object {
  const { lab, limits, ignoreWhitespace } = settings;
  // Each testcase's own points, since `total` would scale a part of the suite up to the whole.
  const points =
    (scoring.total ?? scoring.points ?? lab) &&
    Object.fromEntries(testcases.map(({ name, points }) => [name, points]));
  return { lab, limits, ignoreWhitespace, manualPoints: scoring.manualPoints, points };
}
