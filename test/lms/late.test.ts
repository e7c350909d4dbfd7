import { expect, test } from "vitest";
import { scored } from "../../src/gradebook/score.js";
import { graded } from "./support.js";

const SCORING = { latePolicy: { percentPerDay: 10, graceMinutes: 15, maxPercent: 50 } };
const DAY = 86_400;
const late = (score, seconds, more) =>
  graded(1, score, { late: { seconds, rawScore: score, penalty: 0 }, ...more });

test.each([
  ["within the grace", 80, 900, 0],
  ["just past it", 80, 901, 10],
  ["23 hours 59 mins", 80, DAY - 60, 10],
  ["what Moodle rounds down to 1 day", 80, DAY, 20],
  ["past the cap", 80, 30 * DAY, 50],
  ["by an unknown amount", 80, undefined, 10],
  ["with little to lose", 4, DAY, 4],
])("late %s", (_, rawScore, seconds, penalty) => {
  expect(scored(late(rawScore, seconds), SCORING)).toMatchObject({
    score: rawScore - penalty,
    late: { seconds, rawScore, penalty },
  });
});

test.each([
  [0, 0],
  [1, 10],
  [1.5, 20],
  [9, 50],
])("days_late of %d costs %d, whatever the site said", (daysLate, penalty) => {
  for (const submission of [graded(1, 80), late(80, 3 * DAY)]) {
    expect(scored(submission, SCORING, [{ daysLate }]).score).toBe(80 - penalty);
  }
});

test("what is on time, or has no grade, is unchanged", () => {
  for (const submission of [graded(1, 80), late(null, DAY, { status: "error" })]) {
    expect(scored(submission, SCORING)).toEqual(submission);
  }
});
