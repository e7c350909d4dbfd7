// One student's several versions, and work that staff graded in place of an upload.

import fc from "fast-check";
import { expect, test } from "vitest";
import { groupByStudent } from "../../src/intake/same-student.js";
import { CORRECT_TS } from "../support/solutions.js";
import { TINY_SUITE } from "../support/tiny-suite.js";
import { workspace } from "../support/workspace.js";
import { C, classOf, disguised, similar, TS } from "./support.js";

const groupsOf = (ids) =>
  groupByStudent(ids.map((id) => ({ id }))).map((group) => group.map(({ id }) => id));

test.each([
  ["31415926", "31415926_v2", "31415926 - Copy", "31415926 - Copy (2)", "31415926 copy 3"],
  ["Copy of CS24B017", "cs24b017", "CS24B017-monday", "CS24B017_2"],
  ["2021-12345_old", "2021-12345-FINAL", "2021-12345.v3"],
  ["ana-k", "ana-k_v2"],
])("%s and the like are one student", (...ids) => {
  expect(groupsOf(ids)).toEqual([ids]);
});

test.each([
  ["31415926", "314159265", "31415926_27182818"],
  ["os2026l3_ana", "os2026l3_bo"],
  ["team", "team-1", "team-2", "team-new"],
  ["2021-12345", "2021-12346"],
])("%s and the like are not", (...ids) => {
  expect(groupsOf(ids)).toHaveLength(ids.length);
});

test("on a course site the account decides, whatever the archive is called", () => {
  const from = (id, siteId, name) => ({ id, student: { site: "moodle", siteId, name } });
  const entries = [from("lab", "1", "A"), from("lab", "2", "B"), from("31415926", "1", "A")];
  expect(groupByStudent(entries)).toEqual([[entries[0], entries[2]], [entries[1]]]);
});

test("in any order and with any marks, roll numbers are neither joined nor parted", () => {
  const mark = fc.constantFrom("", "_v2", " - Copy", " copy 2", "_final", "-old", "_final_v3");
  const versions = fc.array(fc.tuple(fc.integer({ min: 99_998, max: 100_002 }), mark));
  const property = fc.property(versions, (each) => {
    const groups = groupsOf(each.map((parts) => parts.join("")));
    const rolls = groups.map((ids) => [...new Set(ids.map((id) => parseInt(id)))]);
    expect(rolls).toEqual([...new Set(each.map(([roll]) => roll))].map((roll) => [roll]));
  });
  fc.assert(property, { seed: 21, numRuns: 300 });
});

test("last week's download of the same class changes no pair and no score", async () => {
  const solutions = { ...C, borrower: disguised(C.gotos) };
  const space = workspace({ ...classOf(solutions), ...classOf(solutions, { folder: "earlier" }) });
  const [alone, against] = [await similar(space), await similar(space, "--against", "earlier")];
  expect(against.groups).toEqual([["borrower", "gotos"]]);
  expect(against.pairs).toEqual(alone.pairs);
});

test("a copy of a classmate's earlier version is found", async () => {
  const space = workspace({
    ...classOf({ author: C.terse, taker: C.gotos }),
    ...classOf({ author: C.gotos }, { folder: "earlier" }),
  });
  const found = await similar(space, "--against", "earlier");
  expect(found.groups).toEqual([["taker", "earlier/author"]]);
});

test("a second version in the class gets a warning, and is not paired with the first", async () => {
  const versions = { 31415926: CORRECT_TS, "31415926 - Copy": CORRECT_TS };
  const space = workspace({ ...TINY_SUITE, ...classOf(versions, { language: "ts" }) });
  expect((await space.run(["grade"])).stderr).toContain(
    "31415926, 31415926 - Copy look like versions of one student's work",
  );
  expect((await similar(space)).pairs).toEqual([]);
});

test("the files of a use row are compared, even where nothing was uploaded", async () => {
  const [shared, other] = [TS["ts-like-c"], TS["ts-arrays"]];
  const space = workspace({
    ...classOf({ a: shared, b: other, c: other }, { language: "ts" }),
    ...classOf({ b: `// Mended\n${shared}`, d: other }, { language: "ts", folder: "mail" }),
    "adjustments.csv": "id,use,add\nb,mail/b,\nd,mail/d,\nelsewhere,,1\n",
  });
  const found = await similar(space);
  expect(found.groups).toEqual([
    ["a", "b"],
    ["c", "d"],
  ]);

  space.write({ "adjustments.csv": "id,use\nb,nowhere\n" });
  expect(await similar(space)).toMatchObject({
    groups: [["b", "c"]],
    stderr: expect.stringMatching(/no "use" row is applied.*nowhere/),
  });
});

test("each flag has its reason", async () => {
  const space = workspace(
    classOf({ a: C.terse, b: `/* Mine */\n${C.terse}`, c: C.gotos, d: disguised(C.gotos) }),
  );
  const found = await similar(space);
  const reasons = ["ab", "cd", "ac"].map((ids) => found.pair(...ids)?.reason);
  expect(reasons).toEqual(["identical", "near-identical", undefined]);
  const { stdout } = await space.run(["similar"]);
  expect(stdout).toMatch(/flagged a +b +identical$/m);
  expect(stdout).toMatch(/flagged c +d +near-identical: throughout$/m);
});
