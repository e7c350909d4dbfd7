import { plural } from "../common/words.js";
import { encodeUtf8, quoteBytes } from "../core/bytes.js";
import { argumentsOf } from "../core/signatures.js";
import type { TestProblem } from "../results/record.js";
import type { Call, Run } from "./runtime.js";

/** Such as `write(handle 0, 4 bytes)`. */
export function describeCall(call: Call): string {
  const words = argumentsOf(call).flatMap(([field, value]) => {
    if (typeof value === "string") return quoteBytes(encodeUtf8(value));
    if (typeof value !== "number") return [];
    return field === "handle"
      ? `handle ${value}`
      : field === "nbytes"
        ? plural(value, "byte")
        : value;
  });
  return `${call.op}(${words.join(", ")})`;
}

/** Such as `call 3, open("notes"): the solution threw TypeError: ...`. */
export function describeHalt({ steps, halt, unanswered }: Run): TestProblem | undefined {
  if (!halt) return undefined;
  const problem = { message: `the solution ${halt.message}.`, location: halt.location };
  if (!unanswered) return problem;
  const call = steps.length + 1;
  const message = `call ${call}, ${describeCall(unanswered)}: ${problem.message}`;
  return { ...problem, message, call, operation: unanswered.op };
}
