import MarkdownIt from "markdown-it";
import Papa from "papaparse";
import { SaxesParser } from "saxes";
import { Parser as TapParser } from "tap-parser";
import { describe, expect, test } from "vitest";
import { FORMAT_NAMES } from "../../src/report/formats.js";
import { workspace } from "../support/workspace.js";
import { C_TESTCASE, CLASS, expectNoLogCommands, NO_COMPILER, SUITE } from "./formats-class.js";
import { HOSTILE, HOSTILE_ID, SECRET } from "./formats-class.js";

const space = workspace({ ...SUITE, ...C_TESTCASE, ...CLASS });
const IDS = [HOSTILE_ID, "=cmd()", "broken", "empty", "good", "in-c"];

const runs = new Map();
function run(...args) {
  const key = JSON.stringify(args);
  if (!runs.has(key)) runs.set(key, space.run(args, NO_COMPILER));
  return runs.get(key);
}
const grade = (format) => run("grade", "class", "--format", format);
const check = (id, format, ...more) => run("check", `class/${id}`, "--format", format, ...more);

/** Throws on anything that is not well-formed XML 1.0. */
function parseXml(xml) {
  const open = [{ children: [], text: "" }];
  const parser = new SaxesParser();
  parser.on("opentag", ({ name, attributes }) => {
    const element = { tag: name, ...attributes, children: [], text: "" };
    open.at(-1).children.push(element);
    open.push(element);
  });
  parser.on("text", (text) => (open.at(-1).text += text));
  parser.on("closetag", () => open.pop());
  parser.write(xml).close();
  return open[0].children[0];
}

function parseTap(tap) {
  const read = (events) => {
    const all = (kind) => events.filter(([name]) => name === kind).map(([, value]) => value);
    expect([...all("extra"), ...all("bailout")]).toEqual([]);
    expect(all("complete")[0].failures.filter((failure) => failure.tapError)).toEqual([]);
    return { points: all("assert"), subtests: all("child").map(read), ok: all("complete")[0].ok };
  };
  return read(TapParser.parse(tap, { strict: true }));
}

describe.each(FORMAT_NAMES)("--format %s", (format) => {
  test("shows a student nothing of a hidden testcase, and issues no log command", async () => {
    const result = await check(HOSTILE_ID, format);
    expect(result.exitCode).toBe(1);
    expect(result.stdout).toContain("open/missing");
    expect(result.stdout).not.toContain(SECRET);
    expectNoLogCommands(result);
  });
});

test.each(FORMAT_NAMES.filter((format) => format !== "gradescope"))(
  "a class in %s issues no log command",
  async (format) => {
    const result = await grade(format);
    expect(result.exitCode).toBe(2);
    expect(result.stdout).toContain("broken");
    expectNoLogCommands(result);
  },
);

describe("JUnit", () => {
  const casesOf = (suite) => suite.children.filter(({ tag }) => tag === "testcase");
  const suites = async () => {
    const root = parseXml((await grade("junit")).stdout);
    return { root, ...Object.fromEntries(root.children.map((suite) => [suite.name, suite])) };
  };

  test("has a suite for each student, and tells their failures from the grader's", async () => {
    const all = await suites();
    const outcomes = (id) => casesOf(all[id]).map((each) => each.children[0]?.tag ?? "passed");
    expect(Object.fromEntries(IDS.map((id) => [id, outcomes(id).join(" ")]))).toEqual({
      [HOSTILE_ID]: "passed failure failure skipped",
      "=cmd()": "passed failure failure skipped",
      broken: "failure failure failure skipped",
      empty: "failure failure failure failure",
      good: "passed passed passed skipped",
      "in-c": "error error error error",
    });
    expect(all.root).toMatchObject({ tests: "24", failures: "11", errors: "4", skipped: "4" });
    const properties = (id) => all[id].children[0].children.map(({ value }) => value);
    expect(properties("good")).toEqual(["graded", "6.5", "6.5"]);
    expect(properties("in-c")).toEqual(["error"]);
  });

  test("gives names, prints and compiler messages back as the same text", async () => {
    const all = await suites();
    const wrong = casesOf(all[HOSTILE_ID])[1];
    expect(wrong).toMatchObject({ classname: HOSTILE_ID, name: "open/missing", time: "0" });
    expect(wrong.children[0].text).toContain(`│ ${HOSTILE}\n    │ ::error::x`);
    expect(wrong.children[0].text).toContain("\\x00\\x1b[31m");
    expect(casesOf(all.broken)[0].children[0].text).toContain(`::error::x /*\\x1b*/ ${HOSTILE}`);
    expect(casesOf(all["=cmd()"])[1].children[0].type).toBe("crashed");
  });
});

describe("TAP", () => {
  const outcomes = ({ points }) => points.map(({ ok, skip }) => (skip ? "skip" : ok));

  test("check has a point for each testcase, with its diagnostics", async () => {
    const tap = parseTap((await check(HOSTILE_ID, "tap")).stdout);
    expect(outcomes(tap)).toEqual([true, false, false, "skip"]);
    expect(tap.points[1]).toMatchObject({
      name: "open/missing",
      diag: { status: "failed", score: 0, maxScore: 1.5 },
    });
    expect(tap.points[1].diag.details).toContain("│ Bail out!");
    expect(parseTap((await check("good", "tap")).stdout).ok).toBe(true);
  });

  test("grade has a subtest for each student, whose name cannot make it a TODO", async () => {
    const { points, subtests } = parseTap((await grade("tap")).stdout);
    expect(points.map(({ name, ok, todo, diag }) => [name, ok, todo, diag.score])).toEqual([
      [HOSTILE_ID.replace("{", "\\x7b"), false, false, 3],
      ["=cmd()", false, false, 3],
      ["broken", false, false, 0],
      ["empty", false, false, 0],
      ["good", true, false, 6.5],
      ["in-c", false, false, null],
    ]);
    expect(outcomes(subtests[2])).toEqual([false, false, false, "skip"]);
    expect(subtests[2].points[0].diag.details).toContain("simplefs-ops.ts:2:");
  });
});

