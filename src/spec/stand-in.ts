// Lets the model answer for some operations, so that the others can be judged by themselves.

import type { Operation } from "../core/signatures.js";
import type { Script } from "../runtime/runtime.js";
import { Judge } from "./judge.js";
import type { Lab } from "./lab.js";

/** The model works on the solution's own disk and handles, and hands them back after each call. */
export function withStandIns(script: Script, operations: readonly Operation[], lab: Lab): Script {
  if (operations.length === 0) return script;
  return (perform) => {
    const judge = new Judge(lab);
    script((asked) => {
      const isOurs = operations.includes(asked.op as Operation);
      const call = isOurs ? { ...asked, given: judge.answerFor(asked) } : asked;
      const answer = perform(call);
      judge.observe({ call, answer });
      return answer;
    });
  };
}
