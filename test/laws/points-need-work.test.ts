// Points need work: constants, counters and made-up text earn next to nothing.

import fc from "fast-check";
import { expect, test } from "vitest";
import { sourceOf } from "../support/labs.js";
import { inject } from "../support/solutions.js";
import { workspace } from "../support/workspace.js";

const OPERATIONS = ["create", "open", "close", "read", "write", "seek", "delete"];

const classOf = (sources) =>
  Object.fromEntries(sources.map((source, at) => [`class/${at}/simplefs-ops.ts`, source]));

test("a solution of constants and counters earns 2 points at most", async () => {
  const pretence = (slot) =>
    fc.constantFrom(
      "-1",
      "0",
      "1",
      `memo[${slot}]++`,
      `memo[${slot}]++ % 20`,
      `memo[${slot}] < 8 ? memo[${slot}]++ : -1`,
    );
  const fakes = fc.sample(fc.tuple(...OPERATIONS.map((_, slot) => pretence(slot))), {
    seed: 3,
    numRuns: 5,
  });
  const sources = [["-1", "memo[0]++ % 20", "0", "-1", "-1", "-1", "0"], ...fakes].map((values) =>
    OPERATIONS.reduce(
      (source, op, at) => inject(source, op, `return ${values[at]};`),
      sourceOf("plain"),
    ),
  );
  const { results } = await workspace(classOf(sources)).json(["grade", "class"]);
  expect(results.submissions.map(({ status }) => status)).toEqual(sources.map(() => "graded"));
  expect(
    results.submissions.filter(({ score }) => score > 2).map(({ id, score }) => [id, score]),
  ).toEqual([]);
});

test("a read that works its text out from a name and an offset earns nothing", async () => {
  // It knows every byte that one testcase stores, and gives the same for that name and offset elsewhere.
  const space = workspace();
  const { stdout } = await space.run(["run", "read/unaligned"]);
  const known = Array(256).fill(".");
  for (const [, offset, text] of stdout.matchAll(/at offset (\d+) of "notes": 0 "(.*)"/g)) {
    known.splice(Number(offset), text.length, ...text);
  }
  expect(known.join("")).toMatch(/^n000.{4}n008/);
  const madeUp = `
    const at = file_handle_array[handle].offset;
    loadInode(file_handle_array[handle].inode_number);
    if (at + nbytes > inode.file_size) return -1;
    const text = ${JSON.stringify(known.join(""))}.replace(/n(?=\\d)/g, inode.name[0]);
    for (let i = 0; i < nbytes; i++) buf[i] = text.charCodeAt(at + i);
    return 0;`;
  space.write(classOf([inject(sourceOf("plain"), "read", madeUp)]));
  const { first } = await space.json(["grade", "class", "--filter", "read/*"]);
  expect(first.tests.filter(({ score }) => score > 0).map(({ name }) => name)).toEqual([
    "read/unaligned",
  ]);
});
