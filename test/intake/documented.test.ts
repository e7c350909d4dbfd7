// The input kinds of docs/submissions.md that the other tests of the command leave out.

import { execFileSync } from "node:child_process";
import { symlinkSync, utimesSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import { rar5, tarGz, within, zip } from "../support/archives.js";
import { expectRows } from "../support/intake.js";
import { CORRECT_TS } from "../support/solutions.js";
import { THREE_OF_FOUR_TS, TINY_SUITE } from "../support/tiny-suite.js";
import { workspace } from "../support/workspace.js";

const GOOD = { "simplefs-ops.ts": CORRECT_TS };
const WORSE = { "simplefs-ops.ts": THREE_OF_FOUR_TS };
const MEGABYTES_4 = " ".repeat(4 * 2 ** 20);
const scoresOf = ({ results }) =>
  Object.fromEntries(results.submissions.map(({ id, score }) => [id, score]));

test("each extension, encoding, rule and limit", async () => {
  const script = (format) => transformSync(CORRECT_TS, { loader: "ts", format }).code;
  const utf32 = Uint32Array.from(`\ufeff${CORRECT_TS}`, (letter) => letter.codePointAt(0));
  const nest = (times) => zip(times === 0 ? GOOD : { "inner.zip": nest(times - 1) });
  const layer = (times) => (times === 0 ? zip(GOOD) : gzipSync(layer(times - 1)));
  const headers = Array.from({ length: 9 }, (_, n) => [`${n}.h`, MEGABYTES_4]);
  const json = { "simplefs-ops.ts": `import "./a.json";\n${CORRECT_TS}`, "a.json": "1" };
  const junk = ["__MACOSX", "testcases", "expected_output", "myoutput", ".old", "dist"];
  await expectRows([
    ...["mts", "cts"].map((end) => [end, { [`simplefs-ops.${end}`]: CORRECT_TS }, 4]),
    ...["js", "mjs"].map((end) => [end, { [`simplefs-ops.${end}`]: script("esm") }, 4]),
    ["cjs", { "simplefs-ops.cjs": script("cjs") }, 4],
    ["json", json, 4],
    ["utf32.ts", Buffer.from(utf32.buffer), 4],
    ["latin.ts", Buffer.from(`// café\n${CORRECT_TS}`.replaceAll("\n", "\r"), "latin1"), 4],
    ["junk", Object.assign({ ...GOOD }, ...junk.map((name) => within(name, WORSE))), 4],
    ["other.zip", zip(within("lab3", GOOD)), 4, /another name/],
    ["named", { ...GOOD, "mine.ts": THREE_OF_FOUR_TS }, 4, /named simplefs-ops counts/],
    ["script", { ...GOOD, "simplefs-ops.js": script("esm") }, 4, /JavaScript counts only/],
    ["top", { ...GOOD, ...within("v1", WORSE) }, 4, /nearest the top/],
    [
      "case.zip",
      zip(within("case", { ...GOOD, "SimpleFS-ops.ts": THREE_OF_FOUR_TS })),
      4,
      /lower case/,
    ],
    ["languages", { ...GOOD, "c/simplefs-ops.c": "int x;" }, /2 different solutions/],
    ["12345678.pdf", "%PDF", /neither a tar or zip/],
    ["deep.zip", zip(within("a/".repeat(70), GOOD)), /64 deep/],
    ["nested.zip", nest(4), /more than 4 times/],
    ["layers.gz", layer(5), /more than 4 times/],
    ["inner.tgz", tarGz({ "a.zip": Buffer.alloc(129 * 2 ** 20) }), /limit of 128 MB/],
    ["sources.zip", zip(headers), /32 MB of source/],
    ["long.ts", CORRECT_TS + MEGABYTES_4, /limit of 4 MB/],
    ["data", { ...GOOD, "data.json": `${MEGABYTES_4}1` }, 4, /limit of 4 MB/],
  ]);
});

test("each form of a class, and of an id", async () => {
  const pair = (n) => ({ ...within(`${n}0000001`, GOOD), [`${n}0000002.zip`]: zip(WORSE) });
  const space = workspace({
    ...TINY_SUITE,
    "a/class.zip": zip(pair(1)),
    "b/class.tar.gz": tarGz(within("class", pair(2))),
    "c/class.rar": rar5(pair(3)),
    ...within("d/project/src", GOOD),
    ...within("e/40000001", GOOD),
    "f/team-1.tar.gz": tarGz(GOOD),
    "f/team-2.tar.gz": tarGz(WORSE),
    "f/2021-12345.zip": zip(GOOD),
    "f/lab-1.zip": zip(within("lab", GOOD)),
    "f/50000001.zip": zip(WORSE),
    "f/50000001.tgz": tarGz(GOOD),
  });
  utimesSync(space.path("f/50000001.zip"), 1000, 1000);
  const paths = ["a/class.zip", "b/class.tar.gz", "c/class.rar", "d/project", "f"];
  expect(scoresOf(await space.json(["grade", ...paths, "e/40000001/simplefs-ops.ts"]))).toEqual({
    ...{ 10000001: 4, 10000002: 3, 20000001: 4, 20000002: 3, 30000001: 4, 30000002: 3 },
    ...{ project: 4, 40000001: 4, 50000001: 4, "team-1": 4, "team-2": 3, "2021-12345": 4, lab: 4 },
  });
});

test("a damaged download of a class is status 2, and nobody's zero", async () => {
  const whole = tarGz({ ...within("10000001", GOOD), ...within("10000002", WORSE) });
  const space = workspace({ ...TINY_SUITE, "class.tgz": whole.subarray(0, -9) });
  expect(await space.run(["grade", "class.tgz"])).toMatchObject({
    exitCode: 2,
    stderr: expect.stringMatching(/Could not read class.tgz/),
  });
});

test.skipIf(process.platform === "win32")(
  "a typed link is followed, and a FIFO is not read",
  async () => {
    const space = workspace({ ...TINY_SUITE, ...within("work", GOOD) });
    execFileSync("mkfifo", [space.path("work/pipe.ts"), space.path("work/pipe")]);
    symlinkSync(space.path("work"), space.path("12345678"));
    expect(scoresOf(await space.json(["check", "12345678"]))).toEqual({ 12345678: 4 });
  },
);
