import { existsSync, readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { borrow } from "../../scripts/similarity/disguises.js";
import { tarGz, within, zip } from "../support/archives.js";
import { moodleDownload } from "../support/moodle.js";
import { ROOT, workspace } from "../support/workspace.js";
import { C, classOf, disguised, MORE_C, similar, tools, TS } from "./support.js";

const shipped = (path) => readFileSync(ROOT + path, "utf8");
const RING = ["remaining", "ring-1", "ring-2", "ring-3", "ring-4"];
const VARIANT_STARTER = `${shipped("kit/c/simplefs-ops.c")}
/* Cuts a file. */
int simplefs_truncate(int file_handle, int size) { (void)size; return -1; }
int simplefs_rename(char *from, char *to) { printf("not written yet"); return -1; }`;

describe("a class with copies of every kind", () => {
  const space = workspace({
    ...classOf(C),
    ...classOf(
      Object.fromEntries(RING.slice(1).map((id, seed) => [id, disguised(C.remaining, "c", seed)])),
    ),
    ...classOf({
      "same-errors": C["does-not-compile"].replaceAll("target", "node"),
      "some-operations": borrow(MORE_C.ladder, C["head-middle-tail"], ["read", "write"], tools()),
      "starter-1": VARIANT_STARTER,
      "starter-2": VARIANT_STARTER,
    }),
    ...classOf({ ...TS, "ts-copy": disguised(TS["ts-overlap"], "ts") }, { language: "ts" }),
    // What lies beside a solution is not part of it, though two students have the same.
    ...Object.fromEntries(
      ["terse", "strings"].flatMap((id) => [
        [`submissions/${id}/simplefs-disk.c`, shipped("native/simplefs-disk.c")],
        [`submissions/${id}/simplefs-ops-old.c`, C["long-winded"]],
        [`submissions/${id}/try.c`, "int main() { simplefs_formatDisk(); }"],
      ]),
    ),
    "submissions/empty/notes.txt": "",
  });
  let found;
  beforeAll(async () => void (found = await similar(space)));

  test("has exactly those flagged, ahead of every other pair, and a ring as one group", () => {
    expect(found.schemaVersion).toBe(1);
    expect(found.groups).toEqual([
      RING,
      ["does-not-compile", "same-errors"],
      ["head-middle-tail", "some-operations"],
      ["ts-copy", "ts-overlap"],
    ]);
    expect(found.pairs.map(({ flagged }) => flagged).lastIndexOf(true)).toBe(10 + 3 - 1);
    const scores = found.pairs.map(({ score }) => score);
    expect(scores).toEqual(scores.toSorted((a, b) => b - a));
    expect(found.notes).toEqual([]);
  });

  test("names the operations of a partial copy", () => {
    expect(found.pair("head-middle-tail", "some-operations")).toMatchObject({
      operations: ["read", "write"],
    });
    expect(found.pair("remaining", "ring-1")).toMatchObject({ throughout: true });
  });

  test("leaves out starters and nearly empty work, and says so", () => {
    expect(found.skipped.map(({ id }) => id)).toEqual([
      "barely-begun",
      "empty",
      "starter-1",
      "starter-2",
    ]);
    expect(found.stderr).toContain("Left out barely-begun, starter-1, starter-2: too little code");
    expect(found.pair("starter-1", "starter-2")).toBeUndefined();
    expect(found.pair("terse", "strings")?.score ?? 0).toBeLessThan(0.1);
  });

  test.each([40, 80])("is drawn for a terminal of %i columns", async (columns) => {
    const { stdout } = await space.run(["similar"], { env: { COLUMNS: String(columns) } });
    expect(stdout).not.toMatch(new RegExp(`.{${columns + 1}}`));
    expect(stdout.replace(/\s+/g, " ")).toContain(`Group of 5: ${RING.join(", ")}`);
    expect(stdout.replace(/\s+/g, " ")).toMatch(/Flagged 13 pairs.*does not prove.*AI assistant/);
    if (columns === 80)
      expect(stdout).toMatch(
        /^0\.\d\d +flagged head-middle-tail some-operations +stands out: read, write$/m,
      );
  });
});

test("--against finds sources outside the class, and never pairs them with each other", async () => {
  const space = workspace({
    ...classOf({ alice: disguised(C.gotos), bob: C.gotos, carol: MORE_C.ladder, terse: C.terse }),
    ...classOf({ ...C, again: C.superblock }, { folder: "last year" }),
    "public/terse.c": MORE_C.snapshot,
  });
  const found = await similar(
    space,
    "--against",
    "last year",
    "--against",
    "public",
    "--against",
    "submissions",
  );
  expect(found.groups).toEqual([["alice", "bob", "gotos"]]);
  expect(found.pair("terse", "last year/terse")).toBeUndefined();
  expect(new Set(found.pairs.map(({ a }) => a))).toEqual(
    new Set(["alice", "bob", "carol", "terse"]),
  );
  expect(found.submissions).toContainEqual(
    expect.objectContaining({ id: "public/terse.c", against: true }),
  );
  expect(found.notes).toEqual([expect.stringContaining("several versions of the work of terse.")]);
});

test("a small class says so, and only a near-identical pair is flagged", async () => {
  const space = workspace(
    classOf({ a: C["textbook-1"], b: C["textbook-4"], c: C.terse, d: C.terse }),
  );
  const found = await similar(space);
  expect(found).toMatchObject({ groups: [["c", "d"]], languages: [{ threshold: null }] });
  expect(found.stderr).toContain("too small to judge what is rare");
  expect((await space.run(["similar", "submissions/a"])).stdout).toContain(
    "Compared 1 submission. No pair is flagged.",
  );
});

test("--starter makes code that the course gave out count for nothing", async () => {
  const given = (host) => borrow(host, C["by-cases"], ["read", "write"], tools());
  const space = workspace({
    ...classOf({ a: given(C.gotos), b: given(C.superblock), c: C.strings }),
    "given.c": C["by-cases"],
  });
  expect((await similar(space)).pair("a", "b").score).toBeGreaterThan(0.5);
  expect((await similar(space, "--starter", "given.c")).pair("a", "b").score).toBeLessThan(0.1);
});

test("archives, a site's download, other encodings and helper files all give the same solution", async () => {
  const source = C["long-winded"];
  const [helper] = source.match(/^int compareNames[^]*?^}/m);
  const [imports, ...functions] = TS["ts-textbook-1"].split("\n\n");
  const space = workspace({
    "class/plain.c": source,
    "class/wide.c": Buffer.from(`\ufeff${source.replaceAll("\n", "\r\n")}`, "utf16le"),
    "class/split.tar.gz": await tarGz(
      within("split", { "simplefs-ops.c": source.replace(helper, ""), "names.c": helper }),
    ),
    "class/one-file.ts": TS["ts-textbook-1"],
    "class/two-files/simplefs-ops.ts": [
      imports,
      'import { findInode } from "./find.js";',
      ...functions.slice(1),
    ].join("\n"),
    "class/two-files/find.ts": `${imports}\nexport ${functions[0]}`,
    "download.zip": await zip(
      moodleDownload([{ name: "Example Student", id: 5, files: { "simplefs-ops.c": source } }]),
    ),
  });
  const { pairs, groups } = await similar(space, "class", "download.zip");
  expect(groups.map(({ length }) => length)).toEqual([4, 2]);
  expect(new Set(pairs.map(({ score }) => score))).toEqual(new Set([0.8333]));
});

