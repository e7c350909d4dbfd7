// One broken operation costs its own points, through the built command.

import { beforeAll, describe, expect, test } from "vitest";
import { scoresByGroup } from "../../src/results/summary.js";
import { CORRECT_C, cSubmission, describeC } from "../support/c.js";
import { sourceOf } from "../support/labs.js";
import { CORRECT_TS, edit, inject } from "../support/solutions.js";
import { SMALL_SUITE, statuses, testcase } from "../support/suites.js";
import { ROOT, workspace } from "../support/workspace.js";

const groupsDocked = ({ tests }) =>
  scoresByGroup(tests)
    .filter(({ score, maxScore }) => score < maxScore)
    .map(({ group }) => group);
const scoreIn = ({ tests }, name) => scoresByGroup(tests).find(({ group }) => group === name).score;

describe("with the shipped suite", () => {
  let byId;
  beforeAll(async () => {
    const solutions = {
      "create-throws": inject(CORRECT_TS, "create", "throw 1;"),
      "close-idle": inject(CORRECT_TS, "close", "return;"),
      "third-block": edit(
        CORRECT_TS,
        "inBuffer + length), inBlock);",
        "inBuffer + length), inBlock); if (slot === 2) block[9] = 33;",
      ),
      "own-state": sourceOf("handles-marked-elsewhere"),
      "own-state-no-write": inject(sourceOf("handles-marked-elsewhere"), "write", "return -1;"),
      "says-yes": ["create", "open", "read", "write", "seek", "close", "delete"].reduce(
        (source, op) => inject(source, op, "return 0;"),
        CORRECT_TS,
      ),
    };
    const files = Object.entries(solutions).map(([id, text]) => [
      `class/${id}/simplefs-ops.ts`,
      text,
    ]);
    ({ byId } = await workspace(Object.fromEntries(files)).json([
      "grade",
      "class",
      `${ROOT}/kit/ts`,
    ]));
  });

  test.each([
    ["create-throws", "create"],
    ["close-idle", "close"],
    ["own-state-no-write", "write"],
  ])("%s loses all of %s, and nothing else", (id, group) => {
    expect([groupsDocked(byId[id]), scoreIn(byId[id], group)]).toEqual([[group], 0]);
    const stoodIn = byId[id].tests.flatMap((test) => test.stoodIn ?? []);
    expect(new Set(stoodIn)).toEqual(new Set([group]));
  });

  test("a slip in write costs no other group", () => {
    expect(groupsDocked(byId["third-block"])).toEqual(["write"]);
  });

  test("a solution that passes by itself has nothing stood in for", () => {
    expect([byId["own-state"].score, byId["own-state"].tests.some((test) => test.stoodIn)]).toEqual(
      [100, false],
    );
  });

  test("doing nothing earns nothing, whatever it returns", () => {
    expect([byId.ts.score, byId["says-yes"].score]).toEqual([0, 0]);
  });
});

describe("with a suite of one's own", () => {
  const readsBack = (meta) =>
    testcase(
      'fs.create("a"); const h = fs.open("a"); fs.write(h, "hello"); console.log(fs.read(h, new Uint8Array(5)));',
      meta,
    );
  const broken = { "simplefs-ops.ts": inject(CORRECT_TS, "write", "if (nbytes === 5) return -1;") };
  const suite = (metas) =>
    Object.fromEntries(
      metas.flatMap((meta, at) => [
        [`testcases/${at}.ts`, readsBack(meta)],
        [`expected_output/${at}.out`, "0\n"],
      ]),
    );

  test("only a testcase that says what it is about is run again, and the feedback says so", async () => {
    const space = workspace({
      ...broken,
      ...suite([{}, { about: "read" }, { about: ["read", "write"] }]),
    });
    expect(statuses((await space.json(["check"])).first)).toEqual(["failed", "passed", "failed"]);
    expect((await space.run(["check"])).stdout).toContain("stood in for your write in 1 testcase");
  });

  test("a mistake that its own testcases miss is paid for once", async () => {
    const space = workspace({
      ...broken,
      ...suite([{ about: "read", hidden: true }, { about: "read" }, { about: "read" }]),
      "testcases/w.ts": testcase('fs.create("a"); console.log(fs.write(fs.open("a"), "!"));', {
        about: "write",
      }),
      "expected_output/w.out": "0\n",
    });
    const { first } = await space.json(["check"]);
    expect(statuses(first)).toEqual(["passed", "failed", "passed", "passed"]);
    expect(first.tests[1].explanation.operation).toBe("write");
  });

  test("an unknown operation is refused", async () => {
    const space = workspace({ ...broken, ...SMALL_SUITE, ...suite([{ about: "reading" }]) });
    expect(await space.run(["check"])).toMatchObject({
      exitCode: 2,
      stderr: expect.stringContaining("meta.about must be one of create"),
    });
  });
});

describeC("in C", () => {
  test("a crash in open costs only open, and the starter earns 0", async () => {
    const space = workspace(
      cSubmission("class/a", inject(CORRECT_C, "open", "*(volatile int *)0 = 1;")),
    );
    const { byId } = await space.json(["grade", "class", `${ROOT}/kit/c`]);
    expect([groupsDocked(byId.a), scoreIn(byId.a, "open"), byId.c.score]).toEqual([["open"], 0, 0]);
  });
});
