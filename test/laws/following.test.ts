// Following a call comes after the verdict, and changes none.

import fc from "fast-check";
import { expect, test } from "vitest";
import { loadLibrary } from "../../src/audit/library.js";
import { COMPILER } from "../support/c.js";
import { repeats } from "../support/repeats.js";
import { workspace } from "../support/workspace.js";

/** A name that clashes with a tracepoint, so that the instrumented solution does not build or does not run. */
const CLASH = { c: "\nint simplefs_grader_step;\n", ts: "\nconst simplefs_grader_step = 0;\n" };
const FROM_FOLLOWING = ["location", "blame", "evidence", "trail", "path", "diskCalls", "hint"];

const withoutLines = ({ status, score, tests }) =>
  JSON.parse(JSON.stringify({ status, score, tests }), (key, value) =>
    FROM_FOLLOWING.includes(key) ? undefined : value,
  );

test.each(COMPILER ? ["ts", "c"] : ["ts"])(
  "a fault in %s gets the same results, followed or not",
  async (language) => {
    const faults = loadLibrary(language).filter(({ rule }) => rule && rule !== "run.timeout");
    const count = repeats(6, faults.length);
    const [chosen] = fc.sample(
      fc.shuffledSubarray(faults, { minLength: count, maxLength: count }),
      { seed: 20, numRuns: 1 },
    );
    const space = workspace();
    for (const {
      name,
      submission: { main, files },
    } of chosen) {
      space.write({
        [`class/${name}/${main}`]: files.get(main),
        [`class/${name}-unfollowed/${main}`]: files.get(main) + CLASH[language],
      });
    }
    const { byId } = await space.json(["grade", "class"]);
    for (const { name } of chosen) {
      const [followed, unfollowed] = [byId[name], byId[`${name}-unfollowed`]];
      expect(withoutLines(followed), name).toEqual(withoutLines(unfollowed));
      expect(
        followed.tests.some(({ explanation }) => explanation?.trail),
        name,
      ).toBe(true);
      for (const { explanation } of unfollowed.tests.filter((each) => each.explanation)) {
        expect([explanation.trail, explanation.location.line > 0], name).toEqual([undefined, true]);
      }
    }
  },
);
