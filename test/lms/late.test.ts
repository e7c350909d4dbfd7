import { expect, test } from "vitest";
import { applyLatePolicy } from "../../src/lms/late.js";
import { graded } from "./support.js";

const POLICY = { percentPerDay: 10, graceMinutes: 15, maxPercent: 50 };
const DAY = 86_400;
const late = (score, seconds) =>
  graded(1, score, { late: { seconds, rawScore: score, penalty: 0 } });

test.each([
  ["within the grace", 80, 900, 0],
  ["just past it", 80, 901, 10],
  ["23 hours 59 mins", 80, DAY - 60, 10],
  ["what Moodle rounds down to 1 day", 80, DAY, 20],
  ["past the cap", 80, 30 * DAY, 50],
  ["by an unknown amount", 80, undefined, 10],
  ["with little to lose", 4, DAY, 4],
])("late %s", (_, rawScore, seconds, penalty) => {
  expect(applyLatePolicy(late(rawScore, seconds), POLICY)).toMatchObject({
    score: rawScore - penalty,
    late: { seconds, rawScore, penalty },
  });
});

test("what is on time, or has no grade, is unchanged", () => {
  for (const submission of [graded(1, 80), late(null, DAY)]) {
    expect(applyLatePolicy(submission, POLICY)).toEqual(submission);
  }
});
