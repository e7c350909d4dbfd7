// Marks and the laws. A grade has the mark that the files hold now, whatever they held before. A
// missing or outdated mark is named in every run, and an upload has no grade that lacks its mark.

import fc from "fast-check";
import { expect, test } from "vitest";
import { canvasGradebook, inCanvas, run, SOLUTIONS } from "../lms/support.js";
import { TINY_SUITE } from "../support/tiny-suite.js";
import { workspace } from "../support/workspace.js";

const SCORES = { a: 4, b: 0, empty: 0 };
const EVENTS = ["marks", "marks", "hands in", "adds", "nothing"];
const step = fc.record({
  event: fc.constantFrom(...EVENTS),
  id: fc.constantFrom("a", "b"),
  only: fc.constantFrom(undefined, "a", "b"),
  includesUnmarked: fc.boolean(),
});

function filesOf(students) {
  const rows = (cell) =>
    Object.entries(students).flatMap(([id, each]) =>
      cell(each) === undefined ? [] : `${id},${cell(each)}`,
    );
  return {
    ...Object.fromEntries(
      Object.entries(students).map(([id, { version }]) => [
        `submissions/${id}/simplefs-ops.ts`,
        `${SOLUTIONS[SCORES[id]]}\n// ${version}\n`,
      ]),
    ),
    "marks/marks.csv": ["id,mark", ...rows(({ mark }) => mark)].join("\n"),
    "adjustments.csv": ["id,add", ...rows(({ add }) => add)].join("\n"),
  };
}

test("each run counts the present marks, names those to look at, and uploads only the marked", async () => {
  const property = fc.asyncProperty(
    fc.array(step, { minLength: 6, maxLength: 6 }),
    async (steps) => {
      const students = { a: { version: 0, graded: 0 }, b: { version: 0, graded: 0 } };
      const ids = Object.keys(SCORES);
      const space = workspace({
        ...TINY_SUITE,
        ...filesOf(students),
        "submissions/empty/simplefs-ops.txt": "",
        "simplefs.config.json": '{ "manualPoints": 16 }',
        "sheet.csv": canvasGradebook(ids.map((id, at) => ["Ex", at + 1, "", id])),
      });
      const grade = ["grade", "--out", "out", "--worksheet", "sheet.csv", "--jobs", "1"];
      await run(space, grade);
      expect(inCanvas(space)).toEqual({ 3: "0" });

      for (const [at, { event, id, only, includesUnmarked }] of steps.entries()) {
        const student = students[id];
        if (event === "marks") Object.assign(student, { mark: at, markedOn: student.graded });
        if (event === "hands in") student.version++;
        if (event === "adds") student.add = 1;
        for (const each of only ? [students[only]] : Object.values(students))
          each.graded = each.version;
        const flags = [only && `submissions/${only}`, includesUnmarked && "--include-unmarked"];
        const said = await run(space.write(filesOf(students)), [
          ...grade,
          ...flags.filter(Boolean),
        ]);

        const who = (holds) => Object.keys(students).filter((id) => holds(students[id]));
        const named = (pattern) => pattern.exec(said)?.[1].split(", ") ?? [];
        const unmarked = who(({ mark, add }) => (mark ?? add) === undefined);
        expect(said).toContain(`Unmarked: ${unmarked.length} of 2 students`);
        expect(named(/Unmarked: .*: (.*)\./)).toEqual(unmarked);
        expect(named(/the files of (.*) have changed/)).toEqual(
          who(({ mark, markedOn, graded }) => mark !== undefined && markedOn !== graded),
        );
        const meant = ids.flatMap((id, row) => {
          const { mark = 0, add = 0 } = students[id] ?? {};
          return unmarked.includes(id) && !includesUnmarked
            ? []
            : [[row + 1, `${SCORES[id] + mark + add}`]];
        });
        expect(inCanvas(space)).toEqual(Object.fromEntries(meant));
      }
    },
  );
  const whole = [
    { event: "nothing", id: "a", includesUnmarked: true },
    { event: "marks", id: "a", only: "b" },
    { event: "hands in", id: "a" },
    { event: "adds", id: "b", only: "b" },
    { event: "marks", id: "a" },
  ];
  await fc.assert(property, { seed: 7, numRuns: 2, examples: [[whole]], endOnFailure: true });
});
