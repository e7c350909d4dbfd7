import { expect, test } from "vitest";
import { readRecord } from "../../src/gradebook/read-record.js";
import { viewFailedTest, viewFailures } from "../../src/results/failure-view.js";
import { forStudent } from "../../src/results/redact.js";
import { workspace } from "../support/workspace.js";
import { explanationOf, resultsOf, submissionOf, testOf } from "./html-records.js";

const location = { file: "simplefs-ops.c", line: 7 };
const diff = { line: 1, omitted: 0, lines: [{ kind: "expected", text: "0" }] };
const crashIn = (call) => ({ message: "In any words.", location, call, operation: "read" });
const failed = (problem) =>
  testOf("read/a", "crashed", { explanation: explanationOf("run.crash"), problem, diff });
const namesIn = ({ failures }) => failures.map(({ test }) => test.name);

test("a halt in the wrong call is said once, and a later one is shown apart with the diff", () => {
  expect(viewFailedTest(failed(crashIn(1)))).toMatchObject({
    location,
    laterHalt: undefined,
    diff: undefined,
  });
  expect(viewFailedTest(failed(crashIn(12)))).toMatchObject({
    location: undefined,
    laterHalt: crashIn(12),
    diff,
  });
});

test("a hidden testcase is secret from its student, and not from staff", () => {
  const submission = submissionOf("a", [{ ...failed(crashIn(1)), hidden: true }]);
  expect(viewFailures(submission).causes.map(namesIn)).toEqual([["read/a"]]);
  const { causes, secret } = viewFailures(forStudent(submission));
  expect(causes).toEqual([]);
  expect(namesIn(secret)).toEqual(["read/a"]);
  expect(JSON.stringify(secret)).not.toMatch(/run\.crash|any words|simplefs-ops/);
});

test("the halts in a release's record get their call and operation, and so their causes", () => {
  const hang = (name, start) =>
    testOf(name, "timeout", { problem: { message: `${start}: the solution never returned.` } });
  const tests = [
    hang("a", 'call 12, open("x")'),
    hang("b", "call 3, seek(handle 0, 1)"),
    hang("c", 'call 2, open("y")'),
    hang("d", "in simplefs_write"),
  ];
  const space = workspace({ "old.json": JSON.stringify(resultsOf([submissionOf("a", tests)])) });
  const [submission] = readRecord(space.path("old.json"), "").record.submissions;
  expect(submission.tests.map(({ problem }) => [problem.call, problem.operation])).toEqual([
    [12, "open"],
    [3, "seek"],
    [2, "open"],
    [undefined, "write"],
  ]);
  expect(viewFailures(submission).causes.map(namesIn)).toEqual([["a", "c"], ["b"], ["d"]]);
});
