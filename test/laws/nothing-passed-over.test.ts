// Nothing is passed over: whatever staff or students have supplied, and does not count, is named.

import { existsSync, rmSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { CORRECT_TS } from "../support/solutions.js";
import { THREE_OF_FOUR_TS, TINY_SUITE } from "../support/tiny-suite.js";
import { workspace } from "../support/workspace.js";

const CLASS = {
  ...TINY_SUITE,
  "submissions/a/simplefs-ops.ts": "export {",
  "submissions/b/simplefs-ops.ts": CORRECT_TS,
  "repaired/simplefs-ops.ts": THREE_OF_FOUR_TS,
};
const GRADE = ["grade", "--out", "out", "--jobs", "1"];
const RUNS = { class: [], fresh: ["--fresh"], own: ["submissions/a"], other: ["submissions/b"] };
const check = (property, numRuns, examples) =>
  fc.assert(property, { seed: 5, numRuns, examples, endOnFailure: true });

test.each([
  ["use", "repaired"],
  ["set", "3"],
])("new files behind a %s row are named in every run, until staff decide", async (column, cell) => {
  const events = fc.array(
    fc.record({
      event: fc.constantFrom("hands in", "hands in", "nothing", "marks", "decides"),
      run: fc.constantFrom(...Object.keys(RUNS)),
    }),
    { minLength: 5, maxLength: 5 },
  );
  const property = fc.asyncProperty(events, async (steps) => {
    const counts = { "hands in": 0, nothing: 0, marks: 0, decides: 0 };
    const adjustments = () => ({
      "adjustments.csv": `id,${column},add,comment\na,${cell},,Take ${counts.decides}\na,,${counts.marks},`,
    });
    const space = workspace({ ...CLASS, ...adjustments() });
    await space.run(GRADE);
    let [seen, decidedOn] = [0, 0];
    for (const { event, run } of steps) {
      counts[event]++;
      space.write(adjustments());
      if (event === "hands in") {
        space.write({ "submissions/a/simplefs-ops.ts": `${CORRECT_TS}// ${counts[event]}\n` });
      }
      if (event === "decides") decidedOn = seen;
      if (run !== "other") seen = counts["hands in"];
      const { exitCode, stderr } = await space.run([...GRADE, ...RUNS[run]]);
      expect(exitCode, stderr).toBe(0);
      expect(/\ba handed in new files/.test(stderr), stderr).toBe(seen !== decidedOn);
    }
  });
  const whole = [
    { event: "hands in", run: "class" },
    { event: "marks", run: "other" },
    { event: "nothing", run: "fresh" },
    { event: "decides", run: "other" },
    { event: "nothing", run: "class" },
  ];
  await check(property, 2, [[whole]]);
});

test("every sheet of adjustments that is not read is named, and no other file is", async () => {
  const name = fc
    .tuple(
      fc.constantFrom("", "course/", "out/"),
      fc.constantFrom(
        "adjustments",
        "Adjustments",
        "adjustment",
        "lab 3 adjustments",
        "ajustments",
      ),
      fc.constantFrom("", " (1)", " - Sheet1", "_final", ".csv"),
      fc.constantFrom(".csv", ".CSV", ".xlsx", ".ods", ".tsv", ".txt"),
    )
    .map((parts) => parts.join(""))
    .filter((path) => !/^(course\/adjustments\.csv|(course\/)?adjustments\.xlsx)$/i.test(path));
  const names = fc.uniqueArray(name, { minLength: 6, selector: (path) => path.toLowerCase() });
  const property = fc.asyncProperty(names, fc.boolean(), async (paths, hasFile) => {
    const unread = [
      ...paths.filter((path) => hasFile || !/^adjustments.csv$/i.test(path)),
      "late.csv",
    ];
    const space = workspace({
      ...CLASS,
      ...Object.fromEntries(unread.map((path) => [path, "ID;days_late\nb;1\n"])),
      ...(hasFile && { "course/adjustments.csv": "id,add\n" }),
      "course/config.json": "{}",
      "roster.csv": "id,name\nb,Example\n",
      "~$adjustments.xlsx": "open in Excel",
    });
    const { stderr } = await space.run([...GRADE, "--config", "course/config.json"]);
    const named = [...stderr.matchAll(/^Warning: (.*) is not read/gm)].map(([, path]) => path);
    expect(named.sort()).toEqual(unread.sort());
  });
  await check(property, 4);
});

test("an adjustment leaves the record only when a file drops it, and is then named", async () => {
  const rows = fc.constantFrom(",2,", ",,Well done", "repaired,,", ",0,");
  const property = fc.asyncProperty(
    fc.record({ a: rows, b: rows }),
    fc.option(fc.subarray(["a", "b"]), { freq: 2 }),
    fc.constantFrom(...Object.keys(RUNS)),
    async (cells, left, run) => {
      const fileOf = (ids) => ({
        "adjustments.csv": ["id,use,add,comment", ...ids.map((id) => `${id},${cells[id]}`)].join(
          "\n",
        ),
      });
      const space = workspace({ ...CLASS, ...fileOf(["a", "b"]) });
      await space.run(GRADE);
      const before = space.read("out/results.json");
      if (left) space.write(fileOf(left));
      else rmSync(space.path("adjustments.csv"));

      const { exitCode, stderr } = await space.run([...GRADE, ...RUNS[run]]);
      const after = space.read("out/results.json");
      if (!left) {
        expect([exitCode, after, existsSync(space.path("out/history"))]).toEqual([
          2,
          before,
          false,
        ]);
        return void expect(stderr).toContain("--adjustments");
      }
      const gone = JSON.parse(after).submissions.filter(({ adjustments }) => !adjustments);
      const named = /The adjustments of (.*) are dropped/.exec(stderr)?.[1].split(", ") ?? [];
      expect([exitCode, named]).toEqual([0, gone.map(({ id }) => id)]);
    },
  );
  const cells = { a: ",,Well done", b: ",2," };
  await check(property, 5, [
    [cells, null, "class"],
    [cells, ["b"], "class"],
  ]);
});
