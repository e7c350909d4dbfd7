import { cpSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import glob from "fast-glob";
import { beforeAll, describe, expect, test } from "vitest";
import { parse } from "yaml";
import { CORRECT_C, describeC, COMPILER } from "../support/c.js";
import { CORRECT_TS } from "../support/solutions.js";
import { ROOT, workspace } from "../support/workspace.js";
import { copyDependencies, filesIn, OWN_SUITE, runIn, testcase, untar } from "./support.js";

const TSC = [process.execPath, join(ROOT, "node_modules/typescript/bin/tsc")];
/** What any code for this disk may have: a signature, an import, a loop's head or a divider. */
const COMMON_LINE = /^(export function|int |void |extern |import|for \(|\/\/ --)/;

/** Every byte of a kit, with its archives opened. */
async function contentsOf(folder) {
  const files = filesIn(folder);
  for (const path of Object.keys(files).filter((path) => /\.(tgz|gz|zip)$/.test(path))) {
    Object.assign(files, await untar(files[path]));
  }
  return Object.entries(files).map(([path, bytes]) => [path, `${path}\n${bytes}`]);
}

function findIn(contents, secrets) {
  return contents.flatMap(([path, text]) =>
    secrets.filter((secret) => text.includes(secret)).map((secret) => `${path}: ${secret}`),
  );
}

describe("the kit that an installed package makes from the shipped suite", () => {
  const space = workspace();
  const installed = space.path("node_modules/simplefs-grader");
  const shipped = (path) => readFileSync(join(ROOT, path), "utf8");
  const suite = Object.entries(filesIn(join(ROOT, "testcases")))
    .filter(([path]) => !path.startsWith("_"))
    .map(([path, bytes]) => ({ name: path.replace(/\.ts$/, ""), source: String(bytes) }))
    .filter(({ source }) => !/lab: .*true/.test(source));
  const hidden = suite.filter(({ source }) => /hidden: true/.test(source));

  beforeAll(async () => {
    copyDependencies(space.dir);
    const packed = [...JSON.parse(shipped("package.json")).files, "package.json", "LICENSE"];
    for (const path of glob.sync(packed, { cwd: ROOT, onlyFiles: false })) {
      cpSync(join(ROOT, path), join(installed, path), { recursive: true });
    }
    for (const language of ["c", "ts"]) {
      const command = [process.execPath, join(installed, "bin/simplefs-grader.js"), "handout"];
      const result = await runIn(space.dir, [...command, language, "--lang", language]);
      expect(result.exitCode, result.stderr).toBe(0);
    }
  });

  test.each(["c", "ts"])("in %s has exactly the public testcases", (language) => {
    const names = suite.filter((each) => !hidden.includes(each)).map(({ name }) => name);
    const listed = (folder) => Object.keys(filesIn(space.path(language, folder)));
    expect(listed("expected_output").sort()).toEqual(names.map((name) => `${name}.out`).sort());
    expect(listed("testcases").sort()).toEqual(
      ["_story.ts", ...names.map((name) => `${name}.ts`)].sort(),
    );
  });

  test.each(["c", "ts"])("in %s has no answer in any of its bytes", async (language) => {
    const longLines = (text) =>
      text
        .split("\n")
        .map((line) => line.trim())
        .filter((line) => line.length > 45 && !COMMON_LINE.test(line));
    const secrets = {
      testcases: hidden.flatMap(({ name, source }) => [
        name,
        /title: "(.*?)"/.exec(source)[1],
        shipped(`expected_output/${name}.out`),
      ]),
      reference: [CORRECT_C, CORRECT_TS, transformSync(CORRECT_TS, { loader: "ts" }).code].flatMap(
        (source) => longLines(source).filter((line) => /simplefs_|FAILED/.test(line)),
      ),
      library: ["base.ts", "faults.yaml", "correct.yaml"].flatMap((name) =>
        longLines(shipped(`library/${name}`)),
      ),
    };
    const kit = await contentsOf(space.path(language));
    const full = await contentsOf(installed);
    for (const list of Object.values(secrets)) {
      expect(findIn(full, list)).not.toEqual([]);
      expect(findIn(kit, list)).toEqual([]);
    }
    // However it was compiled or renamed, a solution defines these and calls the disk layer.
    const solves = ([, text]) =>
      /(function|int) simplefs_write\d*\(/.test(text) && /simplefs_allocDataBlock\d*\(/.test(text);
    expect(full.filter(solves).map(([path]) => path)).toContainEqual(
      expect.stringMatching(/^dist/),
    );
    expect(kit.filter(solves).map(([path]) => path)).toEqual([]);
    expect(kit.map(([path]) => path)).toContain("package/dist/cli.js");
    expect(kit.filter(([path]) => /\.map$|^package.*\.ts$/.test(path))).toEqual([]);
  });

  test.each(["c", "ts"])("in %s has CI files that run its own check", (language) => {
    const read = (path) => parse(space.read(`${language}/${path}`));
    const steps = read(".github/workflows/check.yml").jobs.check.steps;
    expect(steps.flatMap(({ run }) => run ?? [])).toEqual(["npm install", "npm test"]);
    expect(read(".gitlab-ci.yml").check.script.at(-1)).toBe("npm test");
    expect(read("package.json").scripts.test).toBe("simplefs-grader check");
    expect(space.read(`${language}/README.md`)).toContain(`simplefs-ops.${language}`);
  });

  test("type-checks with nothing installed, as does the reference in it", async () => {
    const kit = workspace();
    cpSync(space.path("ts"), kit.dir, { recursive: true });
    kit.write({
      "reference.ts": CORRECT_TS,
      "own.ts": `import { BLOCKSIZE, type Operations } from "simplefs-grader";
        import * as ops from "./simplefs-ops";
        export const all: [Operations, 64] = [ops, BLOCKSIZE];`,
    });
    expect(await runIn(kit.dir, TSC)).toMatchObject({ exitCode: 0, stdout: "" });
  });

  test("declares exactly what the disk module exports", async () => {
    const kit = workspace();
    cpSync(space.path("ts"), kit.dir, { recursive: true });
    cpSync(join(ROOT, "src/core"), kit.path("core"), { recursive: true });
    kit.write({
      "same.ts": `import * as declared from "./simplefs-disk.js";
        import * as real from "./core/simplefs-disk.js";
        export const same: [typeof declared, typeof real] = [real, declared];`,
    });
    expect(await runIn(kit.dir, TSC)).toMatchObject({ exitCode: 0, stdout: "" });
  });

  describeC("in C", () => {
    test("builds with plain gcc, as the handout says", async () => {
      const kit = workspace({
        "testcase.c":
          '#include "simplefs-ops.h"\n' +
          'int main() { simplefs_formatDisk(); printf("%d", simplefs_create("a")); }\n',
      });
      cpSync(space.path("c"), kit.dir, { recursive: true });
      const build = [COMPILER, "testcase.c", "simplefs-ops.c", "simplefs-disk.c"];
      expect(await runIn(kit.dir, build)).toMatchObject({ exitCode: 0, stderr: "" });
      expect((await runIn(kit.dir, ["./a.out"])).stdout).toBe("-1");
    });
  });
});

describe("an instructor's own suite", () => {
  const C_TESTCASES = {
    "testcases/lab/one.c": '#include "say.h"\nint main() { SAY; }\n',
    "testcases/lab/say.h": '#include <stdio.h>\n#define SAY puts("hello")\n',
    "testcases/lab/unused.h": "/* sEcrEt */\n",
    "expected_output/lab/one.out": "hello\n",
  };
  const handout = (space, ...more) => space.run(["handout", "kit", "--lang", "ts", ...more]);
  const suiteIn = (space) =>
    Object.keys(filesIn(space.path("kit")))
      .filter((path) => /^(testcases|expected_output)/.test(path))
      .sort();

  test("gives only the helpers and the settings that students need", async () => {
    const config = {
      submissions: "sEcrEt",
      minScore: 4,
      latePolicy: { percentPerDay: 10 },
      limits: { cpuSeconds: 2 },
    };
    const space = workspace({
      ...OWN_SUITE,
      ...C_TESTCASES,
      "simplefs.config.json": JSON.stringify(config),
    });
    expect((await handout(space)).stdout).toContain("Left out 1 C testcase");
    expect(suiteIn(space)).toEqual([
      "expected_output/create/one.out",
      "testcases/_names.ts",
      "testcases/create/one.ts",
    ]);
    expect(JSON.parse(space.read("kit/simplefs.config.json"))).toEqual({
      limits: { cpuSeconds: 2, memoryMegabytes: 64, outputKilobytes: 1024 },
      ignoreWhitespace: false,
      labPoints: 5,
    });
    expect(findIn(await contentsOf(space.path("kit")), ["sEcrEt", "A private case"])).toEqual([]);
  });

  test("C testcases go into a C kit with the headers that they include", async () => {
    const space = workspace({ ...OWN_SUITE, ...C_TESTCASES });
    await handout(space, "--lang", "c", "--filter", "lab");
    expect(suiteIn(space)).toEqual([
      "expected_output/lab/one.out",
      "testcases/lab/one.c",
      "testcases/lab/say.h",
    ]);
  });

  const importing = (path) => ({
    "testcases/create/one.ts": testcase({}, "console.log(0);", `import "${path}";`),
  });
  test.each([
    ["a public testcase imports a hidden one", importing("../open/private.js"), "is hidden"],
    ["an import leads outside", { ...importing("../../x.js"), "x.ts": "" }, "../x.ts"],
    ["an expected output is missing", { "testcases/new.ts": testcase({}, "") }, "no expected"],
    [
      "every testcase is hidden",
      { "testcases/create/one.ts": testcase({ hidden: true }, "console.log(0);") },
      "no testcase to hand out",
    ],
  ])("nothing is written if %s", async (_, files, cause) => {
    const space = workspace({ ...OWN_SUITE, ...files });
    const result = await handout(space);
    expect(result).toMatchObject({ exitCode: 2, stderr: expect.stringContaining(cause) });
    expect(existsSync(space.path("kit"))).toBe(false);
  });

  test("a second run is harmless", async () => {
    const space = workspace({ ...OWN_SUITE, "kit/handout.pdf": "%PDF" });
    expect((await handout(space)).exitCode).toBe(0);
    expect((await handout(space)).stdout).toMatch(/No file needed an update.\n$/);
    expect(space.read("kit/handout.pdf")).toBe("%PDF");
  });

  test("someone's work in a folder that is no kit is never replaced", async () => {
    const space = workspace({ ...OWN_SUITE, "kit/simplefs-ops.ts": "// Mine." });
    const { exitCode, stderr } = await handout(space);
    expect([exitCode, stderr]).toEqual([2, expect.stringContaining("different simplefs-ops.ts")]);
    expect(filesIn(space.path("kit"))).toEqual({ "simplefs-ops.ts": Buffer.from("// Mine.") });
  });

  test.each([
    [[".", "--lang", "ts"], "private.out"],
    [["testcases/_names.ts", "--lang", "ts"], "is a file"],
    [["kit"], "--lang c, --lang ts or --gradescope"],
    [["kit", "--lang", "rust"], "rust"],
  ])("handout %j is refused", async (args, cause) => {
    const space = workspace(OWN_SUITE);
    const result = await space.run(["handout", ...args]);
    expect(result).toMatchObject({ exitCode: 2, stderr: expect.stringContaining(cause) });
    expect(Object.keys(filesIn(space.dir)).sort()).toEqual(Object.keys(OWN_SUITE).sort());
  });
});
