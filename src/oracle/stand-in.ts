// Lets the oracle answer for some operations, so that the others can be judged by themselves.

import type { Operation } from "../core/signatures.js";
import type { Call, Script } from "../runtime/runtime.js";
import { Judge, type JudgeOptions } from "./judge.js";
import type { Lab } from "./lab.js";

/** The calls that the oracle answers: all of one operation, or only those in a testcase's set-up. */
export interface StandIn {
  op: Operation;
  isSetUpOnly?: boolean;
}

export function answersFor({ op, isSetUpOnly }: StandIn, call: Call): boolean {
  return op === call.op && (!isSetUpOnly || call.isSetUp === true);
}

/** The oracle works on the solution's own disk and handles, and hands them back after each call. */
export function withStandIns(
  script: Script,
  standIns: readonly StandIn[],
  lab: Lab,
  options?: JudgeOptions,
): Script {
  if (standIns.length === 0) return script;
  return (perform) => {
    const judge = new Judge(lab, options);
    script((asked) => {
      const isOurs = standIns.some((standIn) => answersFor(standIn, asked));
      const call = isOurs ? { ...asked, standIn: judge.answerFor(asked) } : asked;
      const answer = perform(call);
      judge.observe({ call, answer });
      return answer;
    });
  };
}
