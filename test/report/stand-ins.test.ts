import { expect, test } from "vitest";
import { CORRECT_TS, inject, lineOf } from "../support/solutions.js";
import { workspace } from "../support/workspace.js";

const SOURCE = inject(CORRECT_TS, "write", 'throw new Error("later");');
const space = workspace({ "simplefs-ops.ts": SOURCE });
const FILTERS = ["--filter", "write/small", "--filter", "read/whole-file"];

test.each(["gradescope", "junit", "tap", "markdown"])(
  "%s says when the grader stood in, and gives the line",
  async (format) => {
    const { stdout } = await space.run(["check", ...FILTERS, "--format", format]);
    const line = lineOf(SOURCE, "later");
    expect(stdout).toContain("The grader stood in for your write in 1 testcase");
    expect(stdout).toContain(`simplefs-ops.ts:${line}`);
    expect(stdout).toContain(`${line} │ throw new Error(`);
  },
);
