// Whose score differs between two records, and why.

import { compareNames, listSome } from "../common/words.js";
import { canonical, changedConditions, conditionsOf } from "./conditions.js";
import type { Results, SubmissionResult, TestResult } from "./record.js";
import { describeAdjustments } from "./steps.js";
import { formatPoints, manualPointsOf } from "./summary.js";

export interface RecordComparison {
  changes: ScoreChange[];
  /** The students who keep their score, but out of another maximum. */
  maxScoreChanges: ScoreChange[];
}

export interface ScoreChange {
  id: string;
  /** Null where the record lacks the student, or has no score for them. */
  before: number | null;
  after: number | null;
  maxBefore: number | null;
  maxAfter: number | null;
  reasons: Reason[];
}

export interface Reason {
  kind:
    | "student"
    | "error"
    | "files"
    | "testcase"
    | "conditions"
    | "weights"
    | "lateness"
    | "mark"
    | "adjustment"
    | "unknown";
  message: string;
}

interface Side extends SubmissionResult {
  record: Results;
}

export function compareRecords(older: Results, newer: Results): RecordComparison {
  const [olds, news] = [older, newer].map(
    (record) => new Map(record.submissions.map((each) => [each.id, { ...each, record }])),
  ) as [Map<string, Side>, Map<string, Side>];
  const comparison: RecordComparison = { changes: [], maxScoreChanges: [] };
  for (const id of [...new Set([...olds.keys(), ...news.keys()])].sort(compareNames)) {
    const [old, now] = [olds.get(id), news.get(id)];
    const isSameScore = old?.score === now?.score;
    if (isSameScore && old?.maxScore === now?.maxScore) continue;
    comparison[isSameScore ? "maxScoreChanges" : "changes"].push({
      id,
      before: old?.score ?? null,
      after: now?.score ?? null,
      maxBefore: old?.maxScore ?? null,
      maxAfter: now?.maxScore ?? null,
      reasons: reasonsFor(old, now),
    });
  }
  return comparison;
}

function reasonsFor(old: Side | undefined, now: Side | undefined): Reason[] {
  if (!old || !now) {
    return [{ kind: "student", message: old ? "not in the new record" : "a new student" }];
  }
  if (old.score === null || now.score === null) {
    const message = now.score === null ? "the grader failed" : "the grader had failed";
    return [{ kind: "error", message }];
  }
  const oldTests = new Map(old.tests.map((test) => [test.name, test]));
  const pairs = now.tests.flatMap((test): Pair[] =>
    oldTests.has(test.name) ? [[oldTests.get(test.name)!, test]] : [],
  );
  const reasons = [verdicts, testcases, weights, lateness, mark, adjustments].flatMap((find) =>
    find(old, now, pairs),
  );
  return reasons.length > 0 ? reasons : [{ kind: "unknown", message: "a record was edited" }];
}

/** One testcase's old result, and its new one. */
type Pair = [TestResult, TestResult];

function verdicts(old: Side, now: Side, pairs: Pair[]): Reason[] {
  const turned = pairs
    .filter(([a, b]) => (a.status === "passed") !== (b.status === "passed"))
    .map(([, test]) => test);
  if (old.hash !== now.hash) {
    const repair = now.repair ? ", with a repair" : old.repair ? ", without the repair" : "";
    const message = `other files${repair}${effectOf(turned)}`;
    return [{ kind: "files", message }];
  }
  if (turned.length === 0) return [];
  const digests = [old, now].map(({ record }) => record.suite.testcases);
  const edited = turned.filter(
    ({ name }) => digests[0] && digests[1] && digests[0][name] !== digests[1][name],
  );
  const others = turned.filter((test) => !edited.includes(test));
  const changed = changedConditions(conditionsOf(old.record, old), conditionsOf(now.record, now), [
    "task",
    "means",
  ]);
  const [kind, cause] = causeOf(changed, pairs);
  return [
    ...when(edited.length > 0, "testcase", `a changed testcase${effectOf(edited)}`),
    ...when(others.length > 0, kind, cause + effectOf(others)),
  ];
}

