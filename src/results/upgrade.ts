// Fills in the fields that records of earlier releases lack, so that no view has to know of them.

import type { Results, TestProblem } from "./record.js";

/** How those releases began the message of a halt, in a script and in a C testcase. */
const HALT_IN_CALL = /^call (?<call>\d+), (?<operation>\w+)\(/;
const HALT_IN_OPERATION = /^in simplefs_(?<operation>\w+): /;

/** Changes `record` in place, and returns it. A record of today's grader stays as it is. */
export function upgradeRecord(record: Results): Results {
  for (const { tests } of record.submissions) {
    for (const { problem } of tests) if (problem && !problem.operation) upgradeProblem(problem);
  }
  return record;
}

function upgradeProblem(problem: TestProblem): void {
  const found = HALT_IN_CALL.exec(problem.message) ?? HALT_IN_OPERATION.exec(problem.message);
  const { call, operation } = found?.groups ?? {};
  if (call) problem.call = Number(call);
  if (operation) problem.operation = operation;
}
