// The statements of a program: a run's calls, each beside what the oracle expects of it.

import { FORMATTED_STATE, handleAt } from "../core/machine-state.js";
import { returnsValue, signatureOf } from "../core/signatures.js";
import type { Language } from "../results/record.js";
import { describeCall } from "../runtime/describe.js";
import type { Answer, Run } from "../runtime/runtime.js";
import { idealAnswer } from "../oracle/ideal.js";
import { Judge, type Violation } from "../oracle/judge.js";
import type { Lab } from "../oracle/lab.js";
import { expectationFor, placeOf } from "../oracle/expectation.js";
import { callLine, guardedReadLines, standInLines } from "./calls.js";
import { type LineParts, type Line, textLiteral } from "./code.js";
import { factLines, type Judged } from "./facts.js";
import { fold } from "./fold.js";

/** The run's calls up to and including that of `violation`, or all of them if there is none. */
export function bodyOf(
  run: Run,
  violation: Violation | undefined,
  language: Language,
  lab: Lab,
): string[] {
  const lines: Line[] = [];
  const judge = new Judge(lab);
  const steps = run.steps.slice(0, violation?.index);
  let state = FORMATTED_STATE;
  for (const [index, { call, answer }] of steps.entries()) {
    const before = judge.world;
    const foreseen = expectationFor(before, call, answer.result);
    const expected = judge.lost || foreseen.silent ? undefined : foreseen;
    judge.observe({ call, answer });
    const codes: LineParts[] = call.standIn
      ? standInLines(call, [state, answer.state], language)
      : [callLine(call, before, expected?.result, language)];
    // With no failure to lead up to, each read is worth a look, and so is how things end.
    const isShown = index === steps.length - 1 || signatureOf(call.op).fills;
    if (!violation && expected && isShown) {
      const ideal = idealAnswer(state, before, call, expected);
      const judged = { call, before, after: expected.after, ideal, actual: answer };
      codes.push(...factLines(judged, usesHandles(judged, answer), language).map((line) => [line]));
    }
    lines.push(...codes.map((code, at) => ({ code, call: at === 0 ? index + 1 : undefined })));
    state = answer.state;
  }
  const last = violation ? failingCall(violation, run, language) : [];
  return [...fold(lines, language), ...last];
}

function failingCall(
  { call, index, before, stateBefore, expected, sound, difference }: Violation,
  { steps, halt }: Run,
  language: Language,
): string[] {
  const actual = steps[index]?.answer;
  const isKnown = sound && !expected.silent;
  // A call that never returns cannot be set beside its result afterwards.
  const due =
    isKnown && !actual && returnsValue(call) ? `, which should return ${expected.result}` : "";
  const heading = `Call ${index + 1}, ${describeCall(call)}${placeOf(before, call)}${due}:`;
  const made =
    !actual && halt?.cause === "before-buffer" && call.op === "read"
      ? guardedReadLines(call)
      : [callLine(call, before, isKnown ? expected.result : undefined, language)];
  const lines = [
    "",
    `${language === "c" ? "announce" : "console.log"}(${textLiteral(heading, language)});`,
    ...(language === "ts" ? ["debugger; // Step into the next line."] : []),
    ...fold(
      made.map((code) => ({ code })),
      language,
    ),
  ];
  if (!isKnown) return lines;
  const ideal = idealAnswer(stateBefore, before, call, expected);
  const judged = { call, before, after: expected.after, ideal, actual };
  const checksHandles =
    difference?.aspect.endsWith("handle") || usesHandles(judged, { state: stateBefore });
  return [...lines, ...factLines(judged, checksHandles, language)];
}

/** A solution may keep its open files somewhere of its own, and then the array shows none. */
function usesHandles({ before }: Judged, { state }: Pick<Answer, "state">): boolean {
  return [...before.handles.keys()].some((handle) => handleAt(state, handle)!.inode_number >= 0);
}
