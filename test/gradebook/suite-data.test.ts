// A regrade sees every change in what the testcases do, and says each time if the suite is unsound.

import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CORRECT_TS, inject } from "../support/solutions.js";
import { ROOT, workspace } from "../support/workspace.js";
import { ALL, graded, ONLY_B, scoresIn } from "./graded-class.js";

const REFUSES_Q = inject(CORRECT_TS, "create", 'if (filename === "q") return -1;');
const creating = (head, name) => `${head}\nexport default (fs) => console.log(fs.create(${name}));`;
const course = (testcase, files) =>
  workspace({
    "testcases/named.ts": testcase,
    "expected_output/named.out": "0\n",
    "submissions/a/simplefs-ops.ts": REFUSES_Q,
    "submissions/b/simplefs-ops.ts": CORRECT_TS,
    ...files,
  });

test.each([
  ["imported", "testcases/name.txt", creating('import name from "./name.txt";', "name")],
  [
    "read from outside the suite",
    "notes/name",
    creating('import { readFileSync } from "node:fs";', 'readFileSync("notes/name", "utf8")'),
  ],
])("a data file that is %s counts as a part of the suite", async (_, file, testcase) => {
  const space = course(testcase, { [file]: "q" });
  await space.run(ALL);
  expect((await space.run(ONLY_B)).exitCode).toBe(0);
  expect(scoresIn(space)).toEqual({ a: 0, b: 1 });

  space.write({ [file]: "r" });
  expect((await space.run(ONLY_B)).stderr).toContain("(a), and the testcases' data changed");
  expect((await space.run(ALL)).stderr).toMatch(/a: 0 → 1, the testcases' data changed/);
});

test("nothing is reused for a testcase that looks at the environment", async () => {
  const space = course(creating("", "process.env.NAME_TO_CREATE"));
  await space.run(ALL, { env: { NAME_TO_CREATE: "q" } });
  const { stderr } = await space.run(ALL, { env: { NAME_TO_CREATE: "r" } });
  expect(stderr).toContain("No result is reused");
  expect(scoresIn(space)).toEqual({ a: 1, b: 1 });
});

test("an expected output that the reference does not give is named in every run", async () => {
  const space = graded({ "expected_output/open.out": "5\n" });
  for (const args of [ALL, ALL, ONLY_B]) {
    expect((await space.run(args)).stderr).toContain("not give the expected output of open");
  }
});

test("the same holds for outputs of one's own beside the shipped testcases", async () => {
  const space = workspace({ "submissions/a/simplefs-ops.ts": CORRECT_TS });
  cpSync(join(ROOT, "expected_output"), space.path("own"), { recursive: true });
  space.write({ "own/open/missing.out": "something else\n" });
  const { stderr } = await space.run(["grade", "--expected", "own", "--filter", "open/missing"]);
  expect(stderr).toContain("not give the expected output of open/missing");
});
