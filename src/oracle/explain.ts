// Puts the first wrong call of a run into words, and into steps that a page can play.

import { printableBytes } from "../common/printable.js";
import { quoteBytes, toByteString } from "../core/bytes.js";
import { ALL_DIRECT } from "../core/file-layout.js";
import { FORMATTED_STATE } from "../core/machine-state.js";
import { returnsValue } from "../core/signatures.js";
import type { CallPrints, Explanation, Replay, ReplayStep } from "../results/record-findings.js";
import { changesBetween } from "../results/replay.js";
import { describeCall } from "../runtime/describe.js";
import type { Answer, Call, Run } from "../runtime/runtime.js";
import { idealAnswer } from "./ideal.js";
import { Judge, type JudgeOptions, type Violation } from "./judge.js";
import type { Lab } from "./lab.js";
import { placeOf } from "./expectation.js";

/** Nobody steps through more, and every step is stored. */
export const MOST_REPLAY_STEPS = 400;
const SHOWN_BUFFER_BYTES = 272;
const SHOWN_PRINT_BYTES = 400;
const MOST_PRINTING_CALLS = 4;

/** Each call of a run that went wrong, for as long as the oracle can follow it. */
export function* violationsIn(
  { steps, halt, unanswered }: Run,
  lab: Lab,
  options?: JudgeOptions,
): Generator<Violation, void> {
  const judge = new Judge(lab, options);
  for (const step of steps) {
    const violation = judge.observe(step);
    if (violation) yield violation;
  }
  if (halt && unanswered) yield judge.observeHalt(unanswered, halt);
}

/** The first call of a run that went wrong, if the handout says that any did. */
export function firstViolation(run: Run, lab: Lab, options?: JudgeOptions): Violation | undefined {
  let harmless: Violation | undefined;
  for (const violation of violationsIn(run, lab, options)) {
    if (!violation.harmless) return violation;
    harmless ??= violation;
  }
  return harmless;
}

export function explain({ rule, index, call, before, detail }: Violation): Explanation {
  const message = `call ${index + 1}, ${describeCall(call)}${placeOf(before, call)}: ${detail}.`;
  const { rules, switches } = before.lab;
  // An operation that the handout lacks is most likely missing because the student did not know.
  const adds =
    rule === "run.unwritten" && switches.find(({ operation }) => operation?.name === call.op);
  const [name, own] = adds ? Object.entries(adds.rules)[0]! : [];
  const hint = own
    ? `This lab adds ${call.op}, with the rule ${name}: ${own.statement}`
    : (rules[rule]!.hint ?? "");
  return { rule, statement: rules[rule]!.statement, hint, call: index + 1, message };
}

/** What the last few calls printed, up to the one that went wrong. */
export function printsUpTo(run: Run, { index, call }: Violation): CallPrints[] | undefined {
  if (index > run.steps.length) return undefined;
  const found: CallPrints[] = [];
  for (let at = index; run.prints && at >= 0 && found.length < MOST_PRINTING_CALLS; at--) {
    const text = printedIn(run, at);
    if (text)
      found.unshift({ call: at + 1, words: describeCall(run.steps[at]?.call ?? call), text });
  }
  return found.length > 0 ? found : undefined;
}

function printedIn({ steps, prints = "" }: Run, index: number): string | undefined {
  const text = prints.slice(steps[index - 1]?.answer.printed, steps[index]?.answer.printed);
  const cut = text.length > SHOWN_PRINT_BYTES ? "…" : "";
  return text ? printableBytes(text.slice(0, SHOWN_PRINT_BYTES)) + cut : undefined;
}

export function replayOf(run: Run, violation: Violation): Replay | undefined {
  const { index, call, before, stateBefore, expected } = violation;
  if (index >= MOST_REPLAY_STEPS || !violation.sound) return undefined;

  const judge = new Judge(before.lab);
  const shown: ReplayStep[] = [];
  let state = FORMATTED_STATE;
  for (const step of run.steps.slice(0, index)) {
    shown.push(replayStep(step.call, placeOf(judge.world, step.call), state, step.answer));
    judge.observe(step);
    state = step.answer.state;
  }
  const last = (answer: Answer | undefined): ReplayStep => ({
    ...replayStep(call, placeOf(before, call), stateBefore, answer),
    buffer: answer && bufferAfter(call, answer),
  });
  const answer = run.steps[index]?.answer;
  return {
    steps: [...shown, last(answer)].map((step, at) => ({ ...step, prints: printedIn(run, at) })),
    expected: last(idealAnswer(stateBefore, before, call, expected)),
    stopped: answer ? undefined : true,
    layout: before.lab.layout === ALL_DIRECT ? undefined : before.lab.layout,
  };
}

function replayStep(call: Call, place: string, before: Uint8Array, answer?: Answer): ReplayStep {
  return {
    call: describeCall(call) + place,
    returned: answer && returnsValue(call) ? String(answer.result) : undefined,
    stoodIn: call.standIn && true,
    changes: answer ? changesBetween(before, answer.state) : [],
  };
}

function bufferAfter(call: Call, { buffer }: Answer): string | undefined {
  if (call.op !== "read") return undefined;
  const length = Math.min(Math.max(call.nbytes, 0) + 8, SHOWN_BUFFER_BYTES);
  return quoteBytes(toByteString(buffer!.subarray(0, length)));
}
