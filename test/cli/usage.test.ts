// Flags, the config file, and what the tables look like.

import { describe, expect, test } from "vitest";
import { render } from "../../src/report/formats.js";
import { makeScreen } from "../../src/report/terminal/style.js";
import { until } from "../support/processes.js";
import { CORRECT_TS, edit, inject } from "../support/solutions.js";
import { SMALL_SUITE } from "../support/suites.js";
import { ROOT, workspace } from "../support/workspace.js";

const GROWS = edit(
  CORRECT_TS,
  "  simplefs_writeInode(handle.inode_number, inode);",
  "  inode.file_size = before + nbytes;\n  simplefs_writeInode(handle.inode_number, inode);",
).replace("  const end =", "  const before = inode.file_size;\n  const end =");
const space = workspace({ ...SMALL_SUITE, "simplefs-ops.ts": CORRECT_TS });

test("every command's help has examples, and fits 80 columns", async () => {
  const { stdout } = await space.run(["--help"]);
  const commands = [...stdout.split("Options:")[0].matchAll(/^ {2}simplefs-grader (\w+)/gm)].map(
    ([, name]) => name,
  );
  expect(commands.toSorted().join(" ")).toBe(
    "audit check compare disk expect explore grade handout init lab pack pull push repro run similar",
  );
  for (const command of commands) {
    const help = await space.run([command, "--help"]);
    expect(help).toMatchObject({
      exitCode: 0,
      stdout: expect.stringMatching(`Examples:\n +simplefs-grader ${command}`),
    });
    expect(help.stdout).not.toMatch(/.{81}/);
  }
});

test.each([
  [[], "Name a command"],
  [["chek"], "Did you mean check?"],
  [["check", "--frmat", "json"], "Unknown argument: frmat"],
  [["check", "--format", "yaml"], 'Given: "yaml"'],
  [["check", "--out"], "Not enough arguments following: out"],
  [["check", "nowhere"], "nowhere"],
  [["check", "--filter", "nothing"], "No testcase matches nothing. Names look like 1-create"],
  [["check", "--testcases", "nowhere"], "There is no folder nowhere"],
  [["check", "--cpu-limit", "fast"], '--cpu-limit takes a number from 0.05 to 600, not "fast"'],
  [["check", "--out", "simplefs-ops.ts/x"], "Cannot save in simplefs-ops.ts/x"],
  [["grade", "--jobs", "0"], "--jobs takes a whole number from 1 to 256"],
])("%j is status 2, with the cause and no stack", async (args, message) => {
  const result = await space.run(args);
  expect(result).toMatchObject({
    exitCode: 2,
    stdout: "",
    stderr: expect.stringContaining(message),
  });
  expect(result.stderr).not.toContain("    at ");
});

test("a path may be a number, or start with a dash", async () => {
  const odd = workspace({
    ...SMALL_SUITE,
    "007/simplefs-ops.ts": CORRECT_TS,
    "-é [x]/simplefs-ops.ts": CORRECT_TS,
  });
  expect((await odd.json(["check", "007"])).first).toMatchObject({ id: "007", score: 3 });
  expect((await odd.json(["check", "-é [x]"])).first).toMatchObject({ id: "-é [x]", score: 3 });
  expect((await odd.run(["check", "--", "-é [x]"])).exitCode).toBe(0);
});

test("--filter takes groups, names and globs, and the output says which suite it is", async () => {
  const bare = workspace({ "simplefs-ops.ts": CORRECT_TS });
  const { first, stderr } = await bare.json([
    "check",
    "--filter",
    "close",
    "--filter",
    "*/small",
    "--filter",
    "ninth-*",
  ]);
  expect(first.tests.map(({ name }) => name)).toEqual([
    "create/ninth-file",
    "close/frees-handle",
    "close/keeps-file",
    "close/only-that-handle",
    "write/small",
  ]);
  expect(stderr).toBe("Using 5 testcases from the shipped suite.\n");
  expect((await space.run(["check"])).stderr).toBe(
    "Using 3 testcases from testcases and expected_output.\n",
  );
});