test("CSV has no formula, and no zero for the grader's failure or a skipped testcase", async () => {
  const options = { header: true, skipEmptyLines: true };
  const { data, errors } = Papa.parse((await grade("csv")).stdout, options);
  expect(errors).toEqual([]);
  expect(data.map((row) => [row.id, row.status, row.score, row["lab/one"]])).toEqual([
    [HOSTILE_ID.replace("[", "\\x5b"), "graded", "3", ""],
    ["'=cmd()", "graded", "3", ""],
    ["broken", "build-error", "0", ""],
    ["empty", "invalid", "0", "0"],
    ["good", "graded", "6.5", ""],
    ["in-c", "error", "", ""],
  ]);
  expect(data[2].problem).toContain('<script>]]> & "q"');
});

describe("Markdown", () => {
  const markdown = new MarkdownIt({ html: true, linkify: true });
  function parse(text) {
    const tokens = markdown.parse(text, {});
    const inline = tokens.flatMap((token) => token.children ?? []);
    expect(inline.filter(({ type }) => !/^(text|strong_\w+)$/.test(type))).toEqual([]);
    expect(tokens.filter(({ type }) => type === "html_block")).toEqual([]);
    const rows = [];
    for (const { type, children } of tokens) {
      if (type === "tr_open") rows.push([]);
      if (children) rows.at(-1)?.push(children.map(({ content }) => content).join(""));
    }
    return { rows, code: tokens.filter(({ type }) => type === "fence").map((t) => t.content) };
  }

  test("a student's feedback keeps every text in its cell or its block", async () => {
    const { rows, code } = parse((await check(HOSTILE_ID, "markdown")).stdout);
    expect(rows.slice(1)).toEqual([
      ["✓ passed", "3/3", "create/one", "Creating"],
      ["✗ failed", "0/1.5", "open/missing", HOSTILE],
      ["✗ failed", "0/2", "open/private", "A private case (hidden)"],
      ["– skipped", "-", "lab/one", ""],
    ]);
    expect(code).toEqual([expect.stringContaining("Bail out!"), expect.stringMatching(/^Hidden/)]);
    expect(parse((await check("broken", "markdown")).stdout).code[0]).toContain("| ``` $x$");
  });

  test("a class has a row for each student", async () => {
    const { rows } = parse((await grade("markdown")).stdout);
    expect(rows.map(([id]) => id)).toEqual(["Id", ...IDS]);
    expect(rows.slice(-2)).toEqual([
      ["good", "ts", "graded", "6.5/6.5", "3/3", "3.5/3.5", "-"],
      ["in-c", "c", "error", "no score", "-", "-", "-"],
    ]);
  });
});

describe("Gradescope", () => {
  const resultOf = async (id, ...more) =>
    JSON.parse((await check(id, "gradescope", ...more)).stdout);

  test("maps hidden testcases to its visibility, and never shows their calls", async () => {
    const result = await resultOf(HOSTILE_ID, "--show-hidden");
    expect(result).toMatchObject({ score: 3, output_format: "text", test_output_format: "text" });
    expect(result.tests.map((t) => [t.status, t.score, t.max_score, t.visibility])).toEqual([
      ["passed", 3, 3, "visible"],
      ["failed", 0, 1.5, "visible"],
      ["failed", 0, 2, "after_published"],
      [undefined, undefined, undefined, "visible"],
    ]);
    expect(result.tests[1].output).toContain(HOSTILE);
    expect(JSON.stringify(result)).not.toContain(SECRET);
  });

  test.each([
    ["broken", "simplefs-ops.ts:2:"],
    ["empty", "There is no simplefs-ops.c"],
  ])("%s scores 0, and is told why", async (id, why) => {
    expect(await resultOf(id)).toMatchObject({ score: 0, output: expect.stringContaining(why) });
  });

  test.each([
    ["the grader fails", ["in-c"], "no grade yet"],
    ["no testcase applies", ["good", "--filter", "lab"], "No testcase can run"],
  ])("there is no score to record when %s", async (_, args, why) => {
    const result = await resultOf(...args);
    expect(result.output).toContain(why);
    expect(result).not.toHaveProperty("score");
    expect(result).not.toHaveProperty("tests");
  });

  test("grade takes one submission, and refuses a class", async () => {
    const one = await run("grade", `class/${HOSTILE_ID}`, "--format", "gradescope");
    expect(JSON.parse(one.stdout).score).toBe(3);
    expect(one.stdout).not.toContain(SECRET);
    expect(await grade("gradescope")).toMatchObject({
      exitCode: 2,
      stdout: "",
      stderr: expect.stringContaining("one submission, not 6"),
    });
  });
});

describe("--min-score", () => {
  test.each([
    ["=cmd()", "3", 0],
    ["=cmd()", "3.01", 1],
    ["good", "7", 2],
    ["in-c", "0", 2],
    ["good", "most", 2],
  ])("%s at %s exits with %i", async (id, mark, status) => {
    expect((await check(id, "tap", "--min-score", mark)).exitCode).toBe(status);
  });

  test("overrides the config's pass mark", async () => {
    space.write({ "pass.json": '{ "minScore": 3 }' });
    const status = async (...more) =>
      (await check("=cmd()", "tap", "--config", "pass.json", ...more)).exitCode;
    expect([await status(), await status("--min-score", "4")]).toEqual([0, 1]);
  });
});
