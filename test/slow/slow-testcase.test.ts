import { expect, test } from "vitest";
import { CORRECT_C, cSubmission, describeC } from "../support/c.js";
import { testcase } from "../support/suites.js";
import { workspace } from "../support/workspace.js";

describeC("a testcase whose own code is slow, as all are on an emulated machine", () => {
  test("costs no point while it goes on making calls", async () => {
    const slow = `
      const cpuNow = () => process.cpuUsage().user + process.cpuUsage().system;
      for (let turn = 0; turn < 50; turn++) {
        fs.open("missing");
        for (const until = cpuNow() + 100_000; cpuNow() < until; );
      }
      console.log("done");`;
    const space = workspace({
      "testcases/slow.ts": testcase(slow),
      "expected_output/slow.out": "done\n",
      ...cSubmission("class/c", CORRECT_C),
    });
    // The reference runs it in TypeScript first, so both runtimes are tried.
    const { byId } = await space.json(["grade", "class"]);
    expect(byId.c.score).toBe(1);
  });
});
