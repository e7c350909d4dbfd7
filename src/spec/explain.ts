import { quoteBytes, toByteString } from "../core/bytes.js";
import { FORMATTED_STATE } from "../core/machine-state.js";
import type { Explanation, Replay, ReplayStep } from "../results/record.js";
import { changesBetween } from "../results/replay.js";
import { describeCall } from "../runtime/describe.js";
import type { Answer, Call, Run } from "../runtime/runtime.js";
import { idealAnswer } from "./ideal.js";
import { Judge, type Violation } from "./judge.js";
import { placeOf, returnsValue } from "./model.js";
import { RULES } from "./rules.js";

/** Nobody steps through more, and every step is stored. */
export const MOST_REPLAY_STEPS = 400;
const SHOWN_BUFFER_BYTES = 272;

/** The first call of a run that went wrong, if the handout says that any did. */
export function firstViolation({ steps, fault, unanswered }: Run): Violation | undefined {
  const judge = new Judge();
  let harmless: Violation | undefined;
  for (const step of steps) {
    const violation = judge.observe(step);
    if (violation && !violation.harmless) return violation;
    harmless ??= violation;
  }
  return fault && unanswered ? judge.observeFault(unanswered, fault) : harmless;
}

export function explain({ rule, index, call, before, detail }: Violation): Explanation {
  const message = `call ${index + 1}, ${describeCall(call)}${placeOf(before, call)}: ${detail}.`;
  return { rule, ...RULES[rule], call: index + 1, message };
}

export function replayOf({ steps }: Pick<Run, "steps">, violation: Violation): Replay | undefined {
  const { index, call, before, stateBefore, expected } = violation;
  if (index >= MOST_REPLAY_STEPS || !violation.sound) return undefined;

  const judge = new Judge();
  const shown: ReplayStep[] = [];
  let state = FORMATTED_STATE;
  for (const step of steps.slice(0, index)) {
    shown.push(replayStep(step.call, placeOf(judge.world, step.call), state, step.answer));
    judge.observe(step);
    state = step.answer.state;
  }
  const last = (answer: Answer | undefined): ReplayStep => ({
    ...replayStep(call, placeOf(before, call), stateBefore, answer),
    buffer: answer && bufferAfter(call, answer),
  });
  return {
    steps: [...shown, last(steps[index]?.answer)],
    expected: last(idealAnswer(stateBefore, before, call, expected)),
    stopped: steps[index] ? undefined : true,
  };
}

function replayStep(call: Call, place: string, before: Uint8Array, answer?: Answer): ReplayStep {
  return {
    call: describeCall(call) + place,
    returned: answer && returnsValue(call) ? String(answer.result) : undefined,
    changes: answer ? changesBetween(before, answer.state) : [],
  };
}

function bufferAfter(call: Call, { buffer }: Answer): string | undefined {
  if (call.op !== "read") return undefined;
  const length = Math.min(Math.max(call.nbytes, 0) + 8, SHOWN_BUFFER_BYTES);
  return quoteBytes(toByteString(buffer!.subarray(0, length)));
}
