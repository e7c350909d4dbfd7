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

const FORGETS_INODE = edit(
  sourceOf("plain"),
  "file_handle_array[handle].inode_number = found;",
  "",
);
const OWN_TABLE = `${sourceOf("plain").replaceAll("file_handle_array[", "table[")}
  const table = Array.from({ length: 20 }, () => ({ offset: 0, inode_number: -1 }));`;
/** Its write counts on the block that its create takes. */
const PREALLOCATES = edit(
  sourceOf("create-takes-a-block"),
  "const held = blocksFor(inode.file_size);",
  "const held = Math.max(1, blocksFor(inode.file_size));",
);
const blamed = ({ tests }) => [
  ...new Set(tests.flatMap((each) => each.explanation?.operation ?? [])),
];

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
      "open-forgets-inode": FORGETS_INODE,
      "open-forgets-inode-no-write": inject(FORGETS_INODE, "write", "return -1;"),
      "own-table": OWN_TABLE,
      "own-table-no-read": inject(OWN_TABLE, "read", "return -1;"),
      preallocates: PREALLOCATES,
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
    // Its large files are only set-up.
    expect(byId["third-block"].tests.find(({ name }) => name === "write/last-blocks").status).toBe(
      "passed",
    );
  });

  test("an open that leaves its entry empty pays, and its victims do not", () => {
    const slip = byId["open-forgets-inode"];
    expect([groupsDocked(slip), blamed(slip)]).toEqual([["open"], ["open"]]);
    expect(slip.tests.filter(({ status }) => status === "crashed")).toEqual([]);
    expect(scoreIn(byId["open-forgets-inode-no-write"], "open")).toBe(scoreIn(slip, "open"));
  });

  test("a table of the solution's own costs one testcase, and a bug beside it no more than its own", () => {
    const failed = byId["own-table"].tests.filter(({ status }) => status !== "passed");
    expect(failed.map(({ name }) => name)).toEqual(["open/handle-array"]);
    expect(byId["own-table-no-read"].score).toBe(99 - 16);
  });

  test("the oracle's help makes no failure where operations lean on each other", () => {
    const { tests } = byId.preallocates;
    expect(blamed(byId.preallocates)).toEqual(["create"]);
    expect(tests.filter(({ problem }) => problem)).toEqual([]);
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

  const writing = (meta) =>
    testcase('fs.create("a"); console.log(fs.write(fs.open("a"), "!"));', meta);
  const missedByItsOwn = (metas, cheapest = {}) =>
    workspace({
      ...broken,
      ...suite(metas),
      "testcases/w1.ts": writing({ about: "write", points: 3 }),
      "testcases/w2.ts": writing({ about: "write", points: 2, title: "Cheap", ...cheapest }),
      "expected_output/w1.out": "0\n",
      "expected_output/w2.out": "0\n",
    });

  test("a mistake that its own testcases miss costs the cheapest of them, once", async () => {
    const space = missedByItsOwn(
      [{ about: "read", hidden: true }, { about: "read" }, { about: "read" }],
      { hidden: true },
    );
    const { first } = await space.json(["check"]);
    expect(statuses(first)).toEqual(["passed", "passed", "passed", "passed", "failed"]);
    expect(first.tests[4]).toMatchObject({
      score: 0,
      chargedFor: { operation: "write", name: "1" },
      explanation: { operation: "write", rule: "write.fits" },
    });
    const said = (await space.run(["check"])).stdout.replace(/\s+/g, " ");
    expect(said).toContain('So it loses its cheapest, "Cheap".');
    expect(said).toContain("repro 1 --to");
  });

  test("a mistake that only a hidden testcase shows is charged, and stays hidden", async () => {
    const space = missedByItsOwn([{ about: "read", hidden: true, title: "Secret" }]);
    const { first, stdout } = await space.json(["check"]);
    expect(statuses(first)).toEqual(["passed", "passed", "failed"]);
    const { stdout: table } = await space.run(["check"]);
    expect(table).toContain('Your write went wrong in "Secret"');
    expect(stdout + table).not.toContain("5 bytes");
  });

  test("a mistake in a testcase that is worth nothing costs nothing", async () => {
    const { first } = await missedByItsOwn([{ about: "read", points: 0 }]).json(["check"]);
    expect(first.score).toBe(5);
  });

  test("the grader stands in for set-up, even where it calls the testcase's own operation", async () => {
    const overwrite = (setUp) =>
      testcase(`fs.create("a"); const h = fs.open("a"); ${setUp}; fs.write(h, "!"); fs.state();`, {
        about: "write",
      });
    const space = workspace({
      ...broken,
      "testcases/marked.ts": overwrite('fs.setUp(() => fs.write(h, "hello"))'),
      "testcases/unmarked.ts": overwrite('fs.write(h, "hello")'),
    });
    await space.run(["expect"]);
    expect(statuses((await space.json(["check"])).first)).toEqual(["passed", "failed"]);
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
