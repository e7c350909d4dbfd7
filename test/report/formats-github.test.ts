import { statSync } from "node:fs";
import { expect, test } from "vitest";
import { appendStepSummary } from "../../src/report/ci/step-summary.js";
import { tarGz } from "../support/archives.js";
import { CORRECT_C, cSubmission, describeC } from "../support/c.js";
import { CORRECT_TS, lineOf } from "../support/solutions.js";
import { workspace } from "../support/workspace.js";
import { BROKEN, CRASHING, logCommandsIn, SECRET, SUITE, WRONG } from "./formats-class.js";

/** Runs as a step would, and reads its commands as the runner does. */
async function step(files, args, env = {}) {
  const space = workspace({ ...SUITE, "summary.md": "Earlier.\n", ...files });
  const result = await space.run(args, {
    env: {
      GITHUB_ACTIONS: "true",
      GITHUB_WORKSPACE: space.dir,
      GITHUB_STEP_SUMMARY: space.path("summary.md"),
      ...env,
    },
  });
  expect(logCommandsIn(result.stdout)).toEqual([]);
  expect(result.stderr).not.toContain("##[");
  const commands = logCommandsIn(result.stderr).map((line) => {
    const [, kind, list, message] = /^::(\w+) (.*?)::(.*)$/.exec(line);
    const properties = list.split(",").map((pair) => pair.split(/=(.*)/, 2).map(unescape));
    return { kind, ...Object.fromEntries(properties), message: unescape(message) };
  });
  return { ...result, commands, summary: space.read("summary.md") };
}

test("a wrong answer is put on the return that gave it, and stdout stays JSON", async () => {
  const { commands, stdout, stderr, summary } = await step(
    { "a, b: 100%/simplefs-ops.ts": WRONG },
    ["check", "a, b: 100%", "--format", "json"],
  );
  expect(JSON.parse(stdout).submissions[0].score).toBe(3);
  expect(commands).toMatchObject([
    {
      kind: "error",
      file: "a, b: 100%/simplefs-ops.ts",
      line: String(lineOf(WRONG, "return 7")),
      title: expect.stringContaining("# SKIP %0A"),
      message: expect.stringContaining('\n  call 1, open("a")'),
    },
    { kind: "error", title: "A private case" },
  ]);
  expect(commands[1]).not.toHaveProperty("file");
  expect(summary).toMatch(/^Earlier\.\n\n## a, b: 100%: 3\/6\.5\n/);
  expect(stderr + summary).not.toContain(SECRET);
});

test.each([
  ["a crash", CRASHING, lineOf(CRASHING, "throw new Error")],
  ["a build error", BROKEN, 2],
])("%s is put on its own line", async (_, source, line) => {
  const files = { "src/simplefs-ops.ts": source };
  const { commands } = await step(files, ["check", "src/simplefs-ops.ts"]);
  expect(commands[0]).toMatchObject({ file: "src/simplefs-ops.ts", line: String(line) });
});

describeC("in C", () => {
  test("a stub's definition is annotated, and not the prototype", async () => {
    const source = `int simplefs_open(char *);\n${CORRECT_C.replace(/(int simplefs_open\(.*\{\n)[^]*?\n\}/, "$1  return 7;\n}")}`;
    const { commands } = await step(cSubmission("s", source), ["check", "s"]);
    const line = String(lineOf(source, "int simplefs_open(char *filename)"));
    expect(commands[0]).toMatchObject({ file: "s/simplefs-ops.c", line });
  });
});

test("a file inside an archive is not taken for one of the repository's", async () => {
  const files = { "1.tar.gz": tarGz({ "1/simplefs-ops.ts": BROKEN }), "simplefs-ops.ts": "" };
  const { commands } = await step(files, ["check", "1.tar.gz"]);
  expect(commands.map(Object.keys)).toEqual([["kind", "title", "message"]]);
});

test("annotations keep to GitHub's limits", async () => {
  const names = Array.from({ length: 12 }, (_, number) => `many/${number}`);
  const files = names.flatMap((name) => [
    [
      `testcases/${name}.ts`,
      `export const meta = { title: "x".repeat(5000) };\nexport default () => console.log(1);`,
    ],
    [`expected_output/${name}.out`, "2\n"],
  ]);
  const { commands } = await step({ ...Object.fromEntries(files), "simplefs-ops.ts": CORRECT_TS }, [
    "check",
  ]);
  expect(commands.map(({ message }) => message.length)).toEqual(Array(10).fill(4096));
});

test("a class gets a summary and no annotations", async () => {
  const files = { "submissions/a/simplefs-ops.ts": WRONG, "submissions/b/simplefs-ops.ts": BROKEN };
  const { commands, summary } = await step(files, ["grade"]);
  expect(commands).toEqual([]);
  expect(summary).toContain("| b | ts | build-error | 0/6.5 |");
});

test("a summary that cannot be written changes no verdict", async () => {
  const env = { GITHUB_STEP_SUMMARY: "no/such/folder" };
  const { exitCode, stderr } = await step({ "simplefs-ops.ts": CORRECT_TS }, ["check"], env);
  expect(exitCode).toBe(0);
  expect(stderr).toContain("Could not write the step summary");
});

test("a summary stays within 1 MiB, with what the step wrote before", () => {
  const space = workspace({ "summary.md": "x".repeat(500_000) });
  appendStepSummary(space.path("summary.md"), Array(10_000).fill(`| ${"é".repeat(50)} |\n`));
  expect(statSync(space.path("summary.md")).size).toBeLessThanOrEqual(2 ** 20);
  expect(statSync(space.path("summary.md")).size).toBeGreaterThan(2 ** 20 - 200);
  expect(space.read("summary.md")).toMatch(/é \|\n\nThe rest does not fit.*\n$/);
});
