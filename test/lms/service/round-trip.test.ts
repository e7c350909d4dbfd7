// The script that checks a real Moodle, run on the fake one.

import { join } from "node:path";
import { execa } from "execa";
import { expect, test } from "vitest";
import { fakeMoodle, TOKEN, tokenOf } from "../../support/fake-moodle/index.js";
import { ROOT } from "../../support/workspace.js";

const REOPENS = { attemptreopenmethod: "automatic", maxattempts: -1 };

test.each([
  ["an individual", {}],
  ["a group", { teamsubmission: 1 }],
  ["an anonymous", { blindmarking: 1 }],
  ["a workflow", { markingworkflow: 1 }],
  ["a self-reopening", REOPENS],
])("%s assignment makes the round trip twice", async (_, settings) => {
  const students = [10, 11, 12, 13, 14, 15].map((id) => ({ id, group: 1 + (id % 4) }));
  const site = await fakeMoodle(students, { duedate: 1_700_000_000, ...settings });
  site.clock = Math.floor(Date.now() / 1000);
  const { all } = await execa(
    process.execPath,
    [join(ROOT, "scripts/moodle/round-trip.js"), site.page],
    {
      all: true,
      reject: false,
      env: { MOODLE_TOKEN: TOKEN, MOODLE_STUDENT_TOKENS: [10, 11, 12, 13].map(tokenOf).join() },
    },
  );
  expect(all).toMatch(/Both rounds went as they should\.$/);
  expect(site.mostAtOnce).toBeLessThanOrEqual(4);
});
