import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { scored } from "../../src/gradebook/score.js";
import { weigh } from "../../src/grader/suite/weights.js";
import { shownPoints } from "../../src/results/shown-points.js";
import { sumPoints } from "../../src/results/summary.js";
import { graded } from "../lms/support.js";

const SEEDED = { seed: 10, numRuns: 200 };

describe("the steps to a score", () => {
  const scoring = { manualPoints: 10, latePolicy: { percentPerDay: 10 } };
  const late = graded(1, 80, { late: { seconds: 60, rawScore: 80, penalty: 0 } });

  test.each([
    [[{ add: 4 }, { percentOff: 10 }], "suite 80, late 70, percentOff 63, add 67"],
    [[{ percentOff: 50 }, { percentOff: 50 }], "suite 80, late 70, percentOff 35, percentOff 17.5"],
    [[{ add: 60 }, { add: -15 }], "suite 80, late 70, add 115, bounds 110"],
    [[{ add: -71 }], "suite 80, late 70, add -1, bounds 0"],
    [[{ set: 0 }, { add: 1 }], "suite 80, late 70, add 71, set 0"],
    [[{ comment: "Seen" }], "suite 80, late 70"],
  ])("%j", (adjustments, expected) => {
    const result = scored(late, scoring, adjustments);
    expect(result.steps.map(({ kind, score }) => `${kind} ${score}`).join(", ")).toBe(expected);
    expect([result.score, result.maxScore]).toEqual([result.steps.at(-1).score, 110]);
    expect(scored(result, scoring, adjustments)).toEqual(result);
    expect(scored(result, scoring).score).toBe(70);
  });

  test("lateness that only staff gave goes when their row does", () => {
    const result = scored(graded(1, 80), scoring, [{ daysLate: 2 }]);
    expect([result.score, scored(result, scoring).score]).toEqual([60, 80]);
  });
});

describe("weights", () => {
  const suite = Object.entries({
    "a/x": 1,
    "a/y": 3,
    "a/deep/z": 4,
    "b/x": 0,
    "b/y": 0,
    top: 2,
  }).map(([name, points]) => ({ name, points }));

  test.each([
    [{ total: 5 }, [0.5, 1.5, 2, 0, 0, 1]],
    [{ points: { a: 16 } }, [2, 6, 8, 0, 0, 2]],
    [{ points: { a: 10, "a/y": 0 } }, [2, 0, 8, 0, 0, 2]],
    [{ points: { "a/deep": 2, "a/": 10 } }, [2, 6, 2, 0, 0, 2]],
    [{ points: { b: 3, tests: 5 } }, [1, 3, 4, 1.5, 1.5, 5]],
    [{ total: 100, points: { top: 0 } }, [12.5, 37.5, 50, 0, 0, 0]],
  ])("%j", (weights, expected) => {
    expect(weigh(suite, weights).map(({ points }) => points)).toEqual(expected);
  });

  test.each([
    [{ points: { a: 2, "a/x": 3 } }, /gives "a" 2 points, but 3/],
    [{ points: { b: 9, "b/x": 1, "b/y": 1 } }, /gives "b" 9 points, but 2/],
    [{ total: 5, points: { a: 0, top: 0 } }, /No testcase has points/],
  ])("%j cannot be met", (weights, message) => {
    expect(() => weigh(suite, weights)).toThrow(message);
  });

  test("points add up to the total, and equal testcases are shown as equal", () => {
    const testcase = fc.record({
      group: fc.nat(5),
      points: fc.integer({ min: 1, max: 9 }),
      passes: fc.boolean(),
    });
    const total = fc.integer({ min: 1, max: 20_000 }).map((hundredths) => hundredths / 100);
    const property = fc.property(
      fc.array(testcase, { minLength: 1, maxLength: 60, size: "max" }),
      total,
      (some, total) => {
        const weighed = weigh(
          some.map((each, at) => ({ ...each, name: `${each.group}/${at}` })),
          { total },
        );
        const tests = weighed.map(({ name, points, passes }) => ({
          name,
          score: passes ? points : 0,
          maxScore: points,
        }));
        const sum = (list, key) => sumPoints(list.map((each) => each[key]));
        expect(sum(tests, "maxScore")).toBe(total);
        const share =
          sum(
            some.filter(({ passes }) => passes),
            "points",
          ) / sum(some, "points");
        expect(sum(tests, "score")).toBeCloseTo(share * total, 2);

        const shown = new Map();
        for (const [at, test] of tests.entries()) {
          const [score, points] = shownPoints(test, tests);
          expect(Math.abs(points - test.maxScore)).toBeLessThan(0.0053);
          expect(score).toBe(some[at].passes ? points : "0");
          expect(points).toBe(shown.get(some[at].points) ?? points);
          shown.set(some[at].points, points);
        }
      },
    );
    fc.assert(property, SEEDED);
  });
});
