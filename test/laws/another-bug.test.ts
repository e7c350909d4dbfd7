// Another bug never helps: pairs of faults from the library, each beside its two halves.

import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { sourceOf } from "../support/labs.js";
import { repeats } from "../support/repeats.js";
import { inject } from "../support/solutions.js";
import { testcase } from "../support/suites.js";
import { ROOT, workspace } from "../support/workspace.js";

const SEED = 2;
const SIZE = repeats(1, 15);

/** Undefined if another fault has taken the piece that this one edits. */
const editing = (edits) => (source) =>
  Object.entries(edits).reduce(
    (text, [piece, to]) => (text?.split(piece).length === 2 ? text.replace(piece, to) : undefined),
    source,
  );
const library = Object.entries(parse(readFileSync(`${ROOT}/library/faults.yaml`, "utf8")));
const FAULTS = {
  // A hang would only make the test slow.
  ...Object.fromEntries(
    library.flatMap(([name, { rule, edits }]) =>
      rule === "run.timeout" ? [] : [[name, editing(edits)]],
    ),
  ),
  ...Object.fromEntries(
    ["create", "open", "close", "read", "write", "seek", "delete"].map((op) => [
      `${op}-fails`,
      (source) => inject(source, op, "return -1;"),
    ]),
  ),
  "open-forgets-inode": editing({ "file_handle_array[handle].inode_number = found;": "" }),
  "seek-refuses-last-handle": (source) => inject(source, "seek", "if (seeking == 19) return -1;"),
  "seek-bounded-by-180": (source) => inject(source, "seek", "if (nseek == 164) return -1;"),
};
const NAMES = Object.keys(FAULTS);

const withFaults = (names) =>
  names.reduce((source, name) => source && FAULTS[name](source), sourceOf("plain"));

function classOf(pairs) {
  const all = pairs.flatMap(([a, b]) => [[a], [b], [a, b]]);
  return Object.fromEntries(
    all.map((names) => [`class/${names.join("+")}/simplefs-ops.ts`, withFaults(names)]),
  );
}

const passedUnaided = ({ status, stoodIn, chargedFor }) =>
  (status === "passed" || chargedFor) && !stoodIn;

/** The pairs that score more than one of their halves, though the other half did not undo it. */
function helped(pairs, byId) {
  return pairs.flatMap((pair) =>
    pair.flatMap((name) => {
      const [one, both] = [byId[name], byId[pair.join("+")]];
      const isUndone = both.tests.some(
        (each, at) => passedUnaided(each) && !passedUnaided(one.tests[at]),
      );
      return both.score > one.score && !isUndone
        ? `${name}: ${one.score}, ${both.id}: ${both.score}`
        : [];
    }),
  );
}

const pairsOf = (names) =>
  names.flatMap((a, at) => names.slice(at + 1).map((b) => [a, b])).filter(withFaults);

test(
  "on the shipped suite, with its own points and with others",
  async () => {
    const pair = fc
      .uniqueArray(fc.constantFrom(...NAMES), { minLength: 2, maxLength: 2 })
      .filter(withFaults);
    const pairs = [
      ["seek-refuses-last-handle", "seek-bounded-by-180"],
      ["open-forgets-inode", "open-fails"],
      ...fc.sample(pair, { seed: SEED, numRuns: 6 * SIZE }),
    ];
    const space = workspace(classOf(pairs));
    const grade = () => space.json(["grade", "class", "--out", "out"]);
    const { byId, first } = await grade();
    expect(helped(pairs, byId)).toEqual([]);

    const points = fc.record(
      Object.fromEntries(first.tests.map(({ name }) => [name, fc.constantFrom(0, 1, 5, 20)])),
    );
    for (const each of fc.sample(points, { seed: SEED, numRuns: 3 })) {
      space.write({ "simplefs.config.json": JSON.stringify({ points: each }) });
      expect(helped(pairs, (await grade()).byId)).toEqual([]);
    }
  },
  300_000 * SIZE,
);

const size = fc.constantFrom(1, 10, 64, 100, 200);
const step = fc.oneof(
  size.map((count) => `console.log(fs.write(h, "abcdefg".repeat(40).slice(0, ${count})));`),
  size.map((count) => `buf.fill(95); console.log(fs.read(h, buf, ${count}), buf.join());`),
  fc.constantFrom(-10, 0, 5, 10, 64, 101).map((by) => `console.log(fs.seek(h, ${by}));`),
  fc.constantFrom("a", "ab").map((name) => `console.log(fs.create("${name}") >= 0);`),
  fc.constantFrom("a", "ab").map((name) => `console.log(fs.open("${name}") >= 0);`),
  fc.constantFrom('fs.close(h); h = fs.open("notes");', 'fs.delete("a");', "fs.state();"),
);
const generatedTestcase = fc
  .tuple(
    fc.array(step, { minLength: 3, maxLength: 8 }),
    fc.constantFrom("write", "write", "read", "seek", "seek", "open", "create", "close", "delete", [
      "read",
      "write",
    ]),
    fc.integer({ min: 1, max: 9 }),
  )
  .map(([steps, about, points]) =>
    testcase(
      `fs.create("notes"); let h = fs.open("notes"); const buf = new Uint8Array(300);
       fs.write(h, "0123456789"); ${steps.join("\n")} fs.state();`,
      { about, points },
    ),
  );

test(
  "on small generated suites",
  async () => {
    const suite = fc.array(generatedTestcase, { minLength: 3, maxLength: 6 });
    // Most of the library's faults need more than a few calls to show.
    const common = fc.constantFrom(
      ...NAMES.filter((name) => /^(size|seek|write|read|open)-|fails$/.test(name)),
    );
    await fc.assert(
      fc.asyncProperty(
        suite,
        fc.uniqueArray(common, { minLength: 8, maxLength: 8 }),
        async (testcases, names) => {
          const pairs = pairsOf(names);
          const files = testcases.map((text, at) => [`testcases/${at}.ts`, text]);
          const space = workspace({ ...classOf(pairs), ...Object.fromEntries(files) });
          expect((await space.run(["expect"])).exitCode).toBe(0);
          expect(helped(pairs, (await space.json(["grade", "class"])).byId)).toEqual([]);
        },
      ),
      { seed: SEED, numRuns: 4 * SIZE, endOnFailure: true },
    );
  },
  300_000 * SIZE,
);
