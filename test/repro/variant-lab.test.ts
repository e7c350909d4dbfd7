import { expect, test } from "vitest";
import { SWITCH_NAMES } from "../../src/oracle/lab.js";
import { COMPILER } from "../support/c.js";
import { configFor, sourceOf } from "../support/labs.js";
import { inject } from "../support/solutions.js";
import { workspace } from "../support/workspace.js";
import { paste, wrongLines } from "./support.js";

const TESTCASE = `export default (fs) => {
  fs.create("a");
  const handle = fs.open("a");
  fs.write(handle, "0123456789".repeat(130));
  fs.rename("a", "b");
  fs.truncate(handle, 200);
};`;

test.each(COMPILER ? ["ts", "c"] : ["ts"])(
  "repro follows a variant lab, in %s",
  async (language) => {
    const correct = sourceOf("plain", language, SWITCH_NAMES);
    const main = `simplefs-ops.${language}`;
    const space = workspace({
      ...configFor(SWITCH_NAMES),
      [main]: inject(correct, "truncate", "return 0;"),
      "testcases/long.ts": TESTCASE,
    });
    const written = await space.run(["repro", "long"]);
    const run = () => paste(space, written, language === "c" ? "Build" : "Run it");
    const faulty = await run();
    expect(faulty.all).toMatch(
      /^ {2}create returns.*\n.*\n {2}write returns: expected 1216, got 1216\n/,
    );
    expect(wrongLines(faulty)).toEqual([
      'the size of "b": expected 200, got 1216',
      'block pointers of "b" that are not -1: expected 5, got 20',
      "free blocks: expected 25, got 10",
      "allocated blocks that a file points to: expected 5, got 20",
      "the offset of handle 0: expected 200, got 1216",
    ]);
    space.write({ [main]: correct });
    expect((await run()).exitCode).toBe(0);
  },
);
