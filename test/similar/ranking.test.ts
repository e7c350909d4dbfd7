import { execa } from "execa";
import { expect, test } from "vitest";
import { loadCorpus } from "../../scripts/similarity/corpus.js";
import { DISGUISES } from "../../scripts/similarity/disguises.js";
import { Random } from "../../scripts/similarity/editing.js";
import { Evaluation } from "../../scripts/similarity/evaluate.js";
import { connect } from "../../src/similar/groups.js";
import { rank } from "../../src/similar/ranking.js";
import { thresholdFor } from "../../src/similar/threshold.js";
import { ROOT, workspace } from "../support/workspace.js";
import { C, disguised, MORE_C, parsers } from "./support.js";

test.each([
  ["c", ["assistant-2", "ladder", "misremembered"]],
  ["ts", ["ts-class", "ts-textbook-1"]],
])(
  "in %s, each disguise of held-out work ranks first, and nothing honest is flagged",
  (language, ids) => {
    const all = [...loadCorpus("tuning", language), ...loadCorpus("held-out", language)];
    const evaluation = new Evaluation(all, parsers, 2);
    const rows = evaluation.plant(all.filter(({ id }) => ids.includes(id)));
    for (const kind of Object.keys(DISGUISES)) {
      expect(rows).toContainEqual(
        expect.objectContaining({ kind, first: ids.length, flagged: ids.length }),
      );
    }
    expect(rows.filter(({ falseFlags }) => falseFlags > 0)).toEqual([]);
    expect(evaluation.withoutCopies(30).falseFlags).toBe(0);
  },
);

test("the evaluation's disguises leave C that compiles", async () => {
  const { "does-not-compile": broken, misremembered, ...sound } = { ...C, ...MORE_C };
  // Its macro for a loop's head is beyond the disguises.
  delete sound.terse;
  const files = Object.fromEntries(
    Object.entries(sound).map(([id, text]) => [`${id}.c`, disguised(text)]),
  );
  const space = workspace({ ...files, "broken.c": broken, "misremembered.c": misremembered });
  const compile = (...names) =>
    execa("gcc", ["-w", "-fsyntax-only", "-I", `${ROOT}native/include`, ...names], {
      cwd: space.dir,
      reject: false,
    });
  expect((await compile(...Object.keys(files))).stderr).toBe("");
  for (const name of ["broken.c", "misremembered.c"])
    expect((await compile(name)).failed).toBe(true);
});

test("the threshold rises with a class's spread and size, and copies do not move it", () => {
  const scores = (count, from, to) =>
    Array.from({ length: count }, (_, n) => from + ((to - from) * n) / count);
  expect(thresholdFor(scores(40, 0.05, 0.1))).toBe(0.5);
  const wide = thresholdFor(scores(40, 0.1, 0.26));
  expect(wide).toBeGreaterThan(0.55);
  expect(thresholdFor(scores(400, 0.1, 0.26))).toBeGreaterThan(wide + 0.05);
  expect(thresholdFor([...scores(40, 0.1, 0.26), ...scores(10, 0.6, 0.8)])).toBeCloseTo(wide, 1);
  expect(thresholdFor(scores(40, 0, 0.5))).toBeLessThan(0.7);
});

test("a class too large to score every pair still gives up a ring of 60, and a lone copy", () => {
  const random = new Random(5);
  const draw = () => Array.from({ length: 200 }, () => Math.floor(random.next() ** 4 * 100_000));
  const lists = Array.from({ length: 1000 }, draw);
  const edited = (list) => [...list.slice(0, 185), ...draw().slice(0, 15)];
  for (let one = 1; one < 60; one++) lists[one * 10] = edited(lists[0]);
  lists[999] = edited(lists[701]);
  const profiles = lists.map((list) => {
    const all = Int32Array.from(new Set(list)).sort();
    return { all, operations: new Map([["write", all]]) };
  });
  const { pairs } = rank(profiles, 100_000, 1000);
  expect(pairs.length).toBeLessThan(25_000);
  const groups = connect(
    1000,
    pairs.filter(({ flagged }) => flagged).map(({ a, b }) => [a, b]),
  );
  expect(groups.filter(({ length }) => length > 1)).toEqual([
    Array.from({ length: 60 }, (_, one) => one * 10),
    [701, 999],
  ]);
});