test("colour is for a terminal, and NO_COLOR wins", async () => {
  const colored = async (env) => (await space.run(["check"], { env })).stdout.includes("\x1b[");
  expect(await colored({ NO_COLOR: undefined })).toBe(false);
  expect(await colored({ NO_COLOR: undefined, CI: "true" })).toBe(false);
  expect(await colored({ NO_COLOR: undefined, FORCE_COLOR: "1" })).toBe(true);
  expect(await colored({ NO_COLOR: "1", FORCE_COLOR: "1" })).toBe(false);
});

describe("simplefs.config.json", () => {
  const moved = Object.fromEntries(
    Object.entries(SMALL_SUITE).map(([path, text]) => [`suite/${path}`, text]),
  );
  const config = JSON.stringify({
    testcases: "suite/testcases",
    submissions: "class",
    limits: { cpuSeconds: 2, memoryMegabytes: 32 },
  });

  test("holds settings, in any encoding, and flags override it", async () => {
    const configured = workspace({
      ...moved,
      "class/a/simplefs-ops.ts": CORRECT_TS,
      "simplefs.config.json": Buffer.from(`\ufeff${config}\r\n`, "utf16le"),
    });
    const { results, first } = await configured.json(["grade", "--cpu-limit", "3"]);
    expect(results.limits).toEqual({ cpuSeconds: 3, memoryMegabytes: 32, outputKilobytes: 1024 });
    expect(first).toMatchObject({ id: "a", maxScore: 3 });
  });

  test.each([
    [
      '{ "limits": { "cpu": 1 } }',
      "limits: cpu is not one of cpuSeconds, memoryMegabytes, outputKilobytes",
    ],
    ['{ "jobs": "2" }', "jobs: Invalid input: expected number"],
    ['{\n"jobs": 2,\n}', "simplefs.config.json, line 3 is not JSON"],
  ])("%s is refused", async (text, message) => {
    const result = await workspace({ "simplefs.config.json": text }).run(["check"]);
    expect(result).toMatchObject({ exitCode: 2, stderr: expect.stringContaining(message) });
  });
});

test("one bug reads as one message, which leads with the first wrong call", async () => {
  const { stdout } = await workspace({ "simplefs-ops.ts": GROWS }).run(["check"]);
  expect(stdout.match(/^✗/gm)).toHaveLength(1);
  expect(stdout.replace(/\s+/g, " ")).toContain(
    'call 5, write(handle 0, 4 bytes) at offset 10 of "notes": the size should stay 50, and is 54. the size became 54 at',
  );
  expect(stdout).toContain("Same cause: write/");
});

test("--watch checks again on save", async () => {
  const watched = workspace({
    ...SMALL_SUITE,
    "simplefs-ops.ts": inject(CORRECT_TS, "write", "return -1;"),
  });
  const running = watched.run(["check", "--watch"]);
  let seen = "";
  running.stdout.on("data", (chunk) => (seen += chunk));
  try {
    await until(() => seen.includes(": 2/3"), "the first check ends");
    watched.write({ "simplefs-ops.ts": CORRECT_TS });
    await until(() => seen.includes(": 3/3"), "the second check ends");
  } finally {
    running.kill("SIGINT");
  }
  // Windows has no signals, and just ends the process.
  expect(await running).toMatchObject(
    process.platform === "win32" ? { isTerminated: true } : { exitCode: 130 },
  );
});

test("the table of 500 students fits 80 columns, and repeats its heading", async () => {
  const { results } = await workspace().json([
    "grade",
    `${ROOT}/submissions/example-typical-bugs`,
    `${ROOT}/submissions/example-syntax-error`,
  ]);
  const submissions = Array.from({ length: 500 }, (_, n) => ({
    ...results.submissions[n % 2],
    id: `${"long-name-".repeat(5)}${n}`,
  }));
  const table = [
    ...(await render(
      "table",
      { ...results, submissions },
      { screen: makeScreen(80, false), audience: "class" },
    )),
  ].join("");
  expect(table).not.toMatch(/.{81}/);
  expect(table.match(/^student +score cre/gm)).toHaveLength(13);
  expect(new Set(table.match(/^long-name\S+\d /gm)).size).toBe(500);
  expect(table).toMatch(/write\.size, 250 students/);
});
