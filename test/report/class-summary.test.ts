import { beforeAll, expect, test } from "vitest";
import { describeC } from "../support/c.js";
import { UNFINISHED_CLASS } from "../support/unfinished-class.js";
import { workspace } from "../support/workspace.js";

describeC("the summary of a class", () => {
  const space = workspace(UNFINISHED_CLASS);
  const grade = async () =>
    (await space.run(["grade", "--out", "out"])).stdout.replace(/\s+/g, " ");
  let said;
  beforeAll(async () => void (said = await grade()));

  test("counts each build's errors, and puts the fewest first", () => {
    expect([...said.matchAll(/- (\S+): \((.*?)\)/g)].map((found) => found.slice(1))).toEqual([
      ["d-one", "1 error"],
      ["c-two", "2 errors"],
      ["b-nine", "9 errors"],
      ["a-countless", "50 errors or more"],
    ]);
    const { problem } = JSON.parse(space.read("out/results.json")).submissions[0];
    expect(problem.message.match(/error:/g).length).toBeLessThanOrEqual(5);
  });

  test("speaks of full marks only once the hand marks are in", async () => {
    expect(said).toContain("6 submissions, 2 with every testcase passed.");
    expect(said).toContain("Hand marks are still to come for 5 students");
    const rows = ["marked", "unmarked", "a-countless", "b-nine", "c-two"].map((id) => `${id},1,`);
    space.write({ "adjustments.csv": ["id,add,set", ...rows, "d-one,,0"].join("\n") });
    const final = await grade();
    expect(final).toContain("6 submissions, 2 with full marks.");
    expect(final).not.toContain("still to come");
  });
});
