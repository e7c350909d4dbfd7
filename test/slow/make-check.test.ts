// `make check` and `check` agree on whether a solution passes every public testcase.

import { writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { loadLibrary } from "../../src/audit/library.js";
import { DEFAULT_LIMITS } from "../../src/grader/settings.js";
import { canonicalLab, labOf, settingsOf, SWITCH_NAMES } from "../../src/oracle/lab.js";
import { filesIn, makeWithoutNode } from "../kit/support.js";
import { describeC } from "../support/c.js";
import { grade } from "../support/grade-library.js";
import { configFor } from "../support/labs.js";
import { workspace } from "../support/workspace.js";

/** The solutions that hang would spend most of the run waiting for the usual limit. */
const limits = { ...DEFAULT_LIMITS, cpuSeconds: 0.2 };

describeC("make check agrees with check", () => {
  test.for([
    ["the whole library", []],
    ["the switches' faults and the correct solutions, with every switch on", SWITCH_NAMES],
  ])("on %s", async ([, names]) => {
    const lab = canonicalLab(settingsOf(names));
    const library = loadLibrary("c", labOf(lab)).filter(({ rule, from }) => !lab || from || !rule);
    const space = workspace(configFor(names, { limits }));
    const handout = await space.run(["handout", "kit", "--lang", "c"]);
    expect(handout.stdout).not.toContain("cannot run");
    const outputs = Object.keys(filesIn(space.path("kit/expected_output")));
    const publicNames = outputs.map((path) => path.replace(/\.out$/, ""));
    const graded = await grade(library, { lab, limits }, publicNames);

    const make = makeWithoutNode(space.path("kit"));
    const disagreements = [];
    for (const [index, { name, submission }] of library.entries()) {
      writeFileSync(space.path("kit/simplefs-ops.c"), submission.files.get(submission.main));
      const { failed, stdout } = await make("check");
      expect(stdout, name).toContain(`of ${publicNames.length} public testcases pass`);
      if (failed) expect(stdout, name).toMatch(/^ {2}Call \d+, [^]*^ {2}Rule \w+\.\w+: /m);
      const failing = graded[index].tests.filter(({ status }) => status !== "passed");
      if (failed !== failing.length > 0) {
        disagreements.push(`${name}: check fails [${failing.map((each) => each.name)}]\n${stdout}`);
      }
    }
    expect(disagreements).toEqual([]);
    const passing = graded.filter(({ score, maxScore }) => score === maxScore);
    expect(passing.length).toBeGreaterThanOrEqual(library.filter(({ rule }) => !rule).length);
    expect(passing.length).toBeLessThan(library.length / 2);
  });
});
