import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { singleFile } from "../../src/intake/single-file.js";
import { labOf } from "../../src/oracle/lab.js";
import { treeOf } from "../../src/oracle/sweep/case-tree.js";
import { create, open, write } from "../../src/oracle/sweep/set-ups.js";
import { decodeScreening, nodesOn } from "../../src/runtime/screen.js";
import { cSubmission, describeLinuxC } from "../support/c.js";
import { grade } from "../support/grade-library.js";
import { edit, inject, lineOf } from "../support/solutions.js";
import { SMALL_SUITE } from "../support/suites.js";
import { ROOT, workspace } from "../support/workspace.js";

const ON_THE_HEAP = readFileSync(join(ROOT, "test/fixtures/solutions/on-the-heap.c"), "utf8");

const { tree, moves } = treeOf(
  {
    stages: [
      () => [
        [create("owl"), create("pig")],
        [create("pig"), create("owl")],
      ],
      () => [[open("owl", 0)]],
      // The handout says nothing of a write of no bytes.
      () => [[write(0, 0)], [write(0, 1)], [write(0, 300)]],
    ],
  },
  labOf(),
);

test("cases that reach the same files share what follows, and none is left open by the handout", () => {
  expect([tree.size, moves.length]).toEqual([10, 7]);
  expect(nodesOn(tree, { length: 4, turns: [1, 1] }).map((node) => moves[node])).toEqual([
    create("pig"),
    create("owl"),
    open("owl", 0),
    write(0, 300),
  ]);
});

test("any bytes from a screening lead to cases of the tree", () => {
  let found = 0;
  const words = fc.array(fc.oneof(fc.nat(5), fc.integer()), {
    minLength: 1150,
    maxLength: 1250,
    size: "max",
  });
  const property = fc.property(words, (reply) => {
    const { nominees } = decodeScreening(Buffer.from(Int32Array.from(reply).buffer), false);
    const cases = nominees.map((path) => nodesOn(tree, path));
    expect(cases.filter((nodes) => nodes.length > 4 || nodes.some((node) => !moves[node]))).toEqual(
      [],
    );
    found += cases.flat().length;
  });
  fc.assert(property, { seed: 21, numRuns: 40 });
  expect(found).toBeGreaterThan(100);
});

describeLinuxC("the sweep of C", () => {
  const SOURCES = {
    // It leaks, prints and copies 8 bytes of a shorter name, none of which breaks a rule.
    untidy: edit(
      edit(ON_THE_HEAP, "free(inode);", 'printf("%s\\n", name);'),
      "strcpy(inode.name, filename);",
      "volatile int eight = 8; memcpy(inode.name, filename, eight);",
    ),
    // Each of its three bugs shows in another build.
    sly: [
      [
        "read",
        "if (handle == 19 && nbytes == 127 && file_handle_array[19].offset == 65) return -1;",
      ],
      ["seek", "int refuses; if (nseek != 193) refuses = 0; if (refuses) return -1;"],
      ["write", "volatile char marks[193]; if (nbytes <= 193) marks[nbytes] = 1;"],
    ].reduce((source, [op, code]) => inject(source, op, code), ON_THE_HEAP),
    // No snapshot puts the C library's memory back, so this goes wrong only in the sweep.
    elusive: inject(
      ON_THE_HEAP,
      "create",
      'static int count; if (!count++ && (getenv("SEEN") || setenv("SEEN", "1", 1))) return -1;',
    ),
  };
  let byName;
  beforeAll(async () => {
    const solutions = Object.entries(SOURCES).map(([name, source]) => ({
      name,
      submission: singleFile("c", "simplefs-ops.c", source),
    }));
    const results = await grade(solutions, { exploreSeed: 1, exploreCalls: 0 }, ["write/small"]);
    byName = Object.fromEntries(results.map((result) => [result.id, result]));
  }, 600_000);

  test("judges over a million calls of a solution that keeps its state on the heap", () => {
    const { discoveries, sweep } = byName.untidy;
    expect([discoveries, sweep.complete, sweep.gaps]).toEqual([[], true, []]);
    expect(sweep.calls).toBeGreaterThan(1_000_000);
    expect(sweep.unsetMemoryCalls).toBe(sweep.calls);
    expect(sweep.warnings.map(({ location }) => location.line)).toEqual([
      lineOf(SOURCES.untidy, "eight"),
    ]);
  });

  test("finds a rare wrong answer, unset memory and an overrun, each with its line", () => {
    const { discoveries, sweep } = byName.sly;
    expect(
      discoveries
        .map(({ explanation, needs, location }) => [explanation.rule, needs, location.line])
        .sort(),
    ).toEqual([
      ["read.data", undefined, lineOf(SOURCES.sly, "== 127")],
      ["run.crash", "sanitizers", lineOf(SOURCES.sly, "marks")],
      ["seek.bounds", "unset-memory", lineOf(SOURCES.sly, "refuses")],
      ["seek.moves", "unset-memory", lineOf(SOURCES.sly, "refuses")],
    ]);
    expect(sweep.complete).toBe(false);
  });

  test("accuses nobody of what the plain path clears, and is then not complete", () => {
    const { discoveries, sweep } = byName.elusive;
    expect([discoveries, sweep.complete]).toEqual([[], false]);
    expect(sweep.gaps).toEqual([expect.stringContaining("were right when they were replayed")]);
  });

  test("check warns of unset memory once every testcase passes, and not before", async () => {
    const unset = inject(ON_THE_HEAP, "open", "int *busy = malloc(4); if (*busy) return -1;");
    const space = workspace({
      ...SMALL_SUITE,
      ...cSubmission("passing", unset),
      ...cSubmission("failing", inject(unset, "delete", "return;")),
    });
    const [passing, failing] = [
      await space.json(["check", "passing"]),
      await space.json(["check", "failing"]),
    ];
    expect([passing.exitCode, passing.first.score, passing.first.warnings]).toEqual([
      0,
      3,
      [expect.stringMatching(/^simplefs-ops\.c:\d+: Memory is used before it is set/)],
    ]);
    expect([failing.first.score, failing.first.warnings]).toEqual([2, []]);
  });

  test("a missing return that is right by luck is wrong with the pattern", async () => {
    const lucky = edit(ON_THE_HEAP, "&inode);\n  return number;", "&inode);");
    const { first } = await workspace({ ...SMALL_SUITE, ...cSubmission("s", lucky) }).json([
      "check",
      "s",
    ]);
    // Whether it is lucky is the compiler's choice. It must not pass in silence.
    expect(first.score < 3 || /With a pattern.*create/.test(first.warnings.join())).toBe(true);
  });
});
