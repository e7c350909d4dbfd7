// History does not matter: whatever was edited and regraded before, grading the class into the same
// folder gives what grading it into an empty one gives.

import { rmSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { CORRECT_TS, inject } from "../support/solutions.js";
import { testcase } from "../support/suites.js";
import { workspace } from "../support/workspace.js";

const OPENED = 'fs.create("a"); const handle = fs.open("a");';
const FIXED = {
  "testcases/write.ts": testcase(`${OPENED} console.log(fs.write(handle, "ab"));`, {
    about: "write",
    points: 2,
  }),
  "expected_output/write.out": "0\n",
  // It alone shows the bug in long writes, so the weights decide who pays for that.
  "testcases/read.ts": testcase(
    `${OPENED} fs.write(handle, "x".repeat(90)); console.log(fs.read(handle, new Uint8Array(90)));`,
    { about: "read", points: 4 },
  ),
  "expected_output/read.out": "0\n",
  "expected_output/create.out": "0\n",
  "sheet.csv":
    "Student,ID,SIS User ID,SIS Login ID,Section,Lab (1)\nPoints Possible,,,,,10\n" +
    ["a", "b", "c", "absent"].map((id, at) => `Example,${at + 1},${id},,S,\n`).join(""),
};

const NO_LONG_WRITES = inject(CORRECT_TS, "write", "if (nbytes > 64) return -1;");
const PICKY = inject(CORRECT_TS, "create", 'if (filename === "odd") return -1;');
const NOISY = inject(CORRECT_TS, "open", 'console.log("?".repeat(3000));');
const creating = (head, name) => `${head}\nexport default (fs) => console.log(fs.create(${name}));`;

/** All that staff and students can change, and the values that each can have. */
const CHOICES = {
  submission: [NOISY, CORRECT_TS, "export {", inject(NOISY, "read", "return -1;")],
  repair: [CORRECT_TS, PICKY],
  testcase: [
    creating('import name from "./name.txt";', "name"),
    creating('import fs0 from "node:fs";', 'fs0.readFileSync("testcases/name.txt", "utf8")'),
  ],
  data: ["odd", "even"],
  weights: [{}, { points: { write: 0 } }, { total: 20, manualPoints: 3, points: { read: 0 } }],
  lab: [undefined, { offsetAdvances: true }],
  limits: [undefined, { outputKilobytes: 1 }],
  marks: ["a,1\nc,0.5", "c,1\nabsent,1", "b,0"],
  adjustments: ["", "a,,-1,\nabsent,repaired,,", "b,repaired,,\nabsent,,,2", "c,,,1\nabsent,,1,"],
};
const PARTS = Object.keys(CHOICES);

function filesOf(chosen) {
  const { submission, repair, testcase, data, weights, lab, limits, marks, adjustments } =
    Object.fromEntries(PARTS.map((part) => [part, CHOICES[part][chosen[part]]]));
  return {
    ...FIXED,
    "submissions/a/simplefs-ops.ts": NO_LONG_WRITES,
    "submissions/b/simplefs-ops.ts": PICKY,
    "submissions/c/simplefs-ops.ts": submission,
    "repaired/simplefs-ops.ts": repair,
    "testcases/create.ts": testcase,
    "testcases/name.txt": data,
    "simplefs.config.json": JSON.stringify({ manualPoints: 1, ...weights, lab, limits }),
    "marks/marks.csv": `id,mark\n${marks}`,
    "adjustments.csv": `id,use,add,set\n${adjustments}`,
  };
}

const step = fc.record({
  // How far to move among the other values, so that every edit changes something.
  by: fc.nat(2),
  partialRegrade: fc.constantFrom(undefined, undefined, "a", "b", "c"),
});
/** Every part is edited once, in any order. */
const history = fc.record({
  order: fc.shuffledSubarray(PARTS, { minLength: PARTS.length }),
  steps: fc.array(step, { minLength: PARTS.length, maxLength: PARTS.length }),
});

async function gradeClass(space, out) {
  const args = ["grade", "--out", out, "--worksheet", "sheet.csv", "--jobs", "1"];
  const { exitCode, stderr } = await space.run(args);
  expect(exitCode, stderr).toBe(0);
  const { submissions } = JSON.parse(space.read(`${out}/results.json`));
  // Only a warning depends on history: that files are newer than a decision about them.
  return {
    rows: submissions.map((row) => ({
      ...row,
      newFilesSince: undefined,
      newFilesSinceMark: undefined,
    })),
    stderr,
  };
}

test("after any edits and partial regrades, a regrade gives the results of a fresh run", async () => {
  let reuses = 0;
  const property = fc.asyncProperty(history, async ({ order, steps }) => {
    const chosen = Object.fromEntries(PARTS.map((part) => [part, 0]));
    const space = workspace(filesOf(chosen));
    await gradeClass(space, "out");
    for (const [at, part] of order.entries()) {
      const { by, partialRegrade } = steps[at];
      const { length } = CHOICES[part];
      chosen[part] = (chosen[part] + 1 + (by % (length - 1))) % length;
      space.write(filesOf(chosen));
      // It may be refused, since old and new scores are never mixed.
      if (partialRegrade)
        await space.run(["grade", `submissions/${partialRegrade}`, "--out", "out"]);

      rmSync(space.path("fresh"), { recursive: true, force: true });
      const [again, fresh] = await Promise.all(
        ["out", "fresh"].map((out) => gradeClass(space, out)),
      );
      expect(again.rows, `after editing ${part}`).toEqual(fresh.rows);
      expect(again.stderr).not.toMatch(/the same files and conditions|a record was edited/);
      if (again.stderr.includes("Reused")) reuses++;
    }
  });
  const plain = PARTS.map(() => ({ by: 0 }));
  const orderOf = (...first) => [...new Set([...first, ...PARTS])];
  await fc.assert(property, {
    seed: 1,
    numRuns: 2,
    endOnFailure: true,
    // The weights and the data change while results can still be reused.
    examples: [[{ order: orderOf("weights", "data", "limits", "adjustments"), steps: plain }]],
  });
  expect(reuses).toBeGreaterThan(2);
});