/** Why the same files got other verdicts from the same testcases. */
function causeOf(changed: string[], pairs: Pair[]): [Reason["kind"], string] {
  if (changed.length > 0) return ["conditions", `${changed.join(" and ")} changed`];
  if (pairs.some(([a, b]) => a.maxScore !== b.maxScore)) {
    return ["weights", "the new weights change which testcase pays for a mistake"];
  }
  const isLimited = ({ status }: TestResult): boolean => ["timeout", "limit"].includes(status);
  const guess = pairs.some(([a, b]) => isLimited(a) !== isLimited(b))
    ? "it may run close to a limit"
    : "the solution or a testcase may not do the same in every run";
  return ["unknown", `the same files and conditions, so ${guess}`];
}

function effectOf(turned: TestResult[]): string {
  const parts = [
    ["passes", turned.filter(({ status }) => status === "passed")] as const,
    ["fails", turned.filter(({ status }) => status !== "passed")] as const,
  ].flatMap(([verb, tests]) => (tests.length > 0 ? `now ${verb} ${namesOf(tests)}` : []));
  return parts.length > 0 ? ` (${parts.join("; ")})` : "";
}

function testcases(old: Side, now: Side, pairs: Pair[]): Reason[] {
  const shared = new Set(pairs.map(([{ name }]) => name));
  return Object.entries({ dropped: old, added: now }).flatMap(([verb, { tests }]) => {
    const only = tests.filter(({ name }) => !shared.has(name));
    return when(only.length > 0, "testcase", `testcases ${verb}: ${namesOf(only)}`);
  });
}

function weights(old: Side, now: Side, pairs: Pair[]): Reason[] {
  const moved = pairs
    .filter(([a, b]) => a.maxScore !== b.maxScore && ![a.status, b.status].includes("skipped"))
    .map(([, test]) => test);
  // Under a total, one testcase's new points move all the others'.
  const dropped = moved.filter(({ maxScore }) => maxScore === 0);
  const rest = moved.filter(({ maxScore }) => maxScore > 0);
  const manual = manualPointsOf(now);
  return [
    ...when(dropped.length > 0, "weights", `no points now for testcase ${namesOf(dropped)}`),
    ...when(
      rest.length > 0,
      "weights",
      `new weights for ${rest.length > 3 ? `${rest.length} testcases` : namesOf(rest)}`,
    ),
    ...when(manual !== manualPointsOf(old), "weights", `manualPoints is now ${manual}`),
  ];
}

function lateness(old: Side, now: Side): Reason[] {
  const [before, after] = [old, now].map(({ late }) => formatPoints(late?.penalty ?? 0));
  return when(before !== after, "lateness", `lateness costs ${after} and not ${before}`);
}

function mark(old: Side, now: Side): Reason[] {
  const [before, after] = [old.mark?.points, now.mark?.points];
  const message =
    after === undefined
      ? `the mark of ${before} is gone`
      : `a mark of ${after}${before === undefined ? "" : ` and not ${before}`}`;
  return when(before !== after, "mark", message);
}

function adjustments(old: Side, now: Side): Reason[] {
  const [before, after] = [old, now].map(({ adjustments = [] }) =>
    canonical(adjustments.map((each) => ({ ...each, comment: undefined }))),
  );
  const message = now.adjustments
    ? `an adjustment: ${describeAdjustments(now.adjustments)}`
    : `an adjustment is gone: ${describeAdjustments(old.adjustments)}`;
  return when(before !== after, "adjustment", message);
}

function when(holds: boolean, kind: Reason["kind"], message: string): Reason[] {
  return holds ? [{ kind, message }] : [];
}

function namesOf(tests: TestResult[]): string {
  return listSome(
    tests.map(({ name }) => name),
    3,
  );
}
