import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { filesIn, runIn, untar } from "../kit/support.js";
import { TINY_SUITE } from "../support/tiny-suite.js";
import { ROOT, workspace } from "../support/workspace.js";
import { classOf, TS } from "./support.js";

const starter = readFileSync(`${ROOT}kit/ts/simplefs-ops.ts`, "utf8");
const solutions = {
  alice: TS["ts-like-c"],
  bob: `// My own work\n${TS["ts-like-c"].replaceAll("  ", "\t")}`,
  carol: TS["ts-arrays"],
  idle: starter,
  "idle-too": starter,
};

test("grade names identical solutions, and its report links to the page in either order", async () => {
  const space = workspace({ ...TINY_SUITE, ...classOf(solutions, { language: "ts" }) });
  const link = '"similarPage":"similar.html"';
  const { stderr } = await space.run(["grade", "--out", "graded-first"]);
  expect(stderr).toContain("Identical solutions: (alice, bob). No score is changed");
  expect(space.read("graded-first/report.html")).not.toContain(link);

  const before = filesIn(space.path("graded-first"));
  for (const out of ["graded-first", "compared-first"]) await space.run(["similar", "--out", out]);
  await space.run(["grade", "--out", "compared-first"]);
  for (const out of ["graded-first", "compared-first"]) {
    expect(space.read(`${out}/report.html`)).toContain(link);
    expect(JSON.parse(space.read(`${out}/similar.json`)).groups).toEqual([["alice", "bob"]]);
    expect(space.read(`${out}/feedback/alice.html`)).not.toMatch(/\bbob\b|similar\.html|Identical/);
  }
  const after = filesIn(space.path("graded-first"));
  const changed = Object.keys(after).filter((path) => !before[path]?.equals(after[path]));
  expect(changed.sort()).toEqual(["report.html", "similar.html", "similar.json"]);
});

test("the students' kit has no parser, and its similar says so", async () => {
  const space = workspace(TINY_SUITE);
  expect((await space.run(["handout", "kit", "--lang", "ts"])).exitCode).toBe(0);
  const checker = JSON.parse(space.read("kit/package.json")).dependencies["simplefs-grader"];
  const files = await untar(readFileSync(space.path("kit", checker.replace("file:", ""))));
  const parser = /tree-sitter.*\.(wasm|c?js)$|^\0asm|_ts_parser_/;
  expect(Object.entries(files).filter((file) => file.some((part) => parser.test(part)))).toEqual(
    [],
  );
  expect(String(files["package/package.json"])).not.toContain("tree-sitter");

  space.write(files);
  const env = { NODE_PATH: `${ROOT}node_modules` };
  const result = await runIn(
    space.dir,
    [process.execPath, "package/bin/simplefs-grader.js", "similar"],
    env,
  );
  expect([result.exitCode, result.stderr]).toEqual([
    2,
    expect.stringContaining("Use the full package"),
  ]);
});

test("nothing of the parser has an install script, or is installed with the package", () => {
  const { packages } = JSON.parse(readFileSync(`${ROOT}package-lock.json`, "utf8"));
  const parts = Object.entries(packages).filter(([path]) => path.includes("tree-sitter"));
  expect(parts.map(([, { dev, hasInstallScript }]) => [dev, hasInstallScript])).toEqual([
    [true, undefined],
    [true, undefined],
  ]);
});
