// A testcase's plan as a C program. What it calls is in kit/c/check.h.

import { toByteString } from "../../core/bytes.js";
import { returnsValue } from "../../core/signatures.js";
import type { Testcase } from "../../grader/suite/suite.js";
import { placeOf } from "../../oracle/expectation.js";
import { callExpression, variableFor } from "../../repro/calls.js";
import { bytesLiteral, code, filling, type Line, textLiteral } from "../../repro/code.js";
import type { LineParts, NamedValue } from "../../repro/code.js";
import { fold } from "../../repro/fold.js";
import { describeCall } from "../../runtime/describe.js";
import type { Plan, PlannedCall } from "./plan.js";
import type { RuleTable } from "./rule-table.js";

export const C_TESTCASES = "c-testcases";

export function testcaseProgram({ name, title }: Testcase, plan: Plan, rules: RuleTable): string {
  let calls = 0;
  const lines = plan.steps.flatMap((step): Line[] => {
    if (step === "state") return [{ code: ["judgeDisk();"] }];
    const words = textLiteral(describeCall(step.call) + placeOf(step.before, step.call), "c");
    const situation = rules.situationOf(step, plan.judgedIn(step));
    return [
      { code: code`begin(${{ name: "words", is: words }}, &${situation});`, call: ++calls },
      ...[...callLines(step, plan), ...changeLines(step)].map((parts) => ({ code: parts })),
    ];
  });
  const body = [
    "simplefs_formatDisk();",
    ...(plan.needsHandleArray ? ["needsHandleArray = 1;"] : []),
    ...fold(lines, "c"),
    "return finish();",
  ];
  return [
    `/* ${`${name}: ${title}`.replaceAll("*/", "* /")}`,
    "   To run it by itself, in the folder that has your solution:",
    `     gcc -g ${C_TESTCASES}/${name}.c simplefs-ops.c simplefs-disk.c && ./a.out */`,
    `#include "${"../".repeat(name.split("/").length - 1)}check.h"`,
    "",
    "int main(void) {",
    ...body.map((line) => `  ${line}`),
    "}\n",
  ].join("\n");
}

/** The call, and what it must give its caller. */
function callLines({ call, before, expected }: PlannedCall, plan: Plan): LineParts[] {
  const made = callExpression(call, before, "c");
  if (!returnsValue(call)) return [code`${made};`];
  const result = { name: "result", is: expected.result };
  const because = { name: "reason", is: textLiteral(expected.because ?? "", "c") };
  const returns = (value: LineParts): LineParts => code`returns(${value}, ${result}, ${because});`;
  if (call.op === "read") {
    const [bytes, original] = [expected.bytes ?? "", filling(toByteString(call.buffer), "c")];
    const length = { name: "room", is: call.buffer.length };
    return [returns(made), code`bufferHolds(${bytesLiteral(bytes, "c")}, ${original}, ${length});`];
  }
  if (expected.result < 0 || (call.op !== "open" && call.op !== "create")) return [returns(made)];
  const lowest = plan.needsLowestNumbers ? result : "ANY";
  return call.op === "open"
    ? [code`returnsHandle(${variableFor(expected.result)} = ${made}, ${lowest}, ${because});`]
    : [code`returnsInode(${made}, ${lowest});`];
}

/** What the call must do to the files and the handles. All else must stay as it was. */
function changeLines({ before, expected: { after } }: PlannedCall): LineParts[] {
  const named = (name: string): NamedValue => ({ name: "name", is: bytesLiteral(name, "c") });
  const numbered = (handle: number): NamedValue => ({ name: "handle", is: handle });
  const lines: LineParts[] = [];
  for (const name of before.files.keys()) {
    if (!after.files.has(name)) lines.push(code`fileIsGone(${named(name)});`);
  }
  for (const [name, { contents }] of after.files) {
    if (before.files.get(name)?.contents === contents) continue;
    lines.push(code`fileHolds(${named(name)}, ${bytesLiteral(contents, "c")});`);
  }
  for (const handle of before.handles.keys()) {
    if (!after.handles.has(handle)) lines.push(code`handleIsClosed(${numbered(handle)});`);
  }
  for (const [handle, { name, offset }] of after.handles) {
    const old = before.handles.get(handle);
    if (old?.name === name && old.offset === offset) continue;
    const place = { name: "offset", is: offset };
    lines.push(code`handleIsAt(${numbered(handle)}, ${named(name)}, ${place});`);
  }
  return lines;
}
