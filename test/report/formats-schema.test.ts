import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { Ajv } from "ajv";
import { execaNode } from "execa";
import { expect, test } from "vitest";
import { moodleDownload, moodleWorksheet } from "../support/moodle.js";
import { CORRECT_C, cSubmission, describeC } from "../support/c.js";
import { CORRECT_TS, inject } from "../support/solutions.js";
import { ROOT, workspace } from "../support/workspace.js";
import { within } from "../support/archives.js";
import { C_TESTCASE, CLASS, NO_COMPILER, SUITE, WRONG } from "./formats-class.js";

const path = createRequire(import.meta.url).resolve("simplefs-grader/results.schema.json");
const schema = JSON.parse(readFileSync(path, "utf8"));
const ajv = new Ajv({ allErrors: true, allowUnionTypes: true });

/** Also fails on a field that the schema allows but does not describe. */
const closed = JSON.parse(JSON.stringify(schema), (_, value) =>
  value?.type === "object" && !value.additionalProperties?.type
    ? { ...value, additionalProperties: false }
    : value,
);

function errorsIn(results, against = closed) {
  ajv.validate(against, results);
  return ajv.errors ?? [];
}

test("the schema is not stale", async () => {
  const options = { cwd: ROOT, reject: false };
  const result = await execaNode("scripts/schema.js", ["--check"], options);
  expect(result).toMatchObject({ exitCode: 0, stderr: "" });
});

test("a saved record with every status in it is valid", async () => {
  const space = workspace({
    ...SUITE,
    ...C_TESTCASE,
    ...CLASS,
    "class/slow/simplefs-ops.ts": inject(CORRECT_TS, "open", "for (let i = 0; i < 1e9; i++);"),
    "class/loud/simplefs-ops.ts": inject(CORRECT_TS, "open", 'console.log("x".repeat(5000));'),
  });
  const limits = ["--cpu-limit", "0.2", "--output-limit", "1"];
  await space.run(["grade", "class", "--out", "out", ...limits], NO_COMPILER);
  const results = JSON.parse(space.read("out/results.json"));
  expect(errorsIn(results)).toEqual([]);

  const statuses = (list) => new Set(list.map(({ status }) => status));
  const { SubmissionStatus, TestStatus } = schema.definitions;
  expect(statuses(results.submissions)).toEqual(new Set(SubmissionStatus.enum));
  expect(statuses(results.submissions.flatMap(({ tests }) => tests))).toEqual(
    new Set([...TestStatus.enum, "error"]),
  );

  results.submissions[0].addedLater = true;
  expect(errorsIn(results, schema)).toEqual([]);
  results.submissions[0].score = "3";
  expect(errorsIn(results, schema)).toMatchObject([{ instancePath: "/submissions/0/score" }]);
});

test("a course site's student, lateness and discoveries are valid", async () => {
  const status = "Submitted for grading - 2 hours late";
  const students = [
    { id: 1, name: "Example Student 1", status, files: { "simplefs-ops.ts": WRONG } },
  ];
  const { results, first } = await workspace({
    ...SUITE,
    ...within("download", moodleDownload(students)),
    "sheet.csv": moodleWorksheet(students),
  }).json(["grade", "download", "--explore", "--worksheet", "sheet.csv", "--out", "out"]);
  expect(errorsIn(results)).toEqual([]);
  expect(first).toMatchObject({ student: { site: "moodle" }, late: { seconds: 7200 } });
  expect(first.discoveries).not.toHaveLength(0);
});

describeC("C", () => {
  test("what check prints is valid, and has all that an appeal needs", async () => {
    const space = workspace({
      ...SUITE,
      ...cSubmission("s", inject(CORRECT_C, "open", "abort();")),
    });
    const { results, first } = await space.json(["check", "s"]);
    expect(errorsIn(results)).toEqual([]);
    expect(results.compiler).toMatch(/\d+\.\d+/);
    expect(`${results.suite.hash} ${first.hash}`).toMatch(/^[\da-f]{64} [\da-f]{64}$/);
  });
});