test("a solution past a limit is left out with a note, and the rest are compared", async () => {
  const padded = (code, helpers = "") =>
    `${helpers}\nint simplefs_rename(int n) { ${code} }\n${C.terse}`;
  const chain = (count, body) =>
    Array.from({ length: count }, (_, n) => `void f${n}(int n) { ${body(`f${n + 1}`)} }`).join(
      "\n",
    );
  const found = await similar(
    workspace(
      classOf({
        huge: padded("n++;\n".repeat(60_000)),
        deep: padded(`return ${"(".repeat(5000)}n${")".repeat(5000)};`),
        calls: padded(
          "f0(n);",
          chain(1000, (next) => `${next}(n);`),
        ),
        doubling: padded(
          "f0(n);",
          chain(20, (next) => `${next}(n); ${next}(n);`),
        ),
        long: padded(`int a[] = {${"1,".repeat(20_000)}}; return a[n];`),
        dense: padded("n+=g(n);".repeat(15_000)),
        plain: C.terse,
      }),
    ),
  );
  expect(["huge", "deep", "calls", "doubling", "dense"].map(found.reason)).toEqual([
    "source past the limit of 128 KB",
    "code nested past the limit of 200 levels",
    "code nested past the limit of 200 levels",
    "past the limit of 200000 nodes once helpers are written out",
    "past the limit on the parser's work",
  ]);
  expect(found.stderr).toContain("Left out huge: source past");
  expect(found.groups).toEqual([["long", "plain"]]);
});

test("an id stays text in a log", async () => {
  const space = workspace(classOf({ "::error::x": C.terse, "##[error]\x1b[2J": C.terse }));
  for (const format of ["table", "json"]) {
    const { stdout } = await space.run(["similar", "--format", format]);
    expect(stdout).toContain("error::x");
    expect(stdout).not.toMatch(/^\s*::|##\[/m);
    expect(stdout).not.toContain("\x1b");
  }
});

test.each([
  [["missing"], "missing"],
  [["--against", "nowhere"], "nowhere"],
  [["--starter", "notes.txt"], "notes.txt"],
  [["--out", "notes.txt"], "Name another folder in --out"],
])("similar %j is a wrong call", async (args, cause) => {
  const space = workspace({ ...classOf({ a: C.terse }), "notes.txt": "no code" });
  expect(await space.run(["similar", ...args])).toMatchObject({
    exitCode: 2,
    stdout: "",
    stderr: expect.stringContaining(cause),
  });
  expect(existsSync(space.path("similar.html"))).toBe(false);
});
